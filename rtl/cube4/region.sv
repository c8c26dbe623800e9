// The region comparators: for each lane, which part of the triangle is nearest, and the three
// lengths whose squares add up to the distance from it. A beam a cycle; latency RegionLatency.
//
// A port with a value for each lane has lane 0 in its lowest bits.
module region #(
    parameter int Lanes        = 1,  // Voxels in a beam.
    parameter int FractionBits = 22  // Of a distance.
) (
    input  logic                             clk_i,    // Clock.
    input  logic                             rst_ni,   // Synchronous reset.
    output logic [common_pkg::StateBits-1:0] state_o,  // What this cycle is charged to.

    input  logic                                     in_valid_i,   // A beam is on offer.
    output logic                                     in_ready_o,   // It is taken.
    input  logic [         cube4_pkg::PlaceBits-1:0] at_i,         // Its place.
    input  logic                                     ends_pass_i,  // It is the last of the pass.
    input  logic [       cube4_pkg::LengthsBits-1:0] length_i,     // Of edges b, c and d.
    input  logic [                        Lanes-1:0] in_box_i,     // The lanes inside the box.
    input  logic [Lanes*cube4_pkg::DistanceBits-1:0] a_i,          // From the triangle's plane.
    input  logic [Lanes*cube4_pkg::DistanceBits-1:0] b_i,          // Along edge b.
    input  logic [Lanes*cube4_pkg::DistanceBits-1:0] c_i,          // Along edge c.
    input  logic [Lanes*cube4_pkg::DistanceBits-1:0] d_i,          // Along edge d.
    input  logic [Lanes*cube4_pkg::DistanceBits-1:0] e_i,          // Inwards from edge b.
    input  logic [Lanes*cube4_pkg::DistanceBits-1:0] f_i,          // Inwards from edge c.
    input  logic [Lanes*cube4_pkg::DistanceBits-1:0] g_i,          // Inwards from edge d.

    output logic                                    out_valid_o,  // A beam is on offer.
    input  logic                                    out_ready_i,  // The receiver takes it.
    output logic [        cube4_pkg::PlaceBits-1:0] at_o,         // Its place.
    output logic                                    ends_pass_o,  // It is the last of the pass.
    output logic [ Lanes*cube4_pkg::RegionBits-1:0] region_o,     // 0 outside the box.
    output logic [Lanes*cube4_pkg::OperandBits-1:0] normal_o,     // From the triangle's plane.
    output logic [Lanes*cube4_pkg::OperandBits-1:0] across_o,     // From the nearest edge's line.
    output logic [Lanes*cube4_pkg::OperandBits-1:0] along_o       // Past that edge's end.
);

  localparam int DistanceBits = cube4_pkg::DistanceBits;
  localparam int OperandBits = cube4_pkg::OperandBits;
  localparam int RegionBits = cube4_pkg::RegionBits;

  // What passes through unchanged.
  typedef struct packed {
    logic [cube4_pkg::PlaceBits-1:0] at;
    logic                            ends_pass;
  } tag_t;
  localparam int TagBits = cube4_pkg::PlaceBits + 1;

  tag_t tag_in, tag_out;
  logic moves;

  for (genvar lane = 0; lane < Lanes; lane++) begin : gen_lane
    logic [DistanceBits-1:0] a, b, c, d, e, f, g;

    assign a = a_i[lane*DistanceBits+:DistanceBits];
    assign b = b_i[lane*DistanceBits+:DistanceBits];
    assign c = c_i[lane*DistanceBits+:DistanceBits];
    assign d = d_i[lane*DistanceBits+:DistanceBits];
    assign e = e_i[lane*DistanceBits+:DistanceBits];
    assign f = f_i[lane*DistanceBits+:DistanceBits];
    assign g = g_i[lane*DistanceBits+:DistanceBits];

    region_lane #(
        .FractionBits(FractionBits)
    ) u_comparators (
        .clk_i      (clk_i),
        .moves      (moves),
        .length     (length_i),
        .in_box     (in_box_i[lane]),
        .a          (a),
        .along_edge ({d, c, b}),
        .across_edge({g, f, e}),
        .nearest    (region_o[lane*RegionBits+:RegionBits]),
        .normal     (normal_o[lane*OperandBits+:OperandBits]),
        .across     (across_o[lane*OperandBits+:OperandBits]),
        .along      (along_o[lane*OperandBits+:OperandBits])
    );
  end

  assign tag_in.at = at_i;
  assign tag_in.ends_pass = ends_pass_i;

  pipe_control #(
      .Latency(cube4_pkg::RegionLatency),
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

  assign in_ready_o = moves;
  assign at_o = tag_out.at;
  assign ends_pass_o = tag_out.ends_pass;

endmodule
