// One lane's classification and light: from a normal to a leaf for the cone, seven cycles later.
// Each input is due in the stage named, counted from the cosines.
module colour_lane #(
    parameter int V = cube3_pkg::VoxelBits,
    parameter int D = cube_pkg::DensityIndexBits,
    parameter int G = cube_pkg::GradientIndexBits,
    parameter int H = cube_pkg::HighlightIndexBits
) (
    input logic clk_i,
    input logic moves,

    input logic           class_write, highlight_write,
    input logic [D+G-1:0] table_index,
    input logic [   31:0] table_entry,
    input logic [    1:0] leaf,
    input logic [   15:0] density_base, gradient_gain, ambient, diffuse,
    input logic [    3:0] density_shift,

    input  logic           flat,         // 1
    input  logic [   13:0] facing,       // 1
    input  logic [  H-1:0] mirror,       // 1
    input  logic [   15:0] length,       // 2
    input  logic [  V-1:0] density,      // 2
    input  logic [   15:0] longer_step,  // 6
    input  logic           shown,        // 7
    output logic [4*V-1:0] rgba
);

  function automatic logic [15:0] high(input logic [15:0] a, b);
    high = 16'((32'(a) * 32'(b)) >> 16);
  endfunction

  logic flat_q;
  logic [15:0] intensity_q, looked_up, intensity, highlight, above_base, twice_level_q, level;
  logic [15:0] alpha_q, later_alpha_q, spread_q, corrected_q;
  logic [D-1:0] column_q;
  logic [31:0] entry;
  logic [V-1:0] plain;

  assign above_base = density > density_base ? (density - density_base) >> density_shift : '0;
  assign level = (twice_level_q >> 1) + 16'(twice_level_q[0]);

  ram #(.Width(16), .Depth(1 << H)) highlights (
      .clk_i, .write(highlight_write), .write_address(table_index[H-1:0]),
      .write_data(table_entry[15:0]),
      .read(moves), .read_address(mirror), .read_data(looked_up)
  );
  ram #(.Width(32), .Depth(1 << (D + G))) classes (
      .clk_i, .write(class_write), .write_address(table_index), .write_data(table_entry),
      .read(moves), .read_address({level[15:G] != '0 ? {G{1'b1}} : level[G-1:0], column_q}),
      .read_data(entry)
  );
  delay #(.Width(32), .Depth(2)) light (
      .clk_i, .moves, .in_data({intensity_q, flat_q ? 16'd0 : looked_up}),
      .out_data({intensity, highlight})
  );
  delay #(.Width(V), .Depth(5)) unshaded (
      .clk_i, .moves, .in_data(leaf == cube3_pkg::LeafInverted[1:0] ? ~density : density),
      .out_data(plain)
  );

  always_ff @(posedge clk_i) begin
    if (moves) begin
      flat_q <= flat;
      intensity_q <= ambient + high({flat ? {14{1'b1}} : facing, 2'b00}, diffuse);
      twice_level_q <= high(length, gradient_gain);
      column_q <= above_base[15:D] != '0 ? {D{1'b1}} : above_base[D-1:0];
      alpha_q <= high({2{entry[31:24]}}, {2{entry[31:24]}});
      // 1 - (1 - a)^(1 + g) is close to a + g a (1 - a).
      {later_alpha_q, spread_q} <= {alpha_q, high(alpha_q, ~alpha_q)};
      corrected_q <= later_alpha_q + high(spread_q, longer_step);
    end
  end

  logic [4*V-1:0] shaded;
  logic grey;

  assign grey = leaf == cube3_pkg::LeafDensity[1:0] || leaf == cube3_pkg::LeafInverted[1:0];
  assign shaded[3*V+:V] = corrected_q;
  for (genvar index = 0; index < 3; index++) begin : channel
    logic [15:0] lit_q;
    logic [13:0] clamped;

    always_ff @(posedge clk_i) begin
      if (moves) lit_q <= high({2{entry[8*index+:8]}}, intensity) + highlight;
    end
    delay #(.Width(14), .Depth(2)) waiting (
        .clk_i, .moves, .in_data(lit_q[15:14] != '0 ? {14{1'b1}} : lit_q[13:0]), .out_data(clamped)
    );
    assign shaded[index*V+:V] = high({clamped, 2'b00}, corrected_q);
  end

  always_ff @(posedge clk_i) begin
    if (moves) rgba <= !shown ? '0 : grey ? {{V{1'b1}}, {2 * V{1'b0}}, plain} : shaded;
  end

endmodule
