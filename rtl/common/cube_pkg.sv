// The widths of the arithmetic that both renderers have, for the Verilog and the model alike.
// None is published: they are ours.
package cube_pkg;

  localparam int WeightBits = 12;  // Of an interpolation weight, all fraction.
  localparam int DensityIndexBits = 10;  // The classification table's density axis,
  localparam int GradientIndexBits = 4;  // and its gradient axis.
  localparam int HighlightIndexBits = 10;
  localparam int RootIndexBits = 12;  // Of the reciprocal square root table.
  localparam int FlatHalfGradient = 4;  // Below this in every component there is no normal.

endpackage
