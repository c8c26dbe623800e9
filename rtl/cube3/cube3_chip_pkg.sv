// The address map of cube3_chip, for the Verilog and its host alike. docs/cube3-chip.md says what
// each register and table holds.
package cube3_chip_pkg;

  // The core and its units are tops too, and use none of this.
  // verilator lint_off UNUSEDPARAM

  localparam int WordBits = 32;  // Of the host's bus.
  localparam int ResponseOkay = 0;
  localparam int ResponseError = 2;  // AXI's SLVERR.
  localparam int HostQueueDepth = 2;  // Of each of AXI's five channels, which keeps up one a cycle.

  // A byte address is a region's number, above a word's index, above two bits that are 0. The index
  // has 2 log2(Side) + 2 bits, and at least LeastIndexBits. In a table with rows, it is
  // row × Side + word.
  localparam int RegionBits = 4;
  localparam int LeastIndexBits = 14;

  localparam int RegionRegisters = 0;
  localparam int RegionClasses = 1;
  localparam int RegionHighlight = 2;
  localparam int RegionRoots = 3;
  localparam int RegionPlaneSpans = 4;
  localparam int RegionPlaneRowsLow = 5;
  localparam int RegionPlaneRowsHigh = 6;
  localparam int RegionRaySpans = 7;
  localparam int RegionVisibleX = 8;
  localparam int RegionVisibleY = 9;
  localparam int RegionSliceScales = 10;
  localparam int RegionWeightsX = 11;
  localparam int RegionWeightsY = 12;
  localparam int RegionShear = 13;
  localparam int Regions = 14;

  localparam int RowFractionBits = 40;  // The Y template is generated with this precision.
  localparam int ShearColumns = 16;  // The most columns that a word of the shear table covers.

  // The registers, by their index. One that takes several words starts with u, or the low half.
  localparam int RegisterControl = 0;
  localparam int RegisterLanes = 1;
  localparam int RegisterSide = 2;
  localparam int RegisterColumns = 3;
  localparam int RegisterRays = 4;
  localparam int RegisterScanlines = 5;
  localparam int RegisterLastPart = 6;
  localparam int RegisterLastOfPlane = 7;
  localparam int RegisterPixels = 8;
  localparam int RegisterPerspective = 9;
  localparam int RegisterAxis = 10;
  localparam int RegisterReversed = 11;
  localparam int RegisterBase = 12;
  localparam int RegisterMapping = 13;
  localparam int RegisterBlockShift = 14;
  localparam int RegisterBusCycles = 15;
  localparam int RegisterRowStep = 16;
  localparam int RegisterRowSpread = 18;
  localparam int RegisterOffset = 20;
  localparam int RegisterGradient = 21;
  localparam int RegisterLeaf = 22;
  localparam int RegisterThresholdLow = 23;
  localparam int RegisterThresholdEnd = 24;
  localparam int RegisterDensityBase = 25;
  localparam int RegisterDensityShift = 26;
  localparam int RegisterGradientGain = 27;
  localparam int RegisterAmbient = 28;
  localparam int RegisterDiffuse = 29;
  localparam int RegisterLight = 30;
  localparam int RegisterHalfway = 33;
  localparam int RegisterJoin = 36;
  localparam int RegisterLevels = 37;
  localparam int RegisterToGradient = 38;
  localparam int RegisterReach = 47;
  localparam int RegisterLeansBack = 49;
  localparam int RegisterLongerStep = 50;
  localparam int Registers = 51;

  // verilator lint_on UNUSEDPARAM

endpackage
