// The queue between two units. Both handshakes come from registers: an entry is valid in the cycle
// after its push, and a slot is ready in the cycle after its pop. So no path leads from one unit to
// the other, and it takes two slots to keep up a transfer in every cycle.
module channel #(
    parameter int Width = 1,  // Bits of an entry.
    parameter int Depth = 2   // Entries that it can hold.
) (
    input  logic             clk_i,        // Clock.
    input  logic             rst_ni,       // Synchronous reset, which empties the queue.
    input  logic             stall_i,      // Refuses entries, for tests. Tie it low.
    input  logic             in_valid_i,   // The sender offers an entry.
    output logic             in_ready_o,   // There is room for it.
    input  logic [Width-1:0] in_data,      // The entry on offer.
    output logic             out_valid_o,  // The queue holds an entry.
    input  logic             out_ready_i,  // The receiver takes it.
    output logic [Width-1:0] out_data      // The oldest entry.
);

  localparam int SlotBits = Depth > 1 ? $clog2(Depth) : 1;
  localparam int CountBits = $clog2(Depth + 1);

  logic [Width-1:0] slots[Depth];
  logic [SlotBits-1:0] head_slot;  // Holds the oldest entry.
  logic [SlotBits-1:0] tail_slot;  // Takes the next one.
  logic [CountBits-1:0] count_d, count_q;
  logic push, pop;

  assign in_ready_o = count_q != CountBits'(Depth) && !stall_i;
  assign out_valid_o = count_q != '0;
  assign out_data = slots[head_slot];

  assign push = in_valid_i && in_ready_o;
  assign pop = out_valid_o && out_ready_i;
  assign count_d = count_q + CountBits'(push) - CountBits'(pop);

  ring_pointer #(
      .Depth(Depth)
  ) u_head (
      .clk_i (clk_i),
      .rst_ni(rst_ni),
      .step_i(pop),
      .slot_o(head_slot)
  );

  ring_pointer #(
      .Depth(Depth)
  ) u_tail (
      .clk_i (clk_i),
      .rst_ni(rst_ni),
      .step_i(push),
      .slot_o(tail_slot)
  );

  always_ff @(posedge clk_i) begin
    if (!rst_ni) count_q <= '0;
    else count_q <= count_d;
  end

  always_ff @(posedge clk_i) begin
    if (push) slots[tail_slot] <= in_data;
  end

`ifdef VERILATOR
  // An entry that is refused stays on offer, unchanged.
  assert property (@(posedge clk_i) disable iff (!rst_ni)
      $past(rst_ni && in_valid_i && !in_ready_o) |-> in_valid_i && $stable(in_data));
`endif

endmodule
