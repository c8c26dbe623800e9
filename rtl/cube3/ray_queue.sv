// In perspective each ray has constants of its own. They arrive on a stream, in the order of the
// pixels, and wait here for the shader.
//
// The shader cannot wait for them once it has a partial ray on its input. So starved_o holds the
// channel before the shader unless there are constants for every entry that the channel can hold.
// It never does if the stream brings a ray whenever there is room.
module ray_queue #(
    parameter int Width = 1,  // Bits of a ray's constants.
    parameter int ChannelDepth = 2  // Of the core's channel to the shader.
) (
    input logic clk_i,   // Clock.
    input logic rst_ni,  // Synchronous reset.

    input  logic        launch_i,   // The host starts a pass in perspective.
    input  logic [31:0] pixels_i,   // Pixels in the base plane.
    output logic        starved_o,  // The shader lacks the next rays' constants.

    input  logic             in_valid_i,  // A ray's constants are on offer.
    output logic             in_ready_o,  // The frame buffer takes it.
    input  logic [Width-1:0] in_data,     // The constants.

    input  logic             pop_i,    // The shader is done with the oldest.
    output logic [Width-1:0] out_data  // The oldest.
);

  localparam int Depth = ChannelDepth + 1;
  localparam int CountBits = $clog2(Depth + 1);

  logic [31:0] due_d, due_q;  // Rays of this pass that have not arrived.
  logic [CountBits-1:0] count_d, count_q;
  logic has_room, has_ray, push;

  assign in_ready_o = has_room && due_q != '0;
  assign push = in_valid_i && in_ready_o;
  assign starved_o = due_q != '0 && count_q < CountBits'(ChannelDepth);

  assign due_d = launch_i ? pixels_i : push ? due_q - 1'b1 : due_q;
  assign count_d = count_q + CountBits'(push) - CountBits'(pop_i);

  always_ff @(posedge clk_i) begin
    if (!rst_ni) begin
      due_q <= '0;
      count_q <= '0;
    end else begin
      due_q <= due_d;
      count_q <= count_d;
    end
  end

  channel #(
      .Width(Width),
      .Depth(Depth)
  ) u_queue (
      .clk_i      (clk_i),
      .rst_ni     (rst_ni),
      .stall_i    (1'b0),
      .in_valid_i (push),
      .in_ready_o (has_room),
      .in_data    (in_data),
      .out_valid_o(has_ray),
      .out_ready_i(pop_i),
      .out_data   (out_data)
  );

`ifdef VERILATOR
  assert property (@(posedge clk_i) disable iff (!rst_ni) pop_i |-> has_ray);
`endif

endmodule
