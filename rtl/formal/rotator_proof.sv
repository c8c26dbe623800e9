// The frame buffer's rotator sends each lane's read to the module that the skewed address names.
//
// It stands in for an arbiter, which is sound because skew_proof shows that no two lanes share a
// module. The beam, the lanes that want a voxel and the lane that is checked are free.
module rotator_proof #(
    parameter int Lanes          = 8,  // Voxels in a beam, and memory modules: a power of two.
    parameter int CoordinateBits = 11  // Of each of x, y and z.
) (
    input logic [3*CoordinateBits-1:0] first_i,    // x, y and z of the beam's lane 0.
    input logic                        along_y_i,  // The beam lies along y, and not x.
    input logic [           Lanes-1:0] wanted_i,   // The lanes that need a voxel.
    input logic [   $clog2(Lanes)-1:0] lane_i      // The lane that is checked.
);

  localparam int LaneBits = $clog2(Lanes);
  localparam int AddressBits = 3 * CoordinateBits;

  logic [LaneBits-1:0] first_bank, bank;
  logic [Lanes-1:0] bank_wanted;
  logic [Lanes*AddressBits-1:0] bank_address;
  logic [AddressBits-1:0] address;

  cfb_rotator #(
      .Lanes         (Lanes),
      .CoordinateBits(CoordinateBits)
  ) u_dut (
      .first       (first_i),
      .along_y     (along_y_i),
      .wanted      (wanted_i),
      .first_bank  (first_bank),
      .bank_wanted (bank_wanted),
      .bank_address(bank_address)
  );

  cfb_address #(
      .Lanes         (Lanes),
      .CoordinateBits(CoordinateBits)
  ) u_lane (
      .mapping    (2'(cube3_pkg::MappingSkewed)),
      .block_shift(4'd0),
      .first      (first_i),
      .along_y    (along_y_i),
      .lane       (lane_i),
      .bank       (bank),
      .address    (address)
  );

  // The lanes' modules follow on from lane 0's, so a rotation puts the answers back in order.
  always_comb assert (bank == LaneBits'(first_bank + lane_i));

  // The lane's module reads exactly when the lane wants a voxel, and at that voxel's address.
  for (genvar index = 0; index < Lanes; index++) begin : gen_bank
    always_comb begin
      if (bank == index) begin
        assert (bank_wanted[index] == wanted_i[lane_i]);
        assert (bank_address[index*AddressBits+:AddressBits] == address);
      end
    end
  end

endmodule
