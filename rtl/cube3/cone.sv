// The ray projection cone: a binary tree over a ray's samples. Its first levels join the lanes of
// a partial ray. The rest are folded in time: each is one node, which holds a front half until its
// back half comes. The pixel is taken from level levels_i, that many cycles and one after the
// ray's last part.
module cone #(
    parameter int Lanes = 8,  // Pipelines: a power of two from 2.
    parameter int Side = 256,  // A volume's longest side: a power of two, at least Lanes and 8.
    localparam int StateBits = common_pkg::StateBits,
    localparam int IndexBits = cube3_pkg::IndexBits,
    localparam int VoxelBits = cube3_pkg::VoxelBits,
    localparam int RowBits = Lanes * VoxelBits
) (
    input  logic                 clk_i,    // Clock.
    input  logic                 rst_ni,   // Synchronous reset.
    output logic [StateBits-1:0] state_o,  // What this cycle is charged to.

    // These hold still during a pass.
    input logic [          2:0] join_i,       // cube3_pkg's Join code.
    input logic [          3:0] levels_i,     // Log2 of a ray's samples, rounded up.
    input logic [IndexBits-1:0] last_part_i,  // Partial rays in a ray, less 1.

    input  logic                 in_valid_i,  // An entry is on offer.
    output logic                 in_ready_o,  // It is taken.
    input  logic [IndexBits-1:0] scanline_i,  // Its scanline.
    input  logic [IndexBits-1:0] ray_i,       // Its ray.
    input  logic [IndexBits-1:0] slice_i,     // Its slice in lane 0.
    input  logic [  RowBits-1:0] red_i,       // Each lane's red, times its opacity.
    input  logic [  RowBits-1:0] green_i,     // Green, likewise.
    input  logic [  RowBits-1:0] blue_i,      // Blue, likewise.
    input  logic [  RowBits-1:0] alpha_i,     // Each lane's opacity.

    output logic                 out_valid_o,  // A result is on offer.
    input  logic                 out_ready_i,  // It is taken.
    output logic [IndexBits-1:0] scanline_o,   // Its scanline.
    output logic [IndexBits-1:0] ray_o,        // Its ray.
    output logic [VoxelBits-1:0] red_o,        // The pixel's red, times its opacity.
    output logic [VoxelBits-1:0] green_o,      // Green, likewise.
    output logic [VoxelBits-1:0] blue_o,       // Blue, likewise.
    output logic [VoxelBits-1:0] alpha_o       // The pixel's opacity.
);

  localparam logic [StateBits-1:0] StateIdle = StateBits'(common_pkg::StateIdle);
  localparam logic [StateBits-1:0] StateBusy = StateBits'(common_pkg::StateBusy);
  localparam logic [StateBits-1:0] StateOutput = StateBits'(common_pkg::StateOutput);
  localparam int LaneBits = $clog2(Lanes);
  localparam int Levels = $clog2(Side);
  localparam int NodeBits = 4 * VoxelBits;

  // What a level offers as the pixel.
  typedef struct packed {
    logic valid;
    logic [IndexBits-1:0] scanline;
    logic [IndexBits-1:0] ray;
    logic [VoxelBits-1:0] alpha;
    logic [VoxelBits-1:0] blue;
    logic [VoxelBits-1:0] green;
    logic [VoxelBits-1:0] red;
  } root_t;
  localparam int RootBits = 1 + 2 * IndexBits + NodeBits;

  logic moves;
  logic [(Levels+1)*RootBits-1:0] roots;
  root_t root;

  assign root = roots[levels_i*RootBits+:RootBits];
  assign out_valid_o = root.valid;
  assign scanline_o = root.scanline;
  assign ray_o = root.ray;
  assign red_o = root.red;
  assign green_o = root.green;
  assign blue_o = root.blue;
  assign alpha_o = root.alpha;

  assign moves = !out_valid_o || out_ready_i;
  assign in_ready_o = moves;
  assign state_o = !moves ? StateOutput : in_valid_i ? StateBusy : StateIdle;

  for (genvar level = 0; level <= Levels; level++) begin : gen_level
    localparam int Nodes = level < LaneBits ? Lanes >> level : 1;

    logic [Nodes*NodeBits-1:0] nodes;
    logic arrives;  // The level before has something for this one,
    logic joins;  // and this one has a result from it.
    logic valid_d, valid_q, ends_ray_d, ends_ray_q;
    logic [IndexBits-1:0] scanline_d, scanline_q, ray_d, ray_q;

    if (level == 0) begin : gen_from_input
      assign arrives = in_valid_i;
      assign ends_ray_d = slice_i >> LaneBits == last_part_i;
      assign scanline_d = scanline_i;
      assign ray_d = ray_i;
    end else begin : gen_from_level
      assign arrives = gen_level[level-1].valid_q;
      assign ends_ray_d = gen_level[level-1].ends_ray_q;
      assign scanline_d = gen_level[level-1].scanline_q;
      assign ray_d = gen_level[level-1].ray_q;
    end

    // The levels beyond the pixel's stay empty.
    assign valid_d = joins && 5'(level) < 5'(levels_i) + 1'b1;

    always_ff @(posedge clk_i) begin
      if (!rst_ni) valid_q <= 1'b0;
      else if (moves) valid_q <= valid_d;
      if (moves) begin
        ends_ray_q <= ends_ray_d;
        scanline_q <= scanline_d;
        ray_q <= ray_d;
      end
    end

    assign roots[level*RootBits+:RootBits] =
        {valid_q && ends_ray_q, scanline_q, ray_q, nodes[0+:NodeBits]};

    if (level == 0) begin : gen_leaves
      assign joins = arrives;
      for (genvar lane = 0; lane < Lanes; lane++) begin : gen_lane
        logic [NodeBits-1:0] leaf;

        assign leaf = {
          alpha_i[lane*VoxelBits+:VoxelBits],
          blue_i[lane*VoxelBits+:VoxelBits],
          green_i[lane*VoxelBits+:VoxelBits],
          red_i[lane*VoxelBits+:VoxelBits]
        };

        delay #(
            .Width(NodeBits)
        ) u_leaf (
            .clk_i   (clk_i),
            .moves   (moves),
            .in_data (leaf),
            .out_data(nodes[lane*NodeBits+:NodeBits])
        );
      end
    end else if (level <= LaneBits) begin : gen_across_lanes
      assign joins = arrives;
      for (genvar pair = 0; pair < Nodes; pair++) begin : gen_pair
        cone_node u_node (
            .clk_i   (clk_i),
            .moves_i (moves),
            .join_i  (join_i),
            .front_i (gen_level[level-1].nodes[2*pair*NodeBits+:NodeBits]),
            .back_i  (gen_level[level-1].nodes[(2*pair+1)*NodeBits+:NodeBits]),
            .joined_o(nodes[pair*NodeBits+:NodeBits])
        );
      end
    end else begin : gen_folded
      logic holding_d, holding_q;
      logic [NodeBits-1:0] newest, held_q;

      // A front half waits for its back half, unless the ray ends with it.
      assign newest = gen_level[level-1].nodes;
      assign joins = arrives && (holding_q || ends_ray_d);
      assign holding_d = arrives ? !joins : holding_q;

      always_ff @(posedge clk_i) begin
        if (!rst_ni) holding_q <= 1'b0;
        else if (moves) holding_q <= holding_d;
        if (moves && arrives) held_q <= newest;
      end

      cone_node u_node (
          .clk_i   (clk_i),
          .moves_i (moves),
          .join_i  (join_i),
          .front_i (holding_q ? held_q : newest),
          .back_i  (holding_q ? newest : '0),
          .joined_o(nodes)
      );
    end
  end

endmodule
