// Cube-3 as a whole chip: the core, with its registers and its templates. Nothing outside has to
// answer within a cycle. docs/cube3-chip.md is its data sheet.
//
//   AXI4-Lite ─► host_port ─► registers, templates, the shader's tables
//                                        ▼
//   rays' constants ─► ray_queue ─►    core    ─► pixels
//                                        ▲
//                                   voxel SRAMs
//
// The core wants its templates within the cycle, and a memory takes one to answer. So each template
// follows its unit, and reads ahead of it. A unit is busy in just the cycles in which it moves on.
module cube3_chip #(
    parameter int Lanes = 8,  // Pipelines: a power of two from 2.
    parameter int Side = 256,  // A volume's longest side: a power of two, at least Lanes and 8.
    parameter int ChannelDepth = 2,  // Entries in each channel within a clock domain.
    parameter int Arbiter = 0,  // With 1, the frame buffer takes mappings other than the skewed.
    parameter int GradientLevels = 16,  // Of the classification: 16, or 1 to ignore the gradient.
    localparam int AddressBits = 3 * $clog2(Side),
    localparam int WordIndexBits = 2 * $clog2(Side) + 2 > cube3_chip_pkg::LeastIndexBits
        ? 2 * $clog2(Side) + 2 : cube3_chip_pkg::LeastIndexBits,
    localparam int AxiAddressBits = cube3_chip_pkg::RegionBits + WordIndexBits + 2,
    localparam int StateBits = common_pkg::StateBits,
    localparam int IndexBits = cube3_pkg::IndexBits,
    localparam int VoxelBits = cube3_pkg::VoxelBits,
    localparam int RowBits = Lanes * VoxelBits
) (
    input  logic                   clk_i,      // The clock of the pipelines and of all ports.
    input  logic                   bus_clk_i,  // The Fast Bus's clock.
    input  logic                   rst_ni,     // Synchronous reset, for an edge of both clocks.
    input  logic [            5:0] stall_i,    // For tests. Tie it low.
    output logic [7*StateBits-1:0] states_o,   // Each unit's state, the sequencer's lowest.

    // AXI4-Lite, for the registers and the tables.
    input  logic                      axi_awvalid_i,  // A write's address is on offer.
    output logic                      axi_awready_o,  // It is taken.
    input  logic [AxiAddressBits-1:0] axi_awaddr_i,   // The address, in bytes.
    input  logic                      axi_wvalid_i,   // A write's data is on offer.
    output logic                      axi_wready_o,   // It is taken.
    input  logic [              31:0] axi_wdata_i,    // The data.
    input  logic [               3:0] axi_wstrb_i,    // Its bytes, which must be all four.
    output logic                      axi_bvalid_o,   // A write's response is on offer.
    input  logic                      axi_bready_i,   // It is taken.
    output logic [               1:0] axi_bresp_o,    // OKAY or SLVERR.
    input  logic                      axi_arvalid_i,  // A read's address is on offer.
    output logic                      axi_arready_o,  // It is taken.
    input  logic [AxiAddressBits-1:0] axi_araddr_i,   // The address, in bytes.
    output logic                      axi_rvalid_o,   // A read's data is on offer.
    input  logic                      axi_rready_i,   // It is taken.
    output logic [              31:0] axi_rdata_o,    // The data.
    output logic [               1:0] axi_rresp_o,    // OKAY or SLVERR.

    // In perspective, the constants of each pixel's ray.
    input  logic            constants_valid_i,  // A ray's constants are on offer.
    output logic            constants_ready_o,  // They are taken.
    input  logic [9*16-1:0] to_gradient_i,      // From differences to a gradient.
    input  logic [2*16-1:0] reach_i,            // Of the gradient's points.
    input  logic [     1:0] leans_back_i,       // The ray leans to lower u, and v.
    input  logic [    15:0] longer_step_i,      // Corrects the opacity.

    // The base plane's pixels.
    output logic                 out_valid_o,  // A pixel is on offer.
    input  logic                 out_ready_i,  // It is taken.
    output logic [IndexBits-1:0] scanline_o,   // Its scanline.
    output logic [IndexBits-1:0] ray_o,        // Its ray.
    output logic [VoxelBits-1:0] red_o,        // The pixel's red, times its opacity.
    output logic [VoxelBits-1:0] green_o,      // Green, likewise.
    output logic [VoxelBits-1:0] blue_o,       // Blue, likewise.
    output logic [VoxelBits-1:0] alpha_o,      // The pixel's opacity.
    output logic                 last_o,       // The pixel on offer is the pass's last.

    // A synchronous SRAM for each module of the frame buffer.
    output logic [            Lanes-1:0] bank_read_o,     // Each module's read enable.
    output logic [Lanes*AddressBits-1:0] bank_address_o,  // Word, y and z, from the lowest bits.
    input  logic [          RowBits-1:0] bank_voxel_i,    // Each module's answer, a cycle later.
    output logic                         bank_waited_o,   // These reads are conflicts.

    // For DRAM, the requests go out to a controller. With SRAM, tie these inputs low.
    input  logic                 controller_i,     // There is such a controller.
    output logic                 request_valid_o,  // A request is on offer.
    input  logic                 request_ready_i,  // The controller takes it.
    output logic [IndexBits-1:0] plane_o,          // Its number.
    output logic [IndexBits-1:0] slice_o,          // The partial beam's slice.
    output logic [IndexBits-1:0] row_o,            // Its row.
    output logic [IndexBits-1:0] column_o,         // Its first column.
    output logic [IndexBits-1:0] count_o,          // Its voxels.
    output logic                 ends_plane_o,     // It is the last of its plane.

    // The requests come back once the modules have their voxels.
    input  logic                 in_valid_i,   // A request is on offer.
    output logic                 in_ready_o,   // The frame buffer takes it.
    input  logic [IndexBits-1:0] slice_i,      // The partial beam's slice.
    input  logic [IndexBits-1:0] row_i,        // Its row.
    input  logic [IndexBits-1:0] column_i,     // Its first column.
    input  logic [IndexBits-1:0] count_i,      // Its voxels.
    input  logic                 ends_plane_i  // It is the last of its plane.
);

  localparam logic [StateBits-1:0] StateBusy = StateBits'(common_pkg::StateBusy);
  localparam int WeightBits = cube_pkg::WeightBits;
  localparam int TableIndexBits = cube_pkg::DensityIndexBits + cube_pkg::GradientIndexBits;
  localparam int PositionBits = IndexBits + cube3_chip_pkg::RowFractionBits;

  typedef logic [IndexBits-1:0] index_t;

  // What depends on a ray's direction.
  typedef struct packed {
    logic [9*16-1:0] to_gradient;
    logic [2*16-1:0] reach;
    logic [1:0] leans_back;
    logic [15:0] longer_step;
  } constants_t;
  localparam int ConstantsBits = 9 * 16 + 2 * 16 + 2 + 16;

  // The host's port. A table with rows takes its index in two parts.
  logic busy;
  logic [cube3_chip_pkg::Regions-1:0] write;
  logic [WordIndexBits-1:0] write_index, read_index;
  logic [31:0] write_data, read_data;
  index_t write_entry, write_row, write_word;
  logic [2:0] table_write;

  host_port #(
      .Lanes         (Lanes),
      .Side          (Side),
      .Arbiter       (Arbiter),
      .WordIndexBits (WordIndexBits),
      .GradientLevels(GradientLevels)
  ) u_host_port (
      .clk_i        (clk_i),
      .rst_ni       (rst_ni),
      .axi_awvalid_i(axi_awvalid_i),
      .axi_awready_o(axi_awready_o),
      .axi_awaddr_i (axi_awaddr_i),
      .axi_wvalid_i (axi_wvalid_i),
      .axi_wready_o (axi_wready_o),
      .axi_wdata_i  (axi_wdata_i),
      .axi_wstrb_i  (axi_wstrb_i),
      .axi_bvalid_o (axi_bvalid_o),
      .axi_bready_i (axi_bready_i),
      .axi_bresp_o  (axi_bresp_o),
      .axi_arvalid_i(axi_arvalid_i),
      .axi_arready_o(axi_arready_o),
      .axi_araddr_i (axi_araddr_i),
      .axi_rvalid_o (axi_rvalid_o),
      .axi_rready_i (axi_rready_i),
      .axi_rdata_o  (axi_rdata_o),
      .axi_rresp_o  (axi_rresp_o),
      .busy_i       (busy),
      .write_o      (write),
      .write_index_o(write_index),
      .write_data_o (write_data),
      .read_index_o (read_index),
      .read_data_i  (read_data)
  );

  assign write_entry = IndexBits'(write_index);
  assign write_row = IndexBits'(write_index[WordIndexBits-1:$clog2(Side)]);
  assign write_word = write_entry & IndexBits'(Side - 1);
  assign table_write[cube3_pkg::TableClasses] = write[cube3_chip_pkg::RegionClasses];
  assign table_write[cube3_pkg::TableHighlight] = write[cube3_chip_pkg::RegionHighlight];
  assign table_write[cube3_pkg::TableRoots] = write[cube3_chip_pkg::RegionRoots];

  // The registers.
  logic launch, perspective, reversed;
  index_t columns, rays, scanlines, last_part, base, bus_cycles;
  logic [2*IndexBits-1:0] last_of_plane;
  logic [31:0] pixels;
  logic [1:0] axis, mapping, leaf;
  logic [3:0] block_shift, density_shift, levels;
  logic [PositionBits-1:0] row_step, row_spread;
  logic [WeightBits-1:0] offset;
  logic [4:0] gradient;
  logic [VoxelBits:0] threshold_low, threshold_end;
  logic [15:0] density_base, gradient_gain, ambient, diffuse;
  logic [3*16-1:0] light, halfway;
  logic [2:0] join_code;
  constants_t parallel;

  pass_registers #(
      .Lanes        (Lanes),
      .Side         (Side),
      .WordIndexBits(WordIndexBits)
  ) u_registers (
      .clk_i          (clk_i),
      .rst_ni         (rst_ni),
      .write_i        (write[cube3_chip_pkg::RegionRegisters]),
      .write_index_i  (write_index),
      .write_data_i   (write_data),
      .read_index_i   (read_index),
      .read_data_o    (read_data),
      .launch_o       (launch),
      .busy_i         (busy),
      .columns_o      (columns),
      .rays_o         (rays),
      .scanlines_o    (scanlines),
      .last_part_o    (last_part),
      .last_of_plane_o(last_of_plane),
      .pixels_o       (pixels),
      .perspective_o  (perspective),
      .axis_o         (axis),
      .reversed_o     (reversed),
      .base_o         (base),
      .mapping_o      (mapping),
      .block_shift_o  (block_shift),
      .bus_cycles_o   (bus_cycles),
      .row_step_o     (row_step),
      .row_spread_o   (row_spread),
      .offset_o       (offset),
      .gradient_o     (gradient),
      .leaf_o         (leaf),
      .threshold_low_o(threshold_low),
      .threshold_end_o(threshold_end),
      .density_base_o (density_base),
      .density_shift_o(density_shift),
      .gradient_gain_o(gradient_gain),
      .ambient_o      (ambient),
      .diffuse_o      (diffuse),
      .light_o        (light),
      .halfway_o      (halfway),
      .join_o         (join_code),
      .levels_o       (levels),
      .to_gradient_o  (parallel.to_gradient),
      .reach_o        (parallel.reach),
      .leans_back_o   (parallel.leans_back),
      .longer_step_o  (parallel.longer_step)
  );

  // The course of a pass.
  logic start, starved;

  pass_control u_control (
      .clk_i         (clk_i),
      .rst_ni        (rst_ni),
      .pixels_i      (pixels),
      .launch_i      (launch),
      .starved_i     (starved),
      .start_o       (start),
      .busy_o        (busy),
      .pixel_leaves_i(out_valid_o && out_ready_i),
      .last_o        (last_o)
  );

  // The units that the templates follow.
  logic sequencer_busy, bus_busy, buffer_busy, shader_busy;

  assign sequencer_busy = states_o[cube3_pkg::UnitSequencer*StateBits+:StateBits] == StateBusy;
  assign bus_busy = states_o[cube3_pkg::UnitFastBus*StateBits+:StateBits] == StateBusy;
  assign buffer_busy = states_o[cube3_pkg::UnitSkewedBuffer*StateBits+:StateBits] == StateBusy;
  assign shader_busy = states_o[cube3_pkg::UnitAbcShader*StateBits+:StateBits] == StateBusy;

  // The sequencer's template. A busy sequencer sends a request, or else skips an empty plane.
  logic sends;
  index_t y_plane, y_beam, y_beams, y_first_slice, y_row;

  assign sends = sequencer_busy && request_valid_o;

  y_template #(
      .Side(Side)
  ) u_y_template (
      .clk_i           (clk_i),
      .start_i         (start),
      .write_span_i    (write[cube3_chip_pkg::RegionPlaneSpans]),
      .write_row_low_i (write[cube3_chip_pkg::RegionPlaneRowsLow]),
      .write_row_high_i(write[cube3_chip_pkg::RegionPlaneRowsHigh]),
      .write_entry_i   (write_entry),
      .write_data_i    (write_data),
      .row_step_i      (row_step),
      .row_spread_i    (row_spread),
      .beam_done_i     (sends && column_o + count_o == columns),
      .plane_done_i    (sequencer_busy && (!request_valid_o || ends_plane_o)),
      .y_plane_i       (y_plane),
      .y_beam_i        (y_beam),
      .y_beams_o       (y_beams),
      .y_first_slice_o (y_first_slice),
      .y_row_o         (y_row)
  );

  // The Fast Bus's template. A controller may hold any number of requests, so with one the look-up
  // waits until a request has come back.
  index_t shear_ray;
  logic [Lanes-1:0] shear_keep;

  shear_template #(
      .Lanes       (Lanes),
      .Side        (Side),
      .ChannelDepth(ChannelDepth)
  ) u_shear_template (
      .clk_i        (clk_i),
      .bus_clk_i    (bus_clk_i),
      .rst_ni       (rst_ni),
      .write_i      (write[cube3_chip_pkg::RegionShear]),
      .write_row_i  (write_row),
      .write_word_i (write_word),
      .write_data_i (write_data),
      .perspective_i(perspective),
      .bus_cycles_i (bus_cycles),
      .request_i    (controller_i ? in_valid_i && in_ready_o : sends),
      .slice_i      (controller_i ? slice_i : slice_o),
      .column_i     (controller_i ? column_i : column_o),
      .bus_busy_i   (bus_busy),
      .shear_ray_o  (shear_ray),
      .shear_keep_o (shear_keep)
  );

  // The 2-D buffers' templates.
  index_t fill_plane;
  logic fill_empty;
  logic [2*IndexBits-1:0] read_right, read_upper, read_lower;
  logic [Lanes*WeightBits-1:0] read_weight_x, read_weight_y;

  read_template #(
      .Lanes(Lanes),
      .Side (Side)
  ) u_read_template (
      .clk_i             (clk_i),
      .start_i           (start),
      .last_part_i       (last_part),
      .rays_i            (rays),
      .perspective_i     (perspective),
      .write_plane_span_i(write[cube3_chip_pkg::RegionPlaneSpans]),
      .write_ray_span_i  (write[cube3_chip_pkg::RegionRaySpans]),
      .write_weights_x_i (write[cube3_chip_pkg::RegionWeightsX]),
      .write_weights_y_i (write[cube3_chip_pkg::RegionWeightsY]),
      .write_entry_i     (write_entry),
      .write_row_i       (write_row),
      .write_word_i      (write_word),
      .write_data_i      (write_data),
      .fill_plane_i      (fill_plane),
      .fill_empty_o      (fill_empty),
      .reads_i           (buffer_busy),
      .read_right_o      (read_right),
      .read_upper_o      (read_upper),
      .read_lower_o      (read_lower),
      .read_weight_x_o   (read_weight_x),
      .read_weight_y_o   (read_weight_y)
  );

  // The shader's templates.
  logic ends_pixel;
  logic [Lanes-1:0] shade_visible;
  logic [Lanes*16-1:0] shade_reach_scale, shade_inverse_spacing;

  shade_template #(
      .Lanes(Lanes),
      .Side (Side)
  ) u_shade_template (
      .clk_i                  (clk_i),
      .start_i                (start),
      .last_part_i            (last_part),
      .rays_i                 (rays),
      .write_visible_x_i      (write[cube3_chip_pkg::RegionVisibleX]),
      .write_visible_y_i      (write[cube3_chip_pkg::RegionVisibleY]),
      .write_scales_i         (write[cube3_chip_pkg::RegionSliceScales]),
      .write_entry_i          (write_entry),
      .write_data_i           (write_data),
      .takes_i                (shader_busy),
      .ends_pixel_o           (ends_pixel),
      .shade_visible_o        (shade_visible),
      .shade_reach_scale_o    (shade_reach_scale),
      .shade_inverse_spacing_o(shade_inverse_spacing)
  );

  // The rays' constants, from the stream or else from the registers.
  constants_t arriving, queued, constants;
  logic [5:0] stall;

  assign arriving.to_gradient = to_gradient_i;
  assign arriving.reach = reach_i;
  assign arriving.leans_back = leans_back_i;
  assign arriving.longer_step = longer_step_i;

  ray_queue #(
      .Width       (ConstantsBits),
      .ChannelDepth(ChannelDepth)
  ) u_ray_queue (
      .clk_i     (clk_i),
      .rst_ni    (rst_ni),
      .launch_i  (launch && perspective),
      .pixels_i  (pixels),
      .starved_o (starved),
      .in_valid_i(constants_valid_i),
      .in_ready_o(constants_ready_o),
      .in_data   (arriving),
      .pop_i     (perspective && shader_busy && ends_pixel),
      .out_data  (queued)
  );

  assign constants = perspective ? queued : parallel;
  assign stall = stall_i | (6'(starved) << cube3_pkg::UnitTrilin);

  // The core. These addresses come too late for a memory, and the templates count for themselves.
  index_t unused_shear_slice, unused_shear_column;
  index_t unused_read_scanline, unused_read_ray, unused_read_slice;
  index_t unused_shade_scanline, unused_shade_ray, unused_shade_slice;

  cube3 #(
      .Lanes         (Lanes),
      .Side          (Side),
      .ChannelDepth  (ChannelDepth),
      .Arbiter       (Arbiter),
      .GradientLevels(GradientLevels)
  ) u_core (
      .clk_i                  (clk_i),
      .bus_clk_i              (bus_clk_i),
      .rst_ni                 (rst_ni),
      .stall_i                (stall),
      .states_o               (states_o),
      .start_i                (start),
      .columns_i              (columns),
      .rays_i                 (rays),
      .scanlines_i            (scanlines),
      .last_part_i            (last_part),
      .base_i                 (base),
      .bus_cycles_i           (bus_cycles),
      .last_of_plane_i        (last_of_plane),
      .mapping_i              (mapping),
      .axis_i                 (axis),
      .leaf_i                 (leaf),
      .block_shift_i          (block_shift),
      .density_shift_i        (density_shift),
      .levels_i               (levels),
      .reversed_i             (reversed),
      .offset_i               (offset),
      .gradient_i             (gradient),
      .threshold_low_i        (threshold_low),
      .threshold_end_i        (threshold_end),
      .density_base_i         (density_base),
      .gradient_gain_i        (gradient_gain),
      .ambient_i              (ambient),
      .diffuse_i              (diffuse),
      .light_i                (light),
      .halfway_i              (halfway),
      .join_i                 (join_code),
      .table_write_i          (table_write),
      .table_index_i          (write_index[TableIndexBits-1:0]),
      .table_entry_i          (write_data),
      .controller_i           (controller_i),
      .request_valid_o        (request_valid_o),
      .request_ready_i        (request_ready_i),
      .plane_o                (plane_o),
      .slice_o                (slice_o),
      .row_o                  (row_o),
      .column_o               (column_o),
      .count_o                (count_o),
      .ends_plane_o           (ends_plane_o),
      .in_valid_i             (in_valid_i),
      .in_ready_o             (in_ready_o),
      .slice_i                (slice_i),
      .row_i                  (row_i),
      .column_i               (column_i),
      .count_i                (count_i),
      .ends_plane_i           (ends_plane_i),
      .bank_read_o            (bank_read_o),
      .bank_address_o         (bank_address_o),
      .bank_voxel_i           (bank_voxel_i),
      .bank_waited_o          (bank_waited_o),
      .y_plane_o              (y_plane),
      .y_beam_o               (y_beam),
      .y_beams_i              (y_beams),
      .y_first_slice_i        (y_first_slice),
      .y_row_i                (y_row),
      .shear_slice_o          (unused_shear_slice),
      .shear_column_o         (unused_shear_column),
      .shear_ray_i            (shear_ray),
      .shear_keep_i           (shear_keep),
      .fill_plane_o           (fill_plane),
      .read_scanline_o        (unused_read_scanline),
      .read_ray_o             (unused_read_ray),
      .read_slice_o           (unused_read_slice),
      .fill_empty_i           (fill_empty),
      .read_right_i           (read_right),
      .read_upper_i           (read_upper),
      .read_lower_i           (read_lower),
      .read_weight_x_i        (read_weight_x),
      .read_weight_y_i        (read_weight_y),
      .shade_scanline_o       (unused_shade_scanline),
      .shade_ray_o            (unused_shade_ray),
      .shade_slice_o          (unused_shade_slice),
      .shade_visible_i        (shade_visible),
      .shade_reach_scale_i    (shade_reach_scale),
      .shade_inverse_spacing_i(shade_inverse_spacing),
      .shade_reach_i          (constants.reach),
      .shade_leans_back_i     (constants.leans_back),
      .shade_to_gradient_i    (constants.to_gradient),
      .shade_longer_step_i    (constants.longer_step),
      .out_valid_o            (out_valid_o),
      .out_ready_i            (out_ready_i),
      .scanline_o             (scanline_o),
      .ray_o                  (ray_o),
      .red_o                  (red_o),
      .green_o                (green_o),
      .blue_o                 (blue_o),
      .alpha_o                (alpha_o)
  );

endmodule
