// The ABC shading units: three planes of samples, and the arithmetic on their window. What comes
// out is the ray whose neighbourhood the new samples complete.
module abc_shader #(
    parameter int Lanes = 8,  // Pipelines: a power of two from 2.
    parameter int Side = 256,  // A volume's longest side: a power of two, at least Lanes and 8.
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

    input logic                   start_i,          // Starts a pass.
    input logic [  IndexBits-1:0] last_part_i,      // Partial rays in a ray, less 1.
    input logic [2*IndexBits-1:0] last_of_plane_i,  // Partial rays in a scanline, less 1.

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

    // The templates answer within the cycle.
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

    input  logic                 in_valid_i,  // An entry is on offer.
    output logic                 in_ready_o,  // It is taken.
    input  logic [IndexBits-1:0] scanline_i,  // Its scanline.
    input  logic [IndexBits-1:0] ray_i,       // Its ray.
    input  logic [IndexBits-1:0] slice_i,     // Its slice in lane 0.
    input  logic [  RowBits-1:0] sample_i,    // Each lane's density.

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

  logic [9*(Lanes+2)*VoxelBits-1:0] window;

  abc_planes #(
      .Lanes(Lanes),
      .Side (Side)
  ) u_planes (
      .clk_i          (clk_i),
      .start_i        (start_i),
      .last_part_i    (last_part_i),
      .last_of_plane_i(last_of_plane_i),
      .step           (in_valid_i && in_ready_o),
      .scanline       (scanline_i),
      .ray            (ray_i),
      .slice          (slice_i),
      .samples        (sample_i),
      .window         (window)
  );

  shader_lanes #(
      .Lanes         (Lanes),
      .GradientLevels(GradientLevels)
  ) u_lanes (
      .clk_i                  (clk_i),
      .rst_ni                 (rst_ni),
      .state_o                (state_o),
      .table_write_i          (table_write_i),
      .table_index_i          (table_index_i),
      .table_entry_i          (table_entry_i),
      .gradient_i             (gradient_i),
      .leaf_i                 (leaf_i),
      .threshold_low_i        (threshold_low_i),
      .threshold_end_i        (threshold_end_i),
      .density_base_i         (density_base_i),
      .gradient_gain_i        (gradient_gain_i),
      .ambient_i              (ambient_i),
      .diffuse_i              (diffuse_i),
      .density_shift_i        (density_shift_i),
      .light_i                (light_i),
      .halfway_i              (halfway_i),
      .shade_scanline_o       (shade_scanline_o),
      .shade_ray_o            (shade_ray_o),
      .shade_slice_o          (shade_slice_o),
      .shade_visible_i        (shade_visible_i),
      .shade_reach_scale_i    (shade_reach_scale_i),
      .shade_inverse_spacing_i(shade_inverse_spacing_i),
      .shade_reach_i          (shade_reach_i),
      .shade_leans_back_i     (shade_leans_back_i),
      .shade_to_gradient_i    (shade_to_gradient_i),
      .shade_longer_step_i    (shade_longer_step_i),
      .in_valid_i             (in_valid_i),
      .in_ready_o             (in_ready_o),
      .scanline_i             (scanline_i),
      .ray_i                  (ray_i),
      .slice_i                (slice_i),
      .window_i               (window),
      .out_valid_o            (out_valid_o),
      .out_ready_i            (out_ready_i),
      .scanline_o             (scanline_o),
      .ray_o                  (ray_o),
      .slice_o                (slice_o),
      .red_o                  (red_o),
      .green_o                (green_o),
      .blue_o                 (blue_o),
      .alpha_o                (alpha_o)
  );

endmodule
