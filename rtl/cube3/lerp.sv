// a + (b - a) × weight, rounded down, a cycle later.
module lerp #(
    parameter int V = cube3_pkg::VoxelBits,
    parameter int W = cube_pkg::WeightBits
) (
    input  logic         clk_i,
    input  logic         moves,
    input  logic [V-1:0] a, b,
    input  logic [W-1:0] weight,
    output logic [V-1:0] between
);

  logic [V:0] rise;

  // One sum of partial products. A fall is its low bits less 2^V, which takes the weight off.
  assign rise = {1'b0, b} - {1'b0, a};
  always_ff @(posedge clk_i) begin
    if (moves) begin
      between <= V'(((V + W)'(rise[V-1:0]) * (V + W)'(weight) + {a, W'(0)}
                     - {rise[V] ? weight : W'(0), V'(0)}) >> W);
    end
  end

endmodule
