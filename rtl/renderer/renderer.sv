// Cube-4's renderer, with all its control and buffers. Outside it are the voxel memory with its
// controller, and the host. Neither has to answer within a cycle.
//
//   sequencer ─► out
//   in ─► fetch ─► slice_buffer ─► interpolator ─► shader ─► cut_filter ─► compositor ─► rays
//                       box ─► cut_scanner ─► cut_distance ─────┘
//                                        planes ─┘
//
// For a frame, the host sets the registers, writes the tables and clears the rays. It then runs a
// job for each section: it sets the job's inputs, pulses job_start_i, sends a box and its planes
// for each slice if there are cuts, and waits for done_o. Once writing_o is low after the last job,
// it reads the rays. The registers are inputs, which must hold still while a job runs.
//
// u runs along a beam, v across the beams of a slice, and k across the slices, from the eye.
module renderer #(
    parameter int Lanes          = 4,     // Pipelines.
    parameter int Side           = 256,   // The volume's longest side: 8, 16, 32...
    parameter int Columns        = Side,  // Most columns in a job: a section and its borders.
    parameter int MiniBlocks     = 1,     // 0 leaves out the fetch unit.
    parameter int ChannelDepth   = 2,     // Entries between two units.
    parameter int GradientLevels = 16,    // Of the classification: 16, or 1 to ignore the gradient.

    // Derived: do not set these.
    parameter int IndexBits    = renderer_pkg::IndexBits,
    parameter int ValueBits    = renderer_pkg::ValueBits,
    parameter int WeightBits   = cube_pkg::WeightBits,
    parameter int TableBits    = cube_pkg::DensityIndexBits + cube_pkg::GradientIndexBits,
    parameter int DistanceBits = cube4_pkg::DistanceBits,
    parameter int PlanesBits   = cube4_pkg::Planes * DistanceBits,
    parameter int StateBits    = common_pkg::StateBits
) (
    input  logic                              clk_i,     // Clock.
    input  logic                              rst_ni,    // Synchronous reset.
    input  logic [renderer_pkg::Channels-1:0] stall_i,   // For tests: stalls channels. Tie it low.
    output logic [           9*StateBits-1:0] states_o,  // For performance counters: a states_t.

    // The frame's registers.
    input logic [            1:0] axis_i,            // The volume's axis that k runs along,
    input logic                   reversed_i,        // and whether it runs against it.
    input logic [  IndexBits-1:0] rows_i,            // Voxels along v,
    input logic [  IndexBits-1:0] slices_i,          // and along k.
    input logic                   mini_blocks_i,     // Reads the memory by mini-blocks.
    input logic [3*ValueBits-1:0] gradient_scale_i,  // Q15, along u, v and k from the lowest bits.
    input logic [    ValueBits:0] threshold_low_i,   // The least density that shows,
    input logic [    ValueBits:0] threshold_end_i,   // and the one after the greatest.
    input logic [            1:0] leaf_i,            // Colour or grey, as in cube3_pkg.
    input logic [  ValueBits-1:0] density_base_i,    // The density of the first class.
    input logic [            3:0] density_shift_i,   // A class has 2 to this power of densities.
    input logic [  ValueBits-1:0] gradient_gain_i,   // Q16: from a gradient's length to its level.
    input logic [  ValueBits-1:0] ambient_i,         // Q14.
    input logic [  ValueBits-1:0] diffuse_i,         // Q14.
    input logic [3*ValueBits-1:0] light_i,           // Q15: towards the light.
    input logic [3*ValueBits-1:0] halfway_i,         // Q15: between the light and the eye.
    input logic [            2:0] cuts_i,            // The cut planes in use.
    input logic [            4:0] cut_point_i,       // Fraction bits of distances and limits.
    input logic [ PlanesBits-1:0] cut_limits_i,      // The distance at which each cut hides all.
    input logic                   cut_fades_i,       // If low, a sample is whole or hidden.
    input logic [            2:0] join_i,            // How samples are joined, as in cube3_pkg.

    // The shader's tables.
    input logic [          2:0] table_write_i,  // A bit for each table, as in cube3_pkg.
    input logic [TableBits-1:0] table_index_i,  // Where the entry goes.
    input logic [         31:0] table_entry_i,  // The entry.

    // The crossing table, which says how the rays cross each slice. In a pair, u is the lower.
    input logic                    crossing_write_i,   // Writes an entry.
    input logic [   IndexBits-1:0] crossing_slice_i,   // The slice that it is for.
    input logic [             1:0] crossing_before_i,  // Sample i lies before voxel i.
    input logic [2*WeightBits-1:0] crossing_weight_i,  // How far it lies from the voxel before it.
    input logic [ 2*IndexBits-1:0] crossing_begin_i,   // The first visible sample,
    input logic [ 2*IndexBits-1:0] crossing_end_i,     // and the one after the last.
    input logic [ 2*IndexBits-1:0] crossing_ray_i,     // The ray and the scanline of sample 0.

    // A job.
    input  logic                 job_start_i,         // Begins it.
    input  logic [IndexBits-1:0] job_first_column_i,  // The first column that it reads,
    input  logic [IndexBits-1:0] job_columns_i,       // and how many.
    input  logic [IndexBits-1:0] section_begin_i,     // The first column whose samples count,
    input  logic [IndexBits-1:0] section_end_i,       // and the one after the last.
    output logic                 done_o,              // High in the job's last cycle.
    output logic                 writing_o,           // Some rays are not yet written.

    // Requests to the memory, each for voxels along u: adjacent, or with mini-blocks two apart.
    output logic                 out_valid_o,  // One is on offer.
    input  logic                 out_ready_i,  // The memory takes it.
    output logic [IndexBits-1:0] x_o,          // The first voxel's x,
    output logic [IndexBits-1:0] y_o,          // y
    output logic [IndexBits-1:0] z_o,          // and z.
    output logic [IndexBits-1:0] count_o,      // The voxels: 1 to Lanes.
    output logic                 last_o,       // It is the job's last.

    // The memory's answers, in the order of the requests.
    input  logic                       in_valid_i,  // One is on offer.
    output logic                       in_ready_o,  // The renderer takes it.
    input  logic [Lanes*ValueBits-1:0] voxel_i,     // The voxels, the first in the lowest bits.

    // For the cuts, each slice as a box for the voxelizer's scanner.
    input  logic                   box_valid_i,  // One is on offer.
    output logic                   box_ready_o,  // The scanner has finished it.
    input  logic [3*IndexBits-1:0] first_i,      // u, v and k of its first partial beam,
    input  logic [3*IndexBits-1:0] final_i,      // and of its last.
    input  logic                   ends_pass_i,  // It is the job's last.

    // The cuts' distances over that box, with the first cut's in the lowest bits.
    input  logic                      planes_valid_i,  // They are on offer.
    output logic                      planes_ready_o,  // The distance units have finished the box.
    input  logic [    PlanesBits-1:0] start_i,         // At lane 0 of the first partial beam.
    input  logic [    PlanesBits-1:0] step_lane_i,     // From a lane to the next,
    input  logic [    PlanesBits-1:0] step_x_i,        // from a partial beam to the next,
    input  logic [    PlanesBits-1:0] step_y_i,        // and from a row's last to the next's first.
    input  logic [   2*IndexBits-1:0] columns_i,       // The box's first and last u.

    // The compositing buffer.
    input  logic                         rays_read_i,      // Reads Lanes rays.
    input  logic                         rays_clear_i,     // Empties them, after any such read.
    input  logic [        IndexBits-1:0] rays_scanline_i,  // Their scanline.
    input  logic [        IndexBits-1:0] rays_word_i,      // The first one's number, over Lanes.
    output logic [Lanes*4*ValueBits-1:0] rays_o            // A cycle later, each from red to alpha.
);

  localparam int RowBits = Lanes * ValueBits;  // A value for each lane.
  localparam int PlaneBits = Lanes * DistanceBits;  // A distance for each lane.

  typedef struct packed {
    logic [StateBits-1:0] compositor;
    logic [StateBits-1:0] cut_filter;
    logic [StateBits-1:0] cut_distance;
    logic [StateBits-1:0] cut_scanner;
    logic [StateBits-1:0] shader;
    logic [StateBits-1:0] interpolator;
    logic [StateBits-1:0] slice_buffer;
    logic [StateBits-1:0] fetch;
    logic [StateBits-1:0] sequencer;
  } states_t;

  // What the channels carry. Each field is the port of the same name on the units at either end.
  typedef struct packed {
    logic [IndexBits-1:0]             slice;
    logic [IndexBits-1:0]             row;
    logic [IndexBits-1:0]             column;
    logic [Lanes-1:0]                 visible;
    logic [2*WeightBits-1:0]          weight;
    logic [2*(Lanes+3)*ValueBits-1:0] own;
    logic [2*(Lanes+1)*ValueBits-1:0] beside;
    logic [2*(Lanes+1)*ValueBits-1:0] behind;
    logic [2*(Lanes+1)*ValueBits-1:0] ahead;
  } window_t;

  typedef struct packed {
    logic [IndexBits-1:0] slice;
    logic [IndexBits-1:0] row;
    logic [IndexBits-1:0] column;
    logic [Lanes-1:0]     shown;
    logic [RowBits-1:0]   sample;
    logic [RowBits-1:0]   gradient_u;
    logic [RowBits-1:0]   gradient_v;
    logic [RowBits-1:0]   gradient_k;
  } samples_t;

  typedef struct packed {
    logic [IndexBits-1:0] slice;
    logic [IndexBits-1:0] row;
    logic [IndexBits-1:0] column;
    logic [RowBits-1:0]   red;
    logic [RowBits-1:0]   green;
    logic [RowBits-1:0]   blue;
    logic [RowBits-1:0]   alpha;
  } colours_t;

  typedef struct packed {
    logic [3*IndexBits-1:0]         at;
    logic [cube4_pkg::MoveBits-1:0] move;
    logic                           ends_box;
    logic                           ends_pass;
  } step_t;

  typedef struct packed {
    logic [PlaneBits-1:0] a;
    logic [PlaneBits-1:0] b;
    logic [PlaneBits-1:0] c;
    logic [PlaneBits-1:0] d;
    logic [PlaneBits-1:0] e;
    logic [PlaneBits-1:0] f;
    logic [PlaneBits-1:0] g;
  } distances_t;

  // Their widths, since Icarus 11 cannot take $bits() of a struct as a parameter.
  localparam int WindowBits =
      3 * IndexBits + Lanes + 2 * WeightBits + (2 * (Lanes + 3) + 6 * (Lanes + 1)) * ValueBits;
  localparam int SamplesBits = 3 * IndexBits + Lanes + 4 * RowBits;
  localparam int ColoursBits = 3 * IndexBits + 4 * RowBits;
  localparam int StepBits = 3 * IndexBits + cube4_pkg::MoveBits + 2;
  localparam int DistancesBits = cube4_pkg::Planes * PlaneBits;

  states_t states;
  assign states_o = states;

  // ---- From the memory to the slice buffers. Each channel below has NAME_in on its near side and
  // NAME on its far side.

  logic unused_ends_beam;

  box_sequencer #(
      .Lanes     (Lanes),
      .MiniBlocks(MiniBlocks)
  ) u_sequencer (
      .clk_i             (clk_i),
      .rst_ni            (rst_ni),
      .state_o           (states.sequencer),
      .job_start_i       (job_start_i),
      .job_first_column_i(job_first_column_i),
      .job_columns_i     (job_columns_i),
      .rows_i            (rows_i),
      .slices_i          (slices_i),
      .axis_i            (axis_i),
      .reversed_i        (reversed_i),
      .mini_blocks_i     (mini_blocks_i),
      .out_valid_o       (out_valid_o),
      .out_ready_i       (out_ready_i),
      .x_o               (x_o),
      .y_o               (y_o),
      .z_o               (z_o),
      .count_o           (count_o),
      .ends_beam_o       (unused_ends_beam),
      .last_o            (last_o)
  );

  logic [RowBits-1:0] voxels;
  logic voxels_valid, voxels_ready;

  if (MiniBlocks != 0) begin : gen_fetch
    logic [IndexBits-1:0] unused_x, unused_y, unused_z, unused_count;
    logic fetch_ready;
    logic [RowBits-1:0] fetched_in, fetched;
    logic fetched_in_valid, fetched_in_ready, fetched_valid, fetched_ready;

    fetch #(
        .Lanes  (Lanes),
        .Side   (Side),
        .Columns(Columns)
    ) u_fetch (
        .clk_i             (clk_i),
        .rst_ni            (rst_ni),
        .state_o           (states.fetch),
        .job_start_i       (job_start_i && mini_blocks_i),
        .job_first_column_i(job_first_column_i),
        .job_columns_i     (job_columns_i),
        .rows_i            (rows_i),
        .slices_i          (slices_i),
        .axis_i            (axis_i),
        .reversed_i        (reversed_i),
        .in_valid_i        (in_valid_i && mini_blocks_i),
        .in_ready_o        (fetch_ready),
        .voxel_i           (voxel_i),
        .out_valid_o       (fetched_in_valid),
        .out_ready_i       (fetched_in_ready),
        .x_o               (unused_x),
        .y_o               (unused_y),
        .z_o               (unused_z),
        .count_o           (unused_count),
        .voxel_o           (fetched_in)
    );

    channel #(
        .Width(RowBits),
        .Depth(ChannelDepth)
    ) u_fetched (
        .clk_i      (clk_i),
        .rst_ni     (rst_ni),
        .stall_i    (stall_i[renderer_pkg::AfterFetch]),
        .in_valid_i (fetched_in_valid),
        .in_ready_o (fetched_in_ready),
        .in_data    (fetched_in),
        .out_valid_o(fetched_valid),
        .out_ready_i(fetched_ready),
        .out_data   (fetched)
    );

    assign in_ready_o = mini_blocks_i ? fetch_ready : voxels_ready;
    assign voxels_valid = mini_blocks_i ? fetched_valid : in_valid_i;
    assign voxels = mini_blocks_i ? fetched : voxel_i;
    assign fetched_ready = voxels_ready;
  end else begin : gen_no_fetch
    logic unused_stall;

    assign unused_stall = stall_i[renderer_pkg::AfterFetch];
    assign states.fetch = StateBits'(common_pkg::StateIdle);
    assign in_ready_o = voxels_ready;
    assign voxels_valid = in_valid_i;
    assign voxels = voxel_i;
  end

  // ---- From voxels to colours.

  logic [RowBits-1:0] unused_voxels;
  window_t window_in, window;
  logic window_in_valid, window_in_ready, window_valid, window_ready;

  slice_buffer #(
      .Lanes  (Lanes),
      .Side   (Side),
      .Columns(Columns)
  ) u_slice_buffer (
      .clk_i             (clk_i),
      .rst_ni            (rst_ni),
      .state_o           (states.slice_buffer),
      .job_start_i       (job_start_i),
      .job_first_column_i(job_first_column_i),
      .job_columns_i     (job_columns_i),
      .rows_i            (rows_i),
      .slices_i          (slices_i),
      .section_begin_i   (section_begin_i),
      .section_end_i     (section_end_i),
      .crossing_write_i  (crossing_write_i),
      .crossing_slice_i  (crossing_slice_i),
      .crossing_before_i (crossing_before_i),
      .crossing_weight_i (crossing_weight_i),
      .crossing_begin_i  (crossing_begin_i),
      .crossing_end_i    (crossing_end_i),
      .in_valid_i        (voxels_valid),
      .in_ready_o        (voxels_ready),
      .voxel_i           (voxels),
      .out_valid_o       (window_in_valid),
      .out_ready_i       (window_in_ready),
      .slice_o           (window_in.slice),
      .row_o             (window_in.row),
      .column_o          (window_in.column),
      .visible_o         (window_in.visible),
      .weight_o          (window_in.weight),
      .own_o             (window_in.own),
      .beside_o          (window_in.beside),
      .behind_o          (window_in.behind),
      .ahead_o           (window_in.ahead),
      .voxel_o           (unused_voxels)
  );

  channel #(
      .Width(WindowBits),
      .Depth(ChannelDepth)
  ) u_windows (
      .clk_i      (clk_i),
      .rst_ni     (rst_ni),
      .stall_i    (stall_i[renderer_pkg::AfterSliceBuffer]),
      .in_valid_i (window_in_valid),
      .in_ready_o (window_in_ready),
      .in_data    (window_in),
      .out_valid_o(window_valid),
      .out_ready_i(window_ready),
      .out_data   (window)
  );

  samples_t samples_in, samples;
  logic samples_in_valid, samples_in_ready, samples_valid, samples_ready;

  interpolator #(
      .Lanes(Lanes)
  ) u_interpolator (
      .clk_i           (clk_i),
      .rst_ni          (rst_ni),
      .state_o         (states.interpolator),
      .gradient_scale_i(gradient_scale_i),
      .threshold_low_i (threshold_low_i),
      .threshold_end_i (threshold_end_i),
      .in_valid_i      (window_valid),
      .in_ready_o      (window_ready),
      .slice_i         (window.slice),
      .row_i           (window.row),
      .column_i        (window.column),
      .visible_i       (window.visible),
      .weight_i        (window.weight),
      .own_i           (window.own),
      .beside_i        (window.beside),
      .behind_i        (window.behind),
      .ahead_i         (window.ahead),
      .out_valid_o     (samples_in_valid),
      .out_ready_i     (samples_in_ready),
      .slice_o         (samples_in.slice),
      .row_o           (samples_in.row),
      .column_o        (samples_in.column),
      .shown_o         (samples_in.shown),
      .sample_o        (samples_in.sample),
      .gradient_u_o    (samples_in.gradient_u),
      .gradient_v_o    (samples_in.gradient_v),
      .gradient_k_o    (samples_in.gradient_k)
  );

  channel #(
      .Width(SamplesBits),
      .Depth(ChannelDepth)
  ) u_samples (
      .clk_i      (clk_i),
      .rst_ni     (rst_ni),
      .stall_i    (stall_i[renderer_pkg::AfterInterpolator]),
      .in_valid_i (samples_in_valid),
      .in_ready_o (samples_in_ready),
      .in_data    (samples_in),
      .out_valid_o(samples_valid),
      .out_ready_i(samples_ready),
      .out_data   (samples)
  );

  colours_t colours_in, colours;
  logic colours_in_valid, colours_in_ready, colours_valid, colours_ready;

  shader #(
      .Lanes         (Lanes),
      .GradientLevels(GradientLevels)
  ) u_shader (
      .clk_i          (clk_i),
      .rst_ni         (rst_ni),
      .state_o        (states.shader),
      .table_write_i  (table_write_i),
      .table_index_i  (table_index_i),
      .table_entry_i  (table_entry_i),
      .leaf_i         (leaf_i),
      .density_base_i (density_base_i),
      .density_shift_i(density_shift_i),
      .gradient_gain_i(gradient_gain_i),
      .ambient_i      (ambient_i),
      .diffuse_i      (diffuse_i),
      .light_i        (light_i),
      .halfway_i      (halfway_i),
      .in_valid_i     (samples_valid),
      .in_ready_o     (samples_ready),
      .slice_i        (samples.slice),
      .row_i          (samples.row),
      .column_i       (samples.column),
      .shown_i        (samples.shown),
      .sample_i       (samples.sample),
      .gradient_u_i   (samples.gradient_u),
      .gradient_v_i   (samples.gradient_v),
      .gradient_k_i   (samples.gradient_k),
      .out_valid_o    (colours_in_valid),
      .out_ready_i    (colours_in_ready),
      .slice_o        (colours_in.slice),
      .row_o          (colours_in.row),
      .column_o       (colours_in.column),
      .red_o          (colours_in.red),
      .green_o        (colours_in.green),
      .blue_o         (colours_in.blue),
      .alpha_o        (colours_in.alpha)
  );

  channel #(
      .Width(ColoursBits),
      .Depth(ChannelDepth)
  ) u_colours (
      .clk_i      (clk_i),
      .rst_ni     (rst_ni),
      .stall_i    (stall_i[renderer_pkg::AfterShader]),
      .in_valid_i (colours_in_valid),
      .in_ready_o (colours_in_ready),
      .in_data    (colours_in),
      .out_valid_o(colours_valid),
      .out_ready_i(colours_ready),
      .out_data   (colours)
  );

  // ---- The cuts' distances, from the voxelizer's units. A box is one slice, and no triangle.

  step_t step_in, step;
  logic step_in_valid, step_in_ready, step_valid, step_ready;

  scanner u_cut_scanner (
      .clk_i      (clk_i),
      .rst_ni     (rst_ni),
      .state_o    (states.cut_scanner),
      .lanes_i    (IndexBits'(Lanes)),
      .in_valid_i (box_valid_i),
      .in_ready_o (box_ready_o),
      .first_i    (first_i),
      .final_i    (final_i),
      .ends_pass_i(ends_pass_i),
      .out_valid_o(step_in_valid),
      .out_ready_i(step_in_ready),
      .at_o       (step_in.at),
      .move_o     (step_in.move),
      .ends_box_o (step_in.ends_box),
      .ends_pass_o(step_in.ends_pass)
  );

  channel #(
      .Width(StepBits),
      .Depth(ChannelDepth)
  ) u_steps (
      .clk_i      (clk_i),
      .rst_ni     (rst_ni),
      .stall_i    (stall_i[renderer_pkg::AfterCutScanner]),
      .in_valid_i (step_in_valid),
      .in_ready_o (step_in_ready),
      .in_data    (step_in),
      .out_valid_o(step_valid),
      .out_ready_i(step_ready),
      .out_data   (step)
  );

  logic [3*IndexBits-1:0] unused_at;
  logic [3*DistanceBits-1:0] unused_length;
  logic [Lanes-1:0] unused_in_box;
  logic unused_ends_pass;
  distances_t distances_in, distances;
  logic distances_in_valid, distances_in_ready, distances_valid, distances_ready;

  distance_unit #(
      .Lanes(Lanes)
  ) u_cut_distance (
      .clk_i         (clk_i),
      .rst_ni        (rst_ni),
      .state_o       (states.cut_distance),
      .first_lane_i  (IndexBits'(0)),
      .in_valid_i    (step_valid),
      .in_ready_o    (step_ready),
      .at_i          (step.at),
      .move_i        (step.move),
      .ends_box_i    (step.ends_box),
      .ends_pass_i   (step.ends_pass),
      .planes_valid_i(planes_valid_i),
      .planes_ready_o(planes_ready_o),
      .start_i       (start_i),
      .step_lane_i   (step_lane_i),
      .step_x_i      (step_x_i),
      .step_y_i      (step_y_i),
      .step_z_i      (PlanesBits'(0)),
      .length_i      ((3 * DistanceBits)'(0)),
      .columns_i     (columns_i),
      .out_valid_o   (distances_in_valid),
      .out_ready_i   (distances_in_ready),
      .a_o           (distances_in.a),
      .b_o           (distances_in.b),
      .c_o           (distances_in.c),
      .d_o           (distances_in.d),
      .e_o           (distances_in.e),
      .f_o           (distances_in.f),
      .g_o           (distances_in.g),
      .at_o          (unused_at),
      .ends_pass_o   (unused_ends_pass),
      .length_o      (unused_length),
      .in_box_o      (unused_in_box)
  );

  channel #(
      .Width(DistancesBits),
      .Depth(ChannelDepth)
  ) u_distances (
      .clk_i      (clk_i),
      .rst_ni     (rst_ni),
      .stall_i    (stall_i[renderer_pkg::AfterCutDistance]),
      .in_valid_i (distances_in_valid),
      .in_ready_o (distances_in_ready),
      .in_data    (distances_in),
      .out_valid_o(distances_valid),
      .out_ready_i(distances_ready),
      .out_data   (distances)
  );

  // ---- From colours to rays.

  colours_t faded_in, faded;
  logic faded_in_valid, faded_in_ready, faded_valid, faded_ready;

  cut_filter #(
      .Lanes(Lanes)
  ) u_cut_filter (
      .clk_i            (clk_i),
      .rst_ni           (rst_ni),
      .state_o          (states.cut_filter),
      .cuts_i           (cuts_i),
      .cut_point_i      (cut_point_i),
      .cut_limits_i     (cut_limits_i),
      .cut_fades_i      (cut_fades_i),
      .in_valid_i       (colours_valid),
      .in_ready_o       (colours_ready),
      .slice_i          (colours.slice),
      .row_i            (colours.row),
      .column_i         (colours.column),
      .red_i            (colours.red),
      .green_i          (colours.green),
      .blue_i           (colours.blue),
      .alpha_i          (colours.alpha),
      .distances_valid_i(distances_valid),
      .distances_ready_o(distances_ready),
      .a_i              (distances.a),
      .b_i              (distances.b),
      .c_i              (distances.c),
      .d_i              (distances.d),
      .e_i              (distances.e),
      .f_i              (distances.f),
      .g_i              (distances.g),
      .out_valid_o      (faded_in_valid),
      .out_ready_i      (faded_in_ready),
      .slice_o          (faded_in.slice),
      .row_o            (faded_in.row),
      .column_o         (faded_in.column),
      .red_o            (faded_in.red),
      .green_o          (faded_in.green),
      .blue_o           (faded_in.blue),
      .alpha_o          (faded_in.alpha)
  );

  channel #(
      .Width(ColoursBits),
      .Depth(ChannelDepth)
  ) u_faded (
      .clk_i      (clk_i),
      .rst_ni     (rst_ni),
      .stall_i    (stall_i[renderer_pkg::AfterCutFilter]),
      .in_valid_i (faded_in_valid),
      .in_ready_o (faded_in_ready),
      .in_data    (faded_in),
      .out_valid_o(faded_valid),
      .out_ready_i(faded_ready),
      .out_data   (faded)
  );

  compositor #(
      .Lanes(Lanes),
      .Side (Side)
  ) u_compositor (
      .clk_i             (clk_i),
      .rst_ni            (rst_ni),
      .state_o           (states.compositor),
      .done_o            (done_o),
      .writing_o         (writing_o),
      .join_i            (join_i),
      .job_first_column_i(job_first_column_i),
      .job_columns_i     (job_columns_i),
      .rows_i            (rows_i),
      .slices_i          (slices_i),
      .crossing_write_i  (crossing_write_i),
      .crossing_slice_i  (crossing_slice_i),
      .crossing_ray_i    (crossing_ray_i),
      .in_valid_i        (faded_valid),
      .in_ready_o        (faded_ready),
      .slice_i           (faded.slice),
      .row_i             (faded.row),
      .column_i          (faded.column),
      .red_i             (faded.red),
      .green_i           (faded.green),
      .blue_i            (faded.blue),
      .alpha_i           (faded.alpha),
      .rays_read_i       (rays_read_i),
      .rays_clear_i      (rays_clear_i),
      .rays_scanline_i   (rays_scanline_i),
      .rays_word_i       (rays_word_i),
      .rays_o            (rays_o)
  );

endmodule
