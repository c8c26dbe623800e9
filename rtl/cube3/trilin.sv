// The TRILIN units. Each lane makes four interpolations along the discrete rays, then two across
// them, then one between the planes. They take a partial ray a cycle, and have a latency of
// TrilinLatency.
module trilin #(
    parameter int Lanes = 1,  // Pipelines.
    localparam int StateBits = common_pkg::StateBits,
    localparam int IndexBits = cube3_pkg::IndexBits,
    localparam int VoxelBits = cube3_pkg::VoxelBits,
    localparam int WeightBits = cube_pkg::WeightBits,
    localparam int RowBits = Lanes * VoxelBits
) (
    input  logic                 clk_i,    // Clock.
    input  logic                 rst_ni,   // Synchronous reset.
    output logic [StateBits-1:0] state_o,  // What this cycle is charged to.

    input logic [WeightBits-1:0] offset_i,  // The samples' depth behind their slice.

    input  logic                        in_valid_i,     // An entry is on offer.
    output logic                        in_ready_o,     // It is taken.
    input  logic [       IndexBits-1:0] scanline_i,     // Its scanline.
    input  logic [       IndexBits-1:0] ray_i,          // Its ray.
    input  logic [       IndexBits-1:0] slice_i,        // Its slice in lane 0.
    input  logic [         RowBits-1:0] upper_left_i,   // The upper plane's left ray.
    input  logic [         RowBits-1:0] upper_right_i,  // Its right ray.
    input  logic [         RowBits-1:0] lower_left_i,   // The lower plane's left ray.
    input  logic [         RowBits-1:0] lower_right_i,  // Its right ray.
    input  logic [     4*VoxelBits-1:0] behind_i,       // Those four, behind the last lane.
    input  logic [Lanes*WeightBits-1:0] weight_x_i,     // The weights of the right rays.
    input  logic [Lanes*WeightBits-1:0] weight_y_i,     // The weights of the lower plane.

    output logic                 out_valid_o,  // A result is on offer.
    input  logic                 out_ready_i,  // It is taken.
    output logic [IndexBits-1:0] scanline_o,   // Its scanline.
    output logic [IndexBits-1:0] ray_o,        // Its ray.
    output logic [IndexBits-1:0] slice_o,      // Its slice in lane 0.
    output logic [  RowBits-1:0] sample_o      // Each lane's density.
);

  localparam int RayBits = RowBits + VoxelBits;

  logic moves;
  logic [4*RayBits-1:0] rays;  // The four discrete rays, each with one more voxel than the lanes.

  assign rays[0*RayBits+:RayBits] = {behind_i[0*VoxelBits+:VoxelBits], upper_left_i};
  assign rays[1*RayBits+:RayBits] = {behind_i[1*VoxelBits+:VoxelBits], upper_right_i};
  assign rays[2*RayBits+:RayBits] = {behind_i[2*VoxelBits+:VoxelBits], lower_left_i};
  assign rays[3*RayBits+:RayBits] = {behind_i[3*VoxelBits+:VoxelBits], lower_right_i};
  assign in_ready_o = moves;

  pipe_control #(
      .Latency(cube3_pkg::TrilinLatency),
      .Width  (3 * IndexBits)
  ) u_control (
      .clk_i      (clk_i),
      .rst_ni     (rst_ni),
      .in_valid_i (in_valid_i),
      .yields_i   (1'b1),
      .in_data    ({scanline_i, ray_i, slice_i}),
      .out_valid_o(out_valid_o),
      .out_ready_i(out_ready_i),
      .out_data   ({scanline_o, ray_o, slice_o}),
      .moves_o    (moves),
      .state_o    (state_o)
  );

  for (genvar lane = 0; lane < Lanes; lane++) begin : gen_lane
    logic [4*VoxelBits-1:0] along;
    logic [2*VoxelBits-1:0] across;
    logic [WeightBits-1:0] weight_x, weight_y;

    // Stage 1: along each discrete ray, between this slice and the next.
    for (genvar ray = 0; ray < 4; ray++) begin : gen_ray
      lerp u_along (
          .clk_i  (clk_i),
          .moves  (moves),
          .a      (rays[ray*RayBits+lane*VoxelBits+:VoxelBits]),
          .b      (rays[ray*RayBits+(lane+1)*VoxelBits+:VoxelBits]),
          .weight (offset_i),
          .between(along[ray*VoxelBits+:VoxelBits])
      );
    end

    // Stage 2: in each plane, between its left and its right ray.
    delay #(
        .Width(WeightBits),
        .Depth(1)
    ) u_weight_x (
        .clk_i   (clk_i),
        .moves   (moves),
        .in_data (weight_x_i[lane*WeightBits+:WeightBits]),
        .out_data(weight_x)
    );

    for (genvar plane = 0; plane < 2; plane++) begin : gen_plane
      lerp u_across (
          .clk_i  (clk_i),
          .moves  (moves),
          .a      (along[2*plane*VoxelBits+:VoxelBits]),
          .b      (along[(2*plane+1)*VoxelBits+:VoxelBits]),
          .weight (weight_x),
          .between(across[plane*VoxelBits+:VoxelBits])
      );
    end

    // Stage 3: between the upper and the lower plane.
    delay #(
        .Width(WeightBits),
        .Depth(2)
    ) u_weight_y (
        .clk_i   (clk_i),
        .moves   (moves),
        .in_data (weight_y_i[lane*WeightBits+:WeightBits]),
        .out_data(weight_y)
    );

    lerp u_down (
        .clk_i  (clk_i),
        .moves  (moves),
        .a      (across[0+:VoxelBits]),
        .b      (across[VoxelBits+:VoxelBits]),
        .weight (weight_y),
        .between(sample_o[lane*VoxelBits+:VoxelBits])
    );
  end

endmodule
