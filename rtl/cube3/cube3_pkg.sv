// Cube-3's widths, codes and latencies, for the Verilog and the model alike.
// The paper publishes none but the voxel's 16 bits: the rest are ours.
package cube3_pkg;

  localparam int VoxelBits = 16;
  localparam int IndexBits = 16;  // Of a coordinate, a ray's number or a count, on a port.

  localparam int SkewedBuffers = 3;
  localparam int SpareRays = 16;  // A scanline has at most this many more than twice the side.
  localparam int SynchronizerStages = 2;
  localparam int CrossingDepth = 8;

  // In cycles, from taking an entry to offering its result.
  localparam int CfbLatency = 2;
  localparam int BusLatency = 1;
  localparam int BufferLatency = 2;
  localparam int TrilinLatency = 3;
  localparam int ShaderLatency = 20;

  // The shader finishes a ray once it holds the whole of the next, and the next scanline.
  localparam int ShaderRayLag = 2;
  localparam int ShaderScanlineLag = 1;

  // Stalls, after common_pkg's states.
  localparam int StateConflict = 3;
  localparam int StateFill = 4;

  // Each unit's place in the core's states_o, and that of the channel after it in stall_i.
  localparam int UnitSequencer = 0;
  localparam int UnitCfb = 1;
  localparam int UnitFastBus = 2;
  localparam int UnitSkewedBuffer = 3;
  localparam int UnitTrilin = 4;
  localparam int UnitAbcShader = 5;
  localparam int UnitCone = 6;

  // Leaf code 0 is a shaded sample, and Join code 0 is compositing.
  localparam int MappingSkewed = 0;
  localparam int MappingLinear = 1;
  localparam int MappingBlocked = 2;
  localparam int MappingXor = 3;
  localparam int LeafDensity = 1;
  localparam int LeafInverted = 2;
  localparam int JoinMax = 1;
  localparam int JoinFirst = 2;
  localparam int JoinLast = 3;
  localparam int JoinAverage = 4;

  // The shader's tables, by their bit of table_write_i.
  localparam int TableClasses = 0;
  localparam int TableHighlight = 1;
  localparam int TableRoots = 2;

endpackage
