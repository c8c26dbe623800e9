// A delay line in a memory: the input of `length` steps ago, for a length of 1 to Depth.
module line_delay #(
    parameter int Width = 1,
    parameter int Depth = 2,
    parameter int A = $clog2(Depth)
) (
    input  logic             clk_i,
    input  logic             restart,
    input  logic [    A-1:0] last,     // The length less one.
    input  logic             step,
    input  logic [Width-1:0] in_data,
    output logic [Width-1:0] out_data
);

  logic [A-1:0] slot_q, next;
  logic [Width-1:0] latest, stored;

  assign next = slot_q == last ? '0 : slot_q + 1'b1;
  assign out_data = last == '0 ? latest : stored;

  ram #(.Width(Width), .Depth(Depth)) line (
      .clk_i, .write(step), .write_address(slot_q), .write_data(in_data),
      .read(step), .read_address(next), .read_data(stored)
  );

  always_ff @(posedge clk_i) begin
    if (restart) slot_q <= '0;
    else if (step) slot_q <= next;
    if (step) latest <= in_data;
  end

endmodule
