// One lane of the ABC gradient estimators. It gives half the gradient seven cycles after its
// samples. Every estimator finds a pair of points on each of three axes, and takes differences:
//
//    6  the six nearest samples
//   26  the six faces of the cube, each smoothed with weights 1, ½ and ¼
//   10  as 6, but the points along u and v are interpolated along their rays
//   12  as 6, but the points along the ray are interpolated across it
//
// The 10- and 12-neighbourhoods share their interpolators.
module gradient_lane #(
    localparam int VoxelBits = cube3_pkg::VoxelBits,
    localparam int WeightBits = cube_pkg::WeightBits
) (
    input logic       clk_i,  // Clock.
    input logic       moves,  // Enables the registers.
    input logic [4:0] kind,   // 6, 10, 12 or 26.

    // Each input is due in the stage named. Of a pair, u is in the lower bits.
    input  logic [27*VoxelBits-1:0] cube,             // 1: the samples, in the order of `AT.
    input  logic [        2*16-1:0] reach,            // 1: of the interpolated points, in Q16.
    input  logic [             1:0] leans_back,       // 1: the ray leans towards lower u, and v.
    input  logic [            15:0] reach_scale,      // 1: a factor on the reach, in Q12.
    input  logic [            15:0] inverse_spacing,  // 1: 1 over the rays' spacing, in Q15.
    input  logic [        9*16-1:0] to_gradient,      // 6: a matrix in Q15, by rows.
    output logic [        3*16-1:0] gradient          // Signed, with u in the lowest bits.
);

  typedef logic [VoxelBits-1:0] sample_t;

  // The ends of the three differences.
  typedef struct packed {
    sample_t behind;
    sample_t in_front;
    sample_t below;
    sample_t above;
    sample_t right;
    sample_t left;
  } points_t;

  // (a + 2b + c) / 4, as two averages that round up.
  function automatic logic [VoxelBits-1:0] smooth(input logic [VoxelBits-1:0] a, b, c);
    logic [VoxelBits:0] outer;
    outer = ({1'b0, a} + {1'b0, c} + 1'b1) >> 1;
    smooth = VoxelBits'((outer + {1'b0, b} + 1'b1) >> 1);
  endfunction

  // A reach times its scale, saturated.
  function automatic logic [WeightBits-1:0] weight(input logic [15:0] length, scale);
    logic [15:0] product;
    product = 16'((32'(length) * 32'(scale)) >> 16);
    weight = product[15:WeightBits] != '0 ? {WeightBits{1'b1}} : product[WeightBits-1:0];
  endfunction

  function automatic logic [15:0] times_q15(input logic signed [15:0] a, b);
    times_q15 = 16'((32'(a) * 32'(b) + 32'sd16384) >>> 15);
  endfunction

  function automatic logic [15:0] add_saturating(input logic [15:0] a, b);
    logic [16:0] sum;
    sum = {a[15], a} + {b[15], b};
    add_saturating = sum[16] == sum[15] ? sum[15:0] : {sum[16], {15{sum[15]}}};
  endfunction

  // The sample that is u rays to the right, v scanlines down and k steps along the ray. Each is -1,
  // 0 or 1.
