// The chip's AXI4-Lite subordinate. It takes a write and a read in every cycle. Each of the five
// channels ends in a queue, so no output depends on an input within the cycle.
//
// A write that is offered in one cycle is checked in the next, and is on the write bus in the one
// after that, while its response is on offer. It gets SLVERR, and changes nothing, if a pass is
// under way, if it is not a whole word, or if there is nothing to write at its address. Tables
// cannot be read.
module host_port #(
    parameter int Lanes = 8,  // Pipelines: a power of two from 2.
    parameter int Side = 256,  // A volume's longest side: a power of two, at least Lanes and 8.
    parameter int Arbiter = 0,  // With 0, a mapping other than the skewed one is refused.
    parameter int WordIndexBits = 18,  // Of a word's index in its region.
    parameter int GradientLevels = 16,  // Of the classification: 16, or 1 to ignore the gradient.
    localparam int AxiAddressBits = cube3_chip_pkg::RegionBits + WordIndexBits + 2,
    localparam int Regions = cube3_chip_pkg::Regions
) (
    input logic clk_i,   // Clock.
    input logic rst_ni,  // Synchronous reset.

    input  logic                      axi_awvalid_i,  // A write's address is on offer.
    output logic                      axi_awready_o,  // It is taken.
    input  logic [AxiAddressBits-1:0] axi_awaddr_i,   // The address, in bytes.
    input  logic                      axi_wvalid_i,   // A write's data is on offer.
    output logic                      axi_wready_o,   // It is taken.
    input  logic [              31:0] axi_wdata_i,    // The data.
    input  logic [               3:0] axi_wstrb_i,    // Its bytes, which must be all four.
    output logic                      axi_bvalid_o,   // A write's response is on offer.
    input  logic                      axi_bready_i,   // It is taken.
    output logic [               1:0] axi_bresp_o,    // OKAY or SLVERR.
    input  logic                      axi_arvalid_i,  // A read's address is on offer.
    output logic                      axi_arready_o,  // It is taken.
    input  logic [AxiAddressBits-1:0] axi_araddr_i,   // The address, in bytes.
    output logic                      axi_rvalid_o,   // A read's data is on offer.
    input  logic                      axi_rready_i,   // It is taken.
    output logic [              31:0] axi_rdata_o,    // The data.
    output logic [               1:0] axi_rresp_o,    // OKAY or SLVERR.

    input  logic                     busy_i,         // A pass is under way.
    output logic [      Regions-1:0] write_o,        // The write bus: a bit for each region.
    output logic [WordIndexBits-1:0] write_index_o,  // The word's index in its region.
    output logic [             31:0] write_data_o,   // The word.
    output logic [WordIndexBits-1:0] read_index_o,   // The register being read.
    input  logic [             31:0] read_data_i     // Its value, within the cycle.
);

  localparam int RegionBits = cube3_chip_pkg::RegionBits;
  localparam int Depth = cube3_chip_pkg::HostQueueDepth;
  localparam logic [1:0] Okay = 2'(cube3_chip_pkg::ResponseOkay);
  localparam logic [1:0] Error = 2'(cube3_chip_pkg::ResponseError);
  localparam int Rays = 2 * Side + cube3_pkg::SpareRays;
  localparam int ShearColumns =
      Lanes < cube3_chip_pkg::ShearColumns ? Lanes : cube3_chip_pkg::ShearColumns;

  typedef struct packed {
    logic [RegionBits-1:0] region;
    logic [WordIndexBits-1:0] index;
    logic [1:0] byte_offset;
  } address_t;

  // Writes. One goes ahead when it has its address, its data, and room for its response.
  address_t write_address;
  logic has_address, has_data, has_room, writes, exists, is_allowed, accepted;
  logic [3:0] strobes;
  logic [31:0] data, region, index, row, word;

  channel #(
      .Width(AxiAddressBits),
      .Depth(Depth)
  ) u_aw (
      .clk_i      (clk_i),
      .rst_ni     (rst_ni),
      .stall_i    (1'b0),
      .in_valid_i (axi_awvalid_i),
      .in_ready_o (axi_awready_o),
      .in_data    (axi_awaddr_i),
      .out_valid_o(has_address),
      .out_ready_i(writes),
      .out_data   (write_address)
  );

  channel #(
      .Width(4 + 32),
      .Depth(Depth)
  ) u_w (
      .clk_i      (clk_i),
      .rst_ni     (rst_ni),
      .stall_i    (1'b0),
      .in_valid_i (axi_wvalid_i),
      .in_ready_o (axi_wready_o),
      .in_data    ({axi_wstrb_i, axi_wdata_i}),
      .out_valid_o(has_data),
      .out_ready_i(writes),
      .out_data   ({strobes, data})
  );

  assign region = 32'(write_address.region);
  assign index = 32'(write_address.index);
  assign row = index >> $clog2(Side);
  assign word = index & (Side - 1);

  always_comb begin
    case (region)
      cube3_chip_pkg::RegionRegisters:
      exists = index < cube3_chip_pkg::Registers
          && index != cube3_chip_pkg::RegisterLanes && index != cube3_chip_pkg::RegisterSide;
      cube3_chip_pkg::RegionClasses:
      exists = index < GradientLevels << cube_pkg::DensityIndexBits;
      cube3_chip_pkg::RegionHighlight: exists = index < 1 << cube_pkg::HighlightIndexBits;
      cube3_chip_pkg::RegionRoots: exists = index < 1 << cube_pkg::RootIndexBits;
      cube3_chip_pkg::RegionPlaneSpans: exists = index < Rays;
      cube3_chip_pkg::RegionPlaneRowsLow: exists = index < Rays;
      cube3_chip_pkg::RegionPlaneRowsHigh: exists = index < Rays;
      cube3_chip_pkg::RegionRaySpans: exists = index < Rays;
      cube3_chip_pkg::RegionVisibleX: exists = index < Rays;
      cube3_chip_pkg::RegionVisibleY: exists = index < Rays;
      cube3_chip_pkg::RegionSliceScales: exists = index < Side;
      cube3_chip_pkg::RegionWeightsX: exists = row < Rays && word < Side / 2;
      cube3_chip_pkg::RegionWeightsY: exists = row < Rays && word < Side / 2;
      cube3_chip_pkg::RegionShear: exists = row < Side && word < Side / ShearColumns;
      default: exists = 1'b0;
    endcase
  end

  // Without the arbiter, the only mapping is the skewed one.
  assign is_allowed = Arbiter != 0 || region != cube3_chip_pkg::RegionRegisters
      || index != cube3_chip_pkg::RegisterMapping || data == cube3_pkg::MappingSkewed;
  assign accepted =
      exists && is_allowed && !busy_i && strobes == 4'hf && write_address.byte_offset == '0;
  assign writes = has_address && has_data && has_room;

  channel #(
      .Width(2),
      .Depth(Depth)
  ) u_b (
      .clk_i      (clk_i),
      .rst_ni     (rst_ni),
      .stall_i    (1'b0),
      .in_valid_i (writes),
      .in_ready_o (has_room),
      .in_data    (accepted ? Okay : Error),
      .out_valid_o(axi_bvalid_o),
      .out_ready_i(axi_bready_i),
      .out_data   (axi_bresp_o)
  );

  // The write bus goes to every lane, so it comes from registers.
  logic [Regions-1:0] write_d, write_q;
  logic [WordIndexBits-1:0] index_q;
  logic [31:0] data_q;

  assign write_d = writes && accepted ? Regions'(1) << write_address.region : '0;

  always_ff @(posedge clk_i) begin
    if (!rst_ni) write_q <= '0;
    else write_q <= write_d;
    if (writes) begin
      index_q <= write_address.index;
      data_q <= data;
    end
  end

  assign write_o = write_q;
  assign write_index_o = index_q;
  assign write_data_o = data_q;

  // Reads.
  address_t read_address;
  logic has_read, has_read_room, is_register;

  channel #(
      .Width(AxiAddressBits),
      .Depth(Depth)
  ) u_ar (
      .clk_i      (clk_i),
      .rst_ni     (rst_ni),
      .stall_i    (1'b0),
      .in_valid_i (axi_arvalid_i),
      .in_ready_o (axi_arready_o),
      .in_data    (axi_araddr_i),
      .out_valid_o(has_read),
      .out_ready_i(has_read_room),
      .out_data   (read_address)
  );

  assign read_index_o = read_address.index;
  assign is_register = 32'(read_address.region) == cube3_chip_pkg::RegionRegisters
      && 32'(read_address.index) < cube3_chip_pkg::Registers && read_address.byte_offset == '0;

  channel #(
      .Width(2 + 32),
      .Depth(Depth)
  ) u_r (
      .clk_i      (clk_i),
      .rst_ni     (rst_ni),
      .stall_i    (1'b0),
      .in_valid_i (has_read && has_read_room),
      .in_ready_o (has_read_room),
      .in_data    (is_register ? {Okay, read_data_i} : {Error, 32'd0}),
      .out_valid_o(axi_rvalid_o),
      .out_ready_i(axi_rready_i),
      .out_data   ({axi_rresp_o, axi_rdata_o})
  );

endmodule
