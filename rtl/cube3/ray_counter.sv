// Counts through the partial rays of a pass: the parts of a ray, then the rays of a scanline, then
// the scanlines.
module ray_counter #(
    localparam int IndexBits = cube3_pkg::IndexBits
) (
    input logic                 clk_i,        // Clock.
    input logic                 start_i,      // Starts a pass.
    input logic [IndexBits-1:0] last_part_i,  // Partial rays in a ray, less 1.
    input logic [IndexBits-1:0] rays_i,       // Rays in a scanline.

    input  logic                 step_i,          // Goes on to the next partial ray.
    output logic [IndexBits-1:0] scanline_o,      // The present one's scanline.
    output logic [IndexBits-1:0] ray_o,           // Its ray.
    output logic [IndexBits-1:0] part_o,          // Its place in the ray.
    output logic                 ends_ray_o,      // It is the last of its ray.
    output logic                 ends_scanline_o  // It is the last of its scanline.
);

  logic [IndexBits-1:0] scanline_d, scanline_q, ray_d, ray_q, part_d, part_q;

  assign scanline_o = scanline_q;
  assign ray_o = ray_q;
  assign part_o = part_q;
  assign ends_ray_o = part_q == last_part_i;
  assign ends_scanline_o = ends_ray_o && ray_q + 1'b1 == rays_i;

  assign part_d = ends_ray_o ? '0 : part_q + 1'b1;
  assign ray_d = ends_scanline_o ? '0 : ends_ray_o ? ray_q + 1'b1 : ray_q;
  assign scanline_d = ends_scanline_o ? scanline_q + 1'b1 : scanline_q;

  always_ff @(posedge clk_i) begin
    if (start_i) begin
      scanline_q <= '0;
      ray_q <= '0;
      part_q <= '0;
    end else if (step_i) begin
      scanline_q <= scanline_d;
      ray_q <= ray_d;
      part_q <= part_d;
    end
  end

endmodule
