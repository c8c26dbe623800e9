// Interpolates between two rows of values with one weight, a cycle later.
module lerp_row #(
    parameter int Count     = 1,                       // Values in a row.
    parameter int ValueBits = renderer_pkg::ValueBits  // Derived: do not set it.
) (
    input  logic                            clk_i,   // Clock.
    input  logic                            moves,   // Enables the registers.
    input  logic [     Count*ValueBits-1:0] from,    // The result at a weight of 0.
    input  logic [     Count*ValueBits-1:0] to,      // What it nears as the weight nears 1.
    input  logic [cube_pkg::WeightBits-1:0] weight,  // All fraction.
    output logic [     Count*ValueBits-1:0] between  // The results.
);

  for (genvar index = 0; index < Count; index++) begin : gen_value
    lerp u_lerp (
        .clk_i  (clk_i),
        .moves  (moves),
        .a      (from[index*ValueBits+:ValueBits]),
        .b      (to[index*ValueBits+:ValueBits]),
        .weight (weight),
        .between(between[index*ValueBits+:ValueBits])
    );
  end

endmodule
