// The ABC shader's arithmetic, for a window of nine rays: gradient, classification and light.
// A partial ray a cycle; latency ShaderLatency. Each lane has its own copy of the three tables,
// which the host writes before a pass.
module shader_lanes #(
    parameter int Lanes = 1,
    parameter int I = cube3_pkg::IndexBits,
    parameter int V = cube3_pkg::VoxelBits,
    parameter int T = cube_pkg::DensityIndexBits + cube_pkg::GradientIndexBits
) (
    input  logic                             clk_i,
    input  logic                             rst_ni,
    output logic [common_pkg::StateBits-1:0] state_o,

    input logic [     2:0] table_write_i,
    input logic [   T-1:0] table_index_i,
    input logic [    31:0] table_entry_i,
    input logic [     4:0] gradient_i,
    input logic [     1:0] leaf_i,
    input logic [     V:0] threshold_low_i, threshold_end_i,
    input logic [    15:0] density_base_i, gradient_gain_i, ambient_i, diffuse_i,
    input logic [     3:0] density_shift_i,
    input logic [3*16-1:0] light_i, halfway_i,

    // The templates, for the partial ray in the middle of the window.
    output logic [       I-1:0] shade_scanline_o, shade_ray_o, shade_slice_o,
    input  logic [   Lanes-1:0] shade_visible_i,
    input  logic [Lanes*16-1:0] shade_reach_scale_i, shade_inverse_spacing_i,
    input  logic [        31:0] shade_reach_i,
    input  logic [         1:0] shade_leans_back_i,
    input  logic [    9*16-1:0] shade_to_gradient_i,
    input  logic [        15:0] shade_longer_step_i,

    input  logic                     in_valid_i,
    output logic                     in_ready_o,
    input  logic [            I-1:0] scanline_i, ray_i, slice_i,  // Of the newest samples.
    input  logic [9*(Lanes+2)*V-1:0] window_i,

    output logic               out_valid_o,
    input  logic               out_ready_i,
    output logic [      I-1:0] scanline_o, ray_o, slice_o,
    output logic [Lanes*V-1:0] red_o, green_o, blue_o, alpha_o
);

  localparam int Latency = cube3_pkg::ShaderLatency;
  localparam int H = cube_pkg::HighlightIndexBits;

  logic moves;
  logic [9*16-1:0] to_gradient;
  logic [15:0] longer_step;

  assign in_ready_o = moves;
  assign shade_scanline_o = scanline_i - I'(cube3_pkg::ShaderScanlineLag);
  assign shade_ray_o = ray_i - I'(cube3_pkg::ShaderRayLag);
  assign shade_slice_o = slice_i;

  pipe_control #(.Latency(Latency), .Width(3 * I)) control (
      .clk_i, .rst_ni, .in_valid_i, .out_valid_o, .out_ready_i, .state_o, .moves_o(moves),
      .yields_i(scanline_i >= I'(cube3_pkg::ShaderScanlineLag)
                && ray_i >= I'(cube3_pkg::ShaderRayLag)),
      .in_data({shade_scanline_o, shade_ray_o, slice_i}), .out_data({scanline_o, ray_o, slice_o})
  );
  delay #(.Width(9 * 16), .Depth(5)) matrix (
      .clk_i, .moves, .in_data(shade_to_gradient_i), .out_data(to_gradient)
  );
  delay #(.Width(16), .Depth(Latency - 2)) stride (
      .clk_i, .moves, .in_data(shade_longer_step_i), .out_data(longer_step)
  );

  for (genvar index = 0; index < Lanes; index++) begin : lane
    logic [27*V-1:0] cube;
    logic [V-1:0] middle, density;
    logic [3*16-1:0] gradient;
    logic [13:0] facing, mirror;
    logic [15:0] length;
    logic flat, shown;

    for (genvar ray = 0; ray < 9; ray++) begin : around
      assign cube[ray*3*V+:3*V] = window_i[(ray*(Lanes+2)+index)*V+:3*V];
    end
    assign middle = cube[13*V+:V];

    delay #(.Width(V), .Depth(Latency - 6)) own (
        .clk_i, .moves, .in_data(middle), .out_data(density)
    );
    delay #(.Width(1), .Depth(Latency - 1)) counts (
        .clk_i, .moves, .out_data(shown),
        .in_data(shade_visible_i[index]
                 && threshold_low_i <= {1'b0, middle} && {1'b0, middle} < threshold_end_i)
    );
    gradient_lane estimate (
        .clk_i, .moves, .kind(gradient_i), .cube, .reach(shade_reach_i),
        .leans_back(shade_leans_back_i),
        .reach_scale(shade_reach_scale_i[index*16+:16]),
        .inverse_spacing(shade_inverse_spacing_i[index*16+:16]), .to_gradient, .gradient
    );
    normal_lane normal (
        .clk_i, .moves, .root_write(table_write_i[cube3_pkg::TableRoots]),
        .root_index(table_index_i[cube_pkg::RootIndexBits-1:0]), .root_entry(table_entry_i[15:0]),
        .gradient, .light(light_i), .halfway(halfway_i), .flat, .facing, .mirror, .length
    );
    colour_lane colour (
        .clk_i, .moves, .class_write(table_write_i[cube3_pkg::TableClasses]),
        .highlight_write(table_write_i[cube3_pkg::TableHighlight]),
        .table_index(table_index_i), .table_entry(table_entry_i), .leaf(leaf_i),
        .density_base(density_base_i), .density_shift(density_shift_i),
        .gradient_gain(gradient_gain_i), .ambient(ambient_i), .diffuse(diffuse_i),
        .flat, .facing, .mirror(H'(mirror >> (14 - H))), .length, .density, .longer_step, .shown,
        .rgba({alpha_o[index*V+:V], blue_o[index*V+:V], green_o[index*V+:V], red_o[index*V+:V]})
    );
  end

endmodule
