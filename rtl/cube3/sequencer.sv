// The sequencer walks the Y template. For each projection ray plane it asks for the beams that lie
// in the volume, front to back, in parts of up to lanes_i voxels. It makes one request a cycle. A
// plane that misses the volume takes a cycle and no request.
module sequencer #(
    localparam int StateBits = common_pkg::StateBits,
    localparam int IndexBits = cube3_pkg::IndexBits
) (
    input  logic                 clk_i,    // Clock.
    input  logic                 rst_ni,   // Synchronous reset.
    output logic [StateBits-1:0] state_o,  // What this cycle is charged to.

    input logic                 start_i,      // Starts a pass.
    input logic [IndexBits-1:0] lanes_i,      // Pipelines.
    input logic [IndexBits-1:0] columns_i,    // Voxels in a beam.
    input logic [IndexBits-1:0] scanlines_i,  // Scanlines, and so the last plane.

    // The Y template answers within the cycle.
    output logic [IndexBits-1:0] y_plane_o,        // The plane being fetched, from 1.
    output logic [IndexBits-1:0] y_beam_o,         // Its beam being fetched, from 0.
    input  logic [IndexBits-1:0] y_beams_i,        // The plane's beams in the volume.
    input  logic [IndexBits-1:0] y_first_slice_i,  // The slice of the first of them.
    input  logic [IndexBits-1:0] y_row_i,          // The beam's row.

    output logic                 out_valid_o,  // A result is on offer.
    input  logic                 out_ready_i,  // It is taken.
    output logic [IndexBits-1:0] plane_o,      // The partial beam's plane.
    output logic [IndexBits-1:0] slice_o,      // The partial beam's slice.
    output logic [IndexBits-1:0] row_o,        // Its row.
    output logic [IndexBits-1:0] column_o,     // Its first column.
    output logic [IndexBits-1:0] count_o,      // Its voxels.
    output logic                 ends_plane_o  // It is the last of its plane.
);

  localparam logic [StateBits-1:0] StateIdle = StateBits'(common_pkg::StateIdle);
  localparam logic [StateBits-1:0] StateBusy = StateBits'(common_pkg::StateBusy);
  localparam logic [StateBits-1:0] StateOutput = StateBits'(common_pkg::StateOutput);

  logic running_d, running_q;
  logic [IndexBits-1:0] plane_d, plane_q, beam_d, beam_q, column_d, column_q;
  logic [IndexBits-1:0] columns_left;
  logic ends_beam, sends, skips;

  assign y_plane_o = plane_q;
  assign y_beam_o = beam_q;

  assign columns_left = columns_i - column_q;
  assign ends_beam = columns_left <= lanes_i;
  assign plane_o = plane_q;
  assign slice_o = y_first_slice_i + beam_q;
  assign row_o = y_row_i;
  assign column_o = column_q;
  assign count_o = ends_beam ? columns_left : lanes_i;
  assign ends_plane_o = ends_beam && beam_q + 1'b1 == y_beams_i;

  assign skips = running_q && y_beams_i == '0;
  assign out_valid_o = running_q && !skips;
  assign sends = out_valid_o && out_ready_i;
  assign state_o = !running_q ? StateIdle : sends || skips ? StateBusy : StateOutput;

  always_comb begin
    running_d = running_q;
    plane_d = plane_q;
    beam_d = beam_q;
    column_d = column_q;

    // On to the next part of the beam, or the next beam.
    if (sends) column_d = ends_beam ? '0 : column_q + lanes_i;
    if (sends && ends_beam) beam_d = ends_plane_o ? '0 : beam_q + 1'b1;

    // On to the next plane, if there is one.
    if (skips || (sends && ends_plane_o)) begin
      plane_d = plane_q + 1'b1;
      running_d = plane_q != scanlines_i;
    end

    // Plane 0 is always empty, so a pass starts with plane 1.
    if (start_i) begin
      running_d = 1'b1;
      plane_d = IndexBits'(1);
      beam_d = '0;
      column_d = '0;
    end
  end

  always_ff @(posedge clk_i) begin
    if (!rst_ni) running_q <= 1'b0;
    else running_q <= running_d;
    plane_q <= plane_d;
    beam_q <= beam_d;
    column_q <= column_d;
  end

endmodule
