// The course of a pass. When the host launches it, the chip waits for the first rays' constants,
// starts the core, and is busy until the last pixel has left.
module pass_control (
    input logic clk_i,   // Clock.
    input logic rst_ni,  // Synchronous reset.

    input  logic [31:0] pixels_i,   // Pixels in the base plane.
    input  logic        launch_i,   // The host starts a pass.
    input  logic        starved_i,  // The shader lacks the next rays' constants.
    output logic        start_o,    // Starts a pass.
    output logic        busy_o,     // A pass is under way.

    input  logic pixel_leaves_i,  // A pixel is taken.
    output logic last_o           // The pixel on offer is the pass's last.
);

  logic waiting_d, waiting_q;  // Launched, and not yet started.
  logic running_d, running_q;
  logic [31:0] left_d, left_q;  // Pixels still to leave.

  assign start_o = waiting_q && !starved_i;
  assign busy_o = launch_i || waiting_q || running_q;
  assign last_o = left_q == 32'd1;

  assign waiting_d = launch_i || (waiting_q && !start_o);
  assign running_d = start_o || (running_q && !(pixel_leaves_i && last_o));
  assign left_d = start_o ? pixels_i : pixel_leaves_i ? left_q - 1'b1 : left_q;

  always_ff @(posedge clk_i) begin
    if (!rst_ni) begin
      waiting_q <= 1'b0;
      running_q <= 1'b0;
      left_q <= '0;
    end else begin
      waiting_q <= waiting_d;
      running_q <= running_d;
      left_q <= left_d;
    end
  end

endmodule
