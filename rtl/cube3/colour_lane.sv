// One lane's classification and light. It turns a normal and a density into a colour with its
// opacity, seven cycles after the cosines.
module colour_lane #(
    parameter int GradientLevels = 16,  // Of the classification: 16, or 1 to ignore the gradient.
    localparam int VoxelBits = cube3_pkg::VoxelBits,
    localparam int DensityBits = cube_pkg::DensityIndexBits,
    localparam int LevelBits = cube_pkg::GradientIndexBits,
    localparam int HighlightBits = cube_pkg::HighlightIndexBits
) (
    input logic clk_i,  // Clock.
    input logic moves,  // Enables the registers.

    // The host writes two tables.
    input logic                             class_write,      // Writes the classification.
    input logic                             highlight_write,  // Writes the highlight table.
    input logic [LevelBits+DensityBits-1:0] table_index,      // The entry to write.
    input logic [                     31:0] table_entry,      // Its value.

    // These hold still during a pass.
    input logic [ 1:0] leaf,           // cube3_pkg's Leaf code.
    input logic [15:0] density_base,   // The density at which the classification starts.
    input logic [15:0] gradient_gain,  // From a length to twice its level, in Q16.
    input logic [15:0] ambient,        // Q14.
    input logic [15:0] diffuse,        // Q14.
    input logic [ 3:0] density_shift,  // Log2 of the densities that share an entry.

    // Each input is due in the stage named.
    input  logic                     flat,         // 1: there is no normal.
    input  logic [             13:0] facing,       // 1: the cosine with the light, in Q14.
    input  logic [HighlightBits-1:0] mirror,       // 1: the cosine with the halfway vector.
    input  logic [             15:0] length,       // 2: the gradient's length.
    input  logic [    VoxelBits-1:0] density,      // 2: the sample.
    input  logic [             15:0] longer_step,  // 6: the ray's step over the table's, less 1.
    input  logic                     shown,        // 7: low if the sample is left out.
    output logic [  4*VoxelBits-1:0] rgba          // Premultiplied, with red in the lowest bits.
);

  localparam logic [1:0] LeafDensity = 2'(cube3_pkg::LeafDensity);
  localparam logic [1:0] LeafInverted = 2'(cube3_pkg::LeafInverted);
  localparam logic [13:0] AlmostOne = {14{1'b1}};  // In Q14.

  // The high half of a product.
  function automatic logic [15:0] high(input logic [15:0] a, b);
    high = 16'((32'(a) * 32'(b)) >> 16);
  endfunction

  // Stage 1: the diffuse light, and the highlight. Flat data has all of one and none of the other.
  // Both then wait for stage 4.
  logic flat_q;
  logic [15:0] intensity_d, intensity_q, intensity, highlight_entry, highlight;

  assign intensity_d = ambient + high({flat ? AlmostOne : facing, 2'b00}, diffuse);

  ram #(
      .Width(16),
      .Depth(1 << HighlightBits)
  ) u_highlights (
      .clk_i        (clk_i),
      .write        (highlight_write),
      .write_address(table_index[HighlightBits-1:0]),
      .write_data   (table_entry[15:0]),
      .read         (moves),
      .read_address (mirror),
      .read_data    (highlight_entry)
  );

  always_ff @(posedge clk_i) begin
    if (moves) begin
      flat_q <= flat;
      intensity_q <= intensity_d;
    end
  end

  delay #(
      .Width(32),
      .Depth(2)
  ) u_light (
      .clk_i   (clk_i),
      .moves   (moves),
      .in_data ({intensity_q, flat_q ? 16'd0 : highlight_entry}),
      .out_data({intensity, highlight})
  );

  // Stage 2: the two indices of the classification. Each saturates.
  logic [15:0] above_base, twice_level_d, twice_level_q;
  logic [DensityBits-1:0] column_d, column_q;

  assign above_base = density > density_base ? (density - density_base) >> density_shift : '0;
  assign column_d =
      above_base[15:DensityBits] != '0 ? {DensityBits{1'b1}} : above_base[DensityBits-1:0];
  assign twice_level_d = high(length, gradient_gain);

  always_ff @(posedge clk_i) begin
    if (moves) begin
      column_q <= column_d;
      twice_level_q <= twice_level_d;
    end
  end

  // Stage 3: classify. A table with one level has no bits for it in its address.
  localparam int ClassBits = $clog2(GradientLevels) + DensityBits;

  logic [15:0] rounded_level;
  logic [LevelBits-1:0] level;
  logic [7:0] root_of_opacity;
  logic [3*8-1:0] colour;
  logic unused_levels;

  assign unused_levels = ^table_index;
  assign rounded_level = (twice_level_q >> 1) + 16'(twice_level_q[0]);
  assign level =
      rounded_level[15:LevelBits] != '0 ? {LevelBits{1'b1}} : rounded_level[LevelBits-1:0];

  ram #(
      .Width(32),
      .Depth(1 << ClassBits)
  ) u_classes (
      .clk_i        (clk_i),
      .write        (class_write),
      .write_address(ClassBits'(table_index)),
      .write_data   (table_entry),
      .read         (moves),
      .read_address (ClassBits'({level, column_q})),
      .read_data    ({root_of_opacity, colour})
  );

  // Stages 4 to 6: the opacity a, corrected for a step that is 1 + g times as long as the table's.
  // 1 - (1 - a)^(1 + g) is close to a + g a (1 - a). A byte twice over is the same share of 2^16.
  logic [15:0] alpha_d, alpha_q, later_alpha_q, spread_d, spread_q, corrected_d, corrected_q;

  assign alpha_d = high({2{root_of_opacity}}, {2{root_of_opacity}});
  assign spread_d = high(alpha_q, ~alpha_q);
  assign corrected_d = later_alpha_q + high(spread_q, longer_step);

  always_ff @(posedge clk_i) begin
    if (moves) begin
      alpha_q <= alpha_d;
      later_alpha_q <= alpha_q;
      spread_q <= spread_d;
      corrected_q <= corrected_d;
    end
  end

  // Stage 4 also lights each channel, which then waits to be multiplied by the opacity.
  logic [3*VoxelBits-1:0] shaded;

  for (genvar index = 0; index < 3; index++) begin : gen_channel
    logic [15:0] lit_d, lit_q;
    logic [13:0] clamped;

    assign lit_d = high({2{colour[8*index+:8]}}, intensity) + highlight;

    always_ff @(posedge clk_i) begin
      if (moves) lit_q <= lit_d;
    end

    delay #(
        .Width(14),
        .Depth(2)
    ) u_lit (
        .clk_i   (clk_i),
        .moves   (moves),
        .in_data (lit_q[15:14] != '0 ? AlmostOne : lit_q[13:0]),
        .out_data(clamped)
    );

    assign shaded[index*VoxelBits+:VoxelBits] = high({clamped, 2'b00}, corrected_q);
  end

  // Stage 7: choose the result. A projection without shading has the density in red, and is opaque.
  logic unshaded;
  logic [VoxelBits-1:0] plain;
  logic [4*VoxelBits-1:0] rgba_d;

  delay #(
      .Width(VoxelBits),
      .Depth(5)
  ) u_plain (
      .clk_i   (clk_i),
      .moves   (moves),
      .in_data (leaf == LeafInverted ? ~density : density),
      .out_data(plain)
  );

  assign unshaded = leaf == LeafDensity || leaf == LeafInverted;
  assign rgba_d = !shown ? '0
      : unshaded ? {{VoxelBits{1'b1}}, {2 * VoxelBits{1'b0}}, plain} : {corrected_q, shaded};

  always_ff @(posedge clk_i) begin
    if (moves) rgba <= rgba_d;
  end

endmodule
