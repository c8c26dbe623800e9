// Three 2-D skewed buffers. One fills with a projection ray plane, a partial beam a cycle, while
// the other two are read side by side, a partial ray a cycle. A read brings the next discrete ray
// of both planes, and a delay line has the one before. Latency BufferLatency.
//
// Nothing is ever wiped: the templates say which voxels of a plane exist, and the rest read as 0.
module skewed_buffer #(
    parameter int Lanes = 8,
    parameter int Side = 256,
    parameter int I = cube3_pkg::IndexBits,
    parameter int V = cube3_pkg::VoxelBits,
    parameter int W = cube_pkg::WeightBits
) (
    input  logic                             clk_i,
    input  logic                             rst_ni,
    output logic [common_pkg::StateBits-1:0] state_o,

    input logic         start_i,
    input logic [I-1:0] last_part_i, rays_i, scanlines_i,

    // The templates: whether the plane to be written misses the volume; and for a partial ray, its
    // weights, and the first and the end of the slices in which its right-hand discrete ray, its
    // upper plane and its lower plane are in the volume.
    output logic [      I-1:0] fill_plane_o,
    input  logic               fill_empty_i,
    output logic [      I-1:0] read_scanline_o, read_ray_o, read_slice_o,
    input  logic [    2*I-1:0] read_right_i, read_upper_i, read_lower_i,
    input  logic [Lanes*W-1:0] read_weight_x_i, read_weight_y_i,

    input  logic               in_valid_i,
    output logic               in_ready_o,
    input  logic [      I-1:0] slice_i, ray_i, count_i,
    input  logic               ends_plane_i,
    input  logic [Lanes*V-1:0] voxel_i,

    output logic               out_valid_o,
    input  logic               out_ready_i,
    output logic [      I-1:0] scanline_o, ray_o, slice_o,
    output logic [Lanes*V-1:0] upper_left_o, upper_right_o, lower_left_o, lower_right_o,
    output logic [    4*V-1:0] behind_o,     // The same four, in the slice behind the last lane.
    output logic [Lanes*W-1:0] weight_x_o, weight_y_o
);

  localparam int B = common_pkg::StateBits;
  localparam int L = $clog2(Lanes);
  localparam int P = $clog2(Side) - L;
  localparam int R = $clog2(Side) + 2;
  localparam int Row = Lanes * V;

  logic has_room, has_planes, writes, plane_open_q, moves;
  logic [1:0] write_buffer, read_buffer, lower_q;
  logic [I-1:0] scanline, ray, part;
  logic [B-1:0] read_state;

  assign in_ready_o = has_room && !fill_empty_i;
  assign writes = in_valid_i && in_ready_o;
  assign state_o = read_state != common_pkg::StateIdle[B-1:0] ? read_state
      : has_room && (fill_empty_i || in_valid_i || plane_open_q) ? cube3_pkg::StateFill[B-1:0]
      : common_pkg::StateIdle[B-1:0];

  buffer_control order (
      .clk_i, .rst_ni, .start_i, .last_part_i, .rays_i, .scanlines_i,
      .has_room_o(has_room), .plane_o(fill_plane_o), .write_buffer_o(write_buffer),
      .plane_done_i(has_room && (fill_empty_i || (in_valid_i && ends_plane_i))),
      .has_planes_o(has_planes), .read_i(has_planes && moves), .read_buffer_o(read_buffer),
      .scanline_o(scanline), .ray_o(ray), .part_o(part)
  );

  // Writing: each bank takes the lane that the skew gives it.
  logic [Lanes-1:0] bank_writes;
  logic [Lanes*R-1:0] bank_rays;
  logic [Row-1:0] bank_voxels;

  for (genvar index = 0; index < Lanes; index++) begin : bank
    logic [L-1:0] source;
    assign source = L'(I'(index) - ray_i - slice_i);
    assign bank_writes[index] = writes && I'(source) < count_i;
    assign bank_rays[index*R+:R] = R'(ray_i) + R'(source);
    assign bank_voxels[index*V+:V] = voxel_i[source*V+:V];
  end

  logic [cube3_pkg::SkewedBuffers*Row-1:0] rotated, seams;

  for (genvar index = 0; index < cube3_pkg::SkewedBuffers; index++) begin : buffer
    skewed_banks #(.Lanes(Lanes), .Side(Side)) banks (
        .clk_i, .write(write_buffer == 2'(index) ? bank_writes : '0), .write_rays(bank_rays),
        .write_slice(slice_i[P+L-1:0]), .write_voxels(bank_voxels),
        .read(moves), .read_ray(R'(ray) + 1'b1), .read_part(P'(part)),
        .voxels(rotated[index*Row+:Row]), .behind(seams[index*Row+:Row])
    );
  end

  // Reading, a cycle later: undo the rotation, so that neighbouring rays' slices line up.
  logic fetched_q;
  logic [L-1:0] front;
  logic [2*(Row+V)-1:0] right, earlier, left, right_q, left_q;

  assign front = L'(read_ray_o) + 1'b1;
  for (genvar side = 0; side < 2; side++) begin : plane
    logic [1:0] which;
    logic [2*I-1:0] held;
    logic [Row-1:0] voxels, seam;
    logic [Row+V-1:0] in_order;

    assign which = side == 1 ? lower_q : lower_q == '0 ? 2'(cube3_pkg::SkewedBuffers - 1)
                                 : lower_q - 1'b1;
    assign held = side == 1 ? read_lower_i : read_upper_i;
    assign voxels = rotated[which*Row+:Row];
    assign seam = seams[which*Row+:Row];
    assign in_order = {seam[front*V+:V], Row'({voxels, voxels} >> front * V)};
    for (genvar index = 0; index <= Lanes; index++) begin : lane
      logic [I-1:0] k;
      assign k = read_slice_o + I'(index);
      assign right[(side*(Lanes+1)+index)*V+:V] =
          held[0+:I] <= k && k < held[I+:I] && read_right_i[0+:I] <= k && k < read_right_i[I+:I]
          ? in_order[index*V+:V] : '0;
    end
  end

  line_delay #(.Width(2 * (Row + V)), .Depth(1 << P)) one_ray (
      .clk_i, .restart(start_i), .last(P'(last_part_i)), .step(fetched_q && moves),
      .in_data(right), .out_data(earlier)
  );
  assign left = read_ray_o == '0 ? '0 : earlier;

  assign {behind_o[2*V+:V], lower_left_o, behind_o[0*V+:V], upper_left_o} = left_q;
  assign {behind_o[3*V+:V], lower_right_o, behind_o[1*V+:V], upper_right_o} = right_q;

  pipe_control #(.Latency(cube3_pkg::BufferLatency), .Width(3 * I)) control (
      .clk_i, .rst_ni, .out_valid_o, .out_ready_i, .state_o(read_state), .moves_o(moves),
      .in_valid_i(has_planes), .yields_i(1'b1),
      .in_data({scanline, ray, part << L}), .out_data({scanline_o, ray_o, slice_o})
  );

  always_ff @(posedge clk_i) begin
    if (moves) begin
      {fetched_q, lower_q} <= {has_planes, read_buffer};
      {read_scanline_o, read_ray_o, read_slice_o} <= {scanline, ray, part << L};
      {left_q, right_q, weight_x_o, weight_y_o} <= {left, right, read_weight_x_i, read_weight_y_i};
    end
    if (writes) plane_open_q <= !ends_plane_i;
    if (!rst_ni) {fetched_q, plane_open_q} <= '0;
  end

endmodule
