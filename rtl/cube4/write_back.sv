// Max write-back. A beam with a voxel in reach is read from memory and waits in a queue for the
// answer; then those of its voxels that grow are written. Memory serves requests in order, on one
// port, where writes go first. A beam that is still in the queue from an earlier triangle is a
// hazard: the new one waits until the old has left. Requests have latency 1.
//
// What depends on all lanes leaves on an _o and comes back on an _i. Tie them together, or OR them
// over slices of a wider unit. A port with a value for each lane has lane 0 in its lowest bits.
module write_back #(
    parameter int Lanes      = 1,  // Voxels in a beam.
    parameter int QueueDepth = 16  // Beams that can wait for the memory.
) (
    input  logic                             clk_i,       // Clock.
    input  logic                             rst_ni,      // Synchronous reset.
    output logic [common_pkg::StateBits-1:0] state_o,     // What this cycle is charged to.
    output logic                             hazard_o,    // High in a hazard's first cycle.
    output logic                             in_reach_o,  // The input has a density in these lanes.
    input  logic                             in_reach_i,  // It has one in any lane.
    output logic                             grows_o,     // The oldest beam grows in these lanes.
    input  logic                             grows_i,     // It grows in any lane.

    input  logic                                    in_valid_i,   // A beam is on offer.
    output logic                                    in_ready_o,   // It is taken.
    input  logic [        cube4_pkg::PlaceBits-1:0] at_i,         // Its place.
    input  logic                                    ends_pass_i,  // It is the last of the pass.
    input  logic [Lanes*cube4_pkg::DensityBits-1:0] density_i,    // 0 out of the filter's reach.

    input  logic                                    answer_valid_i,  // Memory answers a read.
    output logic                                    answer_ready_o,  // Always high.
    input  logic [Lanes*cube4_pkg::DensityBits-1:0] stored_i,        // The voxels that it holds.

    output logic                                    out_valid_o,  // A request is on offer.
    input  logic                                    out_ready_i,  // The memory takes it.
    output logic [       cube4_pkg::AccessBits-1:0] access_o,     // Read, write, or the pass's end.
    output logic [        cube4_pkg::PlaceBits-1:0] at_o,         // The beam's place.
    output logic [Lanes*cube4_pkg::DensityBits-1:0] voxel_o       // A lane that is 0 takes no part.
);

  localparam int AccessBits = cube4_pkg::AccessBits;
  localparam int DensityBits = cube4_pkg::DensityBits;
  localparam int PlaceBits = cube4_pkg::PlaceBits;
  localparam int StateBits = common_pkg::StateBits;
  localparam int BeamBits = Lanes * DensityBits;
  localparam int SlotBits = QueueDepth > 1 ? $clog2(QueueDepth) : 1;

  typedef struct packed {
    logic [AccessBits-1:0] access;
    logic [PlaceBits-1:0]  at;
    logic [BeamBits-1:0]   voxel;
  } request_t;

  // The queue is a ring. A beam enters with its read, is answered, and then retires.
  logic [PlaceBits-1:0] places[QueueDepth];
  logic [BeamBits-1:0] densities[QueueDepth];
  logic [QueueDepth-1:0] queued_d, queued_q;  // The slots that hold a beam.
  logic [QueueDepth-1:0] answered_d, answered_q;  // Those whose read has been answered.
  logic [SlotBits-1:0] free_slot;  // Takes the next beam.
  logic [SlotBits-1:0] awaited_slot;  // Gets the next answer.
  logic [SlotBits-1:0] oldest_slot;  // Retires next.

  request_t request_d, request_q;
  logic request_valid_d, request_valid_q;
  logic ending_d, ending_q;  // The pass's last beam has come, and the memory has yet to be told.
  logic in_hazard_q;

  // A hazard is a beam in reach whose place is in the queue already.
  logic [QueueDepth-1:0] same_place;
  logic collides;

  for (genvar slot = 0; slot < QueueDepth; slot++) begin : gen_compare
    assign same_place[slot] = queued_q[slot] && places[slot] == at_i;
  end

  assign in_reach_o = in_valid_i && density_i != '0;
  assign collides = in_reach_i && same_place != '0;
  assign hazard_o = collides && !in_hazard_q;

  // An answer leaves in the queue only the densities that beat what is stored.
  logic [BeamBits-1:0] awaited, growing;

  assign awaited = densities[awaited_slot];

  for (genvar lane = 0; lane < Lanes; lane++) begin : gen_lane
    logic [DensityBits-1:0] fresh, stored;

    assign fresh = awaited[lane*DensityBits+:DensityBits];
    assign stored = stored_i[lane*DensityBits+:DensityBits];
    assign growing[lane*DensityBits+:DensityBits] = fresh > stored ? fresh : '0;
  end

  assign answer_ready_o = 1'b1;
  assign grows_o = answered_q[oldest_slot] && densities[oldest_slot] != '0;

  // The port goes to a write, or else to a read, or else to the end of the pass.
  logic port_free, full, writes, reads, ends, retires;

  assign port_free = !request_valid_q || out_ready_i;
  assign full = queued_q[free_slot];
  assign writes = port_free && grows_i;
  assign reads = port_free && !grows_i && in_reach_i && !collides && !full;
  assign ends = port_free && ending_q && queued_q == '0;

  // A beam that does not grow retires with no write, and one out of reach is taken with no read.
  assign retires = answered_q[oldest_slot] && (port_free || !grows_i);
  assign in_ready_o = reads || !in_reach_i;

  assign request_valid_d = writes || reads || ends;
  assign request_d.access = writes ? AccessBits'(cube4_pkg::AccessWrite)
                          : reads ? AccessBits'(cube4_pkg::AccessRead)
                          : AccessBits'(cube4_pkg::AccessEnd);
  assign request_d.at = writes ? places[oldest_slot] : reads ? at_i : '0;
  assign request_d.voxel = writes ? densities[oldest_slot] : reads ? density_i : '0;

  assign ending_d = ending_q ? !ends : in_valid_i && in_ready_o && ends_pass_i;

  always_comb begin
    queued_d   = queued_q;
    answered_d = answered_q;
    if (reads) queued_d[free_slot] = 1'b1;
    if (answer_valid_i) answered_d[awaited_slot] = 1'b1;
    if (retires) begin
      queued_d[oldest_slot]   = 1'b0;
      answered_d[oldest_slot] = 1'b0;
    end
  end

  assign state_o = !in_valid_i ? StateBits'(common_pkg::StateIdle)
                 : in_ready_o ? StateBits'(common_pkg::StateBusy)
                 : !port_free ? StateBits'(common_pkg::StateOutput)
                 : collides ? StateBits'(cube4_pkg::StateHazard)
                 : grows_i ? StateBits'(cube4_pkg::StatePort)
                 : StateBits'(cube4_pkg::StateQueue);

  ring_pointer #(
      .Depth(QueueDepth)
  ) u_free (
      .clk_i (clk_i),
      .rst_ni(rst_ni),
      .step_i(reads),
      .slot_o(free_slot)
  );

  ring_pointer #(
      .Depth(QueueDepth)
  ) u_awaited (
      .clk_i (clk_i),
      .rst_ni(rst_ni),
      .step_i(answer_valid_i),
      .slot_o(awaited_slot)
  );

  ring_pointer #(
      .Depth(QueueDepth)
  ) u_oldest (
      .clk_i (clk_i),
      .rst_ni(rst_ni),
      .step_i(retires),
      .slot_o(oldest_slot)
  );

  always_ff @(posedge clk_i) begin
    if (!rst_ni) begin
      queued_q        <= '0;
      answered_q      <= '0;
      request_valid_q <= 1'b0;
      ending_q        <= 1'b0;
      in_hazard_q     <= 1'b0;
    end else begin
      queued_q    <= queued_d;
      answered_q  <= answered_d;
      ending_q    <= ending_d;
      in_hazard_q <= collides;
      if (port_free) request_valid_q <= request_valid_d;
    end
  end

  // Data needs no reset.
  always_ff @(posedge clk_i) begin
    if (port_free) request_q <= request_d;
    if (reads) begin
      places[free_slot]    <= at_i;
      densities[free_slot] <= density_i;
    end
    if (answer_valid_i) densities[awaited_slot] <= growing;
  end

  assign out_valid_o = request_valid_q;
  assign access_o = request_q.access;
  assign at_o = request_q.at;
  assign voxel_o = request_q.voxel;

`ifdef VERILATOR
  // Memory answers only what was asked.
  assert property (@(posedge clk_i) disable iff (!rst_ni)
      answer_valid_i |-> queued_q[awaited_slot] && !answered_q[awaited_slot]);
`endif

endmodule
