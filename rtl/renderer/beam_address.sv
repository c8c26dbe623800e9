// Turns a place in a job into a partial beam of the volume.
module beam_address #(
    parameter int Lanes     = 4,                       // Most voxels in a partial beam.
    parameter int IndexBits = renderer_pkg::IndexBits  // Derived: do not set it.
) (
    input  logic [          1:0] axis,    // The volume's axis that the slices lie across.
    input  logic [IndexBits-1:0] column,  // The first voxel's coordinate along a beam,
    input  logic [IndexBits-1:0] row,     // across the beams,
    input  logic [IndexBits-1:0] depth,   // and on that axis.
    input  logic [IndexBits-1:0] left,    // The voxels from it to the end of the beam.
    output logic [IndexBits-1:0] x,       // Its x,
    output logic [IndexBits-1:0] y,       // y
    output logic [IndexBits-1:0] z,       // and z.
    output logic [IndexBits-1:0] count    // The voxels in the partial beam.
);

  // Beams run along x, or along y if the slices lie across x.
  assign x = axis == 2'd0 ? depth : column;
  assign y = axis == 2'd0 ? column : axis == 2'd1 ? depth : row;
  assign z = axis == 2'd2 ? depth : row;
  assign count = left < IndexBits'(Lanes) ? left : IndexBits'(Lanes);

endmodule
