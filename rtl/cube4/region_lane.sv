// One lane of the region comparators, in two stages.
//
// The edges run round the triangle in the order b, c, d, and b must be the longest. The corner
// between c and d is the apex. The tests are ordered so that any outcome of them picks one region,
// and so that a triangle with no area, where rounding decides the signs of e, f and g, still gets
// the right distance.
module region_lane #(
    parameter int FractionBits = 22  // Of a distance.
) (
    input logic clk_i,  // Clock.
    input logic moves,  // Both stages take their next values.

    input logic [ cube4_pkg::LengthsBits-1:0] length,       // Of edges b, c, d, from bit 0.
    input logic                               in_box,       // The voxel is in the triangle's box.
    input logic [cube4_pkg::DistanceBits-1:0] a,            // Its distance from the plane.
    input logic [ cube4_pkg::LengthsBits-1:0] along_edge,   // b, c, d: from each edge's start.
    input logic [ cube4_pkg::LengthsBits-1:0] across_edge,  // e, f, g: inwards from each edge.

    output logic [ cube4_pkg::RegionBits-1:0] nearest,  // The region, or 0 outside the box.
    output logic [cube4_pkg::OperandBits-1:0] normal,   // The distance from the plane.
    output logic [cube4_pkg::OperandBits-1:0] across,   // The distance from the edge's line.
    output logic [cube4_pkg::OperandBits-1:0] along     // The distance past the edge's end.
);

  localparam int DistanceBits = cube4_pkg::DistanceBits;
  localparam int OperandBits = cube4_pkg::OperandBits;
  localparam int RegionBits = cube4_pkg::RegionBits;
  localparam int Edges = cube4_pkg::Edges;
  localparam int Sign = DistanceBits - 1;
  localparam int DroppedBits = FractionBits - cube4_pkg::OperandFractionBits;

  localparam logic [1:0] EdgeB = 2'd0;
  localparam logic [1:0] EdgeC = 2'd1;
  localparam logic [1:0] EdgeD = 2'd2;

  // A distance's magnitude, saturated to a multiplier's width. The one's complement is within a
  // last place of the magnitude, and needs no carry.
  function automatic logic [OperandBits-1:0] operand(input logic [DistanceBits-1:0] distance);
    logic [DistanceBits-1:0] size;
    size = (distance ^ {DistanceBits{distance[Sign]}}) >> DroppedBits;
    operand = size[DistanceBits-1:OperandBits] != '0 ? {OperandBits{1'b1}} : size[OperandBits-1:0];
  endfunction

  // Stage 1: where the voxel lies against each edge.
  logic in_box_q;
  logic [OperandBits-1:0] normal_d, normal_q;
  logic [Edges-1:0] before_d, before_q;  // It lies before the edge's start.
  logic [Edges-1:0] beyond_d, beyond_q;  // It lies beyond the edge's end.
  logic [Edges-1:0] outside_d, outside_q;  // It lies on the outer side of the edge's line.
  logic [Edges*OperandBits-1:0] across_d, across_q;  // How far it is from that line.
  logic [Edges*OperandBits-1:0] excess_d, excess_q;  // How far it is past the start or the end.

  assign normal_d = operand(a);

  for (genvar side = 0; side < Edges; side++) begin : gen_edge
    logic [DistanceBits-1:0] from_start, to_end, inwards, excess;

    assign from_start = along_edge[side*DistanceBits+:DistanceBits];
    assign to_end = length[side*DistanceBits+:DistanceBits] - from_start;
    assign inwards = across_edge[side*DistanceBits+:DistanceBits];
    assign excess = from_start[Sign] ? from_start : to_end[Sign] ? to_end : '0;

    assign before_d[side] = from_start[Sign];
    assign beyond_d[side] = to_end[Sign];
    assign outside_d[side] = inwards[Sign];
    assign across_d[side*OperandBits+:OperandBits] = operand(inwards);
    assign excess_d[side*OperandBits+:OperandBits] = operand(excess);
  end

  always_ff @(posedge clk_i) begin
    if (moves) begin
      in_box_q  <= in_box;
      normal_q  <= normal_d;
      before_q  <= before_d;
      beyond_q  <= beyond_d;
      outside_q <= outside_d;
      across_q  <= across_d;
      excess_q  <= excess_d;
    end
  end

  // Stage 2: the nearest edge, and then the nearest part of it.
  logic beside_b, beside_c, beside_d, past_apex, over_face;
  logic [1:0] chosen;
  logic [RegionBits-1:0] at_start, between_ends, at_end;
  logic [RegionBits-1:0] region_d;

  // Edges c and d count only on their own sides of the apex.
  assign beside_b = outside_q[EdgeB];
  assign beside_c = outside_q[EdgeC] && !beyond_q[EdgeC];
  assign beside_d = outside_q[EdgeD] && !before_q[EdgeD];
  assign past_apex = beyond_q[EdgeC] && before_q[EdgeD];
  assign over_face = !(beside_b || beside_c || beside_d || past_apex);

  // The face goes with b, since it lies between the ends of the longest edge. The apex goes with c.
  assign chosen = beside_b || over_face ? EdgeB : beside_d && !beside_c ? EdgeD : EdgeC;

  always_comb begin
    case (chosen)
      EdgeC: begin
        at_start     = RegionBits'(cube4_pkg::RegionCornerBC);
        between_ends = RegionBits'(cube4_pkg::RegionEdgeC);
        at_end       = RegionBits'(cube4_pkg::RegionCornerCD);
      end
      EdgeD: begin
        at_start     = RegionBits'(cube4_pkg::RegionCornerCD);
        between_ends = RegionBits'(cube4_pkg::RegionEdgeD);
        at_end       = RegionBits'(cube4_pkg::RegionCornerDB);
      end
      default: begin
        at_start     = RegionBits'(cube4_pkg::RegionCornerDB);
        between_ends = RegionBits'(cube4_pkg::RegionEdgeB);
        at_end       = RegionBits'(cube4_pkg::RegionCornerBC);
      end
    endcase
  end

  assign region_d = !in_box_q ? '0
                  : before_q[chosen] ? at_start
                  : beyond_q[chosen] ? at_end
                  : over_face ? RegionBits'(cube4_pkg::RegionFace)
                  : between_ends;

  always_ff @(posedge clk_i) begin
    if (moves) begin
      nearest <= region_d;
      normal  <= normal_q;
      across  <= over_face ? '0 : across_q[chosen*OperandBits+:OperandBits];
      along   <= excess_q[chosen*OperandBits+:OperandBits];
    end
  end

endmodule
