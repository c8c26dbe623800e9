// What every testbench needs: a clock, a reset, random stalls, a waveform, a watchdog, a verdict.
// A testbench that finds a difference calls $fatal itself.
//
//   +stall=PERCENT   how often each bit of stall_o is high; 0 by default
//   +seed=N          chooses the pattern of stalls
//   +vcd=FILE        writes a waveform of the module that the macro TESTBENCH names
//   +depth=N         the waveform's levels of modules, where 1 is the testbench alone
//   +wave_from=N     its first cycle
//   +wave_cycles=N   its length
module tb_harness #(
    parameter longint IdleLimit = 10000  // After this many cycles with no progress, it hangs.
) (
    output logic        clk_o,       // Clock.
    output logic        rst_no,      // Low for the first four edges.
    output logic [31:0] stall_o,     // Independent random bits, new in each cycle.
    input  logic        progress_i,  // Something moved of which there is only so much.
    input  logic        done_i       // All the expected output has come, and was right.
);

  localparam int ResetCycles = 4;

  int stall_percent, seed, depth;
  longint wave_from, wave_cycles;
  string vcd;
  logic has_wave;

  longint cycle_q = 0;
  longint idle_q = 0;
  logic [31:0] random_q;

  // Xorshift, since each simulator has its own $urandom and the two waveforms should agree.
  function automatic logic [31:0] next_random(input logic [31:0] value);
    next_random = value ^ (value << 13);
    next_random = next_random ^ (next_random >> 17);
    next_random = next_random ^ (next_random << 5);
  endfunction

  initial begin
    if (!$value$plusargs("stall=%d", stall_percent)) stall_percent = 0;
    if (stall_percent < 0 || stall_percent > 99) $fatal(1, "FAIL: +stall takes 0 to 99");
    if (!$value$plusargs("seed=%d", seed)) seed = 1;
    if (!$value$plusargs("depth=%d", depth)) depth = 2;
    if (!$value$plusargs("wave_from=%d", wave_from)) wave_from = 0;
    if (!$value$plusargs("wave_cycles=%d", wave_cycles)) wave_cycles = 50000;
    has_wave = $value$plusargs("vcd=%s", vcd) != 0;
    random_q = 32'h9e3779b9 * (2 * seed + 1);
    stall_o = '0;
    rst_no = 1'b0;
    clk_o = 1'b0;
    forever #5 clk_o = !clk_o;
  end

  // A waveform grows by kilobytes a cycle, so it covers only a part of a long run.
  always @(posedge clk_o) begin
    if (has_wave && cycle_q == wave_from) begin
      $dumpfile(vcd);
      $dumpvars(depth, `TESTBENCH);
    end
    if (has_wave && cycle_q == wave_from + wave_cycles) begin
      $display("The waveform ends here, in cycle %0d", cycle_q);
`ifdef VERILATOR
      $c("vlSymsp->_traceDumpClose();");  // It ignores $dumpoff.
`else
      $dumpoff;
`endif
    end
  end

  always @(posedge clk_o) begin : draw_stalls
    logic [31:0] random, stall;

    if (stall_percent > 0) begin
      random = random_q;
      for (int index = 0; index < 32; index++) begin
        random = next_random(random);
        stall[index] = random % 100 < stall_percent;
      end
      random_q <= random;
      stall_o  <= stall;
    end
  end

  always @(posedge clk_o) begin
    cycle_q <= cycle_q + 1;
    if (cycle_q == longint'(ResetCycles) - 1) rst_no <= 1'b1;
    if (rst_no) begin
      idle_q <= progress_i === 1'b1 ? 0 : idle_q + 1;
      if (done_i === 1'b1) begin
        $display("PASS: the Verilog gave the model's output, in %0d cycles", cycle_q);
        $finish;
      end else if (idle_q * (100 - longint'(stall_percent)) > IdleLimit * 100) begin
        $fatal(1, "FAIL: the design hangs; nothing has moved since cycle %0d",
               cycle_q - idle_q);
      end
    end
  end

endmodule
