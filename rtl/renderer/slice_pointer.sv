// Says where the slice buffers keep a slice. Slices take the three buffers in turn. Each buffer is
// a ring of rows, in which a slice begins where the last one ended. So the first rows of a new
// slice never land on the last rows of the old one, which may still be needed.
module slice_pointer #(
    parameter int SlotBits = 8  // Of a row's place in a ring.
) (
    input  logic                clk_i,      // Clock.
    input  logic                start,      // Goes to the job's first slice.
    input  logic                step,       // Goes to the next.
    input  logic [SlotBits-1:0] rows,       // In a slice, modulo the ring's length.
    output logic [         1:0] buffer,     // The buffer that holds the slice: 0, 1 or 2.
    output logic [SlotBits-1:0] first_slot  // The place of its row 0 there.
);

  logic [1:0] buffer_d, buffer_q;
  logic [SlotBits-1:0] first_slot_d, first_slot_q;
  logic wraps;

  assign buffer = buffer_q;
  assign first_slot = first_slot_q;

  assign wraps = buffer_q == 2'd2;
  assign buffer_d = start || wraps ? '0 : buffer_q + 1'b1;
  assign first_slot_d = start ? '0 : wraps ? first_slot_q + rows : first_slot_q;

  always_ff @(posedge clk_i) begin
    if (start || step) begin
      buffer_q     <= buffer_d;
      first_slot_q <= first_slot_d;
    end
  end

endmodule
