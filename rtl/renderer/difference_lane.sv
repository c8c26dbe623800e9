// One component of a sample's gradient, halved, two cycles after the densities on either side.
module difference_lane (
    input  logic               clk_i,     // Clock.
    input  logic               moves,     // Enables the registers.
    input  logic               shown,     // If low, the component is 0.
    input  logic        [15:0] plus,      // The density a voxel further on,
    input  logic        [15:0] minus,     // and a voxel back.
    input  logic signed [15:0] scale,     // Q15: a half, over the voxels' spacing on this axis.
    output logic signed [15:0] component  // In codes for each finest spacing.
);

  logic signed [15:0] difference_d, difference_q;
  logic signed [15:0] component_d, component_q;

  // Halving first keeps the difference in 16 bits.
  assign difference_d = shown ? (plus >> 1) - (minus >> 1) : '0;
  // The product is rounded to the nearest.
  assign component_d = 16'((32'(difference_q) * 32'(scale) + 32'sd16384) >>> 15);
  assign component = component_q;

  always_ff @(posedge clk_i) begin
    if (moves) begin
      difference_q <= difference_d;
      component_q  <= component_d;
    end
  end

endmodule
