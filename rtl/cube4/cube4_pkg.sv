// The voxelizer's widths, codes and latencies, for the Verilog and the model alike.
// The paper publishes none of them: these are ours.
package cube4_pkg;

  localparam int CoordinateBits = 16;
  localparam int DensityBits = 8;

  // A beam's place is the x, y and z of its lane 0, from the lowest bits.
  localparam int PlaceBits = CoordinateBits * 3;

  // Distances are in units chosen so that the filter's table spans squared distances of 0 to 1.
  // a is the triangle's own plane; b, c, d lie along its edges, and e, f, g across them.
  localparam int Planes = 7;
  localparam int Edges = 3;
  localparam int DistanceBits = 32;
  localparam int OperandBits = 16;  // Of a multiplier; it saturates at 4.
  localparam int OperandFractionBits = 14;
  localparam int SquareBits = 24;  // All fraction.
  localparam int ExponentBits = 4;  // Of the table's floating-point address.
  localparam int SumBits = 32;  // Of the sum of three squares, with its sign.

  // The bits of a distance for each plane, and of a length for each edge.
  localparam int PlanesBits = Planes * DistanceBits;
  localparam int LengthsBits = Edges * DistanceBits;

  // How the scanner reached a beam.
  localparam int MoveBits = 2;
  localparam int MoveStart = 0;
  localparam int MoveX = 1;
  localparam int MoveY = 2;
  localparam int MoveZ = 3;

  // The paper's R1 to R7. Region 0 is a lane outside the triangle's box.
  localparam int RegionBits = 3;
  localparam int RegionFace = 1;
  localparam int RegionEdgeD = 2;
  localparam int RegionEdgeC = 3;
  localparam int RegionEdgeB = 4;
  localparam int RegionCornerDB = 5;
  localparam int RegionCornerBC = 6;
  localparam int RegionCornerCD = 7;

  // A request to the memory. The last of a pass tells it that no more will come.
  localparam int AccessBits = 2;
  localparam int AccessRead = 0;
  localparam int AccessWrite = 1;
  localparam int AccessEnd = 2;

  // write_back's own stalls, after common_pkg's states.
  localparam int StatePort = 3;
  localparam int StateQueue = 4;
  localparam int StateHazard = 5;

  localparam int RegionLatency = 2;
  localparam int FilterLatency = 4;

endpackage
