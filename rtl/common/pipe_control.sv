// The valid bits of a pipeline whose registers move together, and the data that only rides along.
// An entry taken in one cycle is on the output Latency cycles later. All hold while it is refused.
module pipe_control #(
    parameter int Latency = 1,
    parameter int Width   = 1
) (
    input  logic                             clk_i,
    input  logic                             rst_ni,
    input  logic                             in_valid_i,
    input  logic                             yields_i,     // Low if the entry has no result.
    input  logic [                Width-1:0] in_data,
    output logic                             out_valid_o,
    input  logic                             out_ready_i,
    output logic [                Width-1:0] out_data,
    output logic                             moves_o,
    output logic [common_pkg::StateBits-1:0] state_o
);

  logic [Latency-1:0] valid_q;

  assign out_valid_o = valid_q[Latency-1];
  assign moves_o = !out_valid_o || out_ready_i;
  assign state_o = !moves_o ? common_pkg::StateOutput[common_pkg::StateBits-1:0]
      : in_valid_i ? common_pkg::StateBusy[common_pkg::StateBits-1:0]
      : common_pkg::StateIdle[common_pkg::StateBits-1:0];

  always_ff @(posedge clk_i) begin
    if (!rst_ni) valid_q <= '0;
    else if (moves_o) valid_q <= Latency'({valid_q, in_valid_i && yields_i});
  end

  delay #(.Width(Width), .Depth(Latency)) riders (.clk_i, .moves(moves_o), .in_data, .out_data);

endmodule
