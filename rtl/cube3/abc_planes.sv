// The above, below and current planes, as delay lines on the stream of samples. While the samples
// of a partial ray are on the input, the window shows the nine rays around the one that is
// ShaderRayLag to its left and ShaderScanlineLag up.
module abc_planes #(
    parameter int Lanes = 8,
    parameter int Side = 256,
    parameter int I = cube3_pkg::IndexBits,
    parameter int V = cube3_pkg::VoxelBits
) (
    input logic           clk_i,
    input logic           start_i,
    input logic [  I-1:0] last_part_i,
    input logic [2*I-1:0] last_of_plane_i,  // Partial rays in a scanline, less one.

    input logic               step,
    input logic [      I-1:0] scanline, ray, slice,
    input logic [Lanes*V-1:0] samples,

    // Nine rays, left to right and then top to bottom, each from lane -1 to lane Lanes.
    output logic [9*(Lanes+2)*V-1:0] window
);

  localparam int L = $clog2(Lanes);
  localparam int P = $clog2(Side) - L;
  localparam int Row = Lanes * V;
  localparam int Ray = Row + 2 * V;
  localparam int Plane = (2 * Side + cube3_pkg::SpareRays) << P;
  localparam int A = $clog2(Plane);

  logic [Row-1:0] one_up, two_up;
  logic first_part, last_part;
  logic [P-1:0] shorter;

  assign first_part = slice == '0;
  assign last_part = slice >> L == last_part_i;
  assign shorter = last_part_i == '0 ? '0 : P'(last_part_i) - 1'b1;

  line_delay #(.Width(2 * Row), .Depth(Plane)) planes (
      .clk_i, .restart(start_i), .last(A'(last_of_plane_i)), .step,
      .in_data({samples, one_up}), .out_data({one_up, two_up})
  );

  // The three planes at each of the three rays before this one.
  for (genvar back = 1; back <= 3; back++) begin : earlier
    logic [3*Row-1:0] newer, own;
    logic [3*V-1:0] next_part, last_lane_q;

    if (back == 1) begin : from_planes
      assign newer = {samples, one_up, two_up};
    end else begin : from_ray
      assign newer = earlier[back-1].own;
    end
    line_delay #(.Width(3 * Row), .Depth(1 << P)) one_ray (
        .clk_i, .restart(start_i), .last(P'(last_part_i)), .step, .in_data(newer), .out_data(own)
    );
    // The lanes on either side are the same ray's, a step sooner and a step later.
    line_delay #(.Width(3 * V), .Depth(1 << P)) almost_one_ray (
        .clk_i, .restart(start_i), .last(shorter), .step,
        .in_data({newer[2*Row+:V], newer[Row+:V], newer[0+:V]}), .out_data(next_part)
    );
    always_ff @(posedge clk_i) begin
      if (step) last_lane_q <= {own[3*Row-1-:V], own[2*Row-1-:V], own[Row-1-:V]};
    end

    for (genvar down = 0; down < 3; down++) begin : plane
      logic off_the_edge;
      assign off_the_edge = (back == 3 && ray == I'(cube3_pkg::ShaderRayLag))
          || (down == 0 && scanline == I'(cube3_pkg::ShaderScanlineLag));
      assign window[(3*down+3-back)*Ray+:Ray] = off_the_edge ? '0 : {
        last_part ? V'(0) : next_part[down*V+:V],
        own[down*Row+:Row],
        first_part ? V'(0) : last_lane_q[down*V+:V]
      };
    end
  end

`ifdef VERILATOR
  assert property (@(posedge clk_i) start_i |-> last_of_plane_i < (2 * I)'(Plane));
`endif

endmodule
