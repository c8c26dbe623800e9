// Which lanes hold a slice of a span, when lane 0 holds first_slice. There is no register.
module span_mask #(
    parameter int Lanes = 8,  // Any number.
    localparam int IndexBits = cube3_pkg::IndexBits
) (
    input  logic [2*IndexBits-1:0] span,         // Its first slice, and above that its last plus 1.
    input  logic [  IndexBits-1:0] first_slice,  // The slice in lane 0.
    output logic [      Lanes-1:0] mask          // A bit for each lane.
);

  logic [IndexBits-1:0] span_first, span_end;
  logic [Lanes-1:0] from_first, from_end;  // The lanes at or behind each of the two.

  assign {span_end, span_first} = span;
  assign from_first = {Lanes{1'b1}} << (span_first > first_slice ? span_first - first_slice : '0);
  assign from_end = {Lanes{1'b1}} << (span_end > first_slice ? span_end - first_slice : '0);
  assign mask = from_first & ~from_end;

endmodule