`define AT(u, v, k) cube[(((v) + 1) * 9 + ((u) + 1) * 3 + (k) + 1) * VoxelBits+:VoxelBits]

  sample_t unused_middle;  // A gradient is made of differences across it.
  assign unused_middle = `AT(0, 0, 0);

  // Stage 1: choose the ends of four interpolations, and smooth each face one way.
  logic [4*VoxelBits-1:0] from_10, to_10, from_12, to_12, from_d, from_q, to_d, to_q;
  logic [WeightBits-1:0] weight_u_d, weight_u_q, weight_v_d, weight_v_q;
  logic [18*VoxelBits-1:0] lines_d, lines_q;  // Three for each face, in the order of points_t.
  points_t nearest_d, nearest_q;

  // Side 0 has the points on the positive side of the sample, and side 1 those on the negative.
  for (genvar side = 0; side < 2; side++) begin : gen_side
    localparam int Sign = 1 - 2 * side;
    logic plus_u, plus_v;  // Against the ray's lean on side 0, and with it on side 1.

    assign plus_u = leans_back[0] ^ (side == 1);
    assign plus_v = leans_back[1] ^ (side == 1);

    // 10: from a neighbouring ray's sample towards its next or its last.
    assign from_10[side*VoxelBits+:VoxelBits] = `AT(Sign, 0, 0);
    assign to_10[side*VoxelBits+:VoxelBits] = plus_u ? `AT(Sign, 0, 1) : `AT(Sign, 0, -1);
    assign from_10[(2+side)*VoxelBits+:VoxelBits] = `AT(0, Sign, 0);
    assign to_10[(2+side)*VoxelBits+:VoxelBits] = plus_v ? `AT(0, Sign, 1) : `AT(0, Sign, -1);

    // 12: the two edges along u of a square of samples, a step behind or in front.
    assign from_12[2*side*VoxelBits+:VoxelBits] = `AT(0, 0, Sign);
    assign to_12[2*side*VoxelBits+:VoxelBits] = plus_u ? `AT(1, 0, Sign) : `AT(-1, 0, Sign);
    assign from_12[(2*side+1)*VoxelBits+:VoxelBits] = plus_v ? `AT(0, 1, Sign) : `AT(0, -1, Sign);
    assign to_12[(2*side+1)*VoxelBits+:VoxelBits] = plus_v
        ? (plus_u ? `AT(1, 1, Sign) : `AT(-1, 1, Sign))
        : (plus_u ? `AT(1, -1, Sign) : `AT(-1, -1, Sign));
  end

  for (genvar index = 0; index < 6; index++) begin : gen_line
    localparam int Sign = index / 3 * 2 - 1;
    localparam int Row = index % 3 - 1;

    assign lines_d[index*VoxelBits+:VoxelBits] =
        smooth(`AT(Sign, Row, -1), `AT(Sign, Row, 0), `AT(Sign, Row, 1));
    assign lines_d[(6+index)*VoxelBits+:VoxelBits] =
        smooth(`AT(Row, Sign, -1), `AT(Row, Sign, 0), `AT(Row, Sign, 1));
    assign lines_d[(12+index)*VoxelBits+:VoxelBits] =
        smooth(`AT(-1, Row, Sign), `AT(0, Row, Sign), `AT(1, Row, Sign));
  end

  assign from_d = kind == 5'd10 ? from_10 : from_12;
  assign to_d = kind == 5'd10 ? to_10 : to_12;
  assign weight_u_d = weight(reach[0+:16], reach_scale);
  assign weight_v_d = weight(reach[16+:16], reach_scale);
  assign nearest_d.left = `AT(-1, 0, 0);
  assign nearest_d.right = `AT(1, 0, 0);
  assign nearest_d.above = `AT(0, -1, 0);
  assign nearest_d.below = `AT(0, 1, 0);
  assign nearest_d.in_front = `AT(0, 0, -1);
  assign nearest_d.behind = `AT(0, 0, 1);

