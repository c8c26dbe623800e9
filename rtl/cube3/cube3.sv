// Cube-3's core: its seven units, and the channels between them.
//
//   sequencer ─► cfb ═► fast_bus ═► skewed_buffer ─► trilin ─► abc_shader ─► cone ─► out
//
// The registers and the templates are outside, and the templates must answer within the cycle.
// cube3_chip supplies both, and is the top to build.
module cube3 #(
    parameter int Lanes = 8,  // Pipelines: a power of two from 2.
    parameter int Side = 256,  // A volume's longest side: a power of two, at least Lanes and 8.
    parameter int ChannelDepth = 2,  // Entries in each channel within a clock domain.
    parameter int Arbiter = 1,  // With 0, the frame buffer's mapping must be the skewed one.
    parameter int GradientLevels = 16,  // Of the classification: 16, or 1 to ignore the gradient.
    localparam int AddressBits = 3 * $clog2(Side),
    localparam int StateBits = common_pkg::StateBits,
    localparam int IndexBits = cube3_pkg::IndexBits,
    localparam int VoxelBits = cube3_pkg::VoxelBits,
    localparam int WeightBits = cube_pkg::WeightBits,
    localparam int RowBits = Lanes * VoxelBits,
    localparam int TableIndexBits = cube_pkg::DensityIndexBits + cube_pkg::GradientIndexBits
) (
    input  logic                   clk_i,      // Clock.
    input  logic                   bus_clk_i,  // The Fast Bus's clock.
    input  logic                   rst_ni,     // Synchronous reset.
    input  logic [            5:0] stall_i,    // For tests: holds the channel after each unit.
    output logic [7*StateBits-1:0] states_o,   // Each unit's state, the sequencer's lowest.

    // A pass starts with a pulse. The rest hold still during it.
    input logic                   start_i,          // Starts a pass.
    input logic [  IndexBits-1:0] columns_i,        // Voxels in a beam.
    input logic [  IndexBits-1:0] rays_i,           // Rays in a scanline.
    input logic [  IndexBits-1:0] scanlines_i,      // Scanlines, and so the last plane.
    input logic [  IndexBits-1:0] last_part_i,      // Partial rays in a ray, less 1.
    input logic [  IndexBits-1:0] base_i,           // Slice 0's coordinate on it.
    input logic [  IndexBits-1:0] bus_cycles_i,     // Bus cycles for a partial beam.
    input logic [2*IndexBits-1:0] last_of_plane_i,  // Partial rays in a scanline, less 1.
    input logic [            1:0] mapping_i,        // cube3_pkg's Mapping code.
    input logic [            1:0] axis_i,           // The rays run along x, y or z: 0, 1 or 2.
    input logic [            1:0] leaf_i,           // cube3_pkg's Leaf code.
    input logic [            3:0] block_shift_i,    // Log2 of a block's side, when blocked.
    input logic [            3:0] density_shift_i,  // Log2 of the densities in a class.
    input logic [            3:0] levels_i,         // Log2 of a ray's samples, rounded up.
    input logic                   reversed_i,       // They run against that axis.
    input logic [ WeightBits-1:0] offset_i,         // The samples' depth behind their slice.
    input logic [            4:0] gradient_i,       // The estimator: 6, 10, 12 or 26.
    input logic [VoxelBits+1-1:0] threshold_low_i,  // The least density that is shown.
    input logic [VoxelBits+1-1:0] threshold_end_i,  // The greatest, plus 1.
    input logic [           15:0] density_base_i,   // Where the classification starts.
    input logic [           15:0] gradient_gain_i,  // From a gradient to its level.
    input logic [           15:0] ambient_i,        // Ambient light, in Q14.
    input logic [           15:0] diffuse_i,        // Diffuse light, in Q14.
    input logic [       3*16-1:0] light_i,          // Towards the light, in Q15.
    input logic [       3*16-1:0] halfway_i,        // The halfway vector, in Q15.
    input logic [            2:0] join_i,           // cube3_pkg's Join code.

    // The host writes the shader's tables before a pass.
    input logic [               2:0] table_write_i,  // A bit for each of cube3_pkg's Table codes.
    input logic [TableIndexBits-1:0] table_index_i,  // The entry to write.
    input logic [              31:0] table_entry_i,  // Its value.

    // With controller_i the sequencer's requests go out to a memory controller.
    input  logic                 controller_i,     // There is such a controller.
    output logic                 request_valid_o,  // A request is on offer.
    input  logic                 request_ready_i,  // The controller takes it.
    output logic [IndexBits-1:0] plane_o,          // Its number.
    output logic [IndexBits-1:0] slice_o,          // The partial beam's slice.
    output logic [IndexBits-1:0] row_o,            // Its row.
    output logic [IndexBits-1:0] column_o,         // Its first column.
    output logic [IndexBits-1:0] count_o,          // Its voxels.
    output logic                 ends_plane_o,     // It is the last of its plane.

    // The requests come back to the frame buffer once the modules have their voxels.
    input  logic                 in_valid_i,    // A request is on offer.
    output logic                 in_ready_o,    // The frame buffer takes it.
    input  logic [IndexBits-1:0] slice_i,       // The partial beam's slice.
    input  logic [IndexBits-1:0] row_i,         // Its row.
    input  logic [IndexBits-1:0] column_i,      // Its first column.
    input  logic [IndexBits-1:0] count_i,       // Its voxels.
    input  logic                 ends_plane_i,  // It is the last of its plane.

    // The frame buffer's modules.
    output logic [            Lanes-1:0] bank_read_o,     // Each module's read enable.
    output logic [Lanes*AddressBits-1:0] bank_address_o,  // Word, y and z, from the lowest bits.
    input  logic [          RowBits-1:0] bank_voxel_i,    // Each module's answer, a cycle later.
    output logic                         bank_waited_o,   // These reads are conflicts.

    // The sequencer's template.
    output logic [IndexBits-1:0] y_plane_o,        // The plane being fetched, from 1.
    output logic [IndexBits-1:0] y_beam_o,         // Its beam being fetched, from 0.
    input  logic [IndexBits-1:0] y_beams_i,        // The plane's beams in the volume.
    input  logic [IndexBits-1:0] y_first_slice_i,  // The slice of the first of them.
    input  logic [IndexBits-1:0] y_row_i,          // The beam's row.

    // The Fast Bus's template, on its clock.
    output logic [IndexBits-1:0] shear_slice_o,   // The slice of the beam on the bus.
    output logic [IndexBits-1:0] shear_column_o,  // Its first column.
    input  logic [IndexBits-1:0] shear_ray_i,     // The first ray at or after that.
    input  logic [    Lanes-1:0] shear_keep_i,    // The voxels that are on a ray.

    // The 2-D buffers' templates.
    output logic [       IndexBits-1:0] fill_plane_o,     // The plane to be written.
    output logic [       IndexBits-1:0] read_scanline_o,  // The scanline being read.
    output logic [       IndexBits-1:0] read_ray_o,       // The ray being read.
    output logic [       IndexBits-1:0] read_slice_o,     // Its slice in lane 0.
    input  logic                        fill_empty_i,     // It misses the volume.
    input  logic [     2*IndexBits-1:0] read_right_i,     // Its right discrete ray's span.
    input  logic [     2*IndexBits-1:0] read_upper_i,     // Its upper plane's span.
    input  logic [     2*IndexBits-1:0] read_lower_i,     // Its lower plane's span.
    input  logic [Lanes*WeightBits-1:0] read_weight_x_i,  // The weights of the right rays.
    input  logic [Lanes*WeightBits-1:0] read_weight_y_i,  // The weights of the lower plane.

    // The shader's templates.
    output logic [IndexBits-1:0] shade_scanline_o,         // The scanline being shaded.
    output logic [IndexBits-1:0] shade_ray_o,              // The ray being shaded.
    output logic [IndexBits-1:0] shade_slice_o,            // Its slice in lane 0.
    input  logic [    Lanes-1:0] shade_visible_i,          // The samples that count.
    input  logic [ Lanes*16-1:0] shade_reach_scale_i,      // Each slice's factor on the reach.
    input  logic [ Lanes*16-1:0] shade_inverse_spacing_i,  // 1 over each slice's ray spacing.
    input  logic [     2*16-1:0] shade_reach_i,            // Of the gradient's points.
    input  logic [          1:0] shade_leans_back_i,       // The ray leans to lower u, and v.
    input  logic [     9*16-1:0] shade_to_gradient_i,      // From differences to a gradient.
    input  logic [         15:0] shade_longer_step_i,      // Corrects the opacity.

    // The base plane's pixels.
    output logic                 out_valid_o,  // A pixel is on offer.
    input  logic                 out_ready_i,  // It is taken.
    output logic [IndexBits-1:0] scanline_o,   // Its scanline.
    output logic [IndexBits-1:0] ray_o,        // Its ray.
    output logic [VoxelBits-1:0] red_o,        // The pixel's red, times its opacity.
    output logic [VoxelBits-1:0] green_o,      // Green, likewise.
    output logic [VoxelBits-1:0] blue_o,       // Blue, likewise.
    output logic [VoxelBits-1:0] alpha_o       // The pixel's opacity.
);

  typedef logic [IndexBits-1:0] index_t;
  typedef logic [RowBits-1:0] row_t;

  typedef struct packed {
    index_t slice;
    index_t row;
    index_t column;
    index_t count;
    logic   ends_plane;
  } request_t;

  typedef struct packed {
    index_t slice;
    index_t first;  // Lane 0's column before the Fast Bus, and its discrete ray after.
    index_t count;
    logic   ends_plane;
    row_t   voxels;
  } beam_t;

  typedef struct packed {
    index_t scanline;
    index_t ray;
    index_t slice;
    row_t upper_left;
    row_t upper_right;
    row_t lower_left;
    row_t lower_right;
    logic [4*VoxelBits-1:0] behind;
    logic [Lanes*WeightBits-1:0] weight_x;
    logic [Lanes*WeightBits-1:0] weight_y;
  } neighbours_t;

  typedef struct packed {
    index_t scanline;
    index_t ray;
    index_t slice;
    row_t   densities;
  } samples_t;

  typedef struct packed {
    index_t scanline;
    index_t ray;
    index_t slice;
    row_t   red;
    row_t   green;
    row_t   blue;
    row_t   alpha;
  } leaves_t;

  // The structs' widths. Icarus 11 cannot take them from $bits.
  localparam int RequestBits = 4 * IndexBits + 1;
  localparam int BeamBits = 3 * IndexBits + 1 + RowBits;
  localparam int NeighboursBits =
      3 * IndexBits + 4 * (RowBits + VoxelBits) + 2 * Lanes * WeightBits;
  localparam int SamplesBits = 3 * IndexBits + RowBits;
  localparam int LeavesBits = 3 * IndexBits + 4 * RowBits;

  // Each unit's place in stall_i and states_o.
  localparam int Sequencer = cube3_pkg::UnitSequencer;
  localparam int Cfb = cube3_pkg::UnitCfb;
  localparam int Bus = cube3_pkg::UnitFastBus;
  localparam int Buffer = cube3_pkg::UnitSkewedBuffer;
  localparam int Trilin = cube3_pkg::UnitTrilin;
  localparam int Shader = cube3_pkg::UnitAbcShader;
  localparam int Cone = cube3_pkg::UnitCone;

  // The sequencer, and its two ways to the frame buffer.
  request_t sequencer_out, queued, returned, cfb_in;
  logic queue_ready, queued_valid;

  sequencer u_sequencer (
      .clk_i          (clk_i),
      .rst_ni         (rst_ni),
      .state_o        (states_o[Sequencer*StateBits+:StateBits]),
      .start_i        (start_i),
      .lanes_i        (IndexBits'(Lanes)),
      .columns_i      (columns_i),
      .scanlines_i    (scanlines_i),
      .y_plane_o      (y_plane_o),
      .y_beam_o       (y_beam_o),
      .y_beams_i      (y_beams_i),
      .y_first_slice_i(y_first_slice_i),
      .y_row_i        (y_row_i),
      .out_valid_o    (request_valid_o),
      .out_ready_i    (controller_i ? request_ready_i : queue_ready),
      .plane_o        (plane_o),
      .slice_o        (slice_o),
      .row_o          (row_o),
      .column_o       (column_o),
      .count_o        (count_o),
      .ends_plane_o   (ends_plane_o)
  );

  assign sequencer_out.slice = slice_o;
  assign sequencer_out.row = row_o;
  assign sequencer_out.column = column_o;
  assign sequencer_out.count = count_o;
  assign sequencer_out.ends_plane = ends_plane_o;

  channel #(
      .Width(RequestBits),
      .Depth(ChannelDepth)
  ) u_to_cfb (
      .clk_i      (clk_i),
      .rst_ni     (rst_ni),
      .stall_i    (stall_i[Sequencer]),
      .in_valid_i (request_valid_o && !controller_i),
      .in_ready_o (queue_ready),
      .in_data    (sequencer_out),
      .out_valid_o(queued_valid),
      .out_ready_i(in_ready_o),
      .out_data   (queued)
  );

  assign returned.slice = slice_i;
  assign returned.row = row_i;
  assign returned.column = column_i;
  assign returned.count = count_i;
  assign returned.ends_plane = ends_plane_i;
  assign cfb_in = controller_i ? returned : queued;

  // The frame buffer.
  beam_t cfb_out, bus_in;
  logic cfb_out_valid, cfb_out_ready, bus_in_valid, bus_in_ready;
  index_t unused_x, unused_y, unused_z;

  cfb #(
      .Lanes  (Lanes),
      .Side   (Side),
      .Arbiter(Arbiter)
  ) u_cfb (
      .clk_i         (clk_i),
      .rst_ni        (rst_ni),
      .state_o       (states_o[Cfb*StateBits+:StateBits]),
      .mapping_i     (mapping_i),
      .block_shift_i (block_shift_i),
      .axis_i        (axis_i),
      .reversed_i    (reversed_i),
      .base_i        (base_i),
      .bank_read_o   (bank_read_o),
      .bank_address_o(bank_address_o),
      .bank_voxel_i  (bank_voxel_i),
      .bank_waited_o (bank_waited_o),
      .in_valid_i    (controller_i ? in_valid_i : queued_valid),
      .in_ready_o    (in_ready_o),
      .slice_i       (cfb_in.slice),
      .row_i         (cfb_in.row),
      .column_i      (cfb_in.column),
      .count_i       (cfb_in.count),
      .ends_plane_i  (cfb_in.ends_plane),
      .out_valid_o   (cfb_out_valid),
      .out_ready_i   (cfb_out_ready),
      .x_o           (unused_x),
      .y_o           (unused_y),
      .z_o           (unused_z),
      .slice_o       (cfb_out.slice),
      .column_o      (cfb_out.first),
      .count_o       (cfb_out.count),
      .ends_plane_o  (cfb_out.ends_plane),
      .voxel_o       (cfb_out.voxels)
  );

  crossing #(
      .Width(BeamBits)
  ) u_to_bus (
      .rst_ni     (rst_ni),
      .in_clk_i   (clk_i),
      .stall_i    (stall_i[Cfb]),
      .in_valid_i (cfb_out_valid),
      .in_ready_o (cfb_out_ready),
      .in_data    (cfb_out),
      .out_clk_i  (bus_clk_i),
      .out_valid_o(bus_in_valid),
      .out_ready_i(bus_in_ready),
      .out_data   (bus_in)
  );

  // The Fast Bus, on its own clock.
  beam_t bus_out, buffer_in;
  logic bus_out_valid, bus_out_ready, buffer_in_valid, buffer_in_ready;

  fast_bus #(
      .Lanes(Lanes)
  ) u_fast_bus (
      .clk_i         (bus_clk_i),
      .rst_ni        (rst_ni),
      .state_o       (states_o[Bus*StateBits+:StateBits]),
      .bus_cycles_i  (bus_cycles_i),
      .shear_slice_o (shear_slice_o),
      .shear_column_o(shear_column_o),
      .shear_ray_i   (shear_ray_i),
      .shear_keep_i  (shear_keep_i),
      .in_valid_i    (bus_in_valid),
      .in_ready_o    (bus_in_ready),
      .slice_i       (bus_in.slice),
      .column_i      (bus_in.first),
      .count_i       (bus_in.count),
      .ends_plane_i  (bus_in.ends_plane),
      .voxel_i       (bus_in.voxels),
      .out_valid_o   (bus_out_valid),
      .out_ready_i   (bus_out_ready),
      .slice_o       (bus_out.slice),
      .ray_o         (bus_out.first),
      .count_o       (bus_out.count),
      .ends_plane_o  (bus_out.ends_plane),
      .voxel_o       (bus_out.voxels)
  );

  crossing #(
      .Width(BeamBits)
  ) u_from_bus (
      .rst_ni     (rst_ni),
      .in_clk_i   (bus_clk_i),
      .stall_i    (stall_i[Bus]),
      .in_valid_i (bus_out_valid),
      .in_ready_o (bus_out_ready),
      .in_data    (bus_out),
      .out_clk_i  (clk_i),
      .out_valid_o(buffer_in_valid),
      .out_ready_i(buffer_in_ready),
      .out_data   (buffer_in)
  );

  // The 2-D buffers, where beams become rays.
  neighbours_t buffer_out, trilin_in;
  logic buffer_out_valid, buffer_out_ready, trilin_in_valid, trilin_in_ready;

  skewed_buffer #(
      .Lanes(Lanes),
      .Side (Side)
  ) u_skewed_buffer (
      .clk_i          (clk_i),
      .rst_ni         (rst_ni),
      .state_o        (states_o[Buffer*StateBits+:StateBits]),
      .start_i        (start_i),
      .last_part_i    (last_part_i),
      .rays_i         (rays_i),
      .scanlines_i    (scanlines_i),
      .fill_plane_o   (fill_plane_o),
      .fill_empty_i   (fill_empty_i),
      .read_scanline_o(read_scanline_o),
      .read_ray_o     (read_ray_o),
      .read_slice_o   (read_slice_o),
      .read_right_i   (read_right_i),
      .read_upper_i   (read_upper_i),
      .read_lower_i   (read_lower_i),
      .read_weight_x_i(read_weight_x_i),
      .read_weight_y_i(read_weight_y_i),
      .in_valid_i     (buffer_in_valid),
      .in_ready_o     (buffer_in_ready),
      .slice_i        (buffer_in.slice),
      .ray_i          (buffer_in.first),
      .count_i        (buffer_in.count),
      .ends_plane_i   (buffer_in.ends_plane),
      .voxel_i        (buffer_in.voxels),
      .out_valid_o    (buffer_out_valid),
      .out_ready_i    (buffer_out_ready),
      .scanline_o     (buffer_out.scanline),
      .ray_o          (buffer_out.ray),
      .slice_o        (buffer_out.slice),
      .upper_left_o   (buffer_out.upper_left),
      .upper_right_o  (buffer_out.upper_right),
      .lower_left_o   (buffer_out.lower_left),
      .lower_right_o  (buffer_out.lower_right),
      .behind_o       (buffer_out.behind),
      .weight_x_o     (buffer_out.weight_x),
      .weight_y_o     (buffer_out.weight_y)
  );

  channel #(
      .Width(NeighboursBits),
      .Depth(ChannelDepth)
  ) u_to_trilin (
      .clk_i      (clk_i),
      .rst_ni     (rst_ni),
      .stall_i    (stall_i[Buffer]),
      .in_valid_i (buffer_out_valid),
      .in_ready_o (buffer_out_ready),
      .in_data    (buffer_out),
      .out_valid_o(trilin_in_valid),
      .out_ready_i(trilin_in_ready),
      .out_data   (trilin_in)
  );

  // Interpolation.
  samples_t trilin_out, shader_in;
  logic trilin_out_valid, trilin_out_ready, shader_in_valid, shader_in_ready;

  trilin #(
      .Lanes(Lanes)
  ) u_trilin (
      .clk_i        (clk_i),
      .rst_ni       (rst_ni),
      .state_o      (states_o[Trilin*StateBits+:StateBits]),
      .offset_i     (offset_i),
      .in_valid_i   (trilin_in_valid),
      .in_ready_o   (trilin_in_ready),
      .scanline_i   (trilin_in.scanline),
      .ray_i        (trilin_in.ray),
      .slice_i      (trilin_in.slice),
      .upper_left_i (trilin_in.upper_left),
      .upper_right_i(trilin_in.upper_right),
      .lower_left_i (trilin_in.lower_left),
      .lower_right_i(trilin_in.lower_right),
      .behind_i     (trilin_in.behind),
      .weight_x_i   (trilin_in.weight_x),
      .weight_y_i   (trilin_in.weight_y),
      .out_valid_o  (trilin_out_valid),
      .out_ready_i  (trilin_out_ready),
      .scanline_o   (trilin_out.scanline),
      .ray_o        (trilin_out.ray),
      .slice_o      (trilin_out.slice),
      .sample_o     (trilin_out.densities)
  );

  channel #(
      .Width(SamplesBits),
      .Depth(ChannelDepth)
  ) u_to_shader (
      .clk_i      (clk_i),
      .rst_ni     (rst_ni),
      .stall_i    (stall_i[Trilin]),
      .in_valid_i (trilin_out_valid),
      .in_ready_o (trilin_out_ready),
      .in_data    (trilin_out),
      .out_valid_o(shader_in_valid),
      .out_ready_i(shader_in_ready),
      .out_data   (shader_in)
  );

  // Shading.
  leaves_t shader_out, cone_in;
  logic shader_out_valid, shader_out_ready, cone_in_valid, cone_in_ready;

  abc_shader #(
      .Lanes         (Lanes),
      .Side          (Side),
      .GradientLevels(GradientLevels)
  ) u_abc_shader (
      .clk_i                  (clk_i),
      .rst_ni                 (rst_ni),
      .state_o                (states_o[Shader*StateBits+:StateBits]),
      .start_i                (start_i),
      .last_part_i            (last_part_i),
      .last_of_plane_i        (last_of_plane_i),
      .table_write_i          (table_write_i),
      .table_index_i          (table_index_i),
      .table_entry_i          (table_entry_i),
      .gradient_i             (gradient_i),
      .leaf_i                 (leaf_i),
      .threshold_low_i        (threshold_low_i),
      .threshold_end_i        (threshold_end_i),
      .density_base_i         (density_base_i),
      .gradient_gain_i        (gradient_gain_i),
      .ambient_i              (ambient_i),
      .diffuse_i              (diffuse_i),
      .density_shift_i        (density_shift_i),
      .light_i                (light_i),
      .halfway_i              (halfway_i),
      .shade_scanline_o       (shade_scanline_o),
      .shade_ray_o            (shade_ray_o),
      .shade_slice_o          (shade_slice_o),
      .shade_visible_i        (shade_visible_i),
      .shade_reach_scale_i    (shade_reach_scale_i),
      .shade_inverse_spacing_i(shade_inverse_spacing_i),
      .shade_reach_i          (shade_reach_i),
      .shade_leans_back_i     (shade_leans_back_i),
      .shade_to_gradient_i    (shade_to_gradient_i),
      .shade_longer_step_i    (shade_longer_step_i),
      .in_valid_i             (shader_in_valid),
      .in_ready_o             (shader_in_ready),
      .scanline_i             (shader_in.scanline),
      .ray_i                  (shader_in.ray),
      .slice_i                (shader_in.slice),
      .sample_i               (shader_in.densities),
      .out_valid_o            (shader_out_valid),
      .out_ready_i            (shader_out_ready),
      .scanline_o             (shader_out.scanline),
      .ray_o                  (shader_out.ray),
      .slice_o                (shader_out.slice),
      .red_o                  (shader_out.red),
      .green_o                (shader_out.green),
      .blue_o                 (shader_out.blue),
      .alpha_o                (shader_out.alpha)
  );

  channel #(
      .Width(LeavesBits),
      .Depth(ChannelDepth)
  ) u_to_cone (
      .clk_i      (clk_i),
      .rst_ni     (rst_ni),
      .stall_i    (stall_i[Shader]),
      .in_valid_i (shader_out_valid),
      .in_ready_o (shader_out_ready),
      .in_data    (shader_out),
      .out_valid_o(cone_in_valid),
      .out_ready_i(cone_in_ready),
      .out_data   (cone_in)
  );

  // Projection.
  cone #(
      .Lanes(Lanes),
      .Side (Side)
  ) u_cone (
      .clk_i      (clk_i),
      .rst_ni     (rst_ni),
      .state_o    (states_o[Cone*StateBits+:StateBits]),
      .join_i     (join_i),
      .levels_i   (levels_i),
      .last_part_i(last_part_i),
      .in_valid_i (cone_in_valid),
      .in_ready_o (cone_in_ready),
      .scanline_i (cone_in.scanline),
      .ray_i      (cone_in.ray),
      .slice_i    (cone_in.slice),
      .red_i      (cone_in.red),
      .green_i    (cone_in.green),
      .blue_i     (cone_in.blue),
      .alpha_i    (cone_in.alpha),
      .out_valid_o(out_valid_o),
      .out_ready_i(out_ready_i),
      .scanline_o (scanline_o),
      .ray_o      (ray_o),
      .red_o      (red_o),
      .green_o    (green_o),
      .blue_o     (blue_o),
      .alpha_o    (alpha_o)
  );

endmodule
