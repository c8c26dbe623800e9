// The addresses of a partial beam under the skewed mapping. Its voxels lie in consecutive modules,
// so no two lanes ever want the same one, and each module can work out which lane it serves.
module cfb_rotator #(
    parameter int Lanes = 8,  // Pipelines: a power of two from 2.
    parameter int CoordinateBits = 8,  // Of x, y or z.
    localparam int LaneBits = $clog2(Lanes),
    localparam int AddressBits = 3 * CoordinateBits
) (
    input  logic [      AddressBits-1:0] first,        // Lane 0's x, y and z, from the lowest bits.
    input  logic                         along_y,      // The beam runs along y, and not x.
    input  logic [            Lanes-1:0] wanted,       // The lanes that need a voxel.
    output logic [         LaneBits-1:0] first_bank,   // Lane 0's module.
    output logic [            Lanes-1:0] bank_wanted,  // The modules that hold those voxels.
    output logic [Lanes*AddressBits-1:0] bank_address  // Each module's address.
);

  localparam logic [1:0] MappingSkewed = 2'(cube3_pkg::MappingSkewed);

  logic [AddressBits-1:0] unused_address;

  cfb_address #(
      .Lanes         (Lanes),
      .CoordinateBits(CoordinateBits)
  ) u_first (
      .mapping    (MappingSkewed),
      .block_shift(4'd0),
      .first      (first),
      .along_y    (along_y),
      .lane       (LaneBits'(0)),
      .bank       (first_bank),
      .address    (unused_address)
  );

  rotator #(
      .Lanes(Lanes),
      .Width(1)
  ) u_wanted (
      .amount  (LaneBits'(0) - first_bank),
      .in_data (wanted),
      .out_data(bank_wanted)
  );

  for (genvar bank = 0; bank < Lanes; bank++) begin : gen_bank
    logic [LaneBits-1:0] unused_bank;

    cfb_address #(
        .Lanes         (Lanes),
        .CoordinateBits(CoordinateBits)
    ) u_address (
        .mapping    (MappingSkewed),
        .block_shift(4'd0),
        .first      (first),
        .along_y    (along_y),
        .lane       (LaneBits'(bank) - first_bank),
        .bank       (unused_bank),
        .address    (bank_address[bank*AddressBits+:AddressBits])
    );
  end

endmodule
