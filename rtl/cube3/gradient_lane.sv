// One lane of the ABC gradient estimators: half the gradient, seven cycles after its samples. The
// 10- and 12-neighbourhoods share their interpolators. Each input is due in the stage named.
module gradient_lane #(
    parameter int V = cube3_pkg::VoxelBits,
    parameter int W = cube_pkg::WeightBits
) (
    input  logic            clk_i,
    input  logic            moves,
    input  logic [     4:0] kind,
    input  logic [27*V-1:0] cube,             // 1: along the ray fastest, then right, then down.
    input  logic [    31:0] reach,            // 1: Q16, along u and v.
    input  logic [     1:0] leans_back,       // 1: the ray leans towards lower u, and v.
    input  logic [    15:0] reach_scale,      // 1: Q12.
    input  logic [    15:0] inverse_spacing,  // 1: Q15.
    input  logic [9*16-1:0] to_gradient,      // 6: Q15, by rows.
    output logic [3*16-1:0] gradient
);

  function automatic logic [V-1:0] smooth(input logic [V-1:0] a, b, c);
    smooth = V'(((((V + 1)'(a) + (V + 1)'(c) + 1'b1) >> 1) + (V + 1)'(b) + 1'b1) >> 1);
  endfunction

  function automatic logic [W-1:0] weight(input logic [15:0] length, scale);
    logic [15:0] product;
    product = 16'((32'(length) * 32'(scale)) >> 16);
    weight = product[15:W] != '0 ? {W{1'b1}} : product[W-1:0];
  endfunction

  function automatic logic [15:0] times_q15(input logic signed [15:0] a, b);
    times_q15 = 16'((32'(a) * 32'(b) + 32'sd16384) >>> 15);
  endfunction

  function automatic logic [15:0] add_saturating(input logic [15:0] a, b);
    logic [16:0] sum;
    sum = {a[15], a} + {b[15], b};
    add_saturating = sum[16] == sum[15] ? sum[15:0] : {sum[16], {15{sum[15]}}};
  endfunction

`define AT(right, down, step) cube[(((down) + 1) * 9 + ((right) + 1) * 3 + (step) + 1) * V+:V]

  logic [V-1:0] unused_middle;  // A gradient is made of differences across it.
  assign unused_middle = `AT(0, 0, 0);

  // Stage 1: the interpolators' ends, and the 26-neighbourhood smoothed one way.
  logic [4*V-1:0] from_q, to_q;
  logic [W-1:0] weight_u_q, weight_v_q;
  logic [6*V-1:0] sides_q;  // Minus and plus along u, along v and along the ray.
  logic [18*V-1:0] lines_q;
  logic [4*V-1:0] from_12, to_12, to_10;

  // The points behind and before the sample, against the lean of the ray and with it.
  for (genvar side = 0; side < 2; side++) begin : point
    localparam int Step = 1 - 2 * side;
    logic right, down;
    assign right = leans_back[0] ^ (side == 1);
    assign down = leans_back[1] ^ (side == 1);
    assign from_12[2*side*V+:2*V] = {down ? `AT(0, 1, Step) : `AT(0, -1, Step), `AT(0, 0, Step)};
    assign to_12[2*side*V+:2*V] = {
      down ? (right ? `AT(1, 1, Step) : `AT(-1, 1, Step))
           : (right ? `AT(1, -1, Step) : `AT(-1, -1, Step)),
      right ? `AT(1, 0, Step) : `AT(-1, 0, Step)
    };
    assign to_10[side*V+:V] = right ? `AT(Step, 0, 1) : `AT(Step, 0, -1);
    assign to_10[(2+side)*V+:V] = down ? `AT(0, Step, 1) : `AT(0, Step, -1);
  end

  logic [18*V-1:0] lines;
  for (genvar index = 0; index < 6; index++) begin : line
    localparam int Sign = index / 3 * 2 - 1;
    localparam int Row = index % 3 - 1;
    assign lines[index*V+:V] = smooth(`AT(Sign, Row, -1), `AT(Sign, Row, 0), `AT(Sign, Row, 1));
    assign lines[(6+index)*V+:V] = smooth(`AT(Row, Sign, -1), `AT(Row, Sign, 0), `AT(Row, Sign, 1));
    assign lines[(12+index)*V+:V] =
        smooth(`AT(-1, Row, Sign), `AT(0, Row, Sign), `AT(1, Row, Sign));
  end

  always_ff @(posedge clk_i) begin
    if (moves) begin
      from_q <= kind == 5'd10
          ? {`AT(0, -1, 0), `AT(0, 1, 0), `AT(-1, 0, 0), `AT(1, 0, 0)} : from_12;
      to_q <= kind == 5'd10 ? to_10 : to_12;
      weight_u_q <= weight(reach[0+:16], reach_scale);
      weight_v_q <= weight(reach[16+:16], reach_scale);
      sides_q <= {`AT(0, 0, 1), `AT(0, 0, -1), `AT(0, 1, 0), `AT(0, -1, 0),
                  `AT(1, 0, 0), `AT(-1, 0, 0)};
      lines_q <= lines;
    end
  end

