// One lane of the cut filter: a colour, faded by its distances from the cuts, three cycles later.
// Distances are in widths of the cuts' ramp, so what is left of a cut's limit is the visibility.
module cut_lane #(
    parameter int Planes       = cube4_pkg::Planes,        // Derived: do not set it.
    parameter int DistanceBits = cube4_pkg::DistanceBits,  // Derived: do not set it.
    parameter int ValueBits    = renderer_pkg::ValueBits   // Derived: do not set it.
) (
    input  logic                           clk_i,      // Clock.
    input  logic                           moves,      // Enables the registers.
    input  logic [                    2:0] cuts,       // The planes in use, from plane 0.
    input  logic [                    4:0] point,      // Fraction bits of distances and limits.
    input  logic [Planes*DistanceBits-1:0] limits,     // The distance at which each cut hides all.
    input  logic                           fades,      // If low, a sample is whole or hidden.
    input  logic [Planes*DistanceBits-1:0] distances,  // From each plane, signed.
    input  logic [        4*ValueBits-1:0] colour,     // Red, green, blue and opacity.
    output logic [        4*ValueBits-1:0] faded       // The same, after the cuts.
);

  // A visibility is in Q16, and all ones stands for 1.
  localparam logic [ValueBits-1:0] Whole = {ValueBits{1'b1}};
  localparam int ScaledBits = DistanceBits + ValueBits;

  function automatic logic [ValueBits-1:0] lesser(input logic [ValueBits-1:0] a, b);
    lesser = a < b ? a : b;
  endfunction

  // ---- Stage 1 finds the visibility that each cut allows.

  wire [ValueBits-1:0] allowed[Planes];

  for (genvar plane = 0; plane < Planes; plane++) begin : gen_plane
    logic [DistanceBits-1:0] distance, limit, margin;
    logic [ScaledBits-1:0] scaled;
    logic [ValueBits-1:0] allowed_d, allowed_q;

    assign distance = distances[plane*DistanceBits+:DistanceBits];
    assign limit = limits[plane*DistanceBits+:DistanceBits];
    assign margin = distance[DistanceBits-1] ? limit + distance : limit - distance;
    assign scaled = {margin, {ValueBits{1'b0}}} >> point;
    assign allowed_d = 3'(plane) >= cuts ? Whole
        : margin[DistanceBits-1] ? '0
        : scaled[ScaledBits-1:ValueBits] != '0 ? Whole
        : scaled[ValueBits-1:0];

    always_ff @(posedge clk_i) if (moves) allowed_q <= allowed_d;
    assign allowed[plane] = allowed_q;
  end

  // ---- Stage 2 takes the least of the seven.

  logic [ValueBits-1:0] visibility_d, visibility_q;
  logic [4*ValueBits-1:0] waiting;

  assign visibility_d =
      lesser(lesser(lesser(allowed[0], allowed[1]), lesser(allowed[2], allowed[3])),
             lesser(lesser(allowed[4], allowed[5]), allowed[6]));

  always_ff @(posedge clk_i) if (moves) visibility_q <= visibility_d;

  delay #(
      .Width(4 * ValueBits),
      .Depth(2)
  ) u_colour (
      .clk_i   (clk_i),
      .moves   (moves),
      .in_data (colour),
      .out_data(waiting)
  );

  // ---- Stage 3 takes the lost share off each channel. A projection that picks one sample cannot
  // fade it, and keeps those that are at least half visible.

  logic hidden;
  logic [ValueBits-1:0] lost;

  assign hidden = fades ? visibility_q == '0 : !visibility_q[ValueBits-1];
  assign lost   = fades ? ~visibility_q : '0;

  for (genvar channel = 0; channel < 4; channel++) begin : gen_channel
    logic [ValueBits-1:0] value, loss, faded_d, faded_q;

    assign value = waiting[channel*ValueBits+:ValueBits];
    assign loss = ValueBits'(((2 * ValueBits)'(value) * (2 * ValueBits)'(lost)) >> ValueBits);
    assign faded_d = hidden ? '0 : value - loss;

    always_ff @(posedge clk_i) if (moves) faded_q <= faded_d;
    assign faded[channel*ValueBits+:ValueBits] = faded_q;
  end

endmodule
