// Moves the voxels that are kept down to the lowest lanes, in their order, and fills the rest with
// 0. Each voxel moves down by the number of gaps below it. There is no register.
module compactor #(
    parameter int Lanes = 8,  // Pipelines: a power of two from 2.
    localparam int LaneBits = $clog2(Lanes),
    localparam int VoxelBits = cube3_pkg::VoxelBits,
    localparam int RowBits = Lanes * VoxelBits
) (
    input  logic [     Lanes-1:0] keep,        // The lanes whose voxels are kept.
    input  logic [   RowBits-1:0] in_voxels,   // One for each lane.
    output logic [   RowBits-1:0] out_voxels,  // Those kept, from lane 0.
    output logic [LaneBits+1-1:0] count        // How many they are.
);

  localparam int CountBits = LaneBits + 1;
  localparam int EntryBits = CountBits + VoxelBits;  // How far a voxel moves, above the voxel.

  // A prefix sum. After step s, each lane has the gaps among itself and the 2^s - 1 lanes below.
  for (genvar step = 0; step <= LaneBits; step++) begin : gen_sum
    localparam int Distance = (1 << step) / 2;

    logic [Lanes*CountBits-1:0] gaps;

    for (genvar lane = 0; lane < Lanes; lane++) begin : gen_lane
      if (step == 0) begin : gen_own
        assign gaps[lane*CountBits+:CountBits] = keep[lane] ? '0 : CountBits'(1);
      end else if (lane < Distance) begin : gen_complete
        assign gaps[lane*CountBits+:CountBits] = gen_sum[step-1].gaps[lane*CountBits+:CountBits];
      end else begin : gen_add
        assign gaps[lane*CountBits+:CountBits] = gen_sum[step-1].gaps[lane*CountBits+:CountBits]
            + gen_sum[step-1].gaps[(lane-Distance)*CountBits+:CountBits];
      end
    end
  end

  assign count = CountBits'(Lanes) - gen_sum[LaneBits].gaps[(Lanes-1)*CountBits+:CountBits];

  // Step s moves a voxel by 2^(s - 1), if its number of gaps has that bit. No two voxels ever meet
  // in a lane.
  for (genvar step = 0; step <= LaneBits; step++) begin : gen_move
    localparam int Distance = (1 << step) / 2;

    logic [Lanes*EntryBits-1:0] entries;

    for (genvar lane = 0; lane < Lanes; lane++) begin : gen_lane
      if (step == 0) begin : gen_load
        assign entries[lane*EntryBits+:EntryBits] = keep[lane] ? {
          gen_sum[LaneBits].gaps[lane*CountBits+:CountBits], in_voxels[lane*VoxelBits+:VoxelBits]
        } : '0;
      end else begin : gen_shift
        logic [EntryBits-1:0] own, above;

        assign own = gen_move[step-1].entries[lane*EntryBits+:EntryBits];
        if (lane + Distance < Lanes) begin : gen_above
          assign above = gen_move[step-1].entries[(lane+Distance)*EntryBits+:EntryBits];
        end else begin : gen_top
          assign above = '0;
        end
        assign entries[lane*EntryBits+:EntryBits] =
            above[VoxelBits+step-1] ? above : own[VoxelBits+step-1] ? '0 : own;
      end
    end
  end

  for (genvar lane = 0; lane < Lanes; lane++) begin : gen_lane
    logic [CountBits-1:0] unused_gaps;

    assign {unused_gaps, out_voxels[lane*VoxelBits+:VoxelBits]} =
        gen_move[LaneBits].entries[lane*EntryBits+:EntryBits];
  end

endmodule
