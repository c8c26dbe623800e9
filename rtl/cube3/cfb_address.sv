// Where one voxel of a partial beam lives: its module, and its address there.
module cfb_address #(
    parameter int Lanes = 8,  // Pipelines: a power of two from 2.
    parameter int CoordinateBits = 8,  // Of x, y or z.
    localparam int LaneBits = $clog2(Lanes)
) (
    input  logic [                 1:0] mapping,      // cube3_pkg's Mapping code.
    input  logic [                 3:0] block_shift,  // Log2 of a block's side, when blocked.
    input  logic [3*CoordinateBits-1:0] first,        // Lane 0's x, y and z, from the lowest bits.
    input  logic                        along_y,      // The beam runs along y, and not x.
    input  logic [        LaneBits-1:0] lane,         // The voxel's place in the partial beam.
    output logic [        LaneBits-1:0] bank,         // Its module.
    output logic [3*CoordinateBits-1:0] address       // Its word, y and z, from the lowest bits.
);

  localparam logic [1:0] MappingLinear = 2'(cube3_pkg::MappingLinear);
  localparam logic [1:0] MappingBlocked = 2'(cube3_pkg::MappingBlocked);
  localparam logic [1:0] MappingXor = 2'(cube3_pkg::MappingXor);

  logic [CoordinateBits-1:0] first_x, first_y, x, y, z, in_block, word;
  logic [LaneBits-1:0] skew;
  logic [3:0] shift;

  assign {z, first_y, first_x} = first;
  assign x = first_x + (along_y ? '0 : CoordinateBits'(lane));
  assign y = first_y + (along_y ? CoordinateBits'(lane) : '0);

  // The skewed mapping is the blocked one, with blocks of one voxel.
  assign shift = mapping == MappingBlocked ? block_shift : '0;
  assign skew = LaneBits'(x >> shift) + LaneBits'(y >> shift) + LaneBits'(z >> shift);
  assign bank = mapping == MappingLinear ? LaneBits'(x)
      : mapping == MappingXor ? LaneBits'(x ^ y ^ z) : skew;

  // Given y and z, the module tells LaneBits bits of x, so the word leaves them out.
  assign in_block = ~({CoordinateBits{1'b1}} << shift);
  assign word = ((x >> LaneBits) & ~in_block) | (x & in_block);
  assign address = {z, y, word};

endmodule
