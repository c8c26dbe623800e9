// Three 2-D skewed buffers. One fills with a projection ray plane, a partial beam a cycle, while
// the other two are read side by side, a partial ray a cycle. A read brings the right-hand discrete
// ray of both planes, and a delay line has the left-hand one. The latency is BufferLatency.
//
// Nothing is ever wiped: the templates say which voxels of a plane exist, and the rest read as 0.
module skewed_buffer #(
    parameter int Lanes = 8,  // Pipelines: a power of two from 2.
    parameter int Side = 256,  // A volume's longest side: a power of two, at least Lanes and 8.
    localparam int StateBits = common_pkg::StateBits,
    localparam int IndexBits = cube3_pkg::IndexBits,
    localparam int VoxelBits = cube3_pkg::VoxelBits,
    localparam int WeightBits = cube_pkg::WeightBits,
    localparam int RowBits = Lanes * VoxelBits
) (
    input  logic                 clk_i,    // Clock.
    input  logic                 rst_ni,   // Synchronous reset.
    output logic [StateBits-1:0] state_o,  // What this cycle is charged to.

    input logic                 start_i,      // Starts a pass.
    input logic [IndexBits-1:0] last_part_i,  // Partial rays in a ray, less 1.
    input logic [IndexBits-1:0] rays_i,       // Rays in a scanline.
    input logic [IndexBits-1:0] scanlines_i,  // Scanlines, and so the last plane.

    // The templates answer within the cycle. A span is the slices in which something is in the
    // volume: the first, and above that the last plus 1.
    output logic [       IndexBits-1:0] fill_plane_o,     // The plane to be written.
    input  logic                        fill_empty_i,     // It misses the volume.
    output logic [       IndexBits-1:0] read_scanline_o,  // The scanline being read.
    output logic [       IndexBits-1:0] read_ray_o,       // The ray being read.
    output logic [       IndexBits-1:0] read_slice_o,     // Its slice in lane 0.
    input  logic [     2*IndexBits-1:0] read_right_i,     // Its right discrete ray's span.
    input  logic [     2*IndexBits-1:0] read_upper_i,     // Its upper plane's span.
    input  logic [     2*IndexBits-1:0] read_lower_i,     // Its lower plane's span.
    input  logic [Lanes*WeightBits-1:0] read_weight_x_i,  // The weights of the right rays.
    input  logic [Lanes*WeightBits-1:0] read_weight_y_i,  // The weights of the lower plane.

    input  logic                 in_valid_i,    // An entry is on offer.
    output logic                 in_ready_o,    // It is taken.
    input  logic [IndexBits-1:0] slice_i,       // The partial beam's slice.
    input  logic [IndexBits-1:0] ray_i,         // The discrete ray of lane 0.
    input  logic [IndexBits-1:0] count_i,       // Its voxels.
    input  logic                 ends_plane_i,  // It is the last of its plane.
    input  logic [  RowBits-1:0] voxel_i,       // The voxels, and 0 beyond the count.

    output logic                        out_valid_o,    // A result is on offer.
    input  logic                        out_ready_i,    // It is taken.
    output logic [       IndexBits-1:0] scanline_o,     // Its scanline.
    output logic [       IndexBits-1:0] ray_o,          // Its ray.
    output logic [       IndexBits-1:0] slice_o,        // Its slice in lane 0.
    output logic [         RowBits-1:0] upper_left_o,   // The upper plane's left ray.
    output logic [         RowBits-1:0] upper_right_o,  // Its right ray.
    output logic [         RowBits-1:0] lower_left_o,   // The lower plane's left ray.
    output logic [         RowBits-1:0] lower_right_o,  // Its right ray.
    output logic [     4*VoxelBits-1:0] behind_o,       // Those four, behind the last lane.
    output logic [Lanes*WeightBits-1:0] weight_x_o,     // The weights of the right rays.
    output logic [Lanes*WeightBits-1:0] weight_y_o      // The weights of the lower plane.
);

  localparam logic [StateBits-1:0] StateIdle = StateBits'(common_pkg::StateIdle);
  localparam logic [StateBits-1:0] StateFill = StateBits'(cube3_pkg::StateFill);
  localparam int Buffers = cube3_pkg::SkewedBuffers;
  localparam int LaneBits = $clog2(Lanes);
  localparam int SliceBits = $clog2(Side);
  localparam int PartBits = Side > Lanes ? $clog2(Side / Lanes) : 1;
  localparam int RayBits = SliceBits + 2;
  localparam int VoxelsBits = RowBits + VoxelBits;  // A partial ray, with the slice behind it.

  // A discrete ray's voxels in both planes.
  typedef struct packed {
    logic [VoxelBits-1:0] lower_behind;
    logic [RowBits-1:0]   lower;
    logic [VoxelBits-1:0] upper_behind;
    logic [RowBits-1:0]   upper;
  } discrete_ray_t;

  // Control.
  logic has_room, has_planes, writes, moves;
  logic plane_open_d, plane_open_q;  // A plane is written in part.
  logic [1:0] write_buffer, read_buffer;
  logic [IndexBits-1:0] scanline, ray, part, slice;
  logic [StateBits-1:0] read_state;

  assign in_ready_o = has_room && !fill_empty_i;
  assign writes = in_valid_i && in_ready_o;
  assign plane_open_d = writes ? !ends_plane_i : plane_open_q;
  assign slice = part << LaneBits;
  assign state_o = read_state != StateIdle ? read_state
      : has_room && (fill_empty_i || in_valid_i || plane_open_q) ? StateFill : StateIdle;

  always_ff @(posedge clk_i) begin
    if (!rst_ni) plane_open_q <= 1'b0;
    else plane_open_q <= plane_open_d;
  end

  buffer_control u_order (
      .clk_i         (clk_i),
      .rst_ni        (rst_ni),
      .start_i       (start_i),
      .last_part_i   (last_part_i),
      .rays_i        (rays_i),
      .scanlines_i   (scanlines_i),
      .has_room_o    (has_room),
      .plane_done_i  (has_room && (fill_empty_i || (in_valid_i && ends_plane_i))),
      .plane_o       (fill_plane_o),
      .write_buffer_o(write_buffer),
      .has_planes_o  (has_planes),
      .read_i        (has_planes && moves),
      .scanline_o    (scanline),
      .ray_o         (ray),
      .part_o        (part),
      .read_buffer_o (read_buffer)
  );

  pipe_control #(
      .Latency(cube3_pkg::BufferLatency),
      .Width  (3 * IndexBits)
  ) u_control (
      .clk_i      (clk_i),
      .rst_ni     (rst_ni),
      .in_valid_i (has_planes),
      .yields_i   (1'b1),
      .in_data    ({scanline, ray, slice}),
      .out_valid_o(out_valid_o),
      .out_ready_i(out_ready_i),
      .out_data   ({scanline_o, ray_o, slice_o}),
      .moves_o    (moves),
      .state_o    (read_state)
  );

  // Writing: each bank takes the lane that the skew gives it.
  logic [LaneBits-1:0] first_source;
  logic [Lanes-1:0] bank_writes;
  logic [Lanes*RayBits-1:0] bank_rays;
  logic [RowBits-1:0] bank_voxels;

  assign first_source = LaneBits'(IndexBits'(0) - ray_i - slice_i);

  rotator #(
      .Lanes(Lanes),
      .Width(VoxelBits)
  ) u_skew (
      .amount  (first_source),
      .in_data (voxel_i),
      .out_data(bank_voxels)
  );

  for (genvar bank = 0; bank < Lanes; bank++) begin : gen_bank
    logic [LaneBits-1:0] source;

    assign source = first_source + LaneBits'(bank);
    assign bank_writes[bank] = writes && IndexBits'(source) < count_i;
    assign bank_rays[bank*RayBits+:RayBits] = RayBits'(ray_i) + RayBits'(source);
  end

  // Reading, stage 1: the two buffers that hold the scanline's planes look up the ray.
  logic [Buffers*RowBits-1:0] rotated, seams;
  logic fetched_q;
  logic [1:0] lower_buffer_q, upper_buffer;
  logic [IndexBits-1:0] scanline_q, ray_q, slice_q;

  for (genvar index = 0; index < Buffers; index++) begin : gen_buffer
    logic is_read;

    // The buffer after the lower plane's is the one that fills.
    assign is_read = has_planes && read_buffer != 2'((index + Buffers - 1) % Buffers);

    skewed_banks #(
        .Lanes(Lanes),
        .Side (Side)
    ) u_banks (
        .clk_i       (clk_i),
        .write       (write_buffer == 2'(index) ? bank_writes : '0),
        .write_rays  (bank_rays),
        .write_slice (slice_i[SliceBits-1:0]),
        .write_voxels(bank_voxels),
        .read        (moves && is_read),
        .read_ray    (RayBits'(ray) + 1'b1),
        .read_part   (PartBits'(part)),
        .voxels      (rotated[index*RowBits+:RowBits]),
        .behind      (seams[index*RowBits+:RowBits])
    );
  end

  always_ff @(posedge clk_i) begin
    if (!rst_ni) fetched_q <= 1'b0;
    else if (moves) fetched_q <= has_planes;
    if (moves) begin
      lower_buffer_q <= read_buffer;
      scanline_q <= scanline;
      ray_q <= ray;
      slice_q <= slice;
    end
  end

  assign upper_buffer = lower_buffer_q == '0 ? 2'(Buffers - 1) : lower_buffer_q - 1'b1;
  assign read_scanline_o = scanline_q;
  assign read_ray_o = ray_q;
  assign read_slice_o = slice_q;

  // Stage 2: undo the rotation, so that neighbouring rays' slices line up, and put 0 in the place
  // of voxels outside the volume.
  logic [LaneBits-1:0] front_bank;
  logic [Lanes:0] in_right_ray;
  logic [2*VoxelsBits-1:0] right_d, earlier, left_d;
  discrete_ray_t right_q, left_q;
  logic [Lanes*WeightBits-1:0] weight_x_q, weight_y_q;

  assign front_bank = LaneBits'(ray_q) + 1'b1;

  span_mask #(
      .Lanes(Lanes + 1)
  ) u_right_ray (
      .span       (read_right_i),
      .first_slice(slice_q),
      .mask       (in_right_ray)
  );

  for (genvar is_lower = 0; is_lower < 2; is_lower++) begin : gen_plane
    logic [1:0] buffer;
    logic [RowBits-1:0] seam, in_order;
    logic [VoxelsBits-1:0] voxels;
    logic [2*IndexBits-1:0] span;
    logic [Lanes:0] in_plane;

    assign span = is_lower == 1 ? read_lower_i : read_upper_i;
    assign buffer = is_lower == 1 ? lower_buffer_q : upper_buffer;
    assign seam = seams[buffer*RowBits+:RowBits];
    assign voxels = {seam[front_bank*VoxelBits+:VoxelBits], in_order};

    rotator #(
        .Lanes(Lanes),
        .Width(VoxelBits)
    ) u_unskew (
        .amount  (front_bank),
        .in_data (rotated[buffer*RowBits+:RowBits]),
        .out_data(in_order)
    );

    span_mask #(
        .Lanes(Lanes + 1)
    ) u_plane (
        .span       (span),
        .first_slice(slice_q),
        .mask       (in_plane)
    );

    for (genvar lane = 0; lane <= Lanes; lane++) begin : gen_lane
      assign right_d[is_lower*VoxelsBits+lane*VoxelBits+:VoxelBits] =
          in_plane[lane] && in_right_ray[lane] ? voxels[lane*VoxelBits+:VoxelBits] : '0;
    end
  end

  // A ray's left-hand discrete ray is the right-hand one of the ray before.
  line_delay #(
      .Width(2 * VoxelsBits),
      .Depth(1 << PartBits)
  ) u_one_ray (
      .clk_i   (clk_i),
      .restart (start_i),
      .last    (PartBits'(last_part_i)),
      .step    (fetched_q && moves),
      .in_data (right_d),
      .out_data(earlier)
  );

  assign left_d = ray_q == '0 ? '0 : earlier;

  always_ff @(posedge clk_i) begin
    if (moves) begin
      left_q <= left_d;
      right_q <= right_d;
      weight_x_q <= read_weight_x_i;
      weight_y_q <= read_weight_y_i;
    end
  end

  assign upper_left_o = left_q.upper;
  assign upper_right_o = right_q.upper;
  assign lower_left_o = left_q.lower;
  assign lower_right_o = right_q.lower;
  assign behind_o =
      {right_q.lower_behind, left_q.lower_behind, right_q.upper_behind, left_q.upper_behind};
  assign weight_x_o = weight_x_q;
  assign weight_y_o = weight_y_q;

endmodule
