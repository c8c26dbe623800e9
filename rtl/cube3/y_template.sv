// The Y template, for the sequencer. Tables give each plane's span of slices, and the row of its
// first beam. The rows of the other beams are generated: each is a step from the one before, and in
// perspective that step grows from plane to plane.
//
// The tables are read in the cycle in which the sequencer leaves a plane, so that they answer as it
// enters the next. Entry 0 is for plane 1.
module y_template #(
    parameter int Side = 256,  // A volume's longest side: a power of two, at least Lanes and 8.
    localparam int PositionBits = cube3_pkg::IndexBits + cube3_chip_pkg::RowFractionBits,
    localparam int IndexBits = cube3_pkg::IndexBits
) (
    input logic clk_i,    // Clock.
    input logic start_i,  // Starts a pass.

    input logic                 write_span_i,      // Writes a plane's span.
    input logic                 write_row_low_i,   // Writes its first row's low word.
    input logic                 write_row_high_i,  // Writes its first row's high word.
    input logic [IndexBits-1:0] write_entry_i,     // The entry.
    input logic [         31:0] write_data_i,      // The word.

    input logic [PositionBits-1:0] row_step_i,    // Plane 1's rows for each slice.
    input logic [PositionBits-1:0] row_spread_i,  // What each plane adds to that.

    input  logic                 beam_done_i,      // The sequencer leaves a beam.
    input  logic                 plane_done_i,     // It leaves a plane.
    input  logic [IndexBits-1:0] y_plane_i,        // The plane being fetched, from 1.
    input  logic [IndexBits-1:0] y_beam_i,         // Its beam being fetched, from 0.
    output logic [IndexBits-1:0] y_beams_o,        // The plane's beams in the volume.
    output logic [IndexBits-1:0] y_first_slice_o,  // The slice of the first of them.
    output logic [IndexBits-1:0] y_row_o           // The beam's row.
);

  localparam int Planes = 2 * Side + cube3_pkg::SpareRays;
  localparam int AddressBits = $clog2(Planes);

  logic reads;
  logic [AddressBits-1:0] write_address, read_address;
  logic [IndexBits-1:0] end_slice;
  logic [PositionBits-1:0] first_position, position, position_d, position_q, step_d, step_q;
  logic unused_high_bits;

  assign reads = start_i || plane_done_i;
  assign write_address = AddressBits'(write_entry_i);
  assign read_address = start_i ? '0 : AddressBits'(y_plane_i);
  assign unused_high_bits = ^{write_entry_i, y_plane_i};

  ram #(
      .Width(2 * IndexBits),
      .Depth(Planes)
  ) u_spans (
      .clk_i        (clk_i),
      .write        (write_span_i),
      .write_address(write_address),
      .write_data   (write_data_i),
      .read         (reads),
      .read_address (read_address),
      .read_data    ({end_slice, y_first_slice_o})
  );

  ram #(
      .Width(32),
      .Depth(Planes)
  ) u_rows_low (
      .clk_i        (clk_i),
      .write        (write_row_low_i),
      .write_address(write_address),
      .write_data   (write_data_i),
      .read         (reads),
      .read_address (read_address),
      .read_data    (first_position[31:0])
  );

  ram #(
      .Width(PositionBits - 32),
      .Depth(Planes)
  ) u_rows_high (
      .clk_i        (clk_i),
      .write        (write_row_high_i),
      .write_address(write_address),
      .write_data   (write_data_i[PositionBits-33:0]),
      .read         (reads),
      .read_address (read_address),
      .read_data    (first_position[PositionBits-1:32])
  );

  assign y_beams_o = end_slice - y_first_slice_o;

  // A position is a row, with its fraction.
  assign position = y_beam_i == '0 ? first_position : position_q;
  assign y_row_o = position[PositionBits-1-:IndexBits];
  assign position_d = position + step_q;
  assign step_d = start_i ? row_step_i : step_q + row_spread_i;

  always_ff @(posedge clk_i) begin
    if (beam_done_i) position_q <= position_d;
    if (reads) step_q <= step_d;
  end

endmodule
