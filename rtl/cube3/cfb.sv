// The cubic frame buffer's addressing. The modules' storage is outside: a voxel that is asked for
// in one cycle comes in the next.
//
// Under the skewed mapping a partial beam takes one cycle, and a rotator puts its voxels in order.
// The other mappings need the arbiter, and may take several rounds. A request is taken in its last
// round, and is on the output CfbLatency cycles later.
module cfb #(
    parameter int Lanes = 8,  // Pipelines: a power of two from 2.
    parameter int Side = 256,  // A volume's longest side: a power of two, at least Lanes and 8.
    parameter int Arbiter = 1,  // With 0, the mapping must be the skewed one.
    localparam int AddressBits = 3 * $clog2(Side),
    localparam int StateBits = common_pkg::StateBits,
    localparam int IndexBits = cube3_pkg::IndexBits,
    localparam int VoxelBits = cube3_pkg::VoxelBits,
    localparam int RowBits = Lanes * VoxelBits
) (
    input  logic                 clk_i,    // Clock.
    input  logic                 rst_ni,   // Synchronous reset.
    output logic [StateBits-1:0] state_o,  // What this cycle is charged to.

    // These hold still during a pass.
    input logic [          1:0] mapping_i,      // cube3_pkg's Mapping code.
    input logic [          3:0] block_shift_i,  // Log2 of a block's side, when blocked.
    input logic [          1:0] axis_i,         // The rays run along x, y or z: 0, 1 or 2.
    input logic                 reversed_i,     // They run against that axis.
    input logic [IndexBits-1:0] base_i,         // Slice 0's coordinate on it.

    output logic [            Lanes-1:0] bank_read_o,     // Each module's read enable.
    output logic [Lanes*AddressBits-1:0] bank_address_o,  // Word, y and z, from the lowest bits.
    input  logic [          RowBits-1:0] bank_voxel_i,    // Each module's answer, a cycle later.
    output logic                         bank_waited_o,   // These reads are conflicts.

    input  logic                 in_valid_i,    // An entry is on offer.
    output logic                 in_ready_o,    // It is taken.
    input  logic [IndexBits-1:0] slice_i,       // The partial beam's slice.
    input  logic [IndexBits-1:0] row_i,         // Its row.
    input  logic [IndexBits-1:0] column_i,      // Its first column.
    input  logic [IndexBits-1:0] count_i,       // Its voxels.
    input  logic                 ends_plane_i,  // It is the last of its plane.

    output logic                 out_valid_o,   // A result is on offer.
    input  logic                 out_ready_i,   // It is taken.
    output logic [IndexBits-1:0] x_o,           // Lane 0's x, for waveforms.
    output logic [IndexBits-1:0] y_o,           // Its y.
    output logic [IndexBits-1:0] z_o,           // Its z.
    output logic [IndexBits-1:0] slice_o,       // The partial beam's slice.
    output logic [IndexBits-1:0] column_o,      // Its first column.
    output logic [IndexBits-1:0] count_o,       // Its voxels.
    output logic                 ends_plane_o,  // It is the last of its plane.
    output logic [  RowBits-1:0] voxel_o        // The voxels, and 0 beyond the count.
);

  localparam logic [StateBits-1:0] StateConflict = StateBits'(cube3_pkg::StateConflict);
  localparam logic [1:0] MappingSkewed = 2'(cube3_pkg::MappingSkewed);
  localparam int LaneBits = $clog2(Lanes);
  localparam int CoordinateBits = $clog2(Side);

  // From the base plane's axes to the volume's. A beam runs along x, unless the rays do.
  logic [IndexBits-1:0] depth, x, y, z;
  logic [AddressBits-1:0] first;
  logic along_y;

  assign depth = reversed_i ? base_i - slice_i : base_i + slice_i;
  assign along_y = axis_i != 2'd1 && axis_i != 2'd2;
  assign x = along_y ? depth : column_i;
  assign y = along_y ? column_i : axis_i == 2'd1 ? depth : row_i;
  assign z = axis_i == 2'd2 ? depth : row_i;
  assign first = {z[CoordinateBits-1:0], y[CoordinateBits-1:0], x[CoordinateBits-1:0]};

  // The last round waits until the pipeline has room for the beam.
  logic moves, last_round, reads;
  logic [Lanes-1:0] wanted, bank_wanted;
  logic [StateBits-1:0] pipe_state;

  assign wanted = in_valid_i ? ~({Lanes{1'b1}} << count_i) : '0;
  assign reads = !last_round || moves;
  assign bank_read_o = reads ? bank_wanted : '0;
  assign in_ready_o = last_round && moves;
  assign state_o = last_round ? pipe_state : StateConflict;

  pipe_control #(
      .Latency(cube3_pkg::CfbLatency),
      .Width  (6 * IndexBits + 1)
  ) u_control (
      .clk_i      (clk_i),
      .rst_ni     (rst_ni),
      .in_valid_i (in_valid_i && last_round),
      .yields_i   (1'b1),
      .in_data    ({x, y, z, slice_i, column_i, count_i, ends_plane_i}),
      .out_valid_o(out_valid_o),
      .out_ready_i(out_ready_i),
      .out_data   ({x_o, y_o, z_o, slice_o, column_o, count_o, ends_plane_o}),
      .moves_o    (moves),
      .state_o    (pipe_state)
  );

  // The skewed mapping.
  logic [LaneBits-1:0] first_bank, first_bank_q;
  logic [Lanes-1:0] skewed_wanted;
  logic [Lanes*AddressBits-1:0] skewed_address;
  logic [RowBits-1:0] skewed_voxels, voxels;

  cfb_rotator #(
      .Lanes         (Lanes),
      .CoordinateBits(CoordinateBits)
  ) u_addresses (
      .first       (first),
      .along_y     (along_y),
      .wanted      (wanted),
      .first_bank  (first_bank),
      .bank_wanted (skewed_wanted),
      .bank_address(skewed_address)
  );

  always_ff @(posedge clk_i) first_bank_q <= first_bank;

  rotator #(
      .Lanes(Lanes),
      .Width(VoxelBits)
  ) u_voxels (
      .amount  (first_bank_q),
      .in_data (bank_voxel_i),
      .out_data(skewed_voxels)
  );

  // The other mappings.
  if (Arbiter != 0) begin : gen_arbiter
    logic is_skewed;
    logic [Lanes-1:0] other_wanted;
    logic [Lanes*AddressBits-1:0] other_address;
    logic [RowBits-1:0] other_voxels;

    assign is_skewed = mapping_i == MappingSkewed;

    cfb_arbiter #(
        .Lanes         (Lanes),
        .CoordinateBits(CoordinateBits)
    ) u_arbiter (
        .clk_i       (clk_i),
        .rst_ni      (rst_ni),
        .mapping     (mapping_i),
        .block_shift (block_shift_i),
        .first       (first),
        .along_y     (along_y),
        .wanted      (is_skewed ? '0 : wanted),
        .reads       (reads),
        .last_round  (last_round),
        .waited      (bank_waited_o),
        .bank_wanted (other_wanted),
        .bank_address(other_address),
        .bank_voxels (bank_voxel_i),
        .voxels      (other_voxels)
    );

    assign bank_wanted = is_skewed ? skewed_wanted : other_wanted;
    assign bank_address_o = is_skewed ? skewed_address : other_address;
    assign voxels = is_skewed ? skewed_voxels : other_voxels;
  end else begin : gen_skewed_only
    logic unused_mapping;

    assign unused_mapping = ^{mapping_i, block_shift_i};
    assign last_round = 1'b1;
    assign bank_waited_o = 1'b0;
    assign bank_wanted = skewed_wanted;
    assign bank_address_o = skewed_address;
    assign voxels = skewed_voxels;
  end

  // The voxels come for one cycle only. They have a register of their own, in case the output is
  // held in that cycle.
  logic taken_d, taken_q;
  logic [Lanes-1:0] wanted_q;

  assign taken_d = in_valid_i && in_ready_o;

  always_ff @(posedge clk_i) begin
    taken_q <= taken_d;
    wanted_q <= wanted;
  end

  for (genvar lane = 0; lane < Lanes; lane++) begin : gen_lane
    logic [VoxelBits-1:0] whole_d, whole_q, out_q;

    assign whole_d = !taken_q ? whole_q : wanted_q[lane] ? voxels[lane*VoxelBits+:VoxelBits] : '0;
    assign voxel_o[lane*VoxelBits+:VoxelBits] = out_q;

    always_ff @(posedge clk_i) begin
      whole_q <= whole_d;
      if (moves) out_q <= whole_d;
    end
  end

`ifdef VERILATOR
  assert property (@(posedge clk_i) disable iff (!rst_ni)
      in_valid_i |-> Arbiter != 0 || mapping_i == MappingSkewed);
`endif

endmodule
