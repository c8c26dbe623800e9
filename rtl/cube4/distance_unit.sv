// Seven incremental distance units for each lane. Each holds its voxel's distance from one plane,
// and adds the step for the way that the scanner moved. The steps are read where they wait on the
// planes input, which is taken with the box's last beam. A beam a cycle; latency 1.
//
// A port with a value for each plane, edge or lane has the first in its lowest bits.
module distance_unit #(
    parameter int Lanes = 1,  // Voxels in a beam.
    parameter int Slice = 0   // 1 for a slice of a wider unit, whose lanes start at first_lane_i.
) (
    input  logic                                 clk_i,         // Clock.
    input  logic                                 rst_ni,        // Synchronous reset.
    input  logic [cube4_pkg::CoordinateBits-1:0] first_lane_i,  // Read only by a slice.
    output logic [    common_pkg::StateBits-1:0] state_o,       // What this cycle is charged to.

    input  logic                            in_valid_i,   // A beam is on offer.
    output logic                            in_ready_o,   // It is taken.
    input  logic [cube4_pkg::PlaceBits-1:0] at_i,         // Its place.
    input  logic [ cube4_pkg::MoveBits-1:0] move_i,       // How the scanner reached it.
    input  logic                            ends_box_i,   // It is the last of its box.
    input  logic                            ends_pass_i,  // It is the last of the pass.

    input  logic                                   planes_valid_i,  // A triangle is on offer.
    output logic                                   planes_ready_o,  // Its last beam is taken.
    input  logic [      cube4_pkg::PlanesBits-1:0] start_i,         // At the box's first voxel.
    input  logic [      cube4_pkg::PlanesBits-1:0] step_lane_i,     // To the next lane.
    input  logic [      cube4_pkg::PlanesBits-1:0] step_x_i,        // To the next beam of a row.
    input  logic [      cube4_pkg::PlanesBits-1:0] step_y_i,        // To the next row's start.
    input  logic [      cube4_pkg::PlanesBits-1:0] step_z_i,        // To the next slice's start.
    input  logic [     cube4_pkg::LengthsBits-1:0] length_i,        // Of edges b, c and d.
    input  logic [2*cube4_pkg::CoordinateBits-1:0] columns_i,       // The box's first and last x.

    output logic                                     out_valid_o,  // A beam is on offer.
    input  logic                                     out_ready_i,  // The receiver takes it.
    output logic [         cube4_pkg::PlaceBits-1:0] at_o,         // Its place.
    output logic                                     ends_pass_o,  // It is the last of the pass.
    output logic [       cube4_pkg::LengthsBits-1:0] length_o,     // Of edges b, c and d.
    output logic [                        Lanes-1:0] in_box_o,     // The lanes inside the box.
    output logic [Lanes*cube4_pkg::DistanceBits-1:0] a_o,          // From the triangle's plane.
    output logic [Lanes*cube4_pkg::DistanceBits-1:0] b_o,          // Along edge b.
    output logic [Lanes*cube4_pkg::DistanceBits-1:0] c_o,          // Along edge c.
    output logic [Lanes*cube4_pkg::DistanceBits-1:0] d_o,          // Along edge d.
    output logic [Lanes*cube4_pkg::DistanceBits-1:0] e_o,          // Inwards from edge b.
    output logic [Lanes*cube4_pkg::DistanceBits-1:0] f_o,          // Inwards from edge c.
    output logic [Lanes*cube4_pkg::DistanceBits-1:0] g_o           // Inwards from edge d.
);

  localparam int CoordinateBits = cube4_pkg::CoordinateBits;
  localparam int DistanceBits = cube4_pkg::DistanceBits;
  localparam int MoveBits = cube4_pkg::MoveBits;

  typedef struct packed {
    logic [CoordinateBits-1:0] last;
    logic [CoordinateBits-1:0] first;
  } columns_t;

  // What passes through unchanged.
  typedef struct packed {
    logic [cube4_pkg::PlaceBits-1:0]   at;
    logic                              ends_pass;
    logic [cube4_pkg::LengthsBits-1:0] length;
  } tag_t;
  localparam int TagBits = cube4_pkg::PlaceBits + 1 + cube4_pkg::LengthsBits;

  columns_t columns;
  tag_t tag_in, tag_out;
  logic [cube4_pkg::PlanesBits-1:0] step;
  logic moves, steps, starts_box;

  // A beam needs its triangle's planes.
  assign in_ready_o = moves && planes_valid_i;
  assign steps = in_ready_o && in_valid_i;
  assign planes_ready_o = steps && ends_box_i;

  assign columns = columns_i;
  assign starts_box = move_i == MoveBits'(cube4_pkg::MoveStart);
  assign step = move_i == MoveBits'(cube4_pkg::MoveX) ? step_x_i
              : move_i == MoveBits'(cube4_pkg::MoveY) ? step_y_i
              : step_z_i;

  for (genvar lane = 0; lane < Lanes; lane++) begin : gen_lane
    logic [CoordinateBits-1:0] number;  // Of this lane, in the whole beam.
    logic [CoordinateBits-1:0] x;
    logic in_box_d, in_box_q;
    logic [cube4_pkg::PlanesBits-1:0] distances;  // From planes a to g.

    // The box was widened to whole beams, so a lane may lie outside it.
    assign number = (Slice != 0 ? first_lane_i : '0) + CoordinateBits'(lane);
    assign x = at_i[CoordinateBits-1:0] + number;
    assign in_box_d = columns.first <= x && x <= columns.last;

    always_ff @(posedge clk_i) begin
      if (steps) in_box_q <= in_box_d;
    end

    for (genvar plane = 0; plane < cube4_pkg::Planes; plane++) begin : gen_plane
      localparam int Low = plane * DistanceBits;

      logic [DistanceBits-1:0] at_start;
      logic [DistanceBits-1:0] distance_d, distance_q;

      // The lane's number is a constant, so its product is a few adders.
      assign at_start = start_i[Low+:DistanceBits]
                      + step_lane_i[Low+:DistanceBits] * DistanceBits'(number);
      assign distance_d = starts_box ? at_start : distance_q + step[Low+:DistanceBits];

      always_ff @(posedge clk_i) begin
        if (steps) distance_q <= distance_d;
      end

      assign distances[Low+:DistanceBits] = distance_q;
    end

    assign in_box_o[lane] = in_box_q;
    assign a_o[lane*DistanceBits+:DistanceBits] = distances[0*DistanceBits+:DistanceBits];
    assign b_o[lane*DistanceBits+:DistanceBits] = distances[1*DistanceBits+:DistanceBits];
    assign c_o[lane*DistanceBits+:DistanceBits] = distances[2*DistanceBits+:DistanceBits];
    assign d_o[lane*DistanceBits+:DistanceBits] = distances[3*DistanceBits+:DistanceBits];
    assign e_o[lane*DistanceBits+:DistanceBits] = distances[4*DistanceBits+:DistanceBits];
    assign f_o[lane*DistanceBits+:DistanceBits] = distances[5*DistanceBits+:DistanceBits];
    assign g_o[lane*DistanceBits+:DistanceBits] = distances[6*DistanceBits+:DistanceBits];
  end

  assign tag_in.at = at_i;
  assign tag_in.ends_pass = ends_pass_i;
  assign tag_in.length = length_i;

  pipe_control #(
      .Latency(1),
      .Width  (TagBits)
  ) u_control (
      .clk_i      (clk_i),
      .rst_ni     (rst_ni),
      .in_valid_i (in_valid_i && planes_valid_i),
      .yields_i   (1'b1),
      .in_data    (tag_in),
      .out_valid_o(out_valid_o),
      .out_ready_i(out_ready_i),
      .out_data   (tag_out),
      .moves_o    (moves),
      .state_o    (state_o)
  );

  assign at_o = tag_out.at;
  assign ends_pass_o = tag_out.ends_pass;
  assign length_o = tag_out.length;

endmodule
