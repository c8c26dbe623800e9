// The control of a pipeline whose registers move together: a valid bit for each stage, and the data
// that passes through unchanged. An entry that is taken in one cycle is on the output Latency
// cycles later. While the output is refused, every stage holds.
module pipe_control #(
    parameter int Latency = 1,  // Stages.
    parameter int Width   = 1   // Bits of the data that passes through.
) (
    input  logic                             clk_i,        // Clock.
    input  logic                             rst_ni,       // Synchronous reset.
    input  logic                             in_valid_i,   // An entry is on offer.
    input  logic                             yields_i,     // Low if that entry has no result.
    input  logic [                Width-1:0] in_data,      // What goes along with the entry.
    output logic                             out_valid_o,  // The last stage holds a result.
    input  logic                             out_ready_i,  // The receiver takes it.
    output logic [                Width-1:0] out_data,     // What came with that result's entry.
    output logic                             moves_o,      // Enables the stages; takes the entry.
    output logic [common_pkg::StateBits-1:0] state_o       // What this cycle is charged to.
);

  localparam int StateBits = common_pkg::StateBits;
  localparam logic [StateBits-1:0] StateIdle = StateBits'(common_pkg::StateIdle);
  localparam logic [StateBits-1:0] StateBusy = StateBits'(common_pkg::StateBusy);
  localparam logic [StateBits-1:0] StateOutput = StateBits'(common_pkg::StateOutput);

  logic [Latency-1:0] valid_d, valid_q;  // The first stage is bit 0.

  assign out_valid_o = valid_q[Latency-1];
  assign moves_o = !out_valid_o || out_ready_i;
  assign state_o = !moves_o ? StateOutput : in_valid_i ? StateBusy : StateIdle;

  // The cast drops the last stage's bit.
  assign valid_d = Latency'({valid_q, in_valid_i && yields_i});

  always_ff @(posedge clk_i) begin
    if (!rst_ni) valid_q <= '0;
    else if (moves_o) valid_q <= valid_d;
  end

  delay #(
      .Width(Width),
      .Depth(Latency)
  ) u_data (
      .clk_i   (clk_i),
      .moves   (moves_o),
      .in_data (in_data),
      .out_data(out_data)
  );

endmodule
