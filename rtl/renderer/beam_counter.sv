// Counts through the partial beams of a job in raster order: along a row, then row by row, then
// slice by slice. Columns are counted from the job's first.
module beam_counter #(
    parameter int Lanes     = 4,                       // Voxels in a partial beam.
    parameter int IndexBits = renderer_pkg::IndexBits  // Derived: do not set it.
) (
    input  logic                 clk_i,       // Clock.
    input  logic                 rst_ni,      // Synchronous reset.
    input  logic                 start,       // Goes to the job's first partial beam.
    input  logic                 step,        // Goes to the next.
    input  logic [IndexBits-1:0] columns,     // The job's voxels along a row,
    input  logic [IndexBits-1:0] rows,        // its rows in a slice,
    input  logic [IndexBits-1:0] slices,      // and its slices.
    output logic                 running,     // Low before the start, and after the last step.
    output logic [IndexBits-1:0] part,        // The partial beam's number in its row,
    output logic [IndexBits-1:0] column,      // the column of its lane 0,
    output logic [IndexBits-1:0] row,         // its row,
    output logic [IndexBits-1:0] slice,       // and its slice.
    output logic                 ends_row,    // It is the last of its row,
    output logic                 ends_slice   // or of its slice.
);

  logic running_d, running_q;
  logic [IndexBits-1:0] part_d, part_q;
  logic [IndexBits-1:0] row_d, row_q;
  logic [IndexBits-1:0] slice_d, slice_q;

  assign running = running_q;
  assign part = part_q;
  assign column = part_q * IndexBits'(Lanes);
  assign row = row_q;
  assign slice = slice_q;
  assign ends_row = column + IndexBits'(Lanes) >= columns;
  assign ends_slice = ends_row && row_q + 1'b1 == rows;

  assign part_d = start || ends_row ? '0 : part_q + 1'b1;
  assign row_d = start || ends_slice ? '0 : row_q + IndexBits'(ends_row);
  assign slice_d = start ? '0 : slice_q + IndexBits'(ends_slice);
  assign running_d = start || slice_d != slices;

  always_ff @(posedge clk_i) begin
    if (!rst_ni) running_q <= 1'b0;
    else if (start || step) running_q <= running_d;

    if (start || step) begin
      part_q  <= part_d;
      row_q   <= row_d;
      slice_q <= slice_d;
    end
  end

endmodule
