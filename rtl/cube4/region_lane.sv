// One lane of the region comparators. Edge b must be the longest. The tests are ordered so that
// any outcome of them picks one region, and so that a triangle with no area, where rounding
// decides the signs of e, f and g, still gets the right distance.
module region_lane #(
    parameter int FractionBits = 22,
    parameter int D = cube4_pkg::DistanceBits,
    parameter int R = cube4_pkg::RegionBits,
    parameter int O = cube4_pkg::OperandBits
) (
    input  logic           clk_i,
    input  logic           moves,
    input  logic [3*D-1:0] length,
    input  logic           in_box,
    input  logic [  D-1:0] a,
    input  logic [3*D-1:0] along_edge,   // b, c, d
    input  logic [3*D-1:0] across_edge,  // e, f, g
    output logic [  R-1:0] nearest,
    output logic [  O-1:0] normal, across, along
);

  localparam int Dropped = FractionBits - cube4_pkg::OperandFractionBits;

  // The one's complement is within a last place of the magnitude, and needs no carry.
  function automatic logic [O-1:0] operand(input logic [D-1:0] distance);
    logic [D-1:0] size;
    size = (distance ^ {D{distance[D-1]}}) >> Dropped;
    operand = size[D-1:O] != '0 ? {O{1'b1}} : size[O-1:0];
  endfunction

  // Stage 1: where the voxel lies against each edge.
  logic in_box_q;
  logic [O-1:0] normal_q;
  logic [2:0] before_q, beyond_q, outside_q;
  logic [3*O-1:0] across_q, excess_q;

  for (genvar side = 0; side < 3; side++) begin : edges
    logic [D-1:0] from_start, to_end;

    assign from_start = along_edge[side*D+:D];
    assign to_end = length[side*D+:D] - from_start;
    always_ff @(posedge clk_i) begin
      if (moves) begin
        before_q[side] <= from_start[D-1];
        beyond_q[side] <= to_end[D-1];
        outside_q[side] <= across_edge[side*D+D-1];
        across_q[side*O+:O] <= operand(across_edge[side*D+:D]);
        excess_q[side*O+:O] <= operand(from_start[D-1] ? from_start : to_end[D-1] ? to_end : '0);
      end
    end
  end

  // Stage 2: the nearest edge, if the voxel is not over the face.
  logic on_b, on_c, on_d, at_apex, face;
  logic [1:0] chosen;
  logic [R-1:0] of_edge, at_start, at_end;

  assign on_b = outside_q[0];
  assign on_c = outside_q[1] && !beyond_q[1];
  assign on_d = outside_q[2] && !before_q[2];
  assign at_apex = beyond_q[1] && before_q[2];
  assign face = !(on_b || on_c || on_d || at_apex);
  assign chosen = on_b || face ? 2'd0 : on_d && !on_c ? 2'd2 : 2'd1;

  assign {at_start, of_edge, at_end} =
        chosen == 2'd1 ? {cube4_pkg::RegionCornerBC[R-1:0], cube4_pkg::RegionEdgeC[R-1:0],
                          cube4_pkg::RegionCornerCD[R-1:0]}
      : chosen == 2'd2 ? {cube4_pkg::RegionCornerCD[R-1:0], cube4_pkg::RegionEdgeD[R-1:0],
                          cube4_pkg::RegionCornerDB[R-1:0]}
      : {cube4_pkg::RegionCornerDB[R-1:0],
         face ? cube4_pkg::RegionFace[R-1:0] : cube4_pkg::RegionEdgeB[R-1:0],
         cube4_pkg::RegionCornerBC[R-1:0]};

  always_ff @(posedge clk_i) begin
    if (moves) begin
      in_box_q <= in_box;
      normal_q <= operand(a);

      nearest <= !in_box_q ? '0 : before_q[chosen] ? at_start : beyond_q[chosen] ? at_end : of_edge;
      normal <= normal_q;
      across <= face ? '0 : across_q[chosen*O+:O];
      along <= excess_q[chosen*O+:O];
    end
  end

endmodule
