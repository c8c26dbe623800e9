// The queue between two clock domains. Each side's pointer is Gray-coded, and reaches the other
// through SynchronizerStages flip-flops. Hold the reset for an edge of both clocks.
module crossing #(
    parameter int Width = 1
) (
    input  logic             rst_ni,
    input  logic             in_clk_i,
    input  logic             stall_i,
    input  logic             in_valid_i,
    output logic             in_ready_o,
    input  logic [Width-1:0] in_data,
    input  logic             out_clk_i,
    output logic             out_valid_o,
    input  logic             out_ready_i,
    output logic [Width-1:0] out_data
);

  localparam int A = $clog2(cube3_pkg::CrossingDepth);
  localparam int P = A + 1;  // A pointer counts twice round, to tell full from empty.
  localparam int Chain = cube3_pkg::SynchronizerStages * P;

  function automatic logic [P-1:0] gray(input logic [P-1:0] count);
    gray = count ^ (count >> 1);
  endfunction

  logic [Width-1:0] slots[cube3_pkg::CrossingDepth];
  logic [P-1:0] pushed_q, pushed_gray_q, popped_q, popped_gray_q;
  logic [Chain-1:0] pushed_seen_q, popped_seen_q;
  logic push, pop;

  assign in_ready_o = !stall_i && (pushed_gray_q ^ popped_seen_q[Chain-1-:P]) != P'(3 << (P - 2));
  assign out_valid_o = popped_gray_q != pushed_seen_q[Chain-1-:P];
  assign out_data = slots[popped_q[A-1:0]];
  assign push = in_valid_i && in_ready_o;
  assign pop = out_valid_o && out_ready_i;

  always_ff @(posedge in_clk_i) begin
    if (push) begin
      slots[pushed_q[A-1:0]] <= in_data;
      pushed_q <= pushed_q + 1'b1;
      pushed_gray_q <= gray(pushed_q + 1'b1);
    end
    popped_seen_q <= Chain'({popped_seen_q, popped_gray_q});
    if (!rst_ni) {pushed_q, pushed_gray_q, popped_seen_q} <= '0;
  end

  always_ff @(posedge out_clk_i) begin
    if (pop) begin
      popped_q <= popped_q + 1'b1;
      popped_gray_q <= gray(popped_q + 1'b1);
    end
    pushed_seen_q <= Chain'({pushed_seen_q, pushed_gray_q});
    if (!rst_ni) {popped_q, popped_gray_q, pushed_seen_q} <= '0;
  end

`ifdef VERILATOR
  // An entry that is refused stays on offer, and the queue never holds more than it can.
  assert property (@(posedge in_clk_i) disable iff (!rst_ni)
      $past(rst_ni && in_valid_i && !in_ready_o) |-> in_valid_i && $stable(in_data));
  assert property (@(posedge in_clk_i) disable iff (!rst_ni)
      P'(pushed_q - popped_q) <= P'(cube3_pkg::CrossingDepth));
`endif

endmodule
