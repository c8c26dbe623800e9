// The Fast Bus. It holds a partial beam for bus_cycles_i of its own clock, and lines its voxels up
// with their discrete rays. A shear only numbers them. De-fanning also closes the gaps left by
// voxels that lie between rays. The beam is on the output BusLatency cycles after its last.
module fast_bus #(
    parameter int Lanes = 8,  // Pipelines: a power of two from 2.
    localparam int StateBits = common_pkg::StateBits,
    localparam int IndexBits = cube3_pkg::IndexBits,
    localparam int VoxelBits = cube3_pkg::VoxelBits,
    localparam int RowBits = Lanes * VoxelBits
) (
    input  logic                 clk_i,    // Clock.
    input  logic                 rst_ni,   // Synchronous reset.
    output logic [StateBits-1:0] state_o,  // What this cycle is charged to.

    input logic [IndexBits-1:0] bus_cycles_i,  // Bus cycles for a partial beam.

    // The X template answers within the cycle.
    output logic [IndexBits-1:0] shear_slice_o,   // The slice of the beam on the bus.
    output logic [IndexBits-1:0] shear_column_o,  // Its first column.
    input  logic [IndexBits-1:0] shear_ray_i,     // The first ray at or after that.
    input  logic [    Lanes-1:0] shear_keep_i,    // The voxels that are on a ray.

    input  logic                 in_valid_i,    // An entry is on offer.
    output logic                 in_ready_o,    // It is taken.
    input  logic [IndexBits-1:0] slice_i,       // The partial beam's slice.
    input  logic [IndexBits-1:0] column_i,      // Its first column.
    input  logic [IndexBits-1:0] count_i,       // Its voxels.
    input  logic                 ends_plane_i,  // It is the last of its plane.
    input  logic [  RowBits-1:0] voxel_i,       // The voxels, and 0 beyond the count.

    output logic                 out_valid_o,   // A result is on offer.
    input  logic                 out_ready_i,   // It is taken.
    output logic [IndexBits-1:0] slice_o,       // The partial beam's slice.
    output logic [IndexBits-1:0] ray_o,         // The discrete ray of lane 0.
    output logic [IndexBits-1:0] count_o,       // Its voxels.
    output logic                 ends_plane_o,  // It is the last of its plane.
    output logic [  RowBits-1:0] voxel_o        // The voxels, and 0 beyond the count.
);

  localparam logic [StateBits-1:0] StateBusy = StateBits'(common_pkg::StateBusy);

  // The time on the bus.
  logic [IndexBits-1:0] spent_d, spent_q;  // Cycles, the present one included.
  logic moves, served;
  logic [StateBits-1:0] pipe_state;

  assign served = !in_valid_i || spent_q == bus_cycles_i;
  assign in_ready_o = moves && served;
  assign state_o = served ? pipe_state : StateBusy;
  assign spent_d = in_ready_o ? IndexBits'(1) : served ? spent_q : spent_q + 1'b1;

  always_ff @(posedge clk_i) begin
    if (!rst_ni) spent_q <= IndexBits'(1);
    else spent_q <= spent_d;
  end

  // The alignment.
  logic [Lanes-1:0] keep;
  logic [$clog2(Lanes):0] kept;
  logic [RowBits-1:0] aligned;

  assign shear_slice_o = slice_i;
  assign shear_column_o = column_i;
  assign keep = shear_keep_i & ~({Lanes{1'b1}} << count_i);

  compactor #(
      .Lanes(Lanes)
  ) u_compactor (
      .keep      (keep),
      .in_voxels (voxel_i),
      .out_voxels(aligned),
      .count     (kept)
  );

  pipe_control #(
      .Latency(cube3_pkg::BusLatency),
      .Width  (3 * IndexBits + 1 + RowBits)
  ) u_control (
      .clk_i      (clk_i),
      .rst_ni     (rst_ni),
      .in_valid_i (in_valid_i && served),
      .yields_i   (1'b1),
      .in_data    ({slice_i, shear_ray_i, IndexBits'(kept), ends_plane_i, aligned}),
      .out_valid_o(out_valid_o),
      .out_ready_i(out_ready_i),
      .out_data   ({slice_o, ray_o, count_o, ends_plane_o, voxel_o}),
      .moves_o    (moves),
      .state_o    (pipe_state)
  );

endmodule
