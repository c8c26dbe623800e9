// A shift register. Its output is the input of Depth moves ago.
module delay #(
    parameter int Width = 1,  // Bits of a word.
    parameter int Depth = 1   // Stages.
) (
    input  logic             clk_i,    // Clock.
    input  logic             moves,    // Every word goes on by one stage.
    input  logic [Width-1:0] in_data,  // Enters the first stage.
    output logic [Width-1:0] out_data  // The last stage.
);

  // The first stage is in the lowest bits. With no _q in its name, this stays out of waveforms.
  logic [Depth*Width-1:0] stages_d, stages;

  // The cast drops the oldest word.
  assign stages_d = (Depth * Width)'({stages, in_data});
  assign out_data = stages[(Depth-1)*Width+:Width];

  always_ff @(posedge clk_i) begin
    if (moves) stages <= stages_d;
  end

endmodule
