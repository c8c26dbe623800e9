// The templates of the 2-D buffers: which planes miss the volume, the spans of slices in which
// planes and discrete rays are inside it, and the interpolation weights.
//
// It counts through the partial rays as the buffers do, and reads its tables in the cycle in which
// they read their voxels, so that both answer together. Entry 0 of a table of spans is for plane or
// discrete ray 1. A table of weights has a row for each ray or scanline, with two slices in a word.
// In a parallel view only row 0 is used.
module read_template #(
    parameter int Lanes = 8,  // Pipelines: a power of two from 2.
    parameter int Side = 256,  // A volume's longest side: a power of two, at least Lanes and 8.
    localparam int IndexBits = cube3_pkg::IndexBits,
    localparam int WeightBits = cube_pkg::WeightBits
) (
    input logic                 clk_i,          // Clock.
    input logic                 start_i,        // Starts a pass.
    input logic [IndexBits-1:0] last_part_i,    // Partial rays in a ray, less 1.
    input logic [IndexBits-1:0] rays_i,         // Rays in a scanline.
    input logic                 perspective_i,  // Each ray has its own direction.

    input logic                 write_plane_span_i,  // Writes a plane's span.
    input logic                 write_ray_span_i,    // Writes a discrete ray's span.
    input logic                 write_weights_x_i,   // Writes two weights along u.
    input logic                 write_weights_y_i,   // Writes two weights along v.
    input logic [IndexBits-1:0] write_entry_i,       // The entry, for a span.
    input logic [IndexBits-1:0] write_row_i,         // The row, for weights.
    input logic [IndexBits-1:0] write_word_i,        // Its place in the row.
    input logic [         31:0] write_data_i,        // The word.

    input  logic [IndexBits-1:0] fill_plane_i,  // The plane to be written.
    output logic                 fill_empty_o,  // It misses the volume.

    input  logic                        reads_i,          // The buffers read a partial ray.
    output logic [     2*IndexBits-1:0] read_right_o,     // Its right discrete ray's span.
    output logic [     2*IndexBits-1:0] read_upper_o,     // Its upper plane's span.
    output logic [     2*IndexBits-1:0] read_lower_o,     // Its lower plane's span.
    output logic [Lanes*WeightBits-1:0] read_weight_x_o,  // The weights of the right rays.
    output logic [Lanes*WeightBits-1:0] read_weight_y_o   // The weights of the lower plane.
);

  localparam int Rays = 2 * Side + cube3_pkg::SpareRays;
  localparam int AddressBits = $clog2(Rays);

  logic [AddressBits-1:0] write_address;
  logic unused_high_bits;

  assign write_address = AddressBits'(write_entry_i);
  assign unused_high_bits = ^write_entry_i;

  // Filling. The buffers may go on to the next plane in any cycle, so that plane's entry is always
  // being read, and takes over when the number changes.
  logic next_is_empty, empty_q, started_q;
  logic [IndexBits-1:0] plane_q;

  ram #(
      .Width(1),
      .Depth(Rays)
  ) u_empty (
      .clk_i        (clk_i),
      .write        (write_plane_span_i),
      .write_address(write_address),
      .write_data   (write_data_i[0+:IndexBits] == write_data_i[IndexBits+:IndexBits]),
      .read         (1'b1),
      .read_address (start_i ? '0 : AddressBits'(fill_plane_i)),
      .read_data    (next_is_empty)
  );

  assign fill_empty_o = started_q || fill_plane_i != plane_q ? next_is_empty : empty_q;

  always_ff @(posedge clk_i) begin
    started_q <= start_i;
    plane_q <= fill_plane_i;
    empty_q <= fill_empty_o;
  end

  // Reading.
  logic [IndexBits-1:0] scanline, ray, part;
  logic unused_ends_ray, unused_ends_scanline;
  logic [2*IndexBits-1:0] upper_d, upper_q;
  logic [2*WeightBits-1:0] two_weights;

  ray_counter u_rays (
      .clk_i          (clk_i),
      .start_i        (start_i),
      .last_part_i    (last_part_i),
      .rays_i         (rays_i),
      .step_i         (reads_i),
      .scanline_o     (scanline),
      .ray_o          (ray),
      .part_o         (part),
      .ends_ray_o     (unused_ends_ray),
      .ends_scanline_o(unused_ends_scanline)
  );

  ram #(
      .Width(2 * IndexBits),
      .Depth(Rays)
  ) u_ray_spans (
      .clk_i        (clk_i),
      .write        (write_ray_span_i),
      .write_address(write_address),
      .write_data   (write_data_i),
      .read         (reads_i),
      .read_address (AddressBits'(ray)),
      .read_data    (read_right_o)
  );

  ram #(
      .Width(2 * IndexBits),
      .Depth(Rays)
  ) u_plane_spans (
      .clk_i        (clk_i),
      .write        (write_plane_span_i),
      .write_address(write_address),
      .write_data   (write_data_i),
      .read         (reads_i),
      .read_address (AddressBits'(scanline)),
      .read_data    (read_lower_o)
  );

  // A scanline's upper plane is the lower plane of the one before. Plane 0 is empty.
  assign upper_d = scanline == '0 ? '0 : read_lower_o;
  assign read_upper_o = upper_q;

  always_ff @(posedge clk_i) begin
    if (reads_i && ray == '0 && part == '0) upper_q <= upper_d;
  end

  assign two_weights = {write_data_i[16+:WeightBits], write_data_i[0+:WeightBits]};

  banked_table #(
      .Width(2 * WeightBits),
      .Banks(Lanes / 2),
      .Parts(Side / Lanes),
      .Rows (Rays)
  ) u_weights_x (
      .clk_i     (clk_i),
      .write     (write_weights_x_i),
      .write_row (write_row_i),
      .write_word(write_word_i),
      .write_data(two_weights),
      .read      (reads_i),
      .read_row  (perspective_i ? ray : '0),
      .read_part (part),
      .read_data (read_weight_x_o)
  );

  banked_table #(
      .Width(2 * WeightBits),
      .Banks(Lanes / 2),
      .Parts(Side / Lanes),
      .Rows (Rays)
  ) u_weights_y (
      .clk_i     (clk_i),
      .write     (write_weights_y_i),
      .write_row (write_row_i),
      .write_word(write_word_i),
      .write_data(two_weights),
      .read      (reads_i),
      .read_row  (perspective_i ? scanline : '0),
      .read_part (part),
      .read_data (read_weight_y_o)
  );

endmodule
