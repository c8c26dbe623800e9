// The filter stage: three multipliers give the squared distance, and one table holds the square
// root and the filter together. Each lane has its own copy of the table, which the host writes
// before a pass. A beam a cycle; latency FilterLatency.
module density_lut #(
    parameter int Lanes = 1,
    parameter int TableBits = 11,
    parameter int C = cube4_pkg::CoordinateBits,
    parameter int R = cube4_pkg::RegionBits,
    parameter int O = cube4_pkg::OperandBits,
    parameter int V = cube4_pkg::DensityBits
) (
    input  logic                             clk_i,
    input  logic                             rst_ni,
    output logic [common_pkg::StateBits-1:0] state_o,

    input logic                 table_write_i,
    input logic [TableBits-1:0] table_index_i,
    input logic [        V-1:0] table_entry_i,
    input logic                 floating_i,     // Address by exponent and mantissa, or evenly.
    input logic [         31:0] core_i,         // Half the thickness, squared: the table's start.

    input  logic               in_valid_i,
    output logic               in_ready_o,
    input  logic [    3*C-1:0] at_i,
    input  logic               ends_pass_i,
    input  logic [Lanes*R-1:0] region_i,
    input  logic [Lanes*O-1:0] normal_i, across_i, along_i,

    output logic               out_valid_o,
    input  logic               out_ready_i,
    output logic [    3*C-1:0] at_o,
    output logic               ends_pass_o,
    output logic [Lanes*R-1:0] region_o,
    output logic [Lanes*V-1:0] density_o
);

  localparam int S = cube4_pkg::SquareBits;
  localparam int E = cube4_pkg::ExponentBits;
  localparam int Mantissa = TableBits - E;
  localparam int Dropped = 2 * cube4_pkg::OperandFractionBits - S;
  localparam int Denormal = S - (1 << E) + 1;  // Bits of the squares that have exponent 0.

  function automatic logic [31:0] square(input logic [O-1:0] operand);
    square = (32'(operand) * 32'(operand)) >> Dropped;
  endfunction

  function automatic logic [TableBits-1:0] floating_index(input logic [S-1:0] value);
    floating_index = {E'(0), value[Denormal-1-:Mantissa]};
    for (int top = Denormal; top < S; top++) begin
      if (value[top]) floating_index = {E'(top - Denormal + 1), value[top-1-:Mantissa]};
    end
  endfunction

  pipe_control #(.Latency(cube4_pkg::FilterLatency), .Width(3 * C + 1 + Lanes * R)) control (
      .clk_i, .rst_ni, .yields_i(1'b1), .in_valid_i, .out_valid_o, .out_ready_i, .state_o,
      .in_data ({at_i, ends_pass_i, region_i}),
      .out_data({at_o, ends_pass_o, region_o}),
      .moves_o (in_ready_o)
  );

  for (genvar index = 0; index < Lanes; index++) begin : lane
    logic [31:0] normal_q, across_q, along_q, sum_q;
    logic [S-1:0] squared;
    logic [TableBits-1:0] index_q;
    logic [1:0] too_far_q;
    logic [V-1:0] entry;

    assign squared = sum_q[31] ? '0 : sum_q[S-1:0];
    assign density_o[index*V+:V] = too_far_q[1] || region_o[index*R+:R] == '0 ? '0 : entry;

    ram #(.Width(V), .Depth(1 << TableBits)) densities (
        .clk_i, .write(table_write_i), .write_address(table_index_i), .write_data(table_entry_i),
        .read(in_ready_o), .read_address(index_q), .read_data(entry)
    );

    always_ff @(posedge clk_i) begin
      if (in_ready_o) begin
        normal_q <= square(normal_i[index*O+:O]);
        across_q <= square(across_i[index*O+:O]);
        along_q <= square(along_i[index*O+:O]);

        sum_q <= normal_q + across_q + along_q - core_i;

        index_q <= floating_i ? floating_index(squared) : squared[S-1-:TableBits];
        too_far_q <= {too_far_q[0], !sum_q[31] && sum_q[30:S] != '0};
      end
    end
  end

endmodule
