// The box scanner. It walks a triangle's box in raster order, lanes_i voxels a cycle, and says
// which way it moved so that the distance units can follow. The box stays on the input until its
// last beam is taken. A beam a cycle; latency 1.
module scanner (
    input  logic                                 clk_i,    // Clock.
    input  logic                                 rst_ni,   // Synchronous reset.
    input  logic [cube4_pkg::CoordinateBits-1:0] lanes_i,  // Voxels in a beam.
    output logic [    common_pkg::StateBits-1:0] state_o,  // What this cycle is charged to.

    input  logic                            in_valid_i,   // A box is on offer.
    output logic                            in_ready_o,   // Its last beam is taken.
    input  logic [cube4_pkg::PlaceBits-1:0] first_i,      // The place of its first beam.
    input  logic [cube4_pkg::PlaceBits-1:0] final_i,      // The place of its last beam.
    input  logic                            ends_pass_i,  // No box follows this one.

    output logic                            out_valid_o,  // A beam is on offer.
    input  logic                            out_ready_i,  // The receiver takes it.
    output logic [cube4_pkg::PlaceBits-1:0] at_o,         // Its place.
    output logic [ cube4_pkg::MoveBits-1:0] move_o,       // How the scanner reached it.
    output logic                            ends_box_o,   // It is the last of its box.
    output logic                            ends_pass_o   // It is the last of the pass.
);

  localparam int MoveBits = cube4_pkg::MoveBits;

  typedef struct packed {
    logic [cube4_pkg::CoordinateBits-1:0] z;
    logic [cube4_pkg::CoordinateBits-1:0] y;
    logic [cube4_pkg::CoordinateBits-1:0] x;
  } place_t;

  // What the scanner says of a beam, besides its place.
  typedef struct packed {
    logic [MoveBits-1:0] move;
    logic                ends_box;
    logic                ends_pass;
  } tag_t;
  localparam int TagBits = MoveBits + 2;

  place_t first, last;
  place_t at_d, at_q;
  tag_t tag_in, tag_out;
  logic in_box_d, in_box_q;  // The box on the input has had its first beam.
  logic goes_x, goes_y, goes_z;
  logic moves, steps;

  assign first = first_i;
  assign last = final_i;

  // The next beam is further along the row, or else starts the next row, or else the next slice.
  assign goes_x = in_box_q && at_q.x != last.x;
  assign goes_y = in_box_q && !goes_x && at_q.y != last.y;
  assign goes_z = in_box_q && !goes_x && !goes_y;

  assign at_d.x = goes_x ? at_q.x + lanes_i : first.x;
  assign at_d.y = goes_x ? at_q.y : goes_y ? at_q.y + 1'b1 : first.y;
  assign at_d.z = !in_box_q ? first.z : goes_z ? at_q.z + 1'b1 : at_q.z;
  assign in_box_d = at_d != last;

  assign tag_in.move = goes_x ? MoveBits'(cube4_pkg::MoveX)
                     : goes_y ? MoveBits'(cube4_pkg::MoveY)
                     : goes_z ? MoveBits'(cube4_pkg::MoveZ)
                     : MoveBits'(cube4_pkg::MoveStart);
  assign tag_in.ends_box = !in_box_d;
  assign tag_in.ends_pass = !in_box_d && ends_pass_i;

  assign steps = moves && in_valid_i;
  assign in_ready_o = steps && !in_box_d;

  pipe_control #(
      .Latency(1),
      .Width  (TagBits)
  ) u_control (
      .clk_i      (clk_i),
      .rst_ni     (rst_ni),
      .in_valid_i (in_valid_i),
      .yields_i   (1'b1),
      .in_data    (tag_in),
      .out_valid_o(out_valid_o),
      .out_ready_i(out_ready_i),
      .out_data   (tag_out),
      .moves_o    (moves),
      .state_o    (state_o)
  );

  always_ff @(posedge clk_i) begin
    if (!rst_ni) in_box_q <= 1'b0;
    else if (steps) in_box_q <= in_box_d;
  end

  always_ff @(posedge clk_i) begin
    if (steps) at_q <= at_d;
  end

  assign at_o = at_q;
  assign move_o = tag_out.move;
  assign ends_box_o = tag_out.ends_box;
  assign ends_pass_o = tag_out.ends_pass;

endmodule
