// Which of the three 2-D buffers is written and read, and which partial ray comes next.
module buffer_control #(
    parameter int I = cube3_pkg::IndexBits
) (
    input logic         clk_i,
    input logic         rst_ni,
    input logic         start_i,
    input logic [I-1:0] last_part_i, rays_i, scanlines_i,

    output logic         has_room_o,
    input  logic         plane_done_i,
    output logic [I-1:0] plane_o,
    output logic [  1:0] write_buffer_o,

    output logic         has_planes_o,
    input  logic         read_i,
    output logic [I-1:0] scanline_o, ray_o, part_o,
    output logic [  1:0] read_buffer_o    // Of the lower plane. The upper is in the one before.
);

  logic writing_q, ends_ray, ends_scanline;
  logic [1:0] waiting_q;  // Planes that are whole, and whose scanline is not yet read.

  assign has_room_o = writing_q && waiting_q != 2'(cube3_pkg::SkewedBuffers - 1);
  assign has_planes_o = waiting_q != '0;
  assign ends_ray = read_i && part_o == last_part_i;
  assign ends_scanline = ends_ray && ray_o + 1'b1 == rays_i;

  ring_pointer #(.Depth(cube3_pkg::SkewedBuffers)) written (
      .clk_i, .rst_ni, .step_i(plane_done_i), .slot_o(write_buffer_o)
  );
  ring_pointer #(.Depth(cube3_pkg::SkewedBuffers)) read (
      .clk_i, .rst_ni, .step_i(ends_scanline), .slot_o(read_buffer_o)
  );

  always_ff @(posedge clk_i) begin
    if (plane_done_i) begin
      plane_o <= plane_o + 1'b1;
      writing_q <= plane_o != scanlines_i;
    end
    if (read_i) part_o <= ends_ray ? '0 : part_o + 1'b1;
    if (ends_ray) ray_o <= ends_scanline ? '0 : ray_o + 1'b1;
    if (ends_scanline) scanline_o <= scanline_o + 1'b1;
    waiting_q <= waiting_q + 2'(plane_done_i) - 2'(ends_scanline);
    if (start_i) {writing_q, plane_o, scanline_o, ray_o, part_o} <= {1'b1, I'(1), {3 * I{1'b0}}};
    if (!rst_ni) {writing_q, waiting_q} <= '0;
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
