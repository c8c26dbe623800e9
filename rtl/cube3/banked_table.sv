// A table that is written a word at a time, and read Banks consecutive words at a time. Word w of
// each row is in bank w mod Banks. A read is answered in the next cycle.
module banked_table #(
    parameter int Width = 1,  // Bits of a word.
    parameter int Banks = 1,  // Words in a read: a power of two.
    parameter int Parts = 1,  // Reads in a row: a power of two.
    parameter int Rows = 2,  // Any number.
    localparam int IndexBits = cube3_pkg::IndexBits
) (
    input logic clk_i,  // Clock.

    input logic                 write,       // Writes a word.
    input logic [IndexBits-1:0] write_row,   // Its row.
    input logic [IndexBits-1:0] write_word,  // Its place in the row.
    input logic [    Width-1:0] write_data,  // The word.

    input  logic                   read,       // Enables the output's register.
    input  logic [  IndexBits-1:0] read_row,   // The row.
    input  logic [  IndexBits-1:0] read_part,  // Which Banks of its words.
    output logic [Banks*Width-1:0] read_data   // Those words, the first lowest.
);

  localparam int Depth = Rows * Parts > 1 ? Rows * Parts : 2;
  localparam int AddressBits = $clog2(Depth);

  logic [AddressBits-1:0] write_address, read_address;

  assign write_address =
      AddressBits'((32'(write_row) << $clog2(Parts)) | (32'(write_word) >> $clog2(Banks)));
  assign read_address = AddressBits'((32'(read_row) << $clog2(Parts)) | 32'(read_part));

  for (genvar bank = 0; bank < Banks; bank++) begin : gen_bank
    logic is_chosen;

    assign is_chosen = (32'(write_word) & (Banks - 1)) == bank;

    ram #(
        .Width(Width),
        .Depth(Depth)
    ) u_ram (
        .clk_i        (clk_i),
        .write        (write && is_chosen),
        .write_address(write_address),
        .write_data   (write_data),
        .read         (read),
        .read_address (read_address),
        .read_data    (read_data[bank*Width+:Width])
    );
  end

endmodule
