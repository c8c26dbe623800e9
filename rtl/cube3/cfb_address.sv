// Where one voxel of a beam lives: its module, and its address there. Lanes is a power of two.
module cfb_address #(
    parameter int Lanes = 8,
    parameter int S = 8,  // Bits of a coordinate.
    parameter int L = $clog2(Lanes)
) (
    input  logic [    1:0] mapping,
    input  logic [    3:0] block_shift,
    input  logic [3*S-1:0] first,        // x, y and z of lane 0, from the lowest bits.
    input  logic           along_y,
    input  logic [  L-1:0] lane,
    output logic [  L-1:0] bank,
    output logic [3*S-1:0] address
);

  logic [S-1:0] x, y, z, in_block;
  logic [3:0] shift;

  assign x = first[0+:S] + (along_y ? '0 : S'(lane));
  assign y = first[S+:S] + (along_y ? S'(lane) : '0);
  assign z = first[2*S+:S];
  assign shift = mapping == cube3_pkg::MappingBlocked[1:0] ? block_shift : '0;
  assign bank = mapping == cube3_pkg::MappingLinear[1:0] ? L'(x)
      : mapping == cube3_pkg::MappingXor[1:0] ? L'(x ^ y ^ z)
      : L'(x >> shift) + L'(y >> shift) + L'(z >> shift);

  // Given y and z, the module tells L bits of x, so the address leaves them out.
  assign in_block = ~({S{1'b1}} << shift);
  assign address = {z, y, ((x >> L) & ~in_block) | (x & in_block)};

endmodule
