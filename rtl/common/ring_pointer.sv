// Counts round the slots of a ring, whose depth need not be a power of two.
module ring_pointer #(
    parameter int Depth    = 2,                             // Slots.
    parameter int SlotBits = Depth > 1 ? $clog2(Depth) : 1  // Derived: do not set it.
) (
    input  logic                clk_i,   // Clock.
    input  logic                rst_ni,  // Synchronous reset, to slot 0.
    input  logic                step_i,  // Goes on to the next slot.
    output logic [SlotBits-1:0] slot_o   // The present slot.
);

  localparam logic [SlotBits-1:0] LastSlot = SlotBits'(Depth - 1);

  logic [SlotBits-1:0] slot_d, slot_q;

  assign slot_d = slot_q == LastSlot ? '0 : slot_q + 1'b1;
  assign slot_o = slot_q;

  always_ff @(posedge clk_i) begin
    if (!rst_ni) slot_q <= '0;
    else if (step_i) slot_q <= slot_d;
  end

endmodule
