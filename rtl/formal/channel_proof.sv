// A channel never loses, repeats or reorders an entry.
//
// The channel is compared with the plainest queue there is: a list that grows at its end and shifts
// down when its first entry leaves. The inputs are free, so the proof covers every pattern of
// offers, refusals, stalls and resets. It assumes nothing, and holds from the first reset on.
module channel_proof #(
    parameter int Width = 4,  // Bits of an entry.
    parameter int Depth = 2   // Entries that the channel can hold.
) (
    input logic             clk_i,       // Clock.
    input logic             rst_ni,      // Synchronous reset.
    input logic             stall_i,     // The channel is told to refuse entries.
    input logic             in_valid_i,  // The sender offers an entry.
    input logic [Width-1:0] in_data_i,   // The entry on offer.
    input logic             out_ready_i  // The receiver takes an entry.
);

  localparam int SlotBits = Depth > 1 ? $clog2(Depth) : 1;
  localparam int CountBits = $clog2(Depth + 1);

  logic in_ready, out_valid;
  logic [Width-1:0] out_data;

  channel #(
      .Width(Width),
      .Depth(Depth)
  ) u_dut (
      .clk_i      (clk_i),
      .rst_ni     (rst_ni),
      .stall_i    (stall_i),
      .in_valid_i (in_valid_i),
      .in_ready_o (in_ready),
      .in_data    (in_data_i),
      .out_valid_o(out_valid),
      .out_ready_i(out_ready_i),
      .out_data   (out_data)
  );

  // The entries that have gone in and not come out, with the oldest in the lowest bits.
  logic [Depth*Width-1:0] list_d, list_q;
  logic [CountBits-1:0] length_d, length_q;
  logic was_reset_q = 1'b0;

  always_comb begin
    list_d   = list_q;
    length_d = length_q;
    if (out_valid && out_ready_i) begin
      list_d   = list_d >> Width;
      length_d = length_d - 1'b1;
    end
    if (in_valid_i && in_ready) begin
      list_d[length_d*Width+:Width] = in_data_i;
      length_d = length_d + 1'b1;
    end
  end

  always_ff @(posedge clk_i) begin
    list_q <= list_d;
    length_q <= rst_ni ? length_d : '0;
    was_reset_q <= was_reset_q || !rst_ni;
  end

  always_comb begin
    if (was_reset_q) begin
      // No entry is lost or repeated: one is on offer exactly while one is owed.
      assert (out_valid == (length_q != '0));
      // None is changed or overtaken: the one on offer is the oldest.
      if (out_valid) assert (out_data == list_q[Width-1:0]);
      // It takes an entry exactly while it has room, so it cannot pass by refusing them all.
      assert (in_ready == (length_q < Depth && !stall_i));
    end
  end

  // The induction needs to know how the channel's own registers relate to the list. These facts are
  // proved too. Yosys joins a hierconn wire to the signal of that name inside the instance.
  (* hierconn *) wire [CountBits-1:0] \u_dut.count_q ;
  (* hierconn *) wire [SlotBits-1:0] \u_dut.head_slot ;
  (* hierconn *) wire [SlotBits-1:0] \u_dut.tail_slot ;

  logic [CountBits:0] list_end;

  assign list_end = \u_dut.head_slot + length_q;

  always_comb begin
    if (was_reset_q) begin
      assert (\u_dut.count_q == length_q && length_q <= Depth);
      assert (\u_dut.head_slot < Depth);
      assert (\u_dut.tail_slot == (list_end < Depth ? list_end : list_end - Depth));
    end
  end

endmodule
