// The Cube-4 voxelization pipeline, with all its control. Outside it are the host, which sets up
// each triangle, and the voxel memory.
//
//   box ─► scanner ─► distance_unit ─► region ─► density_lut ─► write_back ─► out
//                planes ─┘                                    answer ─┘
//
// A port with a value for each unit, plane, edge or lane has the first in its lowest bits.
module voxelizer #(
    parameter int Lanes        = 4,   // Voxels in a beam.
    parameter int FractionBits = 22,  // Of a distance.
    parameter int TableBits    = 11,  // Of the address of the filter's table.
    parameter int QueueDepth   = 16,  // Beams that can wait for the memory.
    parameter int ChannelDepth = 2    // Entries in each channel between two units.
) (
    input logic       clk_i,    // Clock.
    input logic       rst_ni,   // Synchronous reset.
    input logic [3:0] stall_i,  // For tests: stalls the channel after each unit. Tie it low.

    // For performance counters.
    output logic [    5*common_pkg::StateBits-1:0] states_o,  // Each unit's state.
    output logic                                   hazard_o,  // A pulse for each hazard.
    output logic [Lanes*cube4_pkg::RegionBits-1:0] region_o,  // Of the beam at density_lut's end.

    // The filter, which the host sets before a pass.
    input logic                              table_write_i,  // Writes an entry of the table.
    input logic [             TableBits-1:0] table_index_i,  // Its address.
    input logic [cube4_pkg::DensityBits-1:0] table_entry_i,  // The density there.
    input logic                              floating_i,     // Address by exponent, not evenly.
    input logic [    cube4_pkg::SumBits-1:0] core_i,         // Half the thickness, squared.

    // Each triangle's box, widened to whole beams.
    input  logic                            in_valid_i,   // A box is on offer.
    output logic                            in_ready_o,   // It is taken.
    input  logic [cube4_pkg::PlaceBits-1:0] first_i,      // The place of its first beam.
    input  logic [cube4_pkg::PlaceBits-1:0] final_i,      // The place of its last beam.
    input  logic                            ends_pass_i,  // No box follows this one.

    // Each triangle's seven plane distances, and how they change.
    input  logic                                   planes_valid_i,  // A triangle is on offer.
    output logic                                   planes_ready_o,  // It is taken.
    input  logic [      cube4_pkg::PlanesBits-1:0] start_i,         // At the box's first voxel.
    input  logic [      cube4_pkg::PlanesBits-1:0] step_lane_i,     // To the next lane.
    input  logic [      cube4_pkg::PlanesBits-1:0] step_x_i,        // To the next beam of a row.
    input  logic [      cube4_pkg::PlanesBits-1:0] step_y_i,        // To the next row's start.
    input  logic [      cube4_pkg::PlanesBits-1:0] step_z_i,        // To the next slice's start.
    input  logic [     cube4_pkg::LengthsBits-1:0] length_i,        // Of edges b, c and d.
    input  logic [2*cube4_pkg::CoordinateBits-1:0] columns_i,       // The box's first and last x.

    // The memory's answers to reads, in order.
    input  logic                                    answer_valid_i,  // An answer is on offer.
    output logic                                    answer_ready_o,  // Always high.
    input  logic [Lanes*cube4_pkg::DensityBits-1:0] stored_i,        // The voxels that it holds.

    // Requests to the memory.
    output logic                                    out_valid_o,  // A request is on offer.
    input  logic                                    out_ready_i,  // The memory takes it.
    output logic [       cube4_pkg::AccessBits-1:0] access_o,     // Read, write, or the pass's end.
    output logic [        cube4_pkg::PlaceBits-1:0] at_o,         // The beam's place.
    output logic [Lanes*cube4_pkg::DensityBits-1:0] voxel_o       // A lane that is 0 takes no part.
);

  localparam int CoordinateBits = cube4_pkg::CoordinateBits;
  localparam int DensityBits = cube4_pkg::DensityBits;
  localparam int DistanceBits = cube4_pkg::DistanceBits;
  localparam int LengthsBits = cube4_pkg::LengthsBits;
  localparam int MoveBits = cube4_pkg::MoveBits;
  localparam int OperandBits = cube4_pkg::OperandBits;
  localparam int PlaceBits = cube4_pkg::PlaceBits;
  localparam int RegionBits = cube4_pkg::RegionBits;
  localparam int StateBits = common_pkg::StateBits;

  // The fields of stall_i and of states_o.
  typedef struct packed {
    logic density_lut;
    logic region;
    logic distance_unit;
    logic scanner;
  } stall_t;

  typedef struct packed {
    logic [StateBits-1:0] write_back;
    logic [StateBits-1:0] density_lut;
    logic [StateBits-1:0] region;
    logic [StateBits-1:0] distance_unit;
    logic [StateBits-1:0] scanner;
  } states_t;

  // The entries of the four channels. The units' ports say what each field means.
  typedef struct packed {
    logic [PlaceBits-1:0] at;
    logic [MoveBits-1:0]  move;
    logic                 ends_box;
    logic                 ends_pass;
  } step_t;

  typedef struct packed {
    logic [PlaceBits-1:0]          at;
    logic                          ends_pass;
    logic [LengthsBits-1:0]        length;
    logic [Lanes-1:0]              in_box;
    logic [Lanes*DistanceBits-1:0] a;
    logic [Lanes*DistanceBits-1:0] b;
    logic [Lanes*DistanceBits-1:0] c;
    logic [Lanes*DistanceBits-1:0] d;
    logic [Lanes*DistanceBits-1:0] e;
    logic [Lanes*DistanceBits-1:0] f;
    logic [Lanes*DistanceBits-1:0] g;
  } distances_t;

  typedef struct packed {
    logic [PlaceBits-1:0]         at;
    logic                         ends_pass;
    logic [Lanes*RegionBits-1:0]  region;
    logic [Lanes*OperandBits-1:0] normal;
    logic [Lanes*OperandBits-1:0] across;
    logic [Lanes*OperandBits-1:0] along;
  } nearest_t;

  typedef struct packed {
    logic [PlaceBits-1:0]         at;
    logic                         ends_pass;
    logic [Lanes*DensityBits-1:0] density;
  } densities_t;

  // No form of $bits suits both Icarus 11 and Yosys 0.23. Lint checks these against the types.
  localparam int StepBits = PlaceBits + MoveBits + 2;
  localparam int DistancesBits = PlaceBits + 1 + LengthsBits + Lanes * (1 + cube4_pkg::PlanesBits);
  localparam int NearestBits = PlaceBits + 1 + Lanes * (RegionBits + 3 * OperandBits);
  localparam int DensitiesBits = PlaceBits + 1 + Lanes * DensityBits;

  stall_t  stall;
  states_t states;

  // What goes into each channel, and what comes out of it.
  step_t step_in, step_out;
  logic step_in_valid, step_in_ready, step_out_valid, step_out_ready;

  distances_t distances_in, distances_out;
  logic distances_in_valid, distances_in_ready, distances_out_valid, distances_out_ready;

  nearest_t nearest_in, nearest_out;
  logic nearest_in_valid, nearest_in_ready, nearest_out_valid, nearest_out_ready;

  densities_t densities_in, densities_out;
  logic densities_in_valid, densities_in_ready, densities_out_valid, densities_out_ready;

  // write_back has all the lanes here, so what it finds in its own is true of the beam.
  logic in_reach, grows;

  assign stall = stall_i;
  assign states_o = states;

  scanner u_scanner (
      .clk_i      (clk_i),
      .rst_ni     (rst_ni),
      .lanes_i    (CoordinateBits'(Lanes)),
      .state_o    (states.scanner),
      .in_valid_i (in_valid_i),
      .in_ready_o (in_ready_o),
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
  ) u_to_distance_unit (
      .clk_i      (clk_i),
      .rst_ni     (rst_ni),
      .stall_i    (stall.scanner),
      .in_valid_i (step_in_valid),
      .in_ready_o (step_in_ready),
      .in_data    (step_in),
      .out_valid_o(step_out_valid),
      .out_ready_i(step_out_ready),
      .out_data   (step_out)
  );

  distance_unit #(
      .Lanes(Lanes)
  ) u_distance_unit (
      .clk_i         (clk_i),
      .rst_ni        (rst_ni),
      .first_lane_i  (CoordinateBits'(0)),
      .state_o       (states.distance_unit),
      .in_valid_i    (step_out_valid),
      .in_ready_o    (step_out_ready),
      .at_i          (step_out.at),
      .move_i        (step_out.move),
      .ends_box_i    (step_out.ends_box),
      .ends_pass_i   (step_out.ends_pass),
      .planes_valid_i(planes_valid_i),
      .planes_ready_o(planes_ready_o),
      .start_i       (start_i),
      .step_lane_i   (step_lane_i),
      .step_x_i      (step_x_i),
      .step_y_i      (step_y_i),
      .step_z_i      (step_z_i),
      .length_i      (length_i),
      .columns_i     (columns_i),
      .out_valid_o   (distances_in_valid),
      .out_ready_i   (distances_in_ready),
      .at_o          (distances_in.at),
      .ends_pass_o   (distances_in.ends_pass),
      .length_o      (distances_in.length),
      .in_box_o      (distances_in.in_box),
      .a_o           (distances_in.a),
      .b_o           (distances_in.b),
      .c_o           (distances_in.c),
      .d_o           (distances_in.d),
      .e_o           (distances_in.e),
      .f_o           (distances_in.f),
      .g_o           (distances_in.g)
  );

  channel #(
      .Width(DistancesBits),
      .Depth(ChannelDepth)
  ) u_to_region (
      .clk_i      (clk_i),
      .rst_ni     (rst_ni),
      .stall_i    (stall.distance_unit),
      .in_valid_i (distances_in_valid),
      .in_ready_o (distances_in_ready),
      .in_data    (distances_in),
      .out_valid_o(distances_out_valid),
      .out_ready_i(distances_out_ready),
      .out_data   (distances_out)
  );

  region #(
      .Lanes       (Lanes),
      .FractionBits(FractionBits)
  ) u_region (
      .clk_i      (clk_i),
      .rst_ni     (rst_ni),
      .state_o    (states.region),
      .in_valid_i (distances_out_valid),
      .in_ready_o (distances_out_ready),
      .at_i       (distances_out.at),
      .ends_pass_i(distances_out.ends_pass),
      .length_i   (distances_out.length),
      .in_box_i   (distances_out.in_box),
      .a_i        (distances_out.a),
      .b_i        (distances_out.b),
      .c_i        (distances_out.c),
      .d_i        (distances_out.d),
      .e_i        (distances_out.e),
      .f_i        (distances_out.f),
      .g_i        (distances_out.g),
      .out_valid_o(nearest_in_valid),
      .out_ready_i(nearest_in_ready),
      .at_o       (nearest_in.at),
      .ends_pass_o(nearest_in.ends_pass),
      .region_o   (nearest_in.region),
      .normal_o   (nearest_in.normal),
      .across_o   (nearest_in.across),
      .along_o    (nearest_in.along)
  );

  channel #(
      .Width(NearestBits),
      .Depth(ChannelDepth)
  ) u_to_density_lut (
      .clk_i      (clk_i),
      .rst_ni     (rst_ni),
      .stall_i    (stall.region),
      .in_valid_i (nearest_in_valid),
      .in_ready_o (nearest_in_ready),
      .in_data    (nearest_in),
      .out_valid_o(nearest_out_valid),
      .out_ready_i(nearest_out_ready),
      .out_data   (nearest_out)
  );

  density_lut #(
      .Lanes    (Lanes),
      .TableBits(TableBits)
  ) u_density_lut (
      .clk_i        (clk_i),
      .rst_ni       (rst_ni),
      .state_o      (states.density_lut),
      .table_write_i(table_write_i),
      .table_index_i(table_index_i),
      .table_entry_i(table_entry_i),
      .floating_i   (floating_i),
      .core_i       (core_i),
      .in_valid_i   (nearest_out_valid),
      .in_ready_o   (nearest_out_ready),
      .at_i         (nearest_out.at),
      .ends_pass_i  (nearest_out.ends_pass),
      .region_i     (nearest_out.region),
      .normal_i     (nearest_out.normal),
      .across_i     (nearest_out.across),
      .along_i      (nearest_out.along),
      .out_valid_o  (densities_in_valid),
      .out_ready_i  (densities_in_ready),
      .at_o         (densities_in.at),
      .ends_pass_o  (densities_in.ends_pass),
      .density_o    (densities_in.density),
      .region_o     (region_o)
  );

  channel #(
      .Width(DensitiesBits),
      .Depth(ChannelDepth)
  ) u_to_write_back (
      .clk_i      (clk_i),
      .rst_ni     (rst_ni),
      .stall_i    (stall.density_lut),
      .in_valid_i (densities_in_valid),
      .in_ready_o (densities_in_ready),
      .in_data    (densities_in),
      .out_valid_o(densities_out_valid),
      .out_ready_i(densities_out_ready),
      .out_data   (densities_out)
  );

  write_back #(
      .Lanes     (Lanes),
      .QueueDepth(QueueDepth)
  ) u_write_back (
      .clk_i         (clk_i),
      .rst_ni        (rst_ni),
      .state_o       (states.write_back),
      .hazard_o      (hazard_o),
      .in_reach_o    (in_reach),
      .in_reach_i    (in_reach),
      .grows_o       (grows),
      .grows_i       (grows),
      .in_valid_i    (densities_out_valid),
      .in_ready_o    (densities_out_ready),
      .at_i          (densities_out.at),
      .ends_pass_i   (densities_out.ends_pass),
      .density_i     (densities_out.density),
      .answer_valid_i(answer_valid_i),
      .answer_ready_o(answer_ready_o),
      .stored_i      (stored_i),
      .out_valid_o   (out_valid_o),
      .out_ready_i   (out_ready_i),
      .access_o      (access_o),
      .at_o          (at_o),
      .voxel_o       (voxel_o)
  );

endmodule