`undef AT

  // Stage 2: four interpolations, and the six faces. Stage 3: two more interpolations.
  logic [4*V-1:0] first;
  logic [2*V-1:0] second;
  logic [6*V-1:0] faces, faces_q, points_q;
  logic [W-1:0] later_weight_v_q;

  for (genvar index = 0; index < 4; index++) begin : pair
    logic [W-1:0] share;
    assign share = index >= 2 && kind == 5'd10 ? weight_v_q : weight_u_q;
    lerp unit (
        .clk_i, .moves, .a(from_q[index*V+:V]), .b(to_q[index*V+:V]), .between(first[index*V+:V]),
        .weight(share)
    );
  end
  for (genvar index = 0; index < 2; index++) begin : square
    lerp unit (
        .clk_i, .moves, .a(first[2*index*V+:V]), .b(first[(2*index+1)*V+:V]),
        .weight(later_weight_v_q), .between(second[index*V+:V])
    );
  end
  for (genvar index = 0; index < 6; index++) begin : face
    assign faces[index*V+:V] =
        smooth(lines_q[3*index*V+:V], lines_q[(3*index+1)*V+:V], lines_q[(3*index+2)*V+:V]);
  end

  // Stage 4: halved differences. 5: over the rays' spacing. 6 and 7: onto the volume's axes.
  logic [6*V-1:0] points;
  logic [15:0] per_spacing;
  logic [3*16-1:0] scaled;

  assign points = kind == 5'd12 ? {second[0+:V], second[V+:V], points_q[0+:4*V]} : points_q;
  delay #(.Width(16), .Depth(4)) spacing (
      .clk_i, .moves, .in_data(inverse_spacing), .out_data(per_spacing)
  );

  always_ff @(posedge clk_i) begin
    if (moves) begin
      faces_q <= kind == 5'd26 ? faces : sides_q;
      later_weight_v_q <= weight_v_q;
      points_q <= kind == 5'd10
          ? {faces_q[4*V+:2*V], first[2*V+:V], first[3*V+:V], first[0+:V], first[V+:V]} : faces_q;
    end
  end

  for (genvar axis = 0; axis < 3; axis++) begin : component
    logic [15:0] difference_q, scaled_q, sum, sum_q;
    logic [3*16-1:0] terms_q;

    assign scaled[axis*16+:16] = scaled_q;
    assign sum = add_saturating(add_saturating(terms_q[0+:16], terms_q[16+:16]), terms_q[32+:16]);
    assign gradient[axis*16+:16] = sum_q;
    always_ff @(posedge clk_i) begin
      if (moves) begin
        difference_q <= (points[(2*axis+1)*V+:V] >> 1) - (points[2*axis*V+:V] >> 1);
        scaled_q <= axis == 2 ? difference_q : times_q15(difference_q, per_spacing);
        terms_q <= {times_q15(scaled[32+:16], to_gradient[(3*axis+2)*16+:16]),
                    times_q15(scaled[16+:16], to_gradient[(3*axis+1)*16+:16]),
                    times_q15(scaled[0+:16], to_gradient[3*axis*16+:16])};
        sum_q <= sum == 16'h8000 ? 16'h8001 : sum;
      end
    end
  end

endmodule
