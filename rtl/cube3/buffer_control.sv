// Which of the three 2-D buffers is written and which are read, and which partial ray comes next.
module buffer_control #(
    localparam int IndexBits = cube3_pkg::IndexBits
) (
    input logic                 clk_i,        // Clock.
    input logic                 rst_ni,       // Synchronous reset.
    input logic                 start_i,      // Starts a pass.
    input logic [IndexBits-1:0] last_part_i,  // Partial rays in a ray, less 1.
    input logic [IndexBits-1:0] rays_i,       // Rays in a scanline.
    input logic [IndexBits-1:0] scanlines_i,  // Scanlines, and so the last plane.

    output logic                 has_room_o,      // A plane is due, and a buffer is free for it.
    input  logic                 plane_done_i,    // That plane is whole.
    output logic [IndexBits-1:0] plane_o,         // Its number.
    output logic [          1:0] write_buffer_o,  // Its buffer.

    output logic has_planes_o,                // Both planes of the next scanline are whole.
    input  logic read_i,                      // A partial ray is read.
    output logic [IndexBits-1:0] scanline_o,  // Its scanline.
    output logic [IndexBits-1:0] ray_o,       // Its ray.
    output logic [IndexBits-1:0] part_o,      // Its place in the ray.
    output logic [1:0] read_buffer_o          // The lower plane's. The upper is in the one before.
);

  logic writing_d, writing_q;
  logic [IndexBits-1:0] plane_d, plane_q;
  logic [1:0] waiting_d, waiting_q;  // Planes that are whole, and whose scanline is not yet read.
  logic unused_ends_ray, ends_scanline, scanline_done;

  assign plane_o = plane_q;
  assign has_room_o = writing_q && waiting_q != 2'(cube3_pkg::SkewedBuffers - 1);
  assign has_planes_o = waiting_q != '0;
  assign scanline_done = read_i && ends_scanline;

  ray_counter u_rays (
      .clk_i          (clk_i),
      .start_i        (start_i),
      .last_part_i    (last_part_i),
      .rays_i         (rays_i),
      .step_i         (read_i),
      .scanline_o     (scanline_o),
      .ray_o          (ray_o),
      .part_o         (part_o),
      .ends_ray_o     (unused_ends_ray),
      .ends_scanline_o(ends_scanline)
  );

  ring_pointer #(
      .Depth(cube3_pkg::SkewedBuffers)
  ) u_write_buffer (
      .clk_i (clk_i),
      .rst_ni(rst_ni),
      .step_i(plane_done_i),
      .slot_o(write_buffer_o)
  );

  ring_pointer #(
      .Depth(cube3_pkg::SkewedBuffers)
  ) u_read_buffer (
      .clk_i (clk_i),
      .rst_ni(rst_ni),
      .step_i(scanline_done),
      .slot_o(read_buffer_o)
  );

  always_comb begin
    writing_d = writing_q;
    plane_d = plane_q;
    waiting_d = waiting_q + 2'(plane_done_i) - 2'(scanline_done);

    // On to the next plane, if there is one.
    if (plane_done_i) begin
      writing_d = plane_q != scanlines_i;
      plane_d = plane_q + 1'b1;
    end

    // Plane 0 is always empty, so a pass starts with plane 1.
    if (start_i) begin
      writing_d = 1'b1;
      plane_d = IndexBits'(1);
    end
  end

  always_ff @(posedge clk_i) begin
    if (!rst_ni) begin
      writing_q <= 1'b0;
      waiting_q <= '0;
    end else begin
      writing_q <= writing_d;
      waiting_q <= waiting_d;
    end
    plane_q <= plane_d;
  end

`ifdef VERILATOR
  // The buffer being written is never one of the two being read.
  assert property (@(posedge clk_i) disable iff (!rst_ni)
      has_room_o && has_planes_o
      |-> write_buffer_o == 2'((32'(read_buffer_o) + 1) % cube3_pkg::SkewedBuffers));
  assert property (@(posedge clk_i) disable iff (!rst_ni)
      (!plane_done_i || has_room_o) && (!read_i || has_planes_o));
`endif

endmodule
