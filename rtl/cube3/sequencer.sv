// The sequencer walks the Y template. For each projection ray plane it asks for the beams that lie
// in the volume, front to back, in parts of up to lanes_i voxels. One request a cycle; a plane that
// misses the volume takes a cycle and no request.
module sequencer #(
    parameter int I = cube3_pkg::IndexBits
) (
    input  logic                             clk_i,
    input  logic                             rst_ni,
    output logic [common_pkg::StateBits-1:0] state_o,

    input logic         start_i,
    input logic [I-1:0] lanes_i, columns_i, scanlines_i,

    // The Y template, for beam y_beam_o of plane y_plane_o.
    output logic [I-1:0] y_plane_o, y_beam_o,
    input  logic [I-1:0] y_beams_i, y_first_slice_i, y_row_i,

    output logic         out_valid_o,
    input  logic         out_ready_i,
    output logic [I-1:0] plane_o, slice_o, row_o, column_o, count_o,
    output logic         ends_plane_o
);

  localparam int B = common_pkg::StateBits;

  logic running_q, ends_beam, sends, skips;
  logic [I-1:0] left;

  assign plane_o = y_plane_o;
  assign slice_o = y_first_slice_i + y_beam_o;
  assign row_o = y_row_i;
  assign left = columns_i - column_o;
  assign ends_beam = left <= lanes_i;
  assign count_o = ends_beam ? left : lanes_i;
  assign ends_plane_o = ends_beam && y_beam_o + 1'b1 == y_beams_i;

  assign skips = running_q && y_beams_i == '0;
  assign out_valid_o = running_q && !skips;
  assign sends = out_valid_o && out_ready_i;
  assign state_o = !running_q ? common_pkg::StateIdle[B-1:0]
      : sends || skips ? common_pkg::StateBusy[B-1:0] : common_pkg::StateOutput[B-1:0];

  always_ff @(posedge clk_i) begin
    if (sends) column_o <= ends_beam ? '0 : column_o + lanes_i;
    if (sends && ends_beam) y_beam_o <= ends_plane_o ? '0 : y_beam_o + 1'b1;
    if (skips || (sends && ends_plane_o)) begin
      y_plane_o <= y_plane_o + 1'b1;
      running_q <= y_plane_o != scanlines_i;
    end
    if (start_i) {running_q, y_plane_o, y_beam_o, column_o} <= {1'b1, I'(1), I'(0), I'(0)};
    if (!rst_ni) running_q <= 1'b0;
  end

endmodule
