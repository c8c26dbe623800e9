// A delay line in a memory. Its output is the input of `last` + 1 steps ago.
//
// The memory is a ring. Each step writes one slot and reads the next, which holds the oldest word.
module line_delay #(
    parameter int Width       = 1,             // Bits of a word.
    parameter int Depth       = 2,             // The longest delay, in steps.
    parameter int AddressBits = $clog2(Depth)  // Derived: do not set it.
) (
    input  logic                   clk_i,    // Clock.
    input  logic                   restart,  // Goes back to the first slot.
    input  logic [AddressBits-1:0] last,     // The ring's last slot, which is the delay less one.
    input  logic                   step,     // Takes a word, and moves the output on.
    input  logic [      Width-1:0] in_data,  // The word that a step takes.
    output logic [      Width-1:0] out_data  // The delayed word.
);

  logic [AddressBits-1:0] slot_d, slot_q;
  logic [AddressBits-1:0] next_slot;
  logic [Width-1:0] stored;  // From the memory.
  logic [Width-1:0] latest;  // The word of the latest step.

  assign next_slot = slot_q == last ? '0 : slot_q + 1'b1;
  assign slot_d = restart ? '0 : step ? next_slot : slot_q;

  // A ring of one slot would read the word as it is written, so a register stands in for it.
  assign out_data = last == '0 ? latest : stored;

  ram #(
      .Width(Width),
      .Depth(Depth)
  ) u_ring (
      .clk_i        (clk_i),
      .write        (step),
      .write_address(slot_q),
      .write_data   (in_data),
      .read         (step),
      .read_address (next_slot),
      .read_data    (stored)
  );

  always_ff @(posedge clk_i) begin
    slot_q <= slot_d;
    if (step) latest <= in_data;
  end

endmodule
