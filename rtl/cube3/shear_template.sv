// The X template, for the Fast Bus: which discrete rays the voxels of a partial beam belong to.
//
// The table is looked up on the pipelines' clock, as a request sets out for the frame buffer. The
// answer crosses to the bus's clock in a queue of its own, and is always there before the voxels.
//
// A word of the table covers ShearColumns columns of a slice, or Lanes if those are fewer. Its low
// half is the first ray at or after the first of them, and its high half has a bit for each one
// that is on a ray. In a parallel view every column is on a ray, and only word 0 is used.
module shear_template #(
    parameter int Lanes = 8,  // Pipelines: a power of two from 2.
    parameter int Side = 256,  // A volume's longest side: a power of two, at least Lanes and 8.
    parameter int ChannelDepth = 2,  // Of the core's channel to the frame buffer.
    localparam int IndexBits = cube3_pkg::IndexBits
) (
    input logic clk_i,      // Clock.
    input logic bus_clk_i,  // The Fast Bus's clock.
    input logic rst_ni,     // Synchronous reset.

    input logic                 write_i,       // Writes a word of the table.
    input logic [IndexBits-1:0] write_row_i,   // Its row.
    input logic [IndexBits-1:0] write_word_i,  // Its place in the row.
    input logic [         31:0] write_data_i,  // The word.

    input logic                 perspective_i,  // Each ray has its own direction.
    input logic [IndexBits-1:0] bus_cycles_i,   // Bus cycles for a partial beam.

    input logic                 request_i,  // A request sets out.
    input logic [IndexBits-1:0] slice_i,    // The partial beam's slice.
    input logic [IndexBits-1:0] column_i,   // Its first column.

    // On the bus's clock.
    input  logic                 bus_busy_i,   // The bus spends this cycle on a beam.
    output logic [IndexBits-1:0] shear_ray_o,  // The first ray at or after that.
    output logic [    Lanes-1:0] shear_keep_o  // The voxels that are on a ray.
);

  localparam int Columns =
      Lanes < cube3_chip_pkg::ShearColumns ? Lanes : cube3_chip_pkg::ShearColumns;
  localparam int Banks = Lanes / Columns;
  localparam int Parts = Side / Lanes;

  // All the beams that can be between here and the bus.
  localparam int QueueDepth =
      1 << $clog2(ChannelDepth + cube3_pkg::CfbLatency + cube3_pkg::CrossingDepth + 1);

  typedef struct packed {
    logic [IndexBits-1:0] ray;
    logic [Lanes-1:0] keep;
  } answer_t;

  // The look-up. Of the words for a partial beam, only the first one's ray is needed.
  logic [IndexBits-1:0] part, stored_ray, column_q;
  logic [Lanes-1:0] stored_keep;
  logic looked_up_q, has_room, unused_data;
  answer_t answer, oldest;

  assign part = perspective_i ? column_i >> $clog2(Lanes) : '0;
  assign unused_data = ^write_data_i;

  banked_table #(
      .Width(IndexBits),
      .Banks(1),
      .Parts(Parts),
      .Rows (Side)
  ) u_rays (
      .clk_i     (clk_i),
      .write     (write_i && (32'(write_word_i) & (Banks - 1)) == 0),
      .write_row (write_row_i),
      .write_word(write_word_i >> $clog2(Banks)),
      .write_data(write_data_i[0+:IndexBits]),
      .read      (request_i),
      .read_row  (slice_i),
      .read_part (part),
      .read_data (stored_ray)
  );

  banked_table #(
      .Width(Columns),
      .Banks(Banks),
      .Parts(Parts),
      .Rows (Side)
  ) u_keeps (
      .clk_i     (clk_i),
      .write     (write_i),
      .write_row (write_row_i),
      .write_word(write_word_i),
      .write_data(write_data_i[IndexBits+:Columns]),
      .read      (request_i),
      .read_row  (slice_i),
      .read_part (part),
      .read_data (stored_keep)
  );

  always_ff @(posedge clk_i) begin
    if (!rst_ni) looked_up_q <= 1'b0;
    else looked_up_q <= request_i;
    column_q <= column_i;
  end

  assign answer.ray = perspective_i ? stored_ray : stored_ray + column_q;
  assign answer.keep = perspective_i ? stored_keep : {Lanes{1'b1}};

  // The bus is busy with each beam for bus_cycles_i, and is done with it in the last of those.
  logic [IndexBits-1:0] spent_d, spent_q;
  logic has_answer, beam_done;

  assign beam_done = bus_busy_i && spent_q == bus_cycles_i;
  assign spent_d = beam_done ? IndexBits'(1) : spent_q + 1'b1;

  always_ff @(posedge bus_clk_i) begin
    if (!rst_ni) spent_q <= IndexBits'(1);
    else if (bus_busy_i) spent_q <= spent_d;
  end

  crossing #(
      .Width(IndexBits + Lanes),
      .Depth(QueueDepth)
  ) u_to_bus (
      .rst_ni     (rst_ni),
      .in_clk_i   (clk_i),
      .stall_i    (1'b0),
      .in_valid_i (looked_up_q),
      .in_ready_o (has_room),
      .in_data    (answer),
      .out_clk_i  (bus_clk_i),
      .out_valid_o(has_answer),
      .out_ready_i(beam_done),
      .out_data   (oldest)
  );

  assign shear_ray_o = oldest.ray;
  assign shear_keep_o = oldest.keep;

`ifdef VERILATOR
  assert property (@(posedge clk_i) disable iff (!rst_ni) looked_up_q |-> has_room);
  assert property (@(posedge bus_clk_i) disable iff (!rst_ni) bus_busy_i |-> has_answer);
`endif

endmodule
