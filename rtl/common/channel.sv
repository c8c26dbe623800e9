// The queue between two units. Both handshakes come from registers: an entry is valid in the cycle
// after its push, and a slot is ready in the cycle after its pop. Two entries keep up a transfer a
// cycle. stall_i refuses entries, for tests; tie it low.
module channel #(
    parameter int Width = 1,
    parameter int Depth = 2
) (
    input  logic             clk_i,
    input  logic             rst_ni,
    input  logic             stall_i,
    input  logic             in_valid_i,
    output logic             in_ready_o,
    input  logic [Width-1:0] in_data,
    output logic             out_valid_o,
    input  logic             out_ready_i,
    output logic [Width-1:0] out_data
);

  localparam int SlotBits = Depth > 1 ? $clog2(Depth) : 1;
  localparam int CountBits = $clog2(Depth + 1);

  logic [Width-1:0] slots[Depth];
  logic [SlotBits-1:0] head_slot, tail_slot;
  logic [CountBits-1:0] count_q;
  logic push, pop;

  assign in_ready_o = count_q != CountBits'(Depth) && !stall_i;
  assign out_valid_o = count_q != '0;
  assign out_data = slots[head_slot];
  assign push = in_valid_i && in_ready_o;
  assign pop = out_valid_o && out_ready_i;

  ring_pointer #(.Depth(Depth)) head (.clk_i, .rst_ni, .step_i(pop), .slot_o(head_slot));
  ring_pointer #(.Depth(Depth)) tail (.clk_i, .rst_ni, .step_i(push), .slot_o(tail_slot));

  always_ff @(posedge clk_i) begin
    if (push) slots[tail_slot] <= in_data;
    count_q <= rst_ni ? count_q + CountBits'(push) - CountBits'(pop) : '0;
  end

`ifdef VERILATOR
  // An entry that is refused stays on offer, unchanged.
  assert property (@(posedge clk_i) disable iff (!rst_ni)
      $past(rst_ni && in_valid_i && !in_ready_o) |-> in_valid_i && $stable(in_data));
`endif

endmodule
