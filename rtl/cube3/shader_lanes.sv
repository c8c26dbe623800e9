// The ABC shader's arithmetic on a window of nine rays: gradient, classification and light. It
// takes a partial ray a cycle, and has a latency of ShaderLatency. Each lane has its own copy of
// the three tables.
module shader_lanes #(
    parameter int Lanes = 1,  // Pipelines.
    parameter int GradientLevels = 16,  // Of the classification: 16, or 1 to ignore the gradient.
    localparam int StateBits = common_pkg::StateBits,
    localparam int IndexBits = cube3_pkg::IndexBits,
    localparam int VoxelBits = cube3_pkg::VoxelBits,
    localparam int RowBits = Lanes * VoxelBits,
    localparam int TableIndexBits = cube_pkg::DensityIndexBits + cube_pkg::GradientIndexBits
) (
    input  logic                 clk_i,    // Clock.
    input  logic                 rst_ni,   // Synchronous reset.
    output logic [StateBits-1:0] state_o,  // What this cycle is charged to.

    // The host writes the tables before a pass.
    input logic [               2:0] table_write_i,  // A bit for each of cube3_pkg's Table codes.
    input logic [TableIndexBits-1:0] table_index_i,  // The entry to write.
    input logic [              31:0] table_entry_i,  // Its value.

    // These hold still during a pass.
    input logic [            4:0] gradient_i,       // The estimator: 6, 10, 12 or 26.
    input logic [            1:0] leaf_i,           // cube3_pkg's Leaf code.
    input logic [VoxelBits+1-1:0] threshold_low_i,  // The least density that is shown.
    input logic [VoxelBits+1-1:0] threshold_end_i,  // The greatest, plus 1.
    input logic [           15:0] density_base_i,   // Where the classification starts.
    input logic [           15:0] gradient_gain_i,  // From a gradient to its level.
    input logic [           15:0] ambient_i,        // Ambient light, in Q14.
    input logic [           15:0] diffuse_i,        // Diffuse light, in Q14.
    input logic [            3:0] density_shift_i,  // Log2 of the densities in a class.
    input logic [       3*16-1:0] light_i,          // Towards the light, in Q15.
    input logic [       3*16-1:0] halfway_i,        // The halfway vector, in Q15.

    // The templates answer within the cycle, for the partial ray in the middle of the window.
    output logic [IndexBits-1:0] shade_scanline_o,         // The scanline being shaded.
    output logic [IndexBits-1:0] shade_ray_o,              // The ray being shaded.
    output logic [IndexBits-1:0] shade_slice_o,            // Its slice in lane 0.
    input  logic [    Lanes-1:0] shade_visible_i,          // The samples that count.
    input  logic [ Lanes*16-1:0] shade_reach_scale_i,      // Each slice's factor on the reach.
    input  logic [ Lanes*16-1:0] shade_inverse_spacing_i,  // 1 over each slice's ray spacing.
    input  logic [     2*16-1:0] shade_reach_i,            // Of the gradient's points.
    input  logic [          1:0] shade_leans_back_i,       // The ray leans to lower u, and v.
    input  logic [     9*16-1:0] shade_to_gradient_i,      // From differences to a gradient.
    input  logic [         15:0] shade_longer_step_i,      // Corrects the opacity.

    // The window has nine rays, left to right and then top to bottom, from lane -1 to lane Lanes.
    input  logic                             in_valid_i,  // An entry is on offer.
    output logic                             in_ready_o,  // It is taken.
    input  logic [            IndexBits-1:0] scanline_i,  // The newest samples' scanline.
    input  logic [            IndexBits-1:0] ray_i,       // Their ray.
    input  logic [            IndexBits-1:0] slice_i,     // Their slice in lane 0.
    input  logic [9*(Lanes+2)*VoxelBits-1:0] window_i,    // The samples.

    output logic                 out_valid_o,  // A result is on offer.
    input  logic                 out_ready_i,  // It is taken.
    output logic [IndexBits-1:0] scanline_o,   // Its scanline.
    output logic [IndexBits-1:0] ray_o,        // Its ray.
    output logic [IndexBits-1:0] slice_o,      // Its slice in lane 0.
    output logic [  RowBits-1:0] red_o,        // Each lane's red, times its opacity.
    output logic [  RowBits-1:0] green_o,      // Green, likewise.
    output logic [  RowBits-1:0] blue_o,       // Blue, likewise.
    output logic [  RowBits-1:0] alpha_o       // Each lane's opacity.
);

  localparam int Latency = cube3_pkg::ShaderLatency;
  localparam int HighlightBits = cube_pkg::HighlightIndexBits;
  localparam logic [IndexBits-1:0] ScanlineLag = IndexBits'(cube3_pkg::ShaderScanlineLag);
  localparam logic [IndexBits-1:0] RayLag = IndexBits'(cube3_pkg::ShaderRayLag);

  // gradient_lane is stages 1 to 7, normal_lane starts with stage 8, and colour_lane with 14.
  // These are the stages in which they need what comes with the samples.
  localparam int MatrixStage = 6;
  localparam int DensityStage = Latency - 5;
  localparam int LongerStepStage = Latency - 1;
  localparam int ShownStage = Latency;

  logic moves;
  logic [9*16-1:0] to_gradient;
  logic [15:0] longer_step;

  assign in_ready_o = moves;
  assign shade_scanline_o = scanline_i - ScanlineLag;
  assign shade_ray_o = ray_i - RayLag;
  assign shade_slice_o = slice_i;

  // The first rays and scanlines only fill the window.
  pipe_control #(
      .Latency(Latency),
      .Width  (3 * IndexBits)
  ) u_control (
      .clk_i      (clk_i),
      .rst_ni     (rst_ni),
      .in_valid_i (in_valid_i),
      .yields_i   (scanline_i >= ScanlineLag && ray_i >= RayLag),
      .in_data    ({shade_scanline_o, shade_ray_o, slice_i}),
      .out_valid_o(out_valid_o),
      .out_ready_i(out_ready_i),
      .out_data   ({scanline_o, ray_o, slice_o}),
      .moves_o    (moves),
      .state_o    (state_o)
  );

  delay #(
      .Width(9 * 16),
      .Depth(MatrixStage - 1)
  ) u_matrix (
      .clk_i   (clk_i),
      .moves   (moves),
      .in_data (shade_to_gradient_i),
      .out_data(to_gradient)
  );

  delay #(
      .Width(16),
      .Depth(LongerStepStage - 1)
  ) u_longer_step (
      .clk_i   (clk_i),
      .moves   (moves),
      .in_data (shade_longer_step_i),
      .out_data(longer_step)
  );

  for (genvar lane = 0; lane < Lanes; lane++) begin : gen_lane
    logic [27*VoxelBits-1:0] cube;
    logic [VoxelBits-1:0] middle, density, red, green, blue, alpha;
    logic [3*16-1:0] gradient;
    logic [13:0] facing, mirror;
    logic [15:0] length;
    logic in_thresholds, flat, shown;

    // This lane's sample and its two neighbours, in each of the nine rays.
    for (genvar ray = 0; ray < 9; ray++) begin : gen_ray
      assign cube[3*ray*VoxelBits+:3*VoxelBits] =
          window_i[(ray*(Lanes+2)+lane)*VoxelBits+:3*VoxelBits];
    end
    assign middle = cube[13*VoxelBits+:VoxelBits];
    assign in_thresholds = threshold_low_i <= {1'b0, middle} && {1'b0, middle} < threshold_end_i;

    delay #(
        .Width(VoxelBits),
        .Depth(DensityStage - 1)
    ) u_density (
        .clk_i   (clk_i),
        .moves   (moves),
        .in_data (middle),
        .out_data(density)
    );

    delay #(
        .Width(1),
        .Depth(ShownStage - 1)
    ) u_shown (
        .clk_i   (clk_i),
        .moves   (moves),
        .in_data (shade_visible_i[lane] && in_thresholds),
        .out_data(shown)
    );

    gradient_lane u_gradient (
        .clk_i          (clk_i),
        .moves          (moves),
        .kind           (gradient_i),
        .cube           (cube),
        .reach          (shade_reach_i),
        .leans_back     (shade_leans_back_i),
        .reach_scale    (shade_reach_scale_i[lane*16+:16]),
        .inverse_spacing(shade_inverse_spacing_i[lane*16+:16]),
        .to_gradient    (to_gradient),
        .gradient       (gradient)
    );

    normal_lane u_normal (
        .clk_i     (clk_i),
        .moves     (moves),
        .root_write(table_write_i[cube3_pkg::TableRoots]),
        .root_index(table_index_i[cube_pkg::RootIndexBits-1:0]),
        .root_entry(table_entry_i[15:0]),
        .gradient  (gradient),
        .light     (light_i),
        .halfway   (halfway_i),
        .flat      (flat),
        .facing    (facing),
        .mirror    (mirror),
        .length    (length)
    );

    colour_lane #(
        .GradientLevels(GradientLevels)
    ) u_colour (
        .clk_i          (clk_i),
        .moves          (moves),
        .class_write    (table_write_i[cube3_pkg::TableClasses]),
        .highlight_write(table_write_i[cube3_pkg::TableHighlight]),
        .table_index    (table_index_i),
        .table_entry    (table_entry_i),
        .leaf           (leaf_i),
        .density_base   (density_base_i),
        .gradient_gain  (gradient_gain_i),
        .ambient        (ambient_i),
        .diffuse        (diffuse_i),
        .density_shift  (density_shift_i),
        .flat           (flat),
        .facing         (facing),
        .mirror         (HighlightBits'(mirror >> (14 - HighlightBits))),
        .length         (length),
        .density        (density),
        .longer_step    (longer_step),
        .shown          (shown),
        .rgba           ({alpha, blue, green, red})
    );

    assign red_o[lane*VoxelBits+:VoxelBits] = red;
    assign green_o[lane*VoxelBits+:VoxelBits] = green;
    assign blue_o[lane*VoxelBits+:VoxelBits] = blue;
    assign alpha_o[lane*VoxelBits+:VoxelBits] = alpha;
  end

endmodule
