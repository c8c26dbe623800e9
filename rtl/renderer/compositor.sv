// The compositing buffer. Each sample joins the back of its ray, and after the last slice the
// buffer is the base plane. Rays drift by up to a voxel a slice, so it is twice as wide and as high
// as a slice. Ray r of a scanline is in bank r mod Lanes, so a partial beam needs each bank once.
//
// It takes a partial beam in every cycle, and has written it three cycles later. The host clears
// the rays before a frame and reads them after it, Lanes at a time, while writing_o is low.
module compositor #(
    parameter int Lanes     = 4,                        // Pipelines.
    parameter int Side      = 256,                      // The volume's longest: 8, 16, 32...
    parameter int IndexBits = renderer_pkg::IndexBits,  // Derived: do not set it.
    parameter int ValueBits = renderer_pkg::ValueBits   // Derived: do not set it.
) (
    input  logic                             clk_i,      // Clock.
    input  logic                             rst_ni,     // Synchronous reset.
    output logic [common_pkg::StateBits-1:0] state_o,    // What this cycle is charged to.
    output logic                             done_o,     // The job's last partial beam is taken.
    output logic                             writing_o,  // Some rays are not yet written.

    input logic [          2:0] join_i,          // How samples are joined, as in cube3_pkg.
    input logic [IndexBits-1:0] job_first_column_i,  // The job's box: its first column,
    input logic [IndexBits-1:0] job_columns_i,       // and its columns,
    input logic [IndexBits-1:0] rows_i,          // rows
    input logic [IndexBits-1:0] slices_i,        // and slices.

    // This unit's share of the crossing table.
    input logic                   crossing_write_i,  // Writes an entry.
    input logic [  IndexBits-1:0] crossing_slice_i,  // The slice that it is for.
    input logic [2*IndexBits-1:0] crossing_ray_i,    // Column 0's ray, then row 0's scanline.

    input  logic                       in_valid_i,  // Colours are on offer.
    output logic                       in_ready_o,  // Always high.
    input  logic [      IndexBits-1:0] slice_i,     // Their slice,
    input  logic [      IndexBits-1:0] row_i,       // their row,
    input  logic [      IndexBits-1:0] column_i,    // and lane 0's column.
    input  logic [Lanes*ValueBits-1:0] red_i,       // Red times opacity, or the grey value.
    input  logic [Lanes*ValueBits-1:0] green_i,     // Green times opacity.
    input  logic [Lanes*ValueBits-1:0] blue_i,      // Blue times opacity.
    input  logic [Lanes*ValueBits-1:0] alpha_i,     // Opacity.

    // The host's port.
    input  logic                         rays_read_i,      // Reads Lanes rays.
    input  logic                         rays_clear_i,     // Empties them, after any such read.
    input  logic [        IndexBits-1:0] rays_scanline_i,  // Their scanline.
    input  logic [        IndexBits-1:0] rays_word_i,      // The first one's number, over Lanes.
    output logic [Lanes*4*ValueBits-1:0] rays_o            // A cycle later, each from red to alpha.
);

  localparam int StateBits = common_pkg::StateBits;
  localparam int RayBits = 4 * ValueBits;
  localparam int SliceBits = $clog2(Side);
  localparam int PlaneBits = SliceBits + 1;  // Of a ray's number, or a scanline's.
  localparam int Depth = ((2 * Side + Lanes - 1) / Lanes) << PlaneBits;
  localparam int AddressBits = $clog2(Depth);

  assign in_ready_o = 1'b1;
  assign state_o =
      in_valid_i ? StateBits'(common_pkg::StateBusy) : StateBits'(common_pkg::StateIdle);
  assign done_o = in_valid_i && slice_i + 1'b1 == slices_i && row_i + 1'b1 == rows_i
      && column_i + IndexBits'(Lanes) >= job_first_column_i + job_columns_i;

  // The ports are wider than this Side needs.
  logic unused_bits;
  assign unused_bits = ^{crossing_slice_i, crossing_ray_i, rays_scanline_i};

  // ---- Stage 1 reads where the slice lies on the base plane.

  logic valid_q;
  logic [PlaneBits-1:0] row_q, column_q, first_scanline, first_ray;
  logic [Lanes*RayBits-1:0] samples_d, samples_q;

  for (genvar lane = 0; lane < Lanes; lane++) begin : gen_sample
    localparam int First = lane * ValueBits;
    assign samples_d[lane*RayBits+:RayBits] = {
      alpha_i[First+:ValueBits], blue_i[First+:ValueBits],
      green_i[First+:ValueBits], red_i[First+:ValueBits]
    };
  end

  ram #(
      .Width(2 * PlaneBits),
      .Depth(Side)
  ) u_crossings (
      .clk_i        (clk_i),
      .write        (crossing_write_i),
      .write_address(SliceBits'(crossing_slice_i)),
      .write_data   ({crossing_ray_i[IndexBits+:PlaneBits], crossing_ray_i[0+:PlaneBits]}),
      .read         (in_valid_i),
      .read_address (SliceBits'(slice_i)),
      .read_data    ({first_scanline, first_ray})
  );

  always_ff @(posedge clk_i) begin
    valid_q <= rst_ni && in_valid_i;
    if (in_valid_i) begin
      row_q     <= PlaneBits'(row_i);
      column_q  <= PlaneBits'(column_i);
      samples_q <= samples_d;
    end
  end

  // ---- Stage 2 rotates each sample to its ray's bank. If Lanes is a power of two, the division
  // and the remainder are only wires.

  logic [PlaneBits-1:0] scanline, ray;
  logic [IndexBits-1:0] word, first_bank;  // Of lane 0's ray.
  logic [Lanes*RayBits-1:0] rotated;
  logic [Lanes-1:0] banks_writing;

  assign scanline = first_scanline + row_q;
  assign ray = first_ray + column_q;
  assign word = IndexBits'(ray) / IndexBits'(Lanes);
  assign first_bank = IndexBits'(ray) % IndexBits'(Lanes);
  assign rotated =
      (Lanes * RayBits)'({samples_q, samples_q} << first_bank * RayBits >> Lanes * RayBits);
  assign writing_o = valid_q || banks_writing != '0;

  for (genvar bank = 0; bank < Lanes; bank++) begin : gen_lane
    logic [RayBits-1:0] sample;
    logic [IndexBits-1:0] own_word;
    logic [AddressBits-1:0] address;

    assign sample = rotated[bank*RayBits+:RayBits];
    // The banks before lane 0's have the rays that spill into the next word.
    assign own_word = word + IndexBits'(IndexBits'(bank) < first_bank);
    assign address = valid_q ? AddressBits'({own_word, scanline})
        : AddressBits'({rays_word_i, rays_scanline_i[PlaneBits-1:0]});

    // An empty sample changes no ray. The lanes beyond the end of a row are all empty.
    ray_bank #(
        .Depth(Depth)
    ) u_bank (
        .clk_i    (clk_i),
        .rst_ni   (rst_ni),
        .join_code(join_i),
        .address  (address),
        .update   (valid_q && sample != '0),
        .read     (rays_read_i),
        .clear    (rays_clear_i),
        .sample   (sample),
        .ray      (rays_o[bank*RayBits+:RayBits]),
        .writing  (banks_writing[bank])
    );
  end

endmodule
