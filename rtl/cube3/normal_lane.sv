// One lane's normal: from a gradient to its cosines with two directions, six cycles later, and its
// length a cycle after that. The gradient is shifted until its largest component is ½ or more, and
// a table gives the reciprocal of its length.
module normal_lane (
    input logic clk_i,
    input logic moves,

    input logic                                root_write,
    input logic [cube_pkg::RootIndexBits-1:0] root_index,
    input logic [                        15:0] root_entry,

    input  logic [3*16-1:0] gradient,
    input  logic [3*16-1:0] light, halfway,  // Q15.
    output logic            flat,
    output logic [    13:0] facing, mirror,  // Q14, and two-sided.
    output logic [    15:0] length           // Halved.
);

  localparam int RootBits = cube_pkg::RootIndexBits;

  function automatic logic [15:0] size(input logic [15:0] value);
    size = value[15] ? -value : value;
  endfunction

  function automatic logic [3:0] headroom(input logic [15:0] top);
    headroom = 4'd15;
    for (int index = 0; index < 15; index++) headroom = top[index] ? 4'(14 - index) : headroom;
  endfunction

  function automatic logic [15:0] high_signed(input logic signed [15:0] a, b);
    high_signed = 16'((32'(a) * 32'(b)) >>> 16);
  endfunction

  function automatic logic [15:0] high(input logic [15:0] a, b);
    high = 16'((32'(a) * 32'(b)) >> 16);
  endfunction

  function automatic logic [13:0] cosine(input logic [15:0] product);
    cosine = product[15:14] != '0 ? {14{1'b1}} : product[13:0];
  endfunction

  logic [15:0] top, inverse_length, raw_length_q;
  logic [3:0] shift_q, shift;
  logic [3*16-1:0] gradient_q, scaled_q, sums, later_sums_q;

  assign top = size(gradient[0+:16]) | size(gradient[16+:16]) | size(gradient[32+:16]);

  // With itself, with the light and with the halfway vector.
  for (genvar which = 0; which < 3; which++) begin : dot
    logic [3*16-1:0] other, terms_q;
    logic [15:0] sum_q;

    assign other = which == 0 ? scaled_q : which == 1 ? light : halfway;
    assign sums[which*16+:16] = sum_q;
    always_ff @(posedge clk_i) begin
      if (moves) begin
        terms_q <= {high_signed(scaled_q[32+:16], other[32+:16]),
                    high_signed(scaled_q[16+:16], other[16+:16]),
                    high_signed(scaled_q[0+:16], other[0+:16])};
        sum_q <= terms_q[0+:16] + terms_q[16+:16] + terms_q[32+:16];
      end
    end
  end

  ram #(.Width(16), .Depth(1 << RootBits)) roots (
      .clk_i, .write(root_write), .write_address(root_index), .write_data(root_entry),
      .read(moves), .read_address(sums[15-:RootBits]), .read_data(inverse_length)
  );
  delay #(.Width(1), .Depth(6)) flatness (
      .clk_i, .moves, .in_data(top < 16'(cube_pkg::FlatHalfGradient)), .out_data(flat)
  );
  delay #(.Width(4), .Depth(5)) shifts (.clk_i, .moves, .in_data(shift_q), .out_data(shift));

  always_ff @(posedge clk_i) begin
    if (moves) begin
      gradient_q <= gradient;
      shift_q <= headroom(top);
      scaled_q <= {gradient_q[32+:16] << shift_q, gradient_q[16+:16] << shift_q,
                   gradient_q[0+:16] << shift_q};
      later_sums_q <= {size(sums[32+:16]) << 1, size(sums[16+:16]) << 1, sums[0+:16]};
      facing <= cosine(high(later_sums_q[16+:16], inverse_length));
      mirror <= cosine(high(later_sums_q[32+:16], inverse_length));
      raw_length_q <= high(later_sums_q[0+:16], inverse_length) << 2;
      length <= (raw_length_q >> 1) >> shift;
    end
  end

endmodule
