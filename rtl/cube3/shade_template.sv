// The templates of the shader: the slices in which a ray's samples count, and two factors for each
// slice that follow the parting of the rays.
//
// It counts through the partial rays one ahead of the shader. Each time that the shader takes one,
// the tables are read for the next, so their answer is always waiting.
module shade_template #(
    parameter int Lanes = 8,  // Pipelines: a power of two from 2.
    parameter int Side = 256,  // A volume's longest side: a power of two, at least Lanes and 8.
    localparam int IndexBits = cube3_pkg::IndexBits
) (
    input logic                 clk_i,        // Clock.
    input logic                 start_i,      // Starts a pass.
    input logic [IndexBits-1:0] last_part_i,  // Partial rays in a ray, less 1.
    input logic [IndexBits-1:0] rays_i,       // Rays in a scanline.

    input logic                 write_visible_x_i,  // Writes a ray's visible slices.
    input logic                 write_visible_y_i,  // Writes a scanline's.
    input logic                 write_scales_i,     // Writes a slice's factors.
    input logic [IndexBits-1:0] write_entry_i,      // The ray, scanline or slice.
    input logic [         31:0] write_data_i,       // The word.

    input  logic                takes_i,                 // The shader takes a partial ray.
    output logic                ends_pixel_o,            // That is the last part of a pixel's ray.
    output logic [   Lanes-1:0] shade_visible_o,         // The samples that count.
    output logic [Lanes*16-1:0] shade_reach_scale_o,     // Each slice's factor on the reach.
    output logic [Lanes*16-1:0] shade_inverse_spacing_o  // 1 over each slice's ray spacing.
);

  localparam int Rays = 2 * Side + cube3_pkg::SpareRays;
  localparam int AddressBits = $clog2(Rays);
  localparam logic [IndexBits-1:0] ScanlineLag = IndexBits'(cube3_pkg::ShaderScanlineLag);
  localparam logic [IndexBits-1:0] RayLag = IndexBits'(cube3_pkg::ShaderRayLag);

  logic started_q, reads, ends_ray, unused_ends_scanline, ends_pixel_d, ends_pixel_q;
  logic [IndexBits-1:0] scanline, ray, part, slice_d, slice_q;

  assign reads = started_q || takes_i;

  ray_counter u_rays (
      .clk_i          (clk_i),
      .start_i        (start_i),
      .last_part_i    (last_part_i),
      .rays_i         (rays_i),
      .step_i         (reads),
      .scanline_o     (scanline),
      .ray_o          (ray),
      .part_o         (part),
      .ends_ray_o     (ends_ray),
      .ends_scanline_o(unused_ends_scanline)
  );

  // The shader works on the ray that the newest samples complete. The first samples complete none.
  assign ends_pixel_d = ends_ray && scanline >= ScanlineLag && ray >= RayLag;
  assign slice_d = part << $clog2(Lanes);
  assign ends_pixel_o = ends_pixel_q;

  always_ff @(posedge clk_i) begin
    started_q <= start_i;
    if (reads) begin
      ends_pixel_q <= ends_pixel_d;
      slice_q <= slice_d;
    end
  end

  // A sample counts if its slice is visible both for its ray and for its scanline.
  logic [2*IndexBits-1:0] span_x, span_y;
  logic [Lanes-1:0] visible_x, visible_y;

  ram #(
      .Width(2 * IndexBits),
      .Depth(Rays)
  ) u_visible_x (
      .clk_i        (clk_i),
      .write        (write_visible_x_i),
      .write_address(AddressBits'(write_entry_i)),
      .write_data   (write_data_i),
      .read         (reads),
      .read_address (AddressBits'(ray - RayLag)),
      .read_data    (span_x)
  );

  ram #(
      .Width(2 * IndexBits),
      .Depth(Rays)
  ) u_visible_y (
      .clk_i        (clk_i),
      .write        (write_visible_y_i),
      .write_address(AddressBits'(write_entry_i)),
      .write_data   (write_data_i),
      .read         (reads),
      .read_address (AddressBits'(scanline - ScanlineLag)),
      .read_data    (span_y)
  );

  span_mask #(
      .Lanes(Lanes)
  ) u_mask_x (
      .span       (span_x),
      .first_slice(slice_q),
      .mask       (visible_x)
  );

  span_mask #(
      .Lanes(Lanes)
  ) u_mask_y (
      .span       (span_y),
      .first_slice(slice_q),
      .mask       (visible_y)
  );

  assign shade_visible_o = visible_x & visible_y;

  // A slice's word has the factor on the reach, and above it the inverse spacing.
  logic [Lanes*32-1:0] scales;

  banked_table #(
      .Width(32),
      .Banks(Lanes),
      .Parts(Side / Lanes),
      .Rows (1)
  ) u_scales (
      .clk_i     (clk_i),
      .write     (write_scales_i),
      .write_row (IndexBits'(0)),
      .write_word(write_entry_i),
      .write_data(write_data_i),
      .read      (reads),
      .read_row  (IndexBits'(0)),
      .read_part (part),
      .read_data (scales)
  );

  for (genvar lane = 0; lane < Lanes; lane++) begin : gen_lane
    assign shade_reach_scale_o[lane*16+:16] = scales[lane*32+:16];
    assign shade_inverse_spacing_o[lane*16+:16] = scales[lane*32+16+:16];
  end

endmodule
