// Counts round the slots of a ring of any depth.
module ring_pointer #(
    parameter int Depth = 2,
    parameter int SlotBits = Depth > 1 ? $clog2(Depth) : 1
) (
    input  logic                clk_i,
    input  logic                rst_ni,
    input  logic                step_i,
    output logic [SlotBits-1:0] slot_o
);

  always_ff @(posedge clk_i) begin
    if (!rst_ni) slot_o <= '0;
    else if (step_i) slot_o <= slot_o == SlotBits'(Depth - 1) ? '0 : slot_o + 1'b1;
  end

endmodule
