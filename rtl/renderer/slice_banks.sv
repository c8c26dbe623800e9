// The memory of one slice. It takes a partial beam a cycle, and gives a block of four rows a cycle,
// each a partial beam with two more voxels on either side. A word is a partial beam. Rows and
// partial beams are both interleaved over the banks, so all of a block's words lie in different
// banks.
module slice_banks #(
    parameter int Lanes     = 4,                        // Voxels in a partial beam.
    parameter int SlotBits  = 8,                        // Of a row's place; 3 or more.
    parameter int Columns   = 256,                      // Voxels in the longest row.
    parameter int IndexBits = renderer_pkg::IndexBits,  // Derived: do not set it.
    parameter int ValueBits = renderer_pkg::ValueBits   // Derived: do not set it.
) (
    input  logic                             clk_i,         // Clock.
    input  logic                             write,         // Writes a partial beam.
    input  logic [             SlotBits-1:0] write_slot,    // Its row's place,
    input  logic [            IndexBits-1:0] write_part,    // its number in that row,
    input  logic [      Lanes*ValueBits-1:0] write_voxels,  // and its voxels.
    input  logic                             read,          // Reads a block.
    input  logic [                      3:0] read_rows,     // Those of its rows that are wanted.
    input  logic [             SlotBits-1:0] read_slot,     // The place of its first row.
    input  logic [            IndexBits-1:0] read_part,     // The partial beam in its middle.
    output logic [4*(Lanes+4)*ValueBits-1:0] block          // By rows; held until the next read.
);

  localparam int WordBits = Lanes * ValueBits;
  localparam int BlockRowBits = (Lanes + 4) * ValueBits;
  // The partial beams that the two further voxels on one side come from.
  localparam int Reach = Lanes == 1 ? 2 : 1;
  localparam int PartBanks = 4 * Reach;
  localparam int PartBankBits = $clog2(PartBanks);
  localparam int WordsARow = (Columns + PartBanks * Lanes - 1) / (PartBanks * Lanes);
  localparam int Depth = WordsARow << (SlotBits - 2);
  localparam int AddressBits = $clog2(Depth);

  // Where a partial beam lies in its bank.
  function automatic logic [AddressBits-1:0] address_of(input logic [SlotBits-1:0] slot,
                                                        input logic [IndexBits-1:0] part);
    address_of = AddressBits'({part >> PartBankBits, slot} >> 2);
  endfunction

  // Beyond the ends of a row the banks give nonsense, which the slice buffer replaces.
  logic [IndexBits-1:0] first_part;
  assign first_part = read_part - IndexBits'(Reach);

  // The banks that hold the block's first row and its first partial beam.
  logic [1:0] first_row_bank_q;
  logic [PartBankBits-1:0] first_part_bank_q;

  always_ff @(posedge clk_i) begin
    if (read) begin
      first_row_bank_q  <= read_slot[1:0];
      first_part_bank_q <= first_part[PartBankBits-1:0];
    end
  end

  wire [BlockRowBits-1:0] bank_rows[4];

  for (genvar row = 0; row < 4; row++) begin : gen_row_bank
    wire [WordBits-1:0] words[PartBanks];
    logic [(2*Reach+1)*WordBits-1:0] in_order;
    logic [1:0] rows_on;  // From the block's first row to the one that is in these banks.

    assign rows_on = 2'(row) - read_slot[1:0];

    for (genvar bank = 0; bank < PartBanks; bank++) begin : gen_part_bank
      logic [PartBankBits-1:0] parts_on;  // Likewise, from its first partial beam.
      logic written, wanted;

      assign parts_on = PartBankBits'(bank) - first_part[PartBankBits-1:0];
      assign written = write && write_slot[1:0] == 2'(row)
          && write_part[PartBankBits-1:0] == PartBankBits'(bank);
      assign wanted = read_rows[rows_on] && parts_on <= PartBankBits'(2 * Reach);

      ram #(
          .Width(WordBits),
          .Depth(Depth)
      ) u_ram (
          .clk_i        (clk_i),
          .write        (written),
          .write_address(address_of(write_slot, write_part)),
          .write_data   (write_voxels),
          .read         (read && wanted),
          .read_address (address_of(read_slot + SlotBits'(rows_on),
                                    first_part + IndexBits'(parts_on))),
          .read_data    (words[bank])
      );
    end

    for (genvar part = 0; part <= 2 * Reach; part++) begin : gen_part
      logic [PartBankBits-1:0] bank;
      assign bank = first_part_bank_q + PartBankBits'(part);
      assign in_order[part*WordBits+:WordBits] = words[bank];
    end

    // Of the partial beams on either side, only the nearest two voxels are kept.
    assign bank_rows[row] = BlockRowBits'(in_order >> (Reach * Lanes - 2) * ValueBits);
  end

  for (genvar row = 0; row < 4; row++) begin : gen_row
    logic [1:0] bank;
    assign bank = first_row_bank_q + 2'(row);
    assign block[row*BlockRowBits+:BlockRowBits] = bank_rows[bank];
  end

endmodule
