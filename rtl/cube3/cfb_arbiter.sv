// Serves a partial beam under a mapping in which several lanes may need one module. In each round
// every module serves the first lane that still needs it. Every module looks at every lane, so the
// logic grows as the square of Lanes.
module cfb_arbiter #(
    parameter int Lanes = 8,  // Pipelines: a power of two from 2.
    parameter int CoordinateBits = 8,  // Of x, y or z.
    localparam int AddressBits = 3 * CoordinateBits,
    localparam int VoxelBits = cube3_pkg::VoxelBits,
    localparam int RowBits = Lanes * VoxelBits
) (
    input logic clk_i,   // Clock.
    input logic rst_ni,  // Synchronous reset.

    input  logic [            1:0] mapping,      // cube3_pkg's Mapping code.
    input  logic [            3:0] block_shift,  // Log2 of a block's side, when blocked.
    input  logic [AddressBits-1:0] first,        // Lane 0's x, y and z, from the lowest bits.
    input  logic                   along_y,      // The beam runs along y, and not x.
    input  logic [      Lanes-1:0] wanted,       // The lanes that need a voxel.
    input  logic                   reads,        // This round takes place.
    output logic                   last_round,   // It serves all the lanes that are left.
    output logic                   waited,       // It is not the first.

    output logic [            Lanes-1:0] bank_wanted,   // The modules that hold those voxels.
    output logic [Lanes*AddressBits-1:0] bank_address,  // Each module's address.
    input  logic [          RowBits-1:0] bank_voxels,   // Each module's answer, a cycle later.
    output logic [          RowBits-1:0] voxels         // Each lane's voxel, after the last round.
);

  localparam int LaneBits = $clog2(Lanes);

  function automatic logic [LaneBits-1:0] first_of(input logic [Lanes-1:0] lanes);
    first_of = '0;
    for (int lane = Lanes - 1; lane >= 0; lane--) begin
      first_of = lanes[lane] ? LaneBits'(lane) : first_of;
    end
  endfunction

  logic [Lanes-1:0] pending, granted, served_d, served_q;
  logic [Lanes*LaneBits-1:0] banks;  // Each lane's module.
  logic [Lanes*AddressBits-1:0] addresses;  // Each lane's address there.
  logic [Lanes*LaneBits-1:0] winners;  // Each module's lane.

  assign pending = wanted & ~served_q;
  assign last_round = granted == pending;
  assign waited = served_q != '0;
  assign served_d = last_round ? '0 : served_q | granted;

  always_ff @(posedge clk_i) begin
    if (!rst_ni) served_q <= '0;
    else if (reads) served_q <= served_d;
  end

  for (genvar bank = 0; bank < Lanes; bank++) begin : gen_bank
    logic [Lanes-1:0] asking;
    logic [LaneBits-1:0] winner;

    for (genvar lane = 0; lane < Lanes; lane++) begin : gen_ask
      assign asking[lane] = pending[lane] && banks[lane*LaneBits+:LaneBits] == LaneBits'(bank);
    end
    assign winner = first_of(asking);
    assign winners[bank*LaneBits+:LaneBits] = winner;
    assign bank_wanted[bank] = asking != '0;
    assign bank_address[bank*AddressBits+:AddressBits] = addresses[winner*AddressBits+:AddressBits];
  end

  for (genvar lane = 0; lane < Lanes; lane++) begin : gen_lane
    logic [LaneBits-1:0] bank, bank_q;
    logic arriving_d, arriving_q;
    logic [VoxelBits-1:0] voxel_d, voxel_q;

    cfb_address #(
        .Lanes         (Lanes),
        .CoordinateBits(CoordinateBits)
    ) u_address (
        .mapping    (mapping),
        .block_shift(block_shift),
        .first      (first),
        .along_y    (along_y),
        .lane       (LaneBits'(lane)),
        .bank       (bank),
        .address    (addresses[lane*AddressBits+:AddressBits])
    );

    assign banks[lane*LaneBits+:LaneBits] = bank;
    assign granted[lane] = pending[lane] && winners[bank*LaneBits+:LaneBits] == LaneBits'(lane);

    // The voxel comes in the cycle after its round, and waits here for the other lanes'.
    assign arriving_d = reads && granted[lane];
    assign voxel_d = arriving_q ? bank_voxels[bank_q*VoxelBits+:VoxelBits] : voxel_q;
    assign voxels[lane*VoxelBits+:VoxelBits] = voxel_d;

    always_ff @(posedge clk_i) begin
      bank_q <= bank;
      arriving_q <= arriving_d;
      voxel_q <= voxel_d;
    end
  end

`ifdef VERILATOR
  // Every round serves some lane, so a request ends.
  assert property (@(posedge clk_i) disable iff (!rst_ni) wanted != '0 |-> granted != '0);
`endif

endmodule
