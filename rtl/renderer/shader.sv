// Classification and light, with Cube-3's lanes. Each lane has its own copy of the three tables,
// which the host writes before a frame.
//
// A partial beam a cycle, with a latency of 16. The normal takes 6 stages and the colour 7. The
// other 3 are registers after the last multipliers, for a synthesis tool to retime.
module shader #(
    parameter int Lanes          = 4,   // Pipelines.
    parameter int GradientLevels = 16,  // Of the classification: 16, or 1 to ignore the gradient.

    parameter int IndexBits = renderer_pkg::IndexBits,  // Derived: do not set it.
    parameter int ValueBits = renderer_pkg::ValueBits,  // Derived: do not set it.
    parameter int TableBits = cube_pkg::DensityIndexBits + cube_pkg::GradientIndexBits  // Derived.
) (
    input  logic                             clk_i,    // Clock.
    input  logic                             rst_ni,   // Synchronous reset.
    output logic [common_pkg::StateBits-1:0] state_o,  // What this cycle is charged to.

    input logic [          2:0] table_write_i,  // A bit for each table, as in cube3_pkg.
    input logic [TableBits-1:0] table_index_i,  // Where the entry goes.
    input logic [         31:0] table_entry_i,  // The entry.

    input logic [            1:0] leaf_i,           // Colour or grey, as in cube3_pkg.
    input logic [  ValueBits-1:0] density_base_i,   // The density of the first class.
    input logic [            3:0] density_shift_i,  // A class has 2 to this power of densities.
    input logic [  ValueBits-1:0] gradient_gain_i,  // Q16: from a gradient's length to its level.
    input logic [  ValueBits-1:0] ambient_i,        // Q14.
    input logic [  ValueBits-1:0] diffuse_i,        // Q14.
    input logic [3*ValueBits-1:0] light_i,          // Q15: towards the light, along u, v and k.
    input logic [3*ValueBits-1:0] halfway_i,        // Q15: between the light and the eye.

    input  logic                       in_valid_i,    // Samples are on offer.
    output logic                       in_ready_o,    // The unit takes them.
    input  logic [      IndexBits-1:0] slice_i,       // Their slice,
    input  logic [      IndexBits-1:0] row_i,         // their row,
    input  logic [      IndexBits-1:0] column_i,      // and lane 0's column.
    input  logic [          Lanes-1:0] shown_i,       // The lanes that show.
    input  logic [Lanes*ValueBits-1:0] sample_i,      // The density.
    input  logic [Lanes*ValueBits-1:0] gradient_u_i,  // Half the gradient: along a beam,
    input  logic [Lanes*ValueBits-1:0] gradient_v_i,  // across the beams,
    input  logic [Lanes*ValueBits-1:0] gradient_k_i,  // and across the slices.

    output logic                       out_valid_o,  // Colours are on offer.
    input  logic                       out_ready_i,  // The receiver takes them.
    output logic [      IndexBits-1:0] slice_o,      // Their slice,
    output logic [      IndexBits-1:0] row_o,        // their row,
    output logic [      IndexBits-1:0] column_o,     // and lane 0's column.
    output logic [Lanes*ValueBits-1:0] red_o,        // Red times opacity, or the grey value.
    output logic [Lanes*ValueBits-1:0] green_o,      // Green times opacity.
    output logic [Lanes*ValueBits-1:0] blue_o,       // Blue times opacity.
    output logic [Lanes*ValueBits-1:0] alpha_o       // Opacity.
);

  localparam int Latency = renderer_pkg::ShaderLatency;
  localparam int NormalStages = 6;
  localparam int ColourStages = 7;
  localparam int HighlightBits = cube_pkg::HighlightIndexBits;

  logic moves;

  assign in_ready_o = moves;

  pipe_control #(
      .Latency(Latency),
      .Width  (3 * IndexBits)
  ) u_control (
      .clk_i      (clk_i),
      .rst_ni     (rst_ni),
      .in_valid_i (in_valid_i),
      .yields_i   (1'b1),
      .in_data    ({slice_i, row_i, column_i}),
      .out_valid_o(out_valid_o),
      .out_ready_i(out_ready_i),
      .out_data   ({slice_o, row_o, column_o}),
      .moves_o    (moves),
      .state_o    (state_o)
  );

  for (genvar lane = 0; lane < Lanes; lane++) begin : gen_lane
    localparam int First = lane * ValueBits;

    logic flat, shown;
    logic [13:0] facing, mirror;
    logic [ValueBits-1:0] length, density;
    logic [4*ValueBits-1:0] rgba;

    normal_lane u_normal (
        .clk_i     (clk_i),
        .moves     (moves),
        .root_write(table_write_i[cube3_pkg::TableRoots]),
        .root_index(table_index_i[cube_pkg::RootIndexBits-1:0]),
        .root_entry(table_entry_i[15:0]),
        .gradient  ({gradient_k_i[First+:ValueBits],
                     gradient_v_i[First+:ValueBits],
                     gradient_u_i[First+:ValueBits]}),
        .light     (light_i),
        .halfway   (halfway_i),
        .flat      (flat),
        .facing    (facing),
        .mirror    (mirror),
        .length    (length)
    );

    // The colour's lane wants the density in its second stage, and this bit in its last.
    delay #(
        .Width(ValueBits),
        .Depth(NormalStages + 1)
    ) u_density (
        .clk_i   (clk_i),
        .moves   (moves),
        .in_data (sample_i[First+:ValueBits]),
        .out_data(density)
    );

    delay #(
        .Width(1),
        .Depth(NormalStages + ColourStages - 1)
    ) u_shown (
        .clk_i   (clk_i),
        .moves   (moves),
        .in_data (shown_i[lane]),
        .out_data(shown)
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
        .density_shift  (density_shift_i),
        .gradient_gain  (gradient_gain_i),
        .ambient        (ambient_i),
        .diffuse        (diffuse_i),
        .flat           (flat),
        .facing         (facing),
        .mirror         (HighlightBits'(mirror >> (14 - HighlightBits))),
        .length         (length),
        .density        (density),
        .longer_step    (16'd0),  // In a parallel view every ray has the table's own step.
        .shown          (shown),
        .rgba           (rgba)
    );

    delay #(
        .Width(4 * ValueBits),
        .Depth(Latency - NormalStages - ColourStages)
    ) u_retiming (
        .clk_i   (clk_i),
        .moves   (moves),
        .in_data (rgba),
        .out_data({alpha_o[First+:ValueBits], blue_o[First+:ValueBits],
                   green_o[First+:ValueBits], red_o[First+:ValueBits]})
    );
  end

endmodule
