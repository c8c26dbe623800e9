// The widths and latencies of Cube-4's renderer, for the Verilog and the model alike. None is
// published: they are ours. The shader's codes and tables are Cube-3's, in cube3_pkg.
package renderer_pkg;

  localparam int IndexBits = 16;  // Of a coordinate, a ray's number or a count, on a port.
  localparam int ValueBits = 16;  // Of a voxel, a gradient's component or a colour's channel.

  // In cycles, from taking an entry to offering its result.
  localparam int FetchLatency = 2;
  localparam int SliceBufferLatency = 2;
  localparam int InterpolatorLatency = 5;
  localparam int ShaderLatency = 16;
  localparam int CutFilterLatency = 3;

  // The channels inside the top, by the unit before each. These are their bits of stall_i.
  localparam int AfterFetch = 0;
  localparam int AfterSliceBuffer = 1;
  localparam int AfterInterpolator = 2;
  localparam int AfterShader = 3;
  localparam int AfterCutScanner = 4;
  localparam int AfterCutDistance = 5;
  localparam int AfterCutFilter = 6;
  localparam int Channels = 7;

endpackage
