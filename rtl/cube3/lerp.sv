// Linear interpolation: a + (b - a) × weight, rounded down, a cycle later.
module lerp #(
    localparam int VoxelBits = cube3_pkg::VoxelBits,
    localparam int WeightBits = cube_pkg::WeightBits
) (
    input  logic                  clk_i,   // Clock.
    input  logic                  moves,   // Enables the registers.
    input  logic [ VoxelBits-1:0] a,       // The value at weight 0.
    input  logic [ VoxelBits-1:0] b,       // The value at weight 1.
    input  logic [WeightBits-1:0] weight,  // A fraction below 1.
    output logic [ VoxelBits-1:0] between  // The result.
);

  localparam int SumBits = VoxelBits + WeightBits;

  logic falls;
  logic [VoxelBits-1:0] rise, between_d;
  logic [SumBits-1:0] product, correction;

  // If b is below a, `rise` comes out 2^VoxelBits too great, and the correction takes that off.
  // Written so, synthesis makes one unsigned sum of partial products.
  assign {falls, rise} = {1'b0, b} - {1'b0, a};
  assign product = SumBits'(rise) * SumBits'(weight);
  assign correction = {falls ? weight : WeightBits'(0), VoxelBits'(0)};
  assign between_d = VoxelBits'((product + {a, WeightBits'(0)} - correction) >> WeightBits);

  always_ff @(posedge clk_i) begin
    if (moves) between <= between_d;
  end

endmodule
