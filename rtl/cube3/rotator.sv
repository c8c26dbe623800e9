// A barrel shifter across the lanes: lane i of the output is lane (i + amount) mod Lanes of the
// input. It has log2(Lanes) rows of two-way multiplexers, and no register.
module rotator #(
    parameter int Lanes = 8,  // A power of two from 2.
    parameter int Width = 1,  // Bits in a lane.
    localparam int LaneBits = $clog2(Lanes)
) (
    input  logic [   LaneBits-1:0] amount,   // The input lane that comes to lane 0.
    input  logic [Lanes*Width-1:0] in_data,  // Lane 0 is in the lowest bits.
    output logic [Lanes*Width-1:0] out_data  // The same lanes, rotated.
);

  for (genvar step = 0; step < LaneBits; step++) begin : gen_step
    localparam int Distance = Width << step;

    logic [Lanes*Width-1:0] source, moved;

    if (step == 0) begin : gen_from_input
      assign source = in_data;
    end else begin : gen_from_step
      assign source = gen_step[step-1].moved;
    end
    assign moved = amount[step] ? {source[Distance-1:0], source[Lanes*Width-1:Distance]} : source;
  end

  assign out_data = gen_step[LaneBits-1].moved;

endmodule
