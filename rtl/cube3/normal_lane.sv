// One lane's normal. It turns a gradient into its cosines with two directions, six cycles later,
// and its length, a cycle after that. The gradient is shifted until its largest component is ½ or
// more, and a table gives the reciprocal of its length.
module normal_lane #(
    localparam int RootIndexBits = cube_pkg::RootIndexBits
) (
    input logic clk_i,  // Clock.
    input logic moves,  // Enables the registers.

    // The host writes the table of reciprocal square roots.
    input logic                     root_write,  // Writes an entry.
    input logic [RootIndexBits-1:0] root_index,  // The top bits of a squared length.
    input logic [             15:0] root_entry,  // Q15.

    // A vector has three signed components, with u in the lowest bits.
    input  logic [3*16-1:0] gradient,  // Half the gradient.
    input  logic [3*16-1:0] light,     // Towards the light, in Q15.
    input  logic [3*16-1:0] halfway,   // Between the light and the eye, in Q15.
    output logic            flat,      // The gradient is too small to give a normal.
    output logic [    13:0] facing,    // The cosine with `light`, in Q14, without its sign.
    output logic [    13:0] mirror,    // The cosine with `halfway`, likewise.
    output logic [    15:0] length     // Half the length of `gradient`.
);

  function automatic logic [15:0] magnitude(input logic [15:0] value);
    magnitude = value[15] ? -value : value;
  endfunction

  // The shift that brings the highest 1 to bit 14.
  function automatic logic [3:0] headroom(input logic [15:0] value);
    headroom = 4'd15;
    for (int index = 0; index < 15; index++) headroom = value[index] ? 4'(14 - index) : headroom;
  endfunction

  // The high half of a product.
  function automatic logic [15:0] high(input logic [15:0] a, b);
    high = 16'((32'(a) * 32'(b)) >> 16);
  endfunction

  function automatic logic [15:0] high_signed(input logic signed [15:0] a, b);
    high_signed = 16'((32'(a) * 32'(b)) >>> 16);
  endfunction

  function automatic logic [13:0] below_one(input logic [15:0] cosine);
    below_one = cosine[15:14] != '0 ? {14{1'b1}} : cosine[13:0];
  endfunction

  // Stage 1: find the shift. The OR has its highest 1 where the largest component does.
  logic [15:0] u, v, k, largest;
  logic [15:0] u_q, v_q, k_q;
  logic [3:0] shift_d, shift_q;

  assign {k, v, u} = gradient;
  assign largest = magnitude(u) | magnitude(v) | magnitude(k);
  assign shift_d = headroom(largest);

  always_ff @(posedge clk_i) begin
    if (moves) begin
      u_q <= u;
      v_q <= v;
      k_q <= k;
      shift_q <= shift_d;
    end
  end

  delay #(
      .Width(1),
      .Depth(6)
  ) u_flat (
      .clk_i   (clk_i),
      .moves   (moves),
      .in_data (largest < 16'(cube_pkg::FlatHalfGradient)),
      .out_data(flat)
  );

  // Stage 2: shift.
  logic [3*16-1:0] scaled_d, scaled_q;

  assign scaled_d = {k_q << shift_q, v_q << shift_q, u_q << shift_q};

  always_ff @(posedge clk_i) begin
    if (moves) scaled_q <= scaled_d;
  end

  // Stages 3 and 4: the dot products with itself, with the light and with the halfway vector.
  logic [3*16-1:0] dots;
  logic [15:0] square, light_dot, halfway_dot;

  for (genvar which = 0; which < 3; which++) begin : gen_dot
    logic [3*16-1:0] other, terms_d, terms_q;
    logic [15:0] sum_d, sum_q;

    assign other = which == 0 ? scaled_q : which == 1 ? light : halfway;
    for (genvar axis = 0; axis < 3; axis++) begin : gen_term
      assign terms_d[axis*16+:16] = high_signed(scaled_q[axis*16+:16], other[axis*16+:16]);
    end
    assign sum_d = terms_q[0+:16] + terms_q[16+:16] + terms_q[32+:16];
    assign dots[which*16+:16] = sum_q;

    always_ff @(posedge clk_i) begin
      if (moves) begin
        terms_q <= terms_d;
        sum_q <= sum_d;
      end
    end
  end
  assign {halfway_dot, light_dot, square} = dots;

  // Stage 5: look up the reciprocal of the length. Light is two-sided, so the signs go.
  logic [15:0] inverse_length, square_q, light_dot_d, light_dot_q, halfway_dot_d, halfway_dot_q;

  ram #(
      .Width(16),
      .Depth(1 << RootIndexBits)
  ) u_roots (
      .clk_i        (clk_i),
      .write        (root_write),
      .write_address(root_index),
      .write_data   (root_entry),
      .read         (moves),
      .read_address (square[15-:RootIndexBits]),
      .read_data    (inverse_length)
  );

  assign light_dot_d = magnitude(light_dot) << 1;
  assign halfway_dot_d = magnitude(halfway_dot) << 1;

  always_ff @(posedge clk_i) begin
    if (moves) begin
      square_q <= square;
      light_dot_q <= light_dot_d;
      halfway_dot_q <= halfway_dot_d;
    end
  end

  // Stage 6: divide all three by the length. Stage 7: undo the shift in the length.
  logic [13:0] facing_d, mirror_d;
  logic [15:0] scaled_length_d, scaled_length_q, length_d;
  logic [3:0] earlier_shift;

  delay #(
      .Width(4),
      .Depth(5)
  ) u_shift (
      .clk_i   (clk_i),
      .moves   (moves),
      .in_data (shift_q),
      .out_data(earlier_shift)
  );

  assign facing_d = below_one(high(light_dot_q, inverse_length));
  assign mirror_d = below_one(high(halfway_dot_q, inverse_length));
  assign scaled_length_d = high(square_q, inverse_length) << 2;
  assign length_d = (scaled_length_q >> 1) >> earlier_shift;

  always_ff @(posedge clk_i) begin
    if (moves) begin
      facing <= facing_d;
      mirror <= mirror_d;
      scaled_length_q <= scaled_length_d;
      length <= length_d;
    end
  end

endmodule
