// A memory with a write port and a registered read port. A read of the word that is being written
// gives the old word. Every table and buffer is one of these, so this is the place for a vendor's
// macro.
module ram #(
    parameter int Width       = 1,             // Bits of a word.
    parameter int Depth       = 2,             // Words.
    parameter int AddressBits = $clog2(Depth)  // Derived: do not set it.
) (
    input  logic                   clk_i,          // Clock.
    input  logic                   write,          // Writes a word at this edge.
    input  logic [AddressBits-1:0] write_address,  // Where it goes.
    input  logic [      Width-1:0] write_data,     // The word.
    input  logic                   read,           // Reads a word at this edge.
    input  logic [AddressBits-1:0] read_address,   // Where it comes from.
    output logic [      Width-1:0] read_data       // The word, held until the next read.
);

  logic [Width-1:0] words[Depth];

  always_ff @(posedge clk_i) begin
    if (write) words[write_address] <= write_data;
    if (read) read_data <= words[read_address];
  end

endmodule
