// The slice buffers. They hold three slices, so that the memory gives each voxel only once. A
// sample's gradient needs the slice ahead, so samples follow the voxels by a slice, a row and a
// partial beam. After the job's last voxel the buffers empty themselves.
//
// A sample lies in a cell of 2 × 2 voxels of its slice. For each partial beam of samples the unit
// gives the window of voxels around their cells, with zeros outside the job's box:
//
//     beside     . x x x x x .       Each of the four has two rows, the upper in its lowest bits.
//     own        x x x x x x x       This is the samples' own slice, at four lanes. The slices
//     own        x x x x x x x       behind and ahead give only the cells: two rows, as wide as
//     beside     . x x x x x .       those beside.
//
// A partial beam in and one out in each cycle, with a latency of 2: first the slice's entry in the
// crossing table is read, and then the voxels.
module slice_buffer #(
    parameter int Lanes      = 4,                        // Pipelines.
    parameter int Side       = 256,                      // Most rows and slices: 8, 16, 32...
    parameter int Columns    = Side,                     // Most columns in a job.
    parameter int IndexBits  = renderer_pkg::IndexBits,  // Derived: do not set it.
    parameter int ValueBits  = renderer_pkg::ValueBits,  // Derived: do not set it.
    parameter int WeightBits = cube_pkg::WeightBits      // Derived: do not set it.
) (
    input  logic                             clk_i,    // Clock.
    input  logic                             rst_ni,   // Synchronous reset.
    output logic [common_pkg::StateBits-1:0] state_o,  // What this cycle is charged to.

    // The job.
    input logic                 job_start_i,          // Begins it.
    input logic [IndexBits-1:0] job_first_column_i,   // Its box's first column,
    input logic [IndexBits-1:0] job_columns_i,        // and the box's columns,
    input logic [IndexBits-1:0] rows_i,           // rows
    input logic [IndexBits-1:0] slices_i,         // and slices.
    input logic [IndexBits-1:0] section_begin_i,  // The first column whose samples count,
    input logic [IndexBits-1:0] section_end_i,    // and the one after the last.

    // The crossing table, which says how the rays cross each slice. In a pair, u is the lower.
    input logic                    crossing_write_i,   // Writes an entry.
    input logic [   IndexBits-1:0] crossing_slice_i,   // The slice that it is for.
    input logic [             1:0] crossing_before_i,  // Sample i's cell starts at voxel i - 1.
    input logic [2*WeightBits-1:0] crossing_weight_i,  // How far into its cell a sample lies.
    input logic [ 2*IndexBits-1:0] crossing_begin_i,   // The first visible sample,
    input logic [ 2*IndexBits-1:0] crossing_end_i,     // and the one after the last.

    input  logic                       in_valid_i,  // The next partial beam is on offer.
    output logic                       in_ready_o,  // The unit takes it.
    input  logic [Lanes*ValueBits-1:0] voxel_i,     // Its voxels.

    output logic                             out_valid_o,  // A window is on offer.
    input  logic                             out_ready_i,  // The receiver takes it.
    output logic [            IndexBits-1:0] slice_o,      // The samples' slice,
    output logic [            IndexBits-1:0] row_o,        // their row,
    output logic [            IndexBits-1:0] column_o,     // and lane 0's column.
    output logic [                Lanes-1:0] visible_o,    // The lanes whose samples count.
    output logic [         2*WeightBits-1:0] weight_o,     // The slice's, from the table.
    output logic [2*(Lanes+3)*ValueBits-1:0] own_o,        // The cells' rows.
    output logic [2*(Lanes+1)*ValueBits-1:0] beside_o,     // The rows above and below those.
    output logic [2*(Lanes+1)*ValueBits-1:0] behind_o,     // The cells in the slice before.
    output logic [2*(Lanes+1)*ValueBits-1:0] ahead_o,      // The cells in the next slice.
    output logic [      Lanes*ValueBits-1:0] voxel_o       // For waveforms: a cell's first voxel.
);

  localparam int SlotBits = $clog2(Side);
  localparam int BoundBits = SlotBits + 1;
  localparam int BlockColumns = Lanes + 4;
  localparam int BlockRowBits = BlockColumns * ValueBits;
  localparam int OwnRowBits = (Lanes + 3) * ValueBits;
  localparam int CellRowBits = (Lanes + 1) * ValueBits;

  typedef struct packed {
    logic                    before_u;
    logic                    before_v;
    logic [2*WeightBits-1:0] weight;
    logic [BoundBits-1:0]    begin_u;
    logic [BoundBits-1:0]    end_u;
    logic [BoundBits-1:0]    begin_v;
    logic [BoundBits-1:0]    end_v;
  } crossing_t;

  // A partial beam, and where its slice is kept.
  typedef struct packed {
    logic [IndexBits-1:0] part;
    logic [IndexBits-1:0] column;      // From the box's first.
    logic [IndexBits-1:0] row;
    logic [IndexBits-1:0] slice;
    logic [1:0]           buffer;
    logic [SlotBits-1:0]  first_slot;
  } place_t;

  // ---- Which partial beam comes in, and which goes out.

  place_t voxels, samples;
  logic voxels_left, samples_left, voxels_end_slice, samples_end_slice;
  logic unused_voxels_end_row, unused_samples_end_row;
  logic moves, takes, empties, gives, fills, filled_d, filled_q;

  assign in_ready_o = moves;
  assign takes = moves && in_valid_i;
  assign empties = samples_left && !voxels_left;
  assign gives = (moves && empties) || (takes && filled_q);

  // The last partial beam that brings no sample starts the row that is a slice and a row in.
  assign fills = rows_i == IndexBits'(1) ? voxels.slice == IndexBits'(2)
      : voxels.slice == IndexBits'(1) && voxels.row == IndexBits'(1);
  assign filled_d = !job_start_i && (filled_q || (takes && fills));

  always_ff @(posedge clk_i) filled_q <= rst_ni && filled_d;

  beam_counter #(
      .Lanes(Lanes)
  ) u_voxel_counter (
      .clk_i     (clk_i),
      .rst_ni    (rst_ni),
      .start     (job_start_i),
      .step      (takes),
      .columns   (job_columns_i),
      .rows      (rows_i),
      .slices    (slices_i),
      .running   (voxels_left),
      .part      (voxels.part),
      .column    (voxels.column),
      .row       (voxels.row),
      .slice     (voxels.slice),
      .ends_row  (unused_voxels_end_row),
      .ends_slice(voxels_end_slice)
  );

  slice_pointer #(
      .SlotBits(SlotBits)
  ) u_voxel_slice (
      .clk_i     (clk_i),
      .start     (job_start_i),
      .step      (takes && voxels_end_slice),
      .rows      (SlotBits'(rows_i)),
      .buffer    (voxels.buffer),
      .first_slot(voxels.first_slot)
  );

  beam_counter #(
      .Lanes(Lanes)
  ) u_sample_counter (
      .clk_i     (clk_i),
      .rst_ni    (rst_ni),
      .start     (job_start_i),
      .step      (gives),
      .columns   (job_columns_i),
      .rows      (rows_i),
      .slices    (slices_i),
      .running   (samples_left),
      .part      (samples.part),
      .column    (samples.column),
      .row       (samples.row),
      .slice     (samples.slice),
      .ends_row  (unused_samples_end_row),
      .ends_slice(samples_end_slice)
  );

  slice_pointer #(
      .SlotBits(SlotBits)
  ) u_sample_slice (
      .clk_i     (clk_i),
      .start     (job_start_i),
      .step      (gives && samples_end_slice),
      .rows      (SlotBits'(rows_i)),
      .buffer    (samples.buffer),
      .first_slot(samples.first_slot)
  );

  logic unused_bits;
  assign unused_bits = ^{voxels.column, crossing_slice_i[IndexBits-1:SlotBits]};

  pipe_control #(
      .Latency(renderer_pkg::SliceBufferLatency),
      .Width  (3 * IndexBits)
  ) u_control (
      .clk_i      (clk_i),
      .rst_ni     (rst_ni),
      .in_valid_i (in_valid_i || empties),
      .yields_i   (filled_q || empties),
      .in_data    ({samples.slice, samples.row, job_first_column_i + samples.column}),
      .out_valid_o(out_valid_o),
      .out_ready_i(out_ready_i),
      .out_data   ({slice_o, row_o, column_o}),
      .moves_o    (moves),
      .state_o    (state_o)
  );

  // ---- Stage 1 reads the slice's crossing.

  crossing_t new_crossing, crossing;
  place_t place_q;
  logic has_place_q;

  assign new_crossing.before_u = crossing_before_i[0];
  assign new_crossing.before_v = crossing_before_i[1];
  assign new_crossing.weight = crossing_weight_i;
  assign new_crossing.begin_u = BoundBits'(crossing_begin_i);
  assign new_crossing.end_u = BoundBits'(crossing_end_i);
  assign new_crossing.begin_v = BoundBits'(crossing_begin_i >> IndexBits);
  assign new_crossing.end_v = BoundBits'(crossing_end_i >> IndexBits);

  ram #(
      .Width(2 + 2 * WeightBits + 4 * BoundBits),
      .Depth(Side)
  ) u_crossings (
      .clk_i        (clk_i),
      .write        (crossing_write_i),
      .write_address(SlotBits'(crossing_slice_i)),
      .write_data   (new_crossing),
      .read         (gives),
      .read_address (SlotBits'(samples.slice)),
      .read_data    (crossing)
  );

  always_ff @(posedge clk_i) begin
    if (!rst_ni) has_place_q <= 1'b0;
    else if (moves) has_place_q <= gives;
    if (moves) place_q <= samples;
  end

  // ---- Stage 2 reads a block from each buffer, and works out which of its voxels are in the box.
  // A row or a column before the box's first wraps round to a large number, so one test does.

  logic [IndexBits-1:0] top_row;
  logic row_visible;
  logic [Lanes-1:0] visible_d, visible_q;
  logic [BlockColumns-1:0] columns_inside_d, columns_inside_q;
  logic [3:0] rows_inside_d, rows_inside_q;
  logic [2:0] slices_inside_d, slices_inside_q;  // Behind, own and ahead, from bit 0.
  logic [2*WeightBits-1:0] weight_q;
  logic [1:0] own_buffer_q;
  logic before_u_q;

  assign top_row = place_q.row - IndexBits'(crossing.before_v) - 1'b1;
  assign row_visible = IndexBits'(crossing.begin_v) <= place_q.row
      && place_q.row < IndexBits'(crossing.end_v);
  assign slices_inside_d = {place_q.slice + 1'b1 != slices_i, 1'b1, place_q.slice != '0};

  for (genvar row = 0; row < 4; row++) begin : gen_row_inside
    assign rows_inside_d[row] = top_row + IndexBits'(row) < rows_i;
  end

  for (genvar column = 0; column < BlockColumns; column++) begin : gen_column_inside
    assign columns_inside_d[column] = place_q.column + IndexBits'(column - 2) < job_columns_i;
  end

  for (genvar lane = 0; lane < Lanes; lane++) begin : gen_visible
    logic [IndexBits-1:0] column;
    assign column = job_first_column_i + place_q.column + IndexBits'(lane);
    assign visible_d[lane] = row_visible && section_begin_i <= column && column < section_end_i
        && IndexBits'(crossing.begin_u) <= column && column < IndexBits'(crossing.end_u);
  end

  always_ff @(posedge clk_i) begin
    if (moves) begin
      visible_q        <= visible_d;
      columns_inside_q <= columns_inside_d;
      rows_inside_q    <= rows_inside_d;
      slices_inside_q  <= slices_inside_d;
      weight_q         <= crossing.weight;
      own_buffer_q     <= place_q.buffer;
      before_u_q       <= crossing.before_u;
    end
  end

  // Of the slices behind and ahead, only the two rows of the cells are read.
  localparam logic [3:0] AllRows = 4'b1111;
  localparam logic [3:0] CellRows = 4'b0110;

  wire [4*BlockRowBits-1:0] blocks[3];

  for (genvar buffer = 0; buffer < 3; buffer++) begin : gen_buffer
    logic [SlotBits-1:0] first_slot;

    // The slice ahead of the last buffer's is from the next round of the three, and the one behind
    // the first buffer's is from the round before.
    assign first_slot =
          buffer == 0 && place_q.buffer == 2'd2 ? place_q.first_slot + SlotBits'(rows_i)
        : buffer == 2 && place_q.buffer == 2'd0 ? place_q.first_slot - SlotBits'(rows_i)
        : place_q.first_slot;

    slice_banks #(
        .Lanes   (Lanes),
        .SlotBits(SlotBits),
        .Columns (Columns)
    ) u_banks (
        .clk_i       (clk_i),
        .write       (takes && voxels.buffer == 2'(buffer)),
        .write_slot  (voxels.first_slot + SlotBits'(voxels.row)),
        .write_part  (voxels.part),
        .write_voxels(voxel_i),
        .read        (moves && has_place_q),
        .read_rows   (place_q.buffer == 2'(buffer) ? AllRows : CellRows),
        .read_slot   (first_slot + SlotBits'(top_row)),
        .read_part   (place_q.part),
        .block       (blocks[buffer])
    );
  end

  // ---- The output cuts the window from the three blocks.

  logic [BlockRowBits-1:0] column_mask;

  for (genvar column = 0; column < BlockColumns; column++) begin : gen_column_mask
    assign column_mask[column*ValueBits+:ValueBits] = {ValueBits{columns_inside_q[column]}};
  end

  wire [4*BlockRowBits-1:0] slices[3];  // Behind, own and ahead.

  assign slices[0] = blocks[own_buffer_q == 2'd0 ? 2'd2 : own_buffer_q - 1'b1];
  assign slices[1] = blocks[own_buffer_q];
  assign slices[2] = blocks[own_buffer_q == 2'd2 ? 2'd0 : own_buffer_q + 1'b1];

  for (genvar slice = 0; slice < 3; slice++) begin : gen_slice
    for (genvar row = 0; row < 4; row++) begin : gen_row
      if (slice == 1 || row == 1 || row == 2) begin : gen_needed
        logic [BlockRowBits-1:0] in_box;
        logic [OwnRowBits-1:0] aligned;  // From the voxel before lane 0's cell.

        assign in_box = slices_inside_q[slice] && rows_inside_q[row]
            ? slices[slice][row*BlockRowBits+:BlockRowBits] & column_mask : '0;
        assign aligned = before_u_q ? in_box[0+:OwnRowBits] : in_box[ValueBits+:OwnRowBits];

        if (slice == 0) begin : gen_behind
          assign behind_o[(row-1)*CellRowBits+:CellRowBits] = CellRowBits'(aligned >> ValueBits);
        end else if (slice == 2) begin : gen_ahead
          assign ahead_o[(row-1)*CellRowBits+:CellRowBits] = CellRowBits'(aligned >> ValueBits);
        end else if (row == 0 || row == 3) begin : gen_beside
          assign beside_o[row/3*CellRowBits+:CellRowBits] = CellRowBits'(aligned >> ValueBits);
        end else begin : gen_own
          assign own_o[(row-1)*OwnRowBits+:OwnRowBits] = aligned;
        end
      end
    end
  end

  assign visible_o = visible_q;
  assign weight_o  = weight_q;

  for (genvar lane = 0; lane < Lanes; lane++) begin : gen_lane
    assign voxel_o[lane*ValueBits+:ValueBits] =
        visible_q[lane] ? own_o[(lane+1)*ValueBits+:ValueBits] : '0;
  end

endmodule
