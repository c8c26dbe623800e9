// A memory with a write port and a registered read port. A read of the word being written gives
// the old one.
module ram #(
    parameter int Width = 1,
    parameter int Depth = 2,
    parameter int A = $clog2(Depth)
) (
    input  logic             clk_i,
    input  logic             write,
    input  logic [    A-1:0] write_address,
    input  logic [Width-1:0] write_data,
    input  logic             read,
    input  logic [    A-1:0] read_address,
    output logic [Width-1:0] read_data
);

  logic [Width-1:0] words[Depth];

  always_ff @(posedge clk_i) begin
    if (write) words[write_address] <= write_data;
    if (read) read_data <= words[read_address];
  end

endmodule
