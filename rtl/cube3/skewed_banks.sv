// One 2-D skewed buffer: slice k of ray r is in bank (r + k) mod Lanes. A write is a voxel for each
// bank, already rotated there. A read gives Lanes slices of a ray in the next cycle, still rotated,
// and the slice behind them from the second copy that every Lanes-th beam has.
module skewed_banks #(
    parameter int Lanes = 8,
    parameter int Side = 256,
    parameter int V = cube3_pkg::VoxelBits,
    parameter int L = $clog2(Lanes),
    parameter int P = $clog2(Side) - L,  // Bits of a partial ray's number,
    parameter int R = $clog2(Side) + 2   // and of a ray's.
) (
    input logic clk_i,

    input logic [  Lanes-1:0] write,
    input logic [Lanes*R-1:0] write_rays,
    input logic [    P+L-1:0] write_slice,
    input logic [Lanes*V-1:0] write_voxels,

    input  logic               read,
    input  logic [      R-1:0] read_ray,
    input  logic [      P-1:0] read_part,
    output logic [Lanes*V-1:0] voxels,
    output logic [Lanes*V-1:0] behind      // In the bank of the first of those.
);

  localparam int Rays = 2 * Side + cube3_pkg::SpareRays;

  for (genvar index = 0; index < Lanes; index++) begin : bank
    logic [R-1:0] ray;
    assign ray = write_rays[index*R+:R];

    ram #(.Width(V), .Depth(Rays << P)) main (
        .clk_i, .write(write[index]), .write_address({ray, write_slice[L+:P]}),
        .write_data(write_voxels[index*V+:V]),
        .read, .read_address({read_ray, read_part}), .read_data(voxels[index*V+:V])
    );
    ram #(.Width(V), .Depth((Rays + Lanes - 1) / Lanes << P)) seam (
        .clk_i, .write(write[index] && write_slice[L-1:0] == '0),
        .write_address({ray[R-1:L], write_slice[L+:P]}), .write_data(write_voxels[index*V+:V]),
        .read, .read_address({read_ray[R-1:L], read_part + 1'b1}), .read_data(behind[index*V+:V])
    );
  end

endmodule
