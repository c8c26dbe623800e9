// One 2-D skewed buffer: slice k of ray r is in bank (r + k) mod Lanes. A write has a voxel for
// each bank, already rotated there. A read gives Lanes slices of a ray in the next cycle, still
// rotated. It also gives the slice behind them, from a second copy of every Lanes-th beam.
module skewed_banks #(
    parameter int Lanes = 8,  // Pipelines: a power of two from 2.
    parameter int Side = 256,  // A volume's longest side: a power of two, at least Lanes and 8.
    localparam int SliceBits = $clog2(Side),
    localparam int PartBits = Side > Lanes ? $clog2(Side / Lanes) : 1,
    localparam int RayBits = SliceBits + 2,
    localparam int VoxelBits = cube3_pkg::VoxelBits,
    localparam int RowBits = Lanes * VoxelBits
) (
    input logic clk_i,  // Clock.

    input logic [        Lanes-1:0] write,         // Each bank's write enable.
    input logic [Lanes*RayBits-1:0] write_rays,    // The discrete ray of each bank's voxel.
    input logic [    SliceBits-1:0] write_slice,   // The beam's slice.
    input logic [      RowBits-1:0] write_voxels,  // Each bank's voxel.

    input  logic                read,       // Enables the outputs' registers.
    input  logic [ RayBits-1:0] read_ray,   // The discrete ray.
    input  logic [PartBits-1:0] read_part,  // Which Lanes of its slices.
    output logic [ RowBits-1:0] voxels,     // Each bank's voxel.
    output logic [ RowBits-1:0] behind      // The next slice's, in the bank of the first of those.
);

  localparam int LaneBits = $clog2(Lanes);
  localparam int Parts = Side / Lanes;
  localparam int Rays = 2 * Side + cube3_pkg::SpareRays;
  localparam int MainDepth = Rays * Parts;
  localparam int MainBits = $clog2(MainDepth);
  // A bank has the first slice of a part for only every Lanes-th ray.
  localparam int SeamDepth = (Rays + Lanes - 1) / Lanes * Parts;
  localparam int SeamBits = $clog2(SeamDepth);

  function automatic logic [31:0] word(input logic [RayBits-1:0] ray,
                                       input logic [PartBits-1:0] part);
    word = (32'(ray) << $clog2(Parts)) | (32'(part) & (Parts - 1));
  endfunction

  logic [PartBits-1:0] write_part;
  logic starts_part;

  assign write_part = PartBits'(write_slice >> LaneBits);
  assign starts_part = write_slice[LaneBits-1:0] == '0;

  for (genvar bank = 0; bank < Lanes; bank++) begin : gen_bank
    logic [RayBits-1:0] write_ray;

    assign write_ray = write_rays[bank*RayBits+:RayBits];

    ram #(
        .Width(VoxelBits),
        .Depth(MainDepth)
    ) u_main (
        .clk_i        (clk_i),
        .write        (write[bank]),
        .write_address(MainBits'(word(write_ray, write_part))),
        .write_data   (write_voxels[bank*VoxelBits+:VoxelBits]),
        .read         (read),
        .read_address (MainBits'(word(read_ray, read_part))),
        .read_data    (voxels[bank*VoxelBits+:VoxelBits])
    );

    ram #(
        .Width(VoxelBits),
        .Depth(SeamDepth)
    ) u_seam (
        .clk_i        (clk_i),
        .write        (write[bank] && starts_part),
        .write_address(SeamBits'(word(write_ray >> LaneBits, write_part))),
        .write_data   (write_voxels[bank*VoxelBits+:VoxelBits]),
        .read         (read && read_ray[LaneBits-1:0] == LaneBits'(bank)),
        .read_address (SeamBits'(word(read_ray >> LaneBits, read_part + 1'b1))),
        .read_data    (behind[bank*VoxelBits+:VoxelBits])
    );
  end

endmodule
