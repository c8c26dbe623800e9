// A shift register: the input of Depth moves ago.
module delay #(
    parameter int Width = 1,
    parameter int Depth = 1
) (
    input  logic             clk_i,
    input  logic             moves,
    input  logic [Width-1:0] in_data,
    output logic [Width-1:0] out_data
);

  logic [Depth*Width-1:0] stages;

  assign out_data = stages[(Depth-1)*Width+:Width];
  always_ff @(posedge clk_i) if (moves) stages <= (Depth * Width)'({stages, in_data});

endmodule
