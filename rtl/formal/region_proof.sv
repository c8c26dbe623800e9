// The region comparators choose exactly one region.
//
// Each of the seven regions is written here as a condition on a voxel's distances. The proof is
// that exactly one of the conditions holds, and that the unit names that region. The distances and
// lengths are free, so they include those that no real triangle has and only rounding can give.
// So are the handshakes. The proof assumes nothing, and holds from the first reset on.
module region_proof #(
    parameter int Lanes = 2  // Voxels in a beam.
) (
    input logic                                     clk_i,       // Clock.
    input logic                                     rst_ni,      // Synchronous reset.
    input logic                                     in_valid_i,  // A beam is on offer.
    input logic [       cube4_pkg::LengthsBits-1:0] length_i,    // Of edges b, c and d.
    input logic [                        Lanes-1:0] in_box_i,    // The lanes inside the box.
    input logic [Lanes*cube4_pkg::DistanceBits-1:0] a_i,         // From the triangle's plane.
    input logic [Lanes*cube4_pkg::DistanceBits-1:0] b_i,         // Along edge b.
    input logic [Lanes*cube4_pkg::DistanceBits-1:0] c_i,         // Along edge c.
    input logic [Lanes*cube4_pkg::DistanceBits-1:0] d_i,         // Along edge d.
    input logic [Lanes*cube4_pkg::DistanceBits-1:0] e_i,         // Inwards from edge b.
    input logic [Lanes*cube4_pkg::DistanceBits-1:0] f_i,         // Inwards from edge c.
    input logic [Lanes*cube4_pkg::DistanceBits-1:0] g_i,         // Inwards from edge d.
    input logic                                     out_ready_i  // The receiver takes a beam.
);

  localparam int DistanceBits = cube4_pkg::DistanceBits;
  localparam int OperandBits = cube4_pkg::OperandBits;
  localparam int RegionBits = cube4_pkg::RegionBits;
  localparam int Codes = 1 << RegionBits;

  function automatic logic negative(input logic [DistanceBits-1:0] distance);
    negative = distance[DistanceBits-1];
  endfunction

  logic in_ready, out_valid;
  logic [Lanes*RegionBits-1:0] regions;
  logic [Lanes*OperandBits-1:0] across, along;
  logic was_reset_q = 1'b0;

  region #(
      .Lanes(Lanes)
  ) u_dut (
      .clk_i      (clk_i),
      .rst_ni     (rst_ni),
      .state_o    (),
      .in_valid_i (in_valid_i),
      .in_ready_o (in_ready),
      .at_i       ({cube4_pkg::PlaceBits{1'b0}}),
      .ends_pass_i(1'b0),
      .length_i   (length_i),
      .in_box_i   (in_box_i),
      .a_i        (a_i),
      .b_i        (b_i),
      .c_i        (c_i),
      .d_i        (d_i),
      .e_i        (e_i),
      .f_i        (f_i),
      .g_i        (g_i),
      .out_valid_o(out_valid),
      .out_ready_i(out_ready_i),
      .at_o       (),
      .ends_pass_o(),
      .region_o   (regions),
      .normal_o   (),
      .across_o   (across),
      .along_o    (along)
  );

  always_ff @(posedge clk_i) was_reset_q <= was_reset_q || !rst_ni;

  for (genvar lane = 0; lane < Lanes; lane++) begin : gen_lane
    localparam int Low = lane * DistanceBits;

    // Where the voxel lies: before an edge's start, beyond its end, or outside its line.
    logic [DistanceBits-1:0] b, c, d;
    logic before_b, before_c, before_d, beyond_b, beyond_c, beyond_d;
    logic outside_b, outside_c, outside_d;

    assign b = b_i[Low+:DistanceBits];
    assign c = c_i[Low+:DistanceBits];
    assign d = d_i[Low+:DistanceBits];
    assign before_b = negative(b);
    assign before_c = negative(c);
    assign before_d = negative(d);
    assign beyond_b = !before_b && negative(length_i[0*DistanceBits+:DistanceBits] - b);
    assign beyond_c = negative(length_i[1*DistanceBits+:DistanceBits] - c);
    assign beyond_d = negative(length_i[2*DistanceBits+:DistanceBits] - d);
    assign outside_b = negative(e_i[Low+:DistanceBits]);
    assign outside_c = negative(f_i[Low+:DistanceBits]);
    assign outside_d = negative(g_i[Low+:DistanceBits]);

    // On the triangle's side of b, it is off c, off d, past the apex where those meet, or inside.
    logic off_c, off_d, past_apex, is_inside, by_b, by_c;

    assign off_c = !outside_b && outside_c && !beyond_c;
    assign off_d = !outside_b && outside_d && !before_d && !off_c;
    assign past_apex = !outside_b && beyond_c && before_d;
    assign is_inside = !outside_b && !off_c && !off_d && !past_apex;
    assign by_b = outside_b || is_inside;
    assign by_c = off_c || past_apex;

    // A bit for each region's code.
    logic [Codes-1:0] holds;

    assign holds[0] = 1'b0;
    assign holds[cube4_pkg::RegionFace] = is_inside && !before_b && !beyond_b;
    assign holds[cube4_pkg::RegionEdgeB] = outside_b && !before_b && !beyond_b;
    assign holds[cube4_pkg::RegionEdgeC] = off_c && !before_c;
    assign holds[cube4_pkg::RegionEdgeD] = off_d && !beyond_d;
    assign holds[cube4_pkg::RegionCornerDB] = by_b && before_b || off_d && beyond_d;
    assign holds[cube4_pkg::RegionCornerBC] = by_b && beyond_b || by_c && before_c;
    assign holds[cube4_pkg::RegionCornerCD] = past_apex && !before_c;

    // What the unit must answer when this beam comes out. Outside the box that is code 0.
    logic [Codes-1:0] expected;
    logic [RegionBits-1:0] chosen;

    delay #(
        .Width(Codes),
        .Depth(cube4_pkg::RegionLatency)
    ) u_expected (
        .clk_i   (clk_i),
        .moves   (in_ready),
        .in_data (in_box_i[lane] ? holds : Codes'(1)),
        .out_data(expected)
    );

    assign chosen = regions[lane*RegionBits+:RegionBits];

    always_comb begin
      // One region holds, and no second one.
      assert (holds != '0 && (holds & (holds - 1'b1)) == '0);
      if (was_reset_q && out_valid) begin
        // The unit names it.
        assert (expected == Codes'(1) << chosen);
        // The distance has no part across an edge over the face, and none along it but at a corner.
        if (chosen == cube4_pkg::RegionFace) assert (across[lane*OperandBits+:OperandBits] == '0);
        if (chosen >= cube4_pkg::RegionFace && chosen <= cube4_pkg::RegionEdgeB) begin
          assert (along[lane*OperandBits+:OperandBits] == '0);
        end
      end
    end
  end

endmodule
