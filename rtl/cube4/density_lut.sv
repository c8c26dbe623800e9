// The filter stage: three multipliers give the squared distance, and one table holds the square
// root and the filter together. Each lane has its own copy of the table, which the host writes
// before a pass. A beam a cycle; latency FilterLatency.
//
// A port with a value for each lane has lane 0 in its lowest bits.
module density_lut #(
    parameter int Lanes     = 1,  // Voxels in a beam.
    parameter int TableBits = 11  // Of the table's address.
) (
    input  logic                             clk_i,    // Clock.
    input  logic                             rst_ni,   // Synchronous reset.
    output logic [common_pkg::StateBits-1:0] state_o,  // What this cycle is charged to.

    input logic                              table_write_i,  // Writes an entry of every copy.
    input logic [             TableBits-1:0] table_index_i,  // Its address.
    input logic [cube4_pkg::DensityBits-1:0] table_entry_i,  // The density there.
    input logic                              floating_i,     // Address by exponent, not evenly.
    input logic [    cube4_pkg::SumBits-1:0] core_i,         // Half the thickness, squared.

    input  logic                                    in_valid_i,   // A beam is on offer.
    output logic                                    in_ready_o,   // It is taken.
    input  logic [        cube4_pkg::PlaceBits-1:0] at_i,         // Its place.
    input  logic                                    ends_pass_i,  // It is the last of the pass.
    input  logic [ Lanes*cube4_pkg::RegionBits-1:0] region_i,     // 0 outside the box.
    input  logic [Lanes*cube4_pkg::OperandBits-1:0] normal_i,     // From the triangle's plane.
    input  logic [Lanes*cube4_pkg::OperandBits-1:0] across_i,     // From the nearest edge's line.
    input  logic [Lanes*cube4_pkg::OperandBits-1:0] along_i,      // Past that edge's end.

    output logic                                    out_valid_o,  // A beam is on offer.
    input  logic                                    out_ready_i,  // The receiver takes it.
    output logic [        cube4_pkg::PlaceBits-1:0] at_o,         // Its place.
    output logic                                    ends_pass_o,  // It is the last of the pass.
    output logic [ Lanes*cube4_pkg::RegionBits-1:0] region_o,     // As it came in.
    output logic [Lanes*cube4_pkg::DensityBits-1:0] density_o     // 0 out of the filter's reach.
);

  localparam int DensityBits = cube4_pkg::DensityBits;
  localparam int OperandBits = cube4_pkg::OperandBits;
  localparam int RegionBits = cube4_pkg::RegionBits;
  localparam int SquareBits = cube4_pkg::SquareBits;
  localparam int SumBits = cube4_pkg::SumBits;
  localparam int ExponentBits = cube4_pkg::ExponentBits;
  localparam int MantissaBits = TableBits - ExponentBits;
  localparam int DroppedBits = 2 * cube4_pkg::OperandFractionBits - SquareBits;
  localparam int DenormalBits = SquareBits - (1 << ExponentBits) + 1;  // Those of exponent 0.

  // What passes through unchanged.
  typedef struct packed {
    logic [cube4_pkg::PlaceBits-1:0] at;
    logic                            ends_pass;
    logic [Lanes*RegionBits-1:0]     region;
  } tag_t;
  localparam int TagBits = cube4_pkg::PlaceBits + 1 + Lanes * RegionBits;

  function automatic logic [SumBits-1:0] square(input logic [OperandBits-1:0] operand);
    square = (SumBits'(operand) * SumBits'(operand)) >> DroppedBits;
  endfunction

  // The square root is steepest near 0, so this address gives small squares more of the table.
  // Its exponent is the place of the leading one, and its mantissa is the bits below that.
  function automatic logic [TableBits-1:0] floating_index(input logic [SquareBits-1:0] value);
    floating_index = {ExponentBits'(0), value[DenormalBits-1-:MantissaBits]};
    for (int top = DenormalBits; top < SquareBits; top++) begin
      if (value[top]) begin
        floating_index = {ExponentBits'(top - DenormalBits + 1), value[top-1-:MantissaBits]};
      end
    end
  endfunction

  tag_t tag_in, tag_out;
  logic moves;

  for (genvar lane = 0; lane < Lanes; lane++) begin : gen_lane
    // Stage 1: the three squares.
    logic [SumBits-1:0] normal_d, normal_q;
    logic [SumBits-1:0] across_d, across_q;
    logic [SumBits-1:0] along_d, along_q;

    assign normal_d = square(normal_i[lane*OperandBits+:OperandBits]);
    assign across_d = square(across_i[lane*OperandBits+:OperandBits]);
    assign along_d = square(along_i[lane*OperandBits+:OperandBits]);

    // Stage 2: their sum, counted from the surface of the core, where the table starts.
    logic [SumBits-1:0] sum_d, sum_q;

    assign sum_d = normal_q + across_q + along_q - core_i;

    // Stage 3: the table's address. A negative sum is in the core, and one of 1 or more is too far.
    logic in_core;
    logic [SquareBits-1:0] squared;
    logic [TableBits-1:0] index_d, index_q;
    logic too_far_d, too_far_q;

    assign in_core = sum_q[SumBits-1];
    assign squared = in_core ? '0 : sum_q[SquareBits-1:0];
    assign index_d = floating_i ? floating_index(squared) : squared[SquareBits-1-:TableBits];
    assign too_far_d = !in_core && sum_q[SumBits-2:SquareBits] != '0;

    // Stage 4: the table's entry, which counts if the voxel is near enough and in the box.
    logic [DensityBits-1:0] entry;
    logic no_entry_q;
    logic in_box;

    ram #(
        .Width(DensityBits),
        .Depth(1 << TableBits)
    ) u_table (
        .clk_i        (clk_i),
        .write        (table_write_i),
        .write_address(table_index_i),
        .write_data   (table_entry_i),
        .read         (moves),
        .read_address (index_q),
        .read_data    (entry)
    );

    assign in_box = region_o[lane*RegionBits+:RegionBits] != '0;
    assign density_o[lane*DensityBits+:DensityBits] = in_box && !no_entry_q ? entry : '0;

    always_ff @(posedge clk_i) begin
      if (moves) begin
        normal_q   <= normal_d;
        across_q   <= across_d;
        along_q    <= along_d;
        sum_q      <= sum_d;
        index_q    <= index_d;
        too_far_q  <= too_far_d;
        no_entry_q <= too_far_q;
      end
    end
  end

  assign tag_in.at = at_i;
  assign tag_in.ends_pass = ends_pass_i;
  assign tag_in.region = region_i;

  pipe_control #(
      .Latency(cube4_pkg::FilterLatency),
      .Width  (TagBits)
  ) u_control (
      .clk_i      (clk_i),
      .rst_ni     (rst_ni),
      .in_valid_i (in_valid_i),
      .yields_i   (1'b1),
      .in_data    (tag_in),
      .out_valid_o(out_valid_o),
      .out_ready_i(out_ready_i),
      .out_data   (tag_out),
      .moves_o    (moves),
      .state_o    (state_o)
  );

  assign in_ready_o = moves;
  assign at_o = tag_out.at;
  assign ends_pass_o = tag_out.ends_pass;
  assign region_o = tag_out.region;

endmodule
