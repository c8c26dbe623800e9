// Max write-back. A beam with a voxel in reach is read from memory and waits in a queue for the
// answer; then those of its voxels that grow are written. Memory serves requests in order, on one
// port, where writes go first. A beam that is still in the queue from an earlier triangle is a
// hazard: the new one waits until the old has left. Requests have latency 1.
//
// What depends on all lanes leaves on an _o and comes back on an _i. Tie them together, or OR them
// over slices of a wider unit.
module write_back #(
    parameter int Lanes = 1,
    parameter int QueueDepth = 16,
    parameter int C = cube4_pkg::CoordinateBits,
    parameter int V = cube4_pkg::DensityBits
) (
    input  logic                             clk_i,
    input  logic                             rst_ni,
    output logic [common_pkg::StateBits-1:0] state_o,
    output logic                             hazard_o,    // In the first cycle of each.
    output logic                             in_reach_o,
    input  logic                             in_reach_i,
    output logic                             grows_o,
    input  logic                             grows_i,

    input  logic               in_valid_i,
    output logic               in_ready_o,
    input  logic [    3*C-1:0] at_i,
    input  logic               ends_pass_i,
    input  logic [Lanes*V-1:0] density_i,

    input  logic               answer_valid_i,
    output logic               answer_ready_o,
    input  logic [Lanes*V-1:0] stored_i,

    output logic                             out_valid_o,
    input  logic                             out_ready_i,
    output logic [cube4_pkg::AccessBits-1:0] access_o,
    output logic [                  3*C-1:0] at_o,
    output logic [              Lanes*V-1:0] voxel_o       // A lane that is 0 takes no part.
);

  localparam int A = cube4_pkg::AccessBits;
  localparam int B = common_pkg::StateBits;
  localparam int SlotBits = QueueDepth > 1 ? $clog2(QueueDepth) : 1;

  logic [3*C-1:0] addresses[QueueDepth];
  logic [Lanes*V-1:0] densities[QueueDepth];
  logic [QueueDepth-1:0] queued_q, answered_q, same_beam;
  logic [SlotBits-1:0] oldest, awaited, newest;
  logic [Lanes*V-1:0] awaited_densities, growing;
  logic ending_q, in_hazard_q;
  logic port_free, wants_write, writes, retires, wants_read, collides, full, reads, ends;

  for (genvar slot = 0; slot < QueueDepth; slot++) begin : compare
    assign same_beam[slot] = queued_q[slot] && addresses[slot] == at_i;
  end

  // The answer leaves in the queue only the densities that beat what is stored.
  assign awaited_densities = densities[awaited];
  for (genvar index = 0; index < Lanes; index++) begin : lane
    assign growing[index*V+:V] =
        awaited_densities[index*V+:V] > stored_i[index*V+:V] ? awaited_densities[index*V+:V] : '0;
  end

  assign in_reach_o = in_valid_i && density_i != '0;
  assign grows_o = answered_q[oldest] && densities[oldest] != '0;

  assign wants_write = grows_i;
  assign writes = wants_write && port_free;
  assign retires = answered_q[oldest] && (port_free || !wants_write);
  assign wants_read = in_reach_i;
  assign collides = wants_read && same_beam != '0;
  assign full = queued_q[newest];
  assign reads = wants_read && !collides && !full && !wants_write && port_free;
  assign ends = ending_q && queued_q == '0 && port_free;

  assign in_ready_o = reads || !wants_read;
  assign answer_ready_o = 1'b1;
  assign hazard_o = collides && !in_hazard_q;
  assign state_o = !in_valid_i ? common_pkg::StateIdle[B-1:0]
      : in_ready_o ? common_pkg::StateBusy[B-1:0]
      : !port_free ? common_pkg::StateOutput[B-1:0]
      : collides ? cube4_pkg::StateHazard[B-1:0]
      : wants_write ? cube4_pkg::StatePort[B-1:0] : cube4_pkg::StateQueue[B-1:0];

  ring_pointer #(.Depth(QueueDepth)) head (.clk_i, .rst_ni, .step_i(retires), .slot_o(oldest));
  ring_pointer #(.Depth(QueueDepth)) fill (
      .clk_i, .rst_ni, .step_i(answer_valid_i), .slot_o(awaited)
  );
  ring_pointer #(.Depth(QueueDepth)) tail (.clk_i, .rst_ni, .step_i(reads), .slot_o(newest));

  assign port_free = !out_valid_o || out_ready_i;

  always_ff @(posedge clk_i) begin
    if (reads) begin
      queued_q[newest] <= 1'b1;
      addresses[newest] <= at_i;
      densities[newest] <= density_i;
    end
    if (answer_valid_i) begin
      answered_q[awaited] <= 1'b1;
      densities[awaited] <= growing;
    end
    if (retires) begin
      queued_q[oldest] <= 1'b0;
      answered_q[oldest] <= 1'b0;
    end
    if (port_free) begin
      out_valid_o <= writes || reads || ends;
      {access_o, at_o, voxel_o} <=
            writes ? {cube4_pkg::AccessWrite[A-1:0], addresses[oldest], densities[oldest]}
          : reads ? {cube4_pkg::AccessRead[A-1:0], at_i, density_i}
          : {cube4_pkg::AccessEnd[A-1:0], {(3 * C + Lanes * V) {1'b0}}};
    end
    in_hazard_q <= collides;
    ending_q <= ending_q ? !ends : in_valid_i && in_ready_o && ends_pass_i;

    if (!rst_ni) begin
      queued_q <= '0;
      answered_q <= '0;
      out_valid_o <= 1'b0;
      in_hazard_q <= 1'b0;
      ending_q <= 1'b0;
    end
  end

`ifdef VERILATOR
  // Memory answers only what was asked.
  assert property (@(posedge clk_i) disable iff (!rst_ni)
      answer_valid_i |-> queued_q[awaited] && !answered_q[awaited]);
`endif

endmodule
