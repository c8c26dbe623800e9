// The above, below and current planes, as delay lines on the stream of samples. While the samples
// of a partial ray are on the input, the window shows the nine rays around the one that is
// ShaderRayLag to its left and ShaderScanlineLag up.
module abc_planes #(
    parameter int Lanes = 8,  // Pipelines: a power of two from 2.
    parameter int Side = 256,  // A volume's longest side: a power of two, at least Lanes and 8.
    localparam int IndexBits = cube3_pkg::IndexBits,
    localparam int VoxelBits = cube3_pkg::VoxelBits,
    localparam int RowBits = Lanes * VoxelBits
) (
    input logic                   clk_i,            // Clock.
    input logic                   start_i,          // Starts a pass.
    input logic [  IndexBits-1:0] last_part_i,      // Partial rays in a ray, less 1.
    input logic [2*IndexBits-1:0] last_of_plane_i,  // Partial rays in a scanline, less 1.

    input logic                 step,      // The samples are taken.
    input logic [IndexBits-1:0] scanline,  // Their scanline.
    input logic [IndexBits-1:0] ray,       // Their ray.
    input logic [IndexBits-1:0] slice,     // Their slice in lane 0.
    input logic [  RowBits-1:0] samples,   // One for each lane.

    // Left to right and then top to bottom, each ray from lane -1 to lane Lanes.
    output logic [9*(Lanes+2)*VoxelBits-1:0] window  // The nine rays.
);

  localparam int LaneBits = $clog2(Lanes);
  localparam int Parts = Side / Lanes;
  localparam int RayDepth = Parts > 1 ? Parts : 2;
  localparam int PartBits = $clog2(RayDepth);
  localparam int PlaneDepth = (2 * Side + cube3_pkg::SpareRays) * Parts;
  localparam int PlaneAddressBits = $clog2(PlaneDepth);
  localparam int WindowRayBits = RowBits + 2 * VoxelBits;

  logic [RowBits-1:0] one_up, two_up;  // The same samples, one and two scanlines earlier.
  logic is_first_part, is_last_part;
  logic [PartBits-1:0] last_part_but_one;

  assign is_first_part = slice == '0;
  assign is_last_part = slice >> LaneBits == last_part_i;
  assign last_part_but_one = last_part_i == '0 ? '0 : PartBits'(last_part_i) - 1'b1;

  line_delay #(
      .Width(2 * RowBits),
      .Depth(PlaneDepth)
  ) u_planes (
      .clk_i   (clk_i),
      .restart (start_i),
      .last    (PlaneAddressBits'(last_of_plane_i)),
      .step    (step),
      .in_data ({samples, one_up}),
      .out_data({one_up, two_up})
  );

  // The three planes at each of the three rays before the input's. The top plane is lowest.
  for (genvar back = 1; back <= 3; back++) begin : gen_ray
    logic [3*RowBits-1:0] newer, own;
    logic [3*VoxelBits-1:0] first_lanes, next_lanes, previous_lanes_d, previous_lanes_q;

    if (back == 1) begin : gen_from_planes
      assign newer = {samples, one_up, two_up};
    end else begin : gen_from_ray
      assign newer = gen_ray[back-1].own;
    end

    line_delay #(
        .Width(3 * RowBits),
        .Depth(RayDepth)
    ) u_one_ray (
        .clk_i   (clk_i),
        .restart (start_i),
        .last    (PartBits'(last_part_i)),
        .step    (step),
        .in_data (newer),
        .out_data(own)
    );

    // Lane Lanes is lane 0 of the ray's next part, so it is delayed by a step less.
    line_delay #(
        .Width(3 * VoxelBits),
        .Depth(RayDepth)
    ) u_almost_one_ray (
        .clk_i   (clk_i),
        .restart (start_i),
        .last    (last_part_but_one),
        .step    (step),
        .in_data (first_lanes),
        .out_data(next_lanes)
    );

    // Lane -1 is the last lane of the part before, so it is delayed by a step more.
    always_ff @(posedge clk_i) begin
      if (step) previous_lanes_q <= previous_lanes_d;
    end

    for (genvar down = 0; down < 3; down++) begin : gen_plane
      logic off_the_edge;  // The ray is left of the first, or above the first scanline.
      logic [VoxelBits-1:0] in_front, behind;

      assign first_lanes[down*VoxelBits+:VoxelBits] = newer[down*RowBits+:VoxelBits];
      assign previous_lanes_d[down*VoxelBits+:VoxelBits] = own[(down+1)*RowBits-1-:VoxelBits];

      assign off_the_edge = (back == 3 && ray == IndexBits'(cube3_pkg::ShaderRayLag))
          || (down == 0 && scanline == IndexBits'(cube3_pkg::ShaderScanlineLag));
      assign in_front = is_first_part ? '0 : previous_lanes_q[down*VoxelBits+:VoxelBits];
      assign behind = is_last_part ? '0 : next_lanes[down*VoxelBits+:VoxelBits];
      assign window[(3*down+3-back)*WindowRayBits+:WindowRayBits] =
          off_the_edge ? '0 : {behind, own[down*RowBits+:RowBits], in_front};
    end
  end

`ifdef VERILATOR
  // A scanline fits in the delay line.
  assert property (@(posedge clk_i) start_i |-> last_of_plane_i < (2 * IndexBits)'(PlaneDepth));
`endif

endmodule
