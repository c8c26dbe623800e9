// The registers that describe a pass. Each is 0 after a reset, keeps the low bits of what is
// written to it, and can be read back.
module pass_registers #(
    parameter int Lanes = 8,  // Pipelines: a power of two from 2.
    parameter int Side = 256,  // A volume's longest side: a power of two, at least Lanes and 8.
    parameter int WordIndexBits = 18,  // Of a word's index in its region.
    localparam int PositionBits = cube3_pkg::IndexBits + cube3_chip_pkg::RowFractionBits,
    localparam int IndexBits = cube3_pkg::IndexBits,
    localparam int VoxelBits = cube3_pkg::VoxelBits,
    localparam int WeightBits = cube_pkg::WeightBits
) (
    input logic clk_i,   // Clock.
    input logic rst_ni,  // Synchronous reset.

    input  logic                     write_i,        // Writes a register.
    input  logic [WordIndexBits-1:0] write_index_i,  // The word's index in its region.
    input  logic [             31:0] write_data_i,   // The word.
    input  logic [WordIndexBits-1:0] read_index_i,   // The register being read.
    output logic [             31:0] read_data_o,    // Its value, within the cycle.

    output logic launch_o,  // The host starts a pass.
    input  logic busy_i,    // A pass is under way.

    output logic [   IndexBits-1:0] columns_o,        // Voxels in a beam.
    output logic [   IndexBits-1:0] rays_o,           // Rays in a scanline.
    output logic [   IndexBits-1:0] scanlines_o,      // Scanlines, and so the last plane.
    output logic [   IndexBits-1:0] last_part_o,      // Partial rays in a ray, less 1.
    output logic [ 2*IndexBits-1:0] last_of_plane_o,  // Partial rays in a scanline, less 1.
    output logic [            31:0] pixels_o,         // Pixels in the base plane.
    output logic                    perspective_o,    // Each ray has its own direction.
    output logic [             1:0] axis_o,           // The rays run along x, y or z: 0, 1 or 2.
    output logic                    reversed_o,       // They run against that axis.
    output logic [   IndexBits-1:0] base_o,           // Slice 0's coordinate on it.
    output logic [             1:0] mapping_o,        // cube3_pkg's Mapping code.
    output logic [             3:0] block_shift_o,    // Log2 of a block's side, when blocked.
    output logic [   IndexBits-1:0] bus_cycles_o,     // Bus cycles for a partial beam.
    output logic [PositionBits-1:0] row_step_o,       // Plane 1's rows for each slice.
    output logic [PositionBits-1:0] row_spread_o,     // What each plane adds to that.
    output logic [  WeightBits-1:0] offset_o,         // The samples' depth behind their slice.
    output logic [             4:0] gradient_o,       // The estimator: 6, 10, 12 or 26.
    output logic [             1:0] leaf_o,           // cube3_pkg's Leaf code.
    output logic [ VoxelBits+1-1:0] threshold_low_o,  // The least density that is shown.
    output logic [ VoxelBits+1-1:0] threshold_end_o,  // The greatest, plus 1.
    output logic [            15:0] density_base_o,   // Where the classification starts.
    output logic [             3:0] density_shift_o,  // Log2 of the densities in a class.
    output logic [            15:0] gradient_gain_o,  // From a gradient to its level.
    output logic [            15:0] ambient_o,        // Ambient light, in Q14.
    output logic [            15:0] diffuse_o,        // Diffuse light, in Q14.
    output logic [        3*16-1:0] light_o,          // Towards the light, in Q15.
    output logic [        3*16-1:0] halfway_o,        // The halfway vector, in Q15.
    output logic [             2:0] join_o,           // cube3_pkg's Join code.
    output logic [             3:0] levels_o,         // Log2 of a ray's samples, rounded up.

    // The constants that all rays have in a parallel view.
    output logic [9*16-1:0] to_gradient_o,  // From differences to a gradient.
    output logic [2*16-1:0] reach_o,        // Of the gradient's points.
    output logic [     1:0] leans_back_o,   // The ray leans to lower u, and v.
    output logic [    15:0] longer_step_o   // Corrects the opacity.
);

  localparam int Registers = cube3_chip_pkg::Registers;

  // Only elaboration calls this, so no simulation can cover it.
  // verilator coverage_off
  function automatic integer bits_of(input integer index);
    case (index)
      cube3_chip_pkg::RegisterLastOfPlane: bits_of = 2 * IndexBits;
      cube3_chip_pkg::RegisterPixels: bits_of = 32;
      cube3_chip_pkg::RegisterPerspective: bits_of = 1;
      cube3_chip_pkg::RegisterAxis: bits_of = 2;
      cube3_chip_pkg::RegisterReversed: bits_of = 1;
      cube3_chip_pkg::RegisterMapping: bits_of = 2;
      cube3_chip_pkg::RegisterBlockShift: bits_of = 4;
      cube3_chip_pkg::RegisterRowStep: bits_of = 32;
      cube3_chip_pkg::RegisterRowStep + 1: bits_of = PositionBits - 32;
      cube3_chip_pkg::RegisterRowSpread: bits_of = 32;
      cube3_chip_pkg::RegisterRowSpread + 1: bits_of = PositionBits - 32;
      cube3_chip_pkg::RegisterOffset: bits_of = WeightBits;
      cube3_chip_pkg::RegisterGradient: bits_of = 5;
      cube3_chip_pkg::RegisterLeaf: bits_of = 2;
      cube3_chip_pkg::RegisterThresholdLow: bits_of = VoxelBits + 1;
      cube3_chip_pkg::RegisterThresholdEnd: bits_of = VoxelBits + 1;
      cube3_chip_pkg::RegisterDensityShift: bits_of = 4;
      cube3_chip_pkg::RegisterJoin: bits_of = 3;
      cube3_chip_pkg::RegisterLevels: bits_of = 4;
      cube3_chip_pkg::RegisterLeansBack: bits_of = 2;
      default: bits_of = 16;
    endcase
  endfunction
  // verilator coverage_on

  logic [Registers*32-1:0] words;  // As the host reads them.

  assign read_data_o = words[32'(read_index_i)*32+:32];

  // The first three hold nothing.
  assign launch_o =
      write_i && 32'(write_index_i) == cube3_chip_pkg::RegisterControl && write_data_i[0];
  assign words[cube3_chip_pkg::RegisterControl*32+:32] = 32'(busy_i);
  assign words[cube3_chip_pkg::RegisterLanes*32+:32] = Lanes;
  assign words[cube3_chip_pkg::RegisterSide*32+:32] = Side;

  for (genvar index = cube3_chip_pkg::RegisterColumns; index < Registers; index++) begin : gen_word
    localparam int Bits = bits_of(index);

    logic [Bits-1:0] value_q;

    always_ff @(posedge clk_i) begin
      if (!rst_ni) value_q <= '0;
      else if (write_i && 32'(write_index_i) == index) value_q <= write_data_i[Bits-1:0];
    end

    assign words[index*32+:32] = 32'(value_q);
  end

  assign columns_o = words[cube3_chip_pkg::RegisterColumns*32+:IndexBits];
  assign rays_o = words[cube3_chip_pkg::RegisterRays*32+:IndexBits];
  assign scanlines_o = words[cube3_chip_pkg::RegisterScanlines*32+:IndexBits];
  assign last_part_o = words[cube3_chip_pkg::RegisterLastPart*32+:IndexBits];
  assign last_of_plane_o = words[cube3_chip_pkg::RegisterLastOfPlane*32+:2*IndexBits];
  assign pixels_o = words[cube3_chip_pkg::RegisterPixels*32+:32];
  assign perspective_o = words[cube3_chip_pkg::RegisterPerspective*32];
  assign axis_o = words[cube3_chip_pkg::RegisterAxis*32+:2];
  assign reversed_o = words[cube3_chip_pkg::RegisterReversed*32];
  assign base_o = words[cube3_chip_pkg::RegisterBase*32+:IndexBits];
  assign mapping_o = words[cube3_chip_pkg::RegisterMapping*32+:2];
  assign block_shift_o = words[cube3_chip_pkg::RegisterBlockShift*32+:4];
  assign bus_cycles_o = words[cube3_chip_pkg::RegisterBusCycles*32+:IndexBits];
  assign row_step_o = words[cube3_chip_pkg::RegisterRowStep*32+:PositionBits];
  assign row_spread_o = words[cube3_chip_pkg::RegisterRowSpread*32+:PositionBits];
  assign offset_o = words[cube3_chip_pkg::RegisterOffset*32+:WeightBits];
  assign gradient_o = words[cube3_chip_pkg::RegisterGradient*32+:5];
  assign leaf_o = words[cube3_chip_pkg::RegisterLeaf*32+:2];
  assign threshold_low_o = words[cube3_chip_pkg::RegisterThresholdLow*32+:VoxelBits+1];
  assign threshold_end_o = words[cube3_chip_pkg::RegisterThresholdEnd*32+:VoxelBits+1];
  assign density_base_o = words[cube3_chip_pkg::RegisterDensityBase*32+:16];
  assign density_shift_o = words[cube3_chip_pkg::RegisterDensityShift*32+:4];
  assign gradient_gain_o = words[cube3_chip_pkg::RegisterGradientGain*32+:16];
  assign ambient_o = words[cube3_chip_pkg::RegisterAmbient*32+:16];
  assign diffuse_o = words[cube3_chip_pkg::RegisterDiffuse*32+:16];
  assign join_o = words[cube3_chip_pkg::RegisterJoin*32+:3];
  assign levels_o = words[cube3_chip_pkg::RegisterLevels*32+:4];
  assign leans_back_o = words[cube3_chip_pkg::RegisterLeansBack*32+:2];
  assign longer_step_o = words[cube3_chip_pkg::RegisterLongerStep*32+:16];

  for (genvar axis = 0; axis < 3; axis++) begin : gen_axis
    assign light_o[axis*16+:16] = words[(cube3_chip_pkg::RegisterLight+axis)*32+:16];
    assign halfway_o[axis*16+:16] = words[(cube3_chip_pkg::RegisterHalfway+axis)*32+:16];
  end
  for (genvar entry = 0; entry < 9; entry++) begin : gen_entry
    assign to_gradient_o[entry*16+:16] = words[(cube3_chip_pkg::RegisterToGradient+entry)*32+:16];
  end
  for (genvar axis = 0; axis < 2; axis++) begin : gen_reach
    assign reach_o[axis*16+:16] = words[(cube3_chip_pkg::RegisterReach+axis)*32+:16];
  end

endmodule
