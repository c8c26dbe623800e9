// The queue between two clock domains. Each side's pointer is Gray-coded, and reaches the other
// through SynchronizerStages flip-flops. Hold the reset for an edge of both clocks.
module crossing #(
    parameter int Width = 1,  // Bits of an entry.
    parameter int Depth = cube3_pkg::CrossingDepth  // Entries: a power of two from 2.
) (
    input logic rst_ni,  // Synchronous reset.

    input  logic             in_clk_i,    // The sender's clock.
    input  logic             stall_i,     // Refuses entries, for tests. Tie it low.
    input  logic             in_valid_i,  // An entry is on offer.
    output logic             in_ready_o,  // It is taken.
    input  logic [Width-1:0] in_data,     // The entry.

    input  logic             out_clk_i,    // The receiver's clock.
    output logic             out_valid_o,  // The queue is not empty.
    input  logic             out_ready_i,  // The oldest entry is taken.
    output logic [Width-1:0] out_data      // The oldest entry.
);

  localparam int SlotBits = $clog2(Depth);
  localparam int PointerBits = SlotBits + 1;  // It counts twice round, to tell full from empty.
  localparam int ChainBits = cube3_pkg::SynchronizerStages * PointerBits;

  // Gray codes that are Depth apart differ in just their two highest bits.
  localparam logic [PointerBits-1:0] OneLap = PointerBits'(3 << (PointerBits - 2));

  function automatic logic [PointerBits-1:0] gray(input logic [PointerBits-1:0] count);
    gray = count ^ (count >> 1);
  endfunction

  logic [Width-1:0] slots[Depth];
  logic [PointerBits-1:0] pushed_d, pushed_q, pushed_gray_q, pushed_seen;
  logic [PointerBits-1:0] popped_d, popped_q, popped_gray_q, popped_seen;
  logic [ChainBits-1:0] pushed_seen_d, pushed_seen_q, popped_seen_d, popped_seen_q;
  logic push, pop;

  // The sender's side.
  assign {popped_seen, popped_seen_d} = {popped_seen_q, popped_gray_q};
  assign in_ready_o = !stall_i && (pushed_gray_q ^ popped_seen) != OneLap;
  assign push = in_valid_i && in_ready_o;
  assign pushed_d = pushed_q + 1'b1;

  always_ff @(posedge in_clk_i) begin
    if (push) slots[pushed_q[SlotBits-1:0]] <= in_data;
    if (!rst_ni) begin
      pushed_q <= '0;
      pushed_gray_q <= '0;
      popped_seen_q <= '0;
    end else begin
      if (push) pushed_q <= pushed_d;
      if (push) pushed_gray_q <= gray(pushed_d);
      popped_seen_q <= popped_seen_d;
    end
  end

  // The receiver's side.
  assign {pushed_seen, pushed_seen_d} = {pushed_seen_q, pushed_gray_q};
  assign out_valid_o = popped_gray_q != pushed_seen;
  assign out_data = slots[popped_q[SlotBits-1:0]];
  assign pop = out_valid_o && out_ready_i;
  assign popped_d = popped_q + 1'b1;

  always_ff @(posedge out_clk_i) begin
    if (!rst_ni) begin
      popped_q <= '0;
      popped_gray_q <= '0;
      pushed_seen_q <= '0;
    end else begin
      if (pop) popped_q <= popped_d;
      if (pop) popped_gray_q <= gray(popped_d);
      pushed_seen_q <= pushed_seen_d;
    end
  end

`ifdef VERILATOR
  // An entry that is refused stays on offer, and the queue never holds more than it can.
  assert property (@(posedge in_clk_i) disable iff (!rst_ni)
      $past(rst_ni && in_valid_i && !in_ready_o) |-> in_valid_i && $stable(in_data));
  assert property (@(posedge in_clk_i) disable iff (!rst_ni)
      PointerBits'(pushed_q - popped_q) <= PointerBits'(Depth));
`endif

endmodule
