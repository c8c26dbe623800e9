// Draws a frame with Cube-4's renderer, and compares the compositing buffer with the model's.
//
// This module stands for the host and the voxel memory. It writes the tables, clears the rays, runs
// a job for each section while it serves the memory's requests, and reads the rays.
module renderer_tb;

  `include "parameters.svh"

  localparam int PlaceBits = cube4_pkg::PlaceBits;
  localparam int PlanesBits = cube4_pkg::PlanesBits;
  localparam int RayBits = 64;
  localparam int RayWords = ExpectedWords / Lanes;  // A word is Lanes rays.

  // The words of tables.hex, crossings.hex, jobs.hex, boxes.hex and planes.hex.
  typedef struct packed {
    logic [31:0] value;
    logic [13:0] index;
    logic [2:0]  tables;
  } entry_t;

  typedef struct packed {
    logic [31:0] ray;
    logic [31:0] visible_end;
    logic [31:0] visible_begin;
    logic [23:0] weight;
    logic [1:0]  lies_before;
  } crossing_t;

  typedef struct packed {
    logic [15:0] section_end;
    logic [15:0] section_begin;
    logic [15:0] columns;
    logic [15:0] first_column;
  } job_t;

  typedef struct packed {
    logic                 ends_pass;
    logic [PlaceBits-1:0] last;
    logic [PlaceBits-1:0] first;
  } box_t;

  typedef struct packed {
    logic [31:0]                       columns;
    logic [cube4_pkg::LengthsBits-1:0] length;  // Only the voxelizer has a use for this,
    logic [PlanesBits-1:0]             step_z;  // and for this.
    logic [PlanesBits-1:0]             step_y;
    logic [PlanesBits-1:0]             step_x;
    logic [PlanesBits-1:0]             step_lane;
    logic [PlanesBits-1:0]             start;
  } planes_t;

  // Which of the harness's random bits stalls what. The lowest go to the channels inside.
  localparam int StallRequest = renderer_pkg::Channels;
  localparam int StallAnswer = StallRequest + 1;
  localparam int StallBox = StallRequest + 2;
  localparam int StallPlanes = StallRequest + 3;

  logic [15:0] volume[VolumeWords];
  logic [$bits(entry_t)-1:0] tables[TablesWords];
  logic [$bits(crossing_t)-1:0] crossings[CrossingsWords];
  logic [$bits(job_t)-1:0] jobs[JobsWords];
  logic [$bits(box_t)-1:0] boxes[BoxesWords];
  logic [$bits(planes_t)-1:0] cut_planes[PlanesWords];
  logic [RayBits-1:0] expected[ExpectedWords];

  initial begin
    $readmemh("data/volume.hex", volume);
    $readmemh("data/tables.hex", tables);
    $readmemh("data/crossings.hex", crossings);
    $readmemh("data/jobs.hex", jobs);
    $readmemh("data/boxes.hex", boxes);
    $readmemh("data/planes.hex", cut_planes);
    $readmemh("data/expected.hex", expected);
  end

  logic clk, rst_n;
  logic [31:0] stall;

  // ---- The host goes through these phases. In some it counts through a table or through the rays.

  localparam int Reset = 0;
  localparam int WriteTables = 1;
  localparam int WriteCrossings = 2;
  localparam int ClearRays = 3;
  localparam int StartJob = 4;
  localparam int RunJob = 5;
  localparam int AwaitWrites = 6;
  localparam int ReadRays = 7;
  localparam int Finished = 8;

  int phase_q = Reset;
  int count_q = 0;
  int job_q = 0;
  int steps;  // Of the phase, or 0 if it does not count.
  logic job_done, writing;
  logic [PlanesBits-1:0] cut_limits;
  entry_t entry;
  crossing_t crossing;
  job_t job;

  assign steps = phase_q == WriteTables ? TablesWords
      : phase_q == WriteCrossings ? CrossingsWords
      : phase_q == ClearRays || phase_q == ReadRays ? RayWords
      : 0;
  assign entry = tables[count_q%TablesWords];
  assign crossing = crossings[count_q%CrossingsWords];
  assign job = jobs[job_q];
  assign cut_limits = {32'(CutLimits6), 32'(CutLimits5), 32'(CutLimits4), 32'(CutLimits3),
                       32'(CutLimits2), 32'(CutLimits1), 32'(CutLimits0)};

  always @(posedge clk) begin
    if (count_q + 1 < steps) begin
      count_q <= count_q + 1;
    end else if (rst_n) begin
      count_q <= 0;
      case (phase_q)
        RunJob: begin
          if (job_done && job_q + 1 < JobsWords) begin
            job_q   <= job_q + 1;
            phase_q <= StartJob;
          end else if (job_done) begin
            phase_q <= AwaitWrites;
          end
        end
        AwaitWrites: if (!writing) phase_q <= ReadRays;
        Finished: ;
        default: phase_q <= phase_q + 1;
      endcase
    end
  end

  // ---- With cuts, the host sends a box and its planes for each slice of the job. An offer, once
  // made, stands until it is taken.

  int boxes_sent_d, boxes_sent_q = 0;
  int planes_sent_d, planes_sent_q = 0;
  int boxes_due;
  logic box_valid_q = 1'b0;
  logic planes_valid_q = 1'b0;
  logic box_ready, planes_ready;
  box_t box;
  planes_t planes;

  assign boxes_due = Cuts > 0 && phase_q == RunJob ? (job_q + 1) * Slices : 0;
  assign box = boxes[boxes_sent_q%BoxesWords];
  assign planes = cut_planes[planes_sent_q%PlanesWords];
  assign boxes_sent_d = boxes_sent_q + (box_valid_q && box_ready ? 1 : 0);
  assign planes_sent_d = planes_sent_q + (planes_valid_q && planes_ready ? 1 : 0);

  always @(posedge clk) begin
    boxes_sent_q  <= boxes_sent_d;
    planes_sent_q <= planes_sent_d;
    if (!box_valid_q || box_ready) box_valid_q <= boxes_sent_d < boxes_due && !stall[StallBox];
    if (!planes_valid_q || planes_ready) begin
      planes_valid_q <= planes_sent_d < boxes_due && !stall[StallPlanes];
    end
  end

  // ---- The memory serves requests in order. Their answers wait in a queue.

  localparam int QueueDepth = 4;
  localparam int Stride = MiniBlocks != 0 ? 2 : 1;

  logic request_valid, request_ready, answer_ready;
  logic [15:0] x, y, z, count;
  logic [Lanes*16-1:0] answers[QueueDepth];
  logic [Lanes*16-1:0] answer;
  int requests_q = 0;
  int voxels_read_q = 0;
  int answered_d, answered_q = 0;
  logic answer_valid_q = 1'b0;

  assign request_ready = requests_q - answered_q < QueueDepth && !stall[StallRequest];
  assign answer = answers[answered_q%QueueDepth];
  assign answered_d = answered_q + (answer_valid_q && answer_ready ? 1 : 0);

  always @(posedge clk) begin : serve
    int along_x, along_y;
    logic [Lanes*16-1:0] voxels;

    if (rst_n && ^{request_valid, answer_ready, job_done, writing} === 1'bx) begin
      $fatal(1, "FAIL: a handshake is unknown");
    end

    if (rst_n && request_valid && request_ready) begin
      if (^{x, y, z, count} === 1'bx) $fatal(1, "FAIL: a request has unknown bits");
      if (count == '0 || int'(count) > Lanes) $fatal(1, "FAIL: a request for %0d voxels", count);
      if (voxels_read_q + int'(count) > VoxelReads) begin
        $fatal(1, "FAIL: more is read than the model's %0d voxels", VoxelReads);
      end
      voxels = '0;
      for (int lane = 0; lane < int'(count); lane++) begin
        // Beams run along x, or along y if the slices lie across x.
        along_x = int'(x) + (Axis == 0 ? 0 : lane * Stride);
        along_y = int'(y) + (Axis == 0 ? lane * Stride : 0);
        if (along_x >= SizeX || along_y >= SizeY || int'(z) >= SizeZ) begin
          $fatal(1, "FAIL: voxel (%0d, %0d, %0d) is outside the volume", along_x, along_y, z);
        end
        voxels[lane*16+:16] = volume[(int'(z)*SizeY+along_y)*SizeX+along_x];
      end
      answers[requests_q%QueueDepth] <= voxels;
      requests_q <= requests_q + 1;
      voxels_read_q <= voxels_read_q + int'(count);
    end

    answered_q <= answered_d;
    if (!answer_valid_q || answer_ready) begin
      answer_valid_q <= answered_d < requests_q && !stall[StallAnswer];
    end
  end

  // ---- Each word of rays comes a cycle after it is read.

  logic [Lanes*RayBits-1:0] rays;
  logic arrives_q = 1'b0;
  int compared_q = 0;

  always @(posedge clk) begin
    arrives_q <= phase_q == ReadRays;
    if (arrives_q) begin
      if (voxels_read_q != VoxelReads) begin
        $fatal(1, "FAIL: %0d voxels were read, and the model reads %0d", voxels_read_q, VoxelReads);
      end
      for (int lane = 0; lane < Lanes; lane++) begin
        if (rays[lane*RayBits+:RayBits] !== expected[compared_q*Lanes+lane]) begin
          $fatal(1, "FAIL: ray %0d of scanline %0d is %h, and the model has %h",
                 compared_q % WordsAScanline * Lanes + lane, compared_q / WordsAScanline,
                 rays[lane*RayBits+:RayBits], expected[compared_q*Lanes+lane]);
        end
      end
      compared_q <= compared_q + 1;
    end
  end

  // After a job's last request, the buffers have no more than a few slices left to give.
  tb_harness #(
      .IdleLimit(64'd32 * Side * Side + 1000)
  ) u_harness (
      .clk_o     (clk),
      .rst_no    (rst_n),
      .stall_o   (stall),
      .progress_i(steps > 0 || request_valid && request_ready),
      .done_i    (compared_q == RayWords)
  );

  renderer #(
      .Lanes         (Lanes),
      .Side          (Side),
      .Columns       (Columns),
      .MiniBlocks    (MiniBlocks),
      .ChannelDepth  (ChannelDepth),
      .GradientLevels(GradientLevels)
  ) u_dut (
      .clk_i             (clk),
      .rst_ni            (rst_n),
      .stall_i           (stall[renderer_pkg::Channels-1:0]),
      .states_o          (),
      .axis_i            (2'(Axis)),
      .reversed_i        (Reversed != 0),
      .rows_i            (16'(Rows)),
      .slices_i          (16'(Slices)),
      .mini_blocks_i     (MiniBlocks != 0),
      .gradient_scale_i  ({16'(GradientScale2), 16'(GradientScale1), 16'(GradientScale0)}),
      .threshold_low_i   (17'(ThresholdLow)),
      .threshold_end_i   (17'(ThresholdEnd)),
      .leaf_i            (2'(Leaf)),
      .density_base_i    (16'(DensityBase)),
      .density_shift_i   (4'(DensityShift)),
      .gradient_gain_i   (16'(GradientGain)),
      .ambient_i         (16'(Ambient)),
      .diffuse_i         (16'(Diffuse)),
      .light_i           ({16'(Light2), 16'(Light1), 16'(Light0)}),
      .halfway_i         ({16'(Halfway2), 16'(Halfway1), 16'(Halfway0)}),
      .cuts_i            (3'(Cuts)),
      .cut_point_i       (5'(CutPoint)),
      .cut_limits_i      (cut_limits),
      .cut_fades_i       (CutFades != 0),
      .join_i            (3'(Join)),
      .table_write_i     (phase_q == WriteTables ? entry.tables : 3'b000),
      .table_index_i     (entry.index),
      .table_entry_i     (entry.value),
      .crossing_write_i  (phase_q == WriteCrossings),
      .crossing_slice_i  (16'(count_q)),
      .crossing_before_i (crossing.lies_before),
      .crossing_weight_i (crossing.weight),
      .crossing_begin_i  (crossing.visible_begin),
      .crossing_end_i    (crossing.visible_end),
      .crossing_ray_i    (crossing.ray),
      .job_start_i       (phase_q == StartJob),
      .job_first_column_i(job.first_column),
      .job_columns_i     (job.columns),
      .section_begin_i   (job.section_begin),
      .section_end_i     (job.section_end),
      .done_o            (job_done),
      .writing_o         (writing),
      .out_valid_o       (request_valid),
      .out_ready_i       (request_ready),
      .x_o               (x),
      .y_o               (y),
      .z_o               (z),
      .count_o           (count),
      .last_o            (),
      .in_valid_i        (answer_valid_q),
      .in_ready_o        (answer_ready),
      .voxel_i           (answer),
      .box_valid_i       (box_valid_q),
      .box_ready_o       (box_ready),
      .first_i           (box.first),
      .final_i           (box.last),
      .ends_pass_i       (box.ends_pass),
      .planes_valid_i    (planes_valid_q),
      .planes_ready_o    (planes_ready),
      .start_i           (planes.start),
      .step_lane_i       (planes.step_lane),
      .step_x_i          (planes.step_x),
      .step_y_i          (planes.step_y),
      .columns_i         (planes.columns),
      .rays_read_i       (phase_q == ReadRays),
      .rays_clear_i      (phase_q == ClearRays),
      .rays_scanline_i   (16'(count_q / WordsAScanline)),
      .rays_word_i       (16'(count_q % WordsAScanline)),
      .rays_o            (rays)
  );

endmodule