`undef AT

  always_ff @(posedge clk_i) begin
    if (moves) begin
      from_q <= from_d;
      to_q <= to_d;
      weight_u_q <= weight_u_d;
      weight_v_q <= weight_v_d;
      lines_q <= lines_d;
      nearest_q <= nearest_d;
    end
  end

  // Stage 2: the four interpolations, and the faces smoothed the other way.
  logic [4*VoxelBits-1:0] linear;
  logic [6*VoxelBits-1:0] smoothed;
  logic [WeightBits-1:0] later_weight_v_q;
  points_t faces_d, faces_q;

  for (genvar index = 0; index < 4; index++) begin : gen_linear
    logic [WeightBits-1:0] share;

    assign share = index >= 2 && kind == 5'd10 ? weight_v_q : weight_u_q;

    lerp u_lerp (
        .clk_i  (clk_i),
        .moves  (moves),
        .a      (from_q[index*VoxelBits+:VoxelBits]),
        .b      (to_q[index*VoxelBits+:VoxelBits]),
        .weight (share),
        .between(linear[index*VoxelBits+:VoxelBits])
    );
  end

  for (genvar index = 0; index < 6; index++) begin : gen_face
    logic [VoxelBits-1:0] first, middle, last;

    assign {last, middle, first} = lines_q[3*index*VoxelBits+:3*VoxelBits];
    assign smoothed[index*VoxelBits+:VoxelBits] = smooth(first, middle, last);
  end

  assign faces_d = kind == 5'd26 ? smoothed : nearest_q;

  always_ff @(posedge clk_i) begin
    if (moves) begin
      faces_q <= faces_d;
      later_weight_v_q <= weight_v_q;
    end
  end

  // Stage 3: the 10-neighbourhood has its points. The 12 interpolates once more, along v.
  logic [2*VoxelBits-1:0] bilinear;
  points_t points_10, points_d, points_q;

  for (genvar side = 0; side < 2; side++) begin : gen_bilinear
    lerp u_lerp (
        .clk_i  (clk_i),
        .moves  (moves),
        .a      (linear[2*side*VoxelBits+:VoxelBits]),
        .b      (linear[(2*side+1)*VoxelBits+:VoxelBits]),
        .weight (later_weight_v_q),
        .between(bilinear[side*VoxelBits+:VoxelBits])
    );
  end

  assign points_10.right = linear[0*VoxelBits+:VoxelBits];
  assign points_10.left = linear[1*VoxelBits+:VoxelBits];
  assign points_10.below = linear[2*VoxelBits+:VoxelBits];
  assign points_10.above = linear[3*VoxelBits+:VoxelBits];
  assign points_10.in_front = faces_q.in_front;
  assign points_10.behind = faces_q.behind;
  assign points_d = kind == 5'd10 ? points_10 : faces_q;

  always_ff @(posedge clk_i) begin
    if (moves) points_q <= points_d;
  end

  // Stages 4 to 7, for each axis.
  points_t points_12;
  logic [6*VoxelBits-1:0] pairs;
  logic [15:0] per_spacing;
  logic [3*16-1:0] differences;

  assign points_12.left = points_q.left;
  assign points_12.right = points_q.right;
  assign points_12.above = points_q.above;
  assign points_12.below = points_q.below;
  assign points_12.behind = bilinear[0+:VoxelBits];
  assign points_12.in_front = bilinear[VoxelBits+:VoxelBits];
  assign pairs = kind == 5'd12 ? points_12 : points_q;

  delay #(
      .Width(16),
      .Depth(4)
  ) u_spacing (
      .clk_i   (clk_i),
      .moves   (moves),
      .in_data (inverse_spacing),
      .out_data(per_spacing)
  );

  for (genvar axis = 0; axis < 3; axis++) begin : gen_axis
    logic [VoxelBits-1:0] plus, minus;
    logic [15:0] difference_d, difference_q, scaled_d, scaled_q, sum, sum_d, sum_q;
    logic [3*16-1:0] terms_d, terms_q;

    // Stage 4: half the difference.
    assign {plus, minus} = pairs[2*axis*VoxelBits+:2*VoxelBits];
    assign difference_d = (plus >> 1) - (minus >> 1);

    // Stage 5: across the rays, divide by their spacing.
    assign scaled_d = axis == 2 ? difference_q : times_q15(difference_q, per_spacing);
    assign differences[axis*16+:16] = scaled_q;

    // Stage 6: multiply all three differences by this axis's row of the matrix.
    for (genvar column = 0; column < 3; column++) begin : gen_term
      assign terms_d[column*16+:16] =
          times_q15(differences[column*16+:16], to_gradient[(3*axis+column)*16+:16]);
    end

    // Stage 7: add up. The most negative number has no magnitude, so it is left out.
    assign sum = add_saturating(add_saturating(terms_q[0+:16], terms_q[16+:16]), terms_q[32+:16]);
    assign sum_d = sum == 16'h8000 ? 16'h8001 : sum;
    assign gradient[axis*16+:16] = sum_q;

    always_ff @(posedge clk_i) begin
      if (moves) begin
        difference_q <= difference_d;
        scaled_q <= scaled_d;
        terms_q <= terms_d;
        sum_q <= sum_d;
      end
    end
  end

endmodule
