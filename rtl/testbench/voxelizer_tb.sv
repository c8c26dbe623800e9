// Runs a mesh through the voxelizer, and compares the volume with the model's.
//
// This module stands for the host and the voxel memory. It writes the filter's table, offers each
// triangle's box and planes, and serves the memory's requests until the pass ends.
module voxelizer_tb;

  `include "parameters.svh"

  localparam int CoordinateBits = cube4_pkg::CoordinateBits;
  localparam int DensityBits = cube4_pkg::DensityBits;
  localparam int PlaceBits = cube4_pkg::PlaceBits;
  localparam int PlanesBits = cube4_pkg::PlanesBits;
  localparam int BeamBits = Lanes * DensityBits;

  // The words of boxes.hex and planes.hex.
  typedef struct packed {
    logic                 ends_pass;
    logic [PlaceBits-1:0] last;
    logic [PlaceBits-1:0] first;
  } box_t;

  typedef struct packed {
    logic [2*CoordinateBits-1:0]       columns;
    logic [cube4_pkg::LengthsBits-1:0] length;
    logic [PlanesBits-1:0]             step_z;
    logic [PlanesBits-1:0]             step_y;
    logic [PlanesBits-1:0]             step_x;
    logic [PlanesBits-1:0]             step_lane;
    logic [PlanesBits-1:0]             start;
  } planes_t;

  typedef struct packed {
    logic [CoordinateBits-1:0] z;
    logic [CoordinateBits-1:0] y;
    logic [CoordinateBits-1:0] x;
  } place_t;

  // Which of the harness's random bits stalls what. The lowest four go to the channels inside.
  localparam int StallBox = 4;
  localparam int StallPlanes = 5;
  localparam int StallRequest = 6;

  logic [DensityBits-1:0] filter[0:FilterWords-1];
  logic [$bits(box_t)-1:0] boxes[0:BoxesWords-1];
  logic [$bits(planes_t)-1:0] triangles[0:PlanesWords-1];
  logic [DensityBits-1:0] expected[0:ExpectedWords-1];
  logic [DensityBits-1:0] volume[ExpectedWords];

  initial begin
    $readmemh("data/filter.hex", filter);
    $readmemh("data/boxes.hex", boxes);
    $readmemh("data/planes.hex", triangles);
    $readmemh("data/expected.hex", expected);
    for (int index = 0; index < ExpectedWords; index++) volume[index] = '0;
  end

  logic clk, rst_n;
  logic [31:0] stall;

  // The host writes the table first. An offer, once made, stands until it is taken.
  int entries_sent_q = 0;
  int boxes_sent_d, boxes_sent_q = 0;
  int planes_sent_d, planes_sent_q = 0;
  logic box_valid_q = 1'b0;
  logic planes_valid_q = 1'b0;
  logic box_ready, planes_ready, table_write;
  logic [DensityBits-1:0] table_entry;
  box_t box;
  planes_t planes;

  assign table_write = rst_n && entries_sent_q < FilterWords;
  assign table_entry = filter[entries_sent_q%FilterWords];
  assign box = boxes[boxes_sent_q%BoxesWords];
  assign planes = triangles[planes_sent_q%PlanesWords];
  assign boxes_sent_d = boxes_sent_q + (box_valid_q && box_ready ? 1 : 0);
  assign planes_sent_d = planes_sent_q + (planes_valid_q && planes_ready ? 1 : 0);

  always @(posedge clk) begin
    if (table_write) entries_sent_q <= entries_sent_q + 1;
    if (entries_sent_q == FilterWords) begin
      boxes_sent_q  <= boxes_sent_d;
      planes_sent_q <= planes_sent_d;
      if (!box_valid_q || box_ready) box_valid_q <= boxes_sent_d < BoxesWords && !stall[StallBox];
      if (!planes_valid_q || planes_ready) begin
        planes_valid_q <= planes_sent_d < PlanesWords && !stall[StallPlanes];
      end
    end
  end

  // The memory serves requests in order. An answer waits in a ring for MemoryLatency cycles.
  logic request_valid, request_ready, answer_ready;
  logic [cube4_pkg::AccessBits-1:0] access;
  logic [BeamBits-1:0] voxels;
  place_t at;

  logic [MemoryLatency-1:0] answer_due_q = '0;
  logic [BeamBits-1:0] answers[MemoryLatency];
  int slot_q = 0;
  logic answer_valid;
  logic [BeamBits-1:0] answer;
  logic ended_q = 1'b0;

  assign request_ready = !stall[StallRequest];
  assign answer_valid = answer_due_q[slot_q];
  assign answer = answers[slot_q];

  always @(posedge clk) begin : serve
    int x, y, z, address;
    logic [BeamBits-1:0] stored;

    slot_q <= (slot_q + 1) % MemoryLatency;
    answer_due_q[slot_q] <= 1'b0;
    if (rst_n) begin
      if (^{request_valid, box_valid_q && box_ready, planes_valid_q && planes_ready} === 1'bx) begin
        $fatal(1, "FAIL: a handshake is unknown");
      end
      if (answer_valid && answer_ready !== 1'b1) $fatal(1, "FAIL: an answer was refused");
      if (request_valid && ended_q) $fatal(1, "FAIL: a request came after the end of the pass");
    end

    if (rst_n && request_valid && request_ready) begin
      if (^{access, at, voxels} === 1'bx) $fatal(1, "FAIL: a request has unknown bits");
      if (int'(access) == cube4_pkg::AccessEnd) begin
        ended_q <= 1'b1;
      end else begin
        x = int'(at.x);
        y = int'(at.y);
        z = int'(at.z);
        stored = '0;
        for (int lane = 0; lane < Lanes; lane++) begin
          // A lane whose density is 0 takes no part.
          if (voxels[lane*DensityBits+:DensityBits] != '0) begin
            if (x + lane >= SizeX || y >= SizeY || z >= SizeZ) begin
              $fatal(1, "FAIL: voxel (%0d, %0d, %0d) is outside the volume", x + lane, y, z);
            end
            address = (z * SizeY + y) * SizeX + x + lane;
            stored[lane*DensityBits+:DensityBits] = volume[address];
            if (int'(access) == cube4_pkg::AccessWrite) begin
              volume[address] = voxels[lane*DensityBits+:DensityBits];
            end
          end
        end
        answers[slot_q] <= stored;
        answer_due_q[slot_q] <= int'(access) == cube4_pkg::AccessRead;
      end
    end
  end

  // The volume is compared a little after the end, so that a stray request can still show.
  localparam int QuietCycles = 32;

  int quiet_q = 0;
  logic done_q = 1'b0;

  always @(posedge clk) begin : compare
    int wrong, first;

    if (ended_q) quiet_q <= quiet_q + 1;
    if (quiet_q == QuietCycles) begin
      if (boxes_sent_q != BoxesWords || planes_sent_q != PlanesWords) begin
        $fatal(1, "FAIL: the pass ended after %0d of %0d boxes", boxes_sent_q, BoxesWords);
      end
      wrong = 0;
      for (int index = ExpectedWords - 1; index >= 0; index--) begin
        if (volume[index] !== expected[index]) begin
          wrong = wrong + 1;
          first = index;
        end
      end
      if (wrong > 0) begin
        $fatal(1, "FAIL: %0d voxels differ; (%0d, %0d, %0d) is %0d, and the model has %0d", wrong,
               first % SizeX, first / SizeX % SizeY, first / SizeX / SizeY, volume[first],
               expected[first]);
      end
      done_q <= 1'b1;
    end
  end

  // No beam takes longer than a trip to the memory and back, and few wait behind a box's own.
  tb_harness #(
      .IdleLimit((64'(LargestBox) + QueueDepth + 4 * ChannelDepth + 16) * (MemoryLatency + 16))
  ) u_harness (
      .clk_o     (clk),
      .rst_no    (rst_n),
      .stall_o   (stall),
      .progress_i(table_write || box_valid_q && box_ready),
      .done_i    (done_q)
  );

  voxelizer #(
      .Lanes       (Lanes),
      .FractionBits(FractionBits),
      .TableBits   (TableBits),
      .QueueDepth  (QueueDepth),
      .ChannelDepth(ChannelDepth)
  ) u_dut (
      .clk_i         (clk),
      .rst_ni        (rst_n),
      .stall_i       (stall[3:0]),
      .states_o      (),
      .hazard_o      (),
      .region_o      (),
      .table_write_i (table_write),
      .table_index_i (entries_sent_q[TableBits-1:0]),
      .table_entry_i (table_entry),
      .floating_i    (Floating != 0),
      .core_i        (Core),
      .in_valid_i    (box_valid_q),
      .in_ready_o    (box_ready),
      .first_i       (box.first),
      .final_i       (box.last),
      .ends_pass_i   (box.ends_pass),
      .planes_valid_i(planes_valid_q),
      .planes_ready_o(planes_ready),
      .start_i       (planes.start),
      .step_lane_i   (planes.step_lane),
      .step_x_i      (planes.step_x),
      .step_y_i      (planes.step_y),
      .step_z_i      (planes.step_z),
      .length_i      (planes.length),
      .columns_i     (planes.columns),
      .answer_valid_i(answer_valid),
      .answer_ready_o(answer_ready),
      .stored_i      (answer),
      .out_valid_o   (request_valid),
      .out_ready_i   (request_ready),
      .access_o      (access),
      .at_o          (at),
      .voxel_o       (voxels)
  );

endmodule
