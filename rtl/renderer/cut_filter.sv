// Fades each sample by its distances from the cut planes. It takes a partial beam of colours and
// one of distances together, or the colours alone if there are no cuts.
//
// A partial beam a cycle, with a latency of 3.
module cut_filter #(
    parameter int Lanes        = 4,                        // Pipelines.
    parameter int IndexBits    = renderer_pkg::IndexBits,  // Derived: do not set it.
    parameter int ValueBits    = renderer_pkg::ValueBits,  // Derived: do not set it.
    parameter int Planes       = cube4_pkg::Planes,        // Derived: do not set it.
    parameter int DistanceBits = cube4_pkg::DistanceBits   // Derived: do not set it.
) (
    input  logic                             clk_i,    // Clock.
    input  logic                             rst_ni,   // Synchronous reset.
    output logic [common_pkg::StateBits-1:0] state_o,  // What this cycle is charged to.

    input logic [                    2:0] cuts_i,        // The planes in use, from plane a.
    input logic [                    4:0] cut_point_i,   // Fraction bits of distances and limits.
    input logic [Planes*DistanceBits-1:0] cut_limits_i,  // The distance at which each hides all.
    input logic                           cut_fades_i,   // If low, a sample is whole or hidden.

    input  logic                       in_valid_i,  // Colours are on offer.
    output logic                       in_ready_o,  // The unit takes them.
    input  logic [      IndexBits-1:0] slice_i,     // Their slice,
    input  logic [      IndexBits-1:0] row_i,       // their row,
    input  logic [      IndexBits-1:0] column_i,    // and lane 0's column.
    input  logic [Lanes*ValueBits-1:0] red_i,       // Red times opacity, or the grey value.
    input  logic [Lanes*ValueBits-1:0] green_i,     // Green times opacity.
    input  logic [Lanes*ValueBits-1:0] blue_i,      // Blue times opacity.
    input  logic [Lanes*ValueBits-1:0] alpha_i,     // Opacity.

    input  logic                          distances_valid_i,  // The same samples' are on offer.
    output logic                          distances_ready_o,  // The unit takes them.
    input  logic [Lanes*DistanceBits-1:0] a_i,                // From the first cut,
    input  logic [Lanes*DistanceBits-1:0] b_i,                // the second,
    input  logic [Lanes*DistanceBits-1:0] c_i,                // the third,
    input  logic [Lanes*DistanceBits-1:0] d_i,                // the fourth,
    input  logic [Lanes*DistanceBits-1:0] e_i,                // the fifth,
    input  logic [Lanes*DistanceBits-1:0] f_i,                // the sixth
    input  logic [Lanes*DistanceBits-1:0] g_i,                // and the seventh.

    output logic                       out_valid_o,  // Faded colours are on offer.
    input  logic                       out_ready_i,  // The receiver takes them.
    output logic [      IndexBits-1:0] slice_o,      // Their slice,
    output logic [      IndexBits-1:0] row_o,        // their row,
    output logic [      IndexBits-1:0] column_o,     // and lane 0's column.
    output logic [Lanes*ValueBits-1:0] red_o,        // Red times opacity, or the grey value.
    output logic [Lanes*ValueBits-1:0] green_o,      // Green times opacity.
    output logic [Lanes*ValueBits-1:0] blue_o,       // Blue times opacity.
    output logic [Lanes*ValueBits-1:0] alpha_o       // Opacity.
);

  logic moves, measured;

  assign measured = distances_valid_i || cuts_i == '0;
  assign in_ready_o = moves && measured;
  assign distances_ready_o = in_ready_o && in_valid_i;

  pipe_control #(
      .Latency(renderer_pkg::CutFilterLatency),
      .Width  (3 * IndexBits)
  ) u_control (
      .clk_i      (clk_i),
      .rst_ni     (rst_ni),
      .in_valid_i (in_valid_i && measured),
      .yields_i   (1'b1),
      .in_data    ({slice_i, row_i, column_i}),
      .out_valid_o(out_valid_o),
      .out_ready_i(out_ready_i),
      .out_data   ({slice_o, row_o, column_o}),
      .moves_o    (moves),
      .state_o    (state_o)
  );

  for (genvar lane = 0; lane < Lanes; lane++) begin : gen_lane
    localparam int Value = lane * ValueBits;
    localparam int Distance = lane * DistanceBits;

    cut_lane u_lane (
        .clk_i    (clk_i),
        .moves    (moves),
        .cuts     (cuts_i),
        .point    (cut_point_i),
        .limits   (cut_limits_i),
        .fades    (cut_fades_i),
        .distances({g_i[Distance+:DistanceBits], f_i[Distance+:DistanceBits],
                    e_i[Distance+:DistanceBits], d_i[Distance+:DistanceBits],
                    c_i[Distance+:DistanceBits], b_i[Distance+:DistanceBits],
                    a_i[Distance+:DistanceBits]}),
        .colour   ({alpha_i[Value+:ValueBits], blue_i[Value+:ValueBits],
                    green_i[Value+:ValueBits], red_i[Value+:ValueBits]}),
        .faded    ({alpha_o[Value+:ValueBits], blue_o[Value+:ValueBits],
                    green_o[Value+:ValueBits], red_o[Value+:ValueBits]})
    );
  end

endmodule
