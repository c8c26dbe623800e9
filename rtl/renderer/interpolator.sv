// The interpolation and gradient units. For each lane they give the density where its ray crosses
// the slice, and the gradient there, which is the difference between the densities a voxel away on
// either side. All rays cross a slice at the same offset, so the lanes share interpolators.
//
// A partial beam a cycle, with a latency of 5: the window, along u, along v, the differences, and
// their scale.
module interpolator #(
    parameter int Lanes      = 4,                        // Pipelines.
    parameter int IndexBits  = renderer_pkg::IndexBits,  // Derived: do not set it.
    parameter int ValueBits  = renderer_pkg::ValueBits,  // Derived: do not set it.
    parameter int WeightBits = cube_pkg::WeightBits      // Derived: do not set it.
) (
    input  logic                             clk_i,    // Clock.
    input  logic                             rst_ni,   // Synchronous reset.
    output logic [common_pkg::StateBits-1:0] state_o,  // What this cycle is charged to.

    input logic [3*ValueBits-1:0] gradient_scale_i,  // Q15, along u, v and k from the lowest bits.
    input logic [    ValueBits:0] threshold_low_i,   // The least density that shows,
    input logic [    ValueBits:0] threshold_end_i,   // and the one after the greatest.

    // A window, as slice_buffer.sv draws it.
    input  logic                             in_valid_i,  // One is on offer.
    output logic                             in_ready_o,  // The unit takes it.
    input  logic [            IndexBits-1:0] slice_i,     // The samples' slice,
    input  logic [            IndexBits-1:0] row_i,       // their row,
    input  logic [            IndexBits-1:0] column_i,    // and lane 0's column.
    input  logic [                Lanes-1:0] visible_i,   // The lanes whose samples count.
    input  logic [         2*WeightBits-1:0] weight_i,    // Along u, and above that along v.
    input  logic [2*(Lanes+3)*ValueBits-1:0] own_i,       // The cells' rows.
    input  logic [2*(Lanes+1)*ValueBits-1:0] beside_i,    // The rows above and below those.
    input  logic [2*(Lanes+1)*ValueBits-1:0] behind_i,    // The cells in the slice before.
    input  logic [2*(Lanes+1)*ValueBits-1:0] ahead_i,     // The cells in the next slice.

    output logic                       out_valid_o,   // Samples are on offer.
    input  logic                       out_ready_i,   // The receiver takes them.
    output logic [      IndexBits-1:0] slice_o,       // Their slice,
    output logic [      IndexBits-1:0] row_o,         // their row,
    output logic [      IndexBits-1:0] column_o,      // and lane 0's column.
    output logic [          Lanes-1:0] shown_o,       // The lanes that show. The rest hold zeros.
    output logic [Lanes*ValueBits-1:0] sample_o,      // The density.
    output logic [Lanes*ValueBits-1:0] gradient_u_o,  // Half the gradient: along a beam,
    output logic [Lanes*ValueBits-1:0] gradient_v_o,  // across the beams,
    output logic [Lanes*ValueBits-1:0] gradient_k_o   // and across the slices.
);

  localparam int Latency = renderer_pkg::InterpolatorLatency;
  localparam int RowBits = Lanes * ValueBits;  // A value for each lane.
  localparam int WideBits = RowBits + 2 * ValueBits;  // The same, and one more at either end.

  logic moves;

  assign in_ready_o = moves;

  pipe_control #(
      .Latency(Latency),
      .Width  (3 * IndexBits)
  ) u_control (
      .clk_i      (clk_i),
      .rst_ni     (rst_ni),
      .in_valid_i (in_valid_i),
      .yields_i   (1'b1),
      .in_data    ({slice_i, row_i, column_i}),
      .out_valid_o(out_valid_o),
      .out_ready_i(out_ready_i),
      .out_data   ({slice_o, row_o, column_o}),
      .moves_o    (moves),
      .state_o    (state_o)
  );

  // ---- Stage 1 only holds the window. A weight goes to every multiplier of a stage, which leaves
  // no time for the channel before it.

  logic [2*(Lanes+3)*ValueBits-1:0] own_q;
  logic [2*(Lanes+1)*ValueBits-1:0] beside_q, behind_q, ahead_q;
  logic [2*WeightBits-1:0] weights_q;

  always_ff @(posedge clk_i) begin
    if (moves) begin
      own_q     <= own_i;
      beside_q  <= beside_i;
      behind_q  <= behind_i;
      ahead_q   <= ahead_i;
      weights_q <= weight_i;
    end
  end

  // ---- Stage 2 interpolates each row of the window along u. Row 0 of a pair is the upper.

  wire [WideBits-1:0] own[2];
  wire [RowBits-1:0] beside[2], behind[2], ahead[2];
  logic [WeightBits-1:0] weight_v_q;

  always_ff @(posedge clk_i) if (moves) weight_v_q <= weights_q[WeightBits+:WeightBits];

  for (genvar row = 0; row < 2; row++) begin : gen_along_u
    localparam int OwnStart = row * (WideBits + ValueBits);
    localparam int Start = row * (RowBits + ValueBits);

    lerp_row #(
        .Count(Lanes + 2)
    ) u_own (
        .clk_i  (clk_i),
        .moves  (moves),
        .from   (own_q[OwnStart+:WideBits]),
        .to     (own_q[OwnStart+ValueBits+:WideBits]),
        .weight (weights_q[0+:WeightBits]),
        .between(own[row])
    );

    lerp_row #(
        .Count(3 * Lanes)
    ) u_around (
        .clk_i  (clk_i),
        .moves  (moves),
        .from   ({beside_q[Start+:RowBits], behind_q[Start+:RowBits], ahead_q[Start+:RowBits]}),
        .to     ({beside_q[Start+ValueBits+:RowBits],
                  behind_q[Start+ValueBits+:RowBits],
                  ahead_q[Start+ValueBits+:RowBits]}),
        .weight (weights_q[0+:WeightBits]),
        .between({beside[row], behind[row], ahead[row]})
    );
  end

  // ---- Stage 3 interpolates along v. That gives the densities at the samples, which are also
  // their neighbours' along u, and the densities a voxel away along v and k.

  logic [WideBits-1:0] middle;
  logic [RowBits-1:0] minus_v, plus_v, minus_k, plus_k;

  lerp_row #(
      .Count(Lanes + 2)
  ) u_middle (
      .clk_i  (clk_i),
      .moves  (moves),
      .from   (own[0]),
      .to     (own[1]),
      .weight (weight_v_q),
      .between(middle)
  );

  lerp_row #(
      .Count(2 * Lanes)
  ) u_across_beams (
      .clk_i  (clk_i),
      .moves  (moves),
      .from   ({beside[0], own[1][ValueBits+:RowBits]}),
      .to     ({own[0][ValueBits+:RowBits], beside[1]}),
      .weight (weight_v_q),
      .between({minus_v, plus_v})
  );

  lerp_row #(
      .Count(2 * Lanes)
  ) u_across_slices (
      .clk_i  (clk_i),
      .moves  (moves),
      .from   ({behind[0], ahead[0]}),
      .to     ({behind[1], ahead[1]}),
      .weight (weight_v_q),
      .between({minus_k, plus_k})
  );

  // ---- Stages 4 and 5 work out the gradient, while the densities wait.

  wire [RowBits-1:0] minus[3], plus[3];  // Along u, v and k.
  logic [Lanes-1:0] visible;

  assign minus[0] = middle[0+:RowBits];
  assign minus[1] = minus_v;
  assign minus[2] = minus_k;
  assign plus[0]  = middle[2*ValueBits+:RowBits];
  assign plus[1]  = plus_v;
  assign plus[2]  = plus_k;

  delay #(
      .Width(Lanes),
      .Depth(Latency - 2)
  ) u_visible (
      .clk_i   (clk_i),
      .moves   (moves),
      .in_data (visible_i),
      .out_data(visible)
  );

  for (genvar lane = 0; lane < Lanes; lane++) begin : gen_lane
    localparam int First = lane * ValueBits;

    logic [ValueBits-1:0] density, sample;
    logic [3*ValueBits-1:0] gradient;
    logic shown;

    // A sample that cannot show is emptied, which keeps its lane of the shader still.
    assign density = middle[First+ValueBits+:ValueBits];
    assign shown = visible[lane]
        && threshold_low_i <= {1'b0, density} && {1'b0, density} < threshold_end_i;
    assign sample = shown ? density : '0;

    delay #(
        .Width(1 + ValueBits),
        .Depth(2)
    ) u_sample (
        .clk_i   (clk_i),
        .moves   (moves),
        .in_data ({shown, sample}),
        .out_data({shown_o[lane], sample_o[First+:ValueBits]})
    );

    for (genvar axis = 0; axis < 3; axis++) begin : gen_axis
      difference_lane u_difference (
          .clk_i    (clk_i),
          .moves    (moves),
          .shown    (shown),
          .plus     (plus[axis][First+:ValueBits]),
          .minus    (minus[axis][First+:ValueBits]),
          .scale    (gradient_scale_i[axis*ValueBits+:ValueBits]),
          .component(gradient[axis*ValueBits+:ValueBits])
      );
    end

    assign gradient_u_o[First+:ValueBits] = gradient[0+:ValueBits];
    assign gradient_v_o[First+:ValueBits] = gradient[ValueBits+:ValueBits];
    assign gradient_k_o[First+:ValueBits] = gradient[2*ValueBits+:ValueBits];
  end

endmodule
