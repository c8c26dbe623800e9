// The skewed address gives each lane its own module, for every coordinate and axis.
//
// The beam's place, its axis and two of its lanes are free, so the proof covers every pair of
// voxels in every beam. It assumes nothing.
module skew_proof #(
    parameter int Lanes          = 8,  // Voxels in a beam, and memory modules: a power of two.
    parameter int CoordinateBits = 11  // Of each of x, y and z.
) (
    input logic [3*CoordinateBits-1:0] first_i,       // x, y and z of the beam's lane 0.
    input logic [                 1:0] axis_i,        // The beam lies along x, y, or else z.
    input logic [ 2*$clog2(Lanes)-1:0] lanes_i,       // Two of its lanes.
    input logic [3*CoordinateBits-1:0] other_i,       // Any voxel.
    input logic [                 3:0] block_shift_i  // Must make no difference.
);

  localparam int LaneBits = $clog2(Lanes);
  localparam int PlaceBits = 3 * CoordinateBits;
  localparam logic [1:0] MappingSkewed = 2'(cube3_pkg::MappingSkewed);

  typedef struct packed {
    logic [CoordinateBits-1:0] z;
    logic [CoordinateBits-1:0] y;
    logic [CoordinateBits-1:0] x;
  } place_t;

  place_t first;
  logic along_x, along_y, along_z;
  logic [LaneBits-1:0] other_bank;
  logic [PlaceBits-1:0] other_address;

  assign first = first_i;
  assign along_x = axis_i == 2'd0;
  assign along_y = axis_i == 2'd1;
  assign along_z = !along_x && !along_y;

  cfb_address #(
      .Lanes         (Lanes),
      .CoordinateBits(CoordinateBits)
  ) u_other (
      .mapping    (MappingSkewed),
      .block_shift(block_shift_i),
      .first      (other_i),
      .along_y    (1'b0),
      .lane       ({LaneBits{1'b0}}),
      .bank       (other_bank),
      .address    (other_address)
  );

  for (genvar which = 0; which < 2; which++) begin : gen_voxel
    logic [LaneBits-1:0] lane, bank;
    logic [CoordinateBits-1:0] x, y, z;
    logic [PlaceBits-1:0] address;

    assign lane = lanes_i[which*LaneBits+:LaneBits];
    assign x = first.x + (along_x ? lane : '0);
    assign y = first.y + (along_y ? lane : '0);
    assign z = first.z + (along_z ? lane : '0);

    // Cube-3 reads beams along x and y. One along z is asked for a voxel at a time.
    cfb_address #(
        .Lanes         (Lanes),
        .CoordinateBits(CoordinateBits)
    ) u_dut (
        .mapping    (MappingSkewed),
        .block_shift(block_shift_i),
        .first      (along_z ? {z, y, x} : first_i),
        .along_y    (along_y),
        .lane       (along_z ? {LaneBits{1'b0}} : lane),
        .bank       (bank),
        .address    (address)
    );

    // A voxel has one word of memory, whichever beam reaches it, and shares it with no other voxel.
    always_comb assert (({z, y, x} == other_i) == (bank == other_bank && address == other_address));
  end

  // Two lanes never need the same module.
  always_comb begin
    if (gen_voxel[0].lane != gen_voxel[1].lane) assert (gen_voxel[0].bank != gen_voxel[1].bank);
  end

endmodule
