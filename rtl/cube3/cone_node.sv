// One node of the ray projection cone: two samples become one, a cycle later. A sample is red,
// green, blue and opacity from the lowest bits, and is empty if all are 0.
module cone_node #(
    localparam int VoxelBits = cube3_pkg::VoxelBits
) (
    input  logic                   clk_i,    // Clock.
    input  logic                   moves_i,  // Enables the register.
    input  logic [            2:0] join_i,   // cube3_pkg's Join code.
    input  logic [4*VoxelBits-1:0] front_i,  // The sample nearer to the eye.
    input  logic [4*VoxelBits-1:0] back_i,   // The sample behind it.
    output logic [4*VoxelBits-1:0] joined_o  // The result.
);

  localparam logic [2:0] JoinMax = 3'(cube3_pkg::JoinMax);
  localparam logic [2:0] JoinFirst = 3'(cube3_pkg::JoinFirst);
  localparam logic [2:0] JoinLast = 3'(cube3_pkg::JoinLast);
  localparam logic [2:0] JoinAverage = 3'(cube3_pkg::JoinAverage);
  localparam int ProductBits = 2 * VoxelBits + 1;

  logic [VoxelBits-1:0] front_opacity, back_opacity;

  assign front_opacity = front_i[3*VoxelBits+:VoxelBits];
  assign back_opacity = back_i[3*VoxelBits+:VoxelBits];

  for (genvar index = 0; index < 4; index++) begin : gen_channel
    logic [VoxelBits-1:0] near, far, average, over, joined_d, joined_q;
    logic [VoxelBits:0] sum;
    logic [ProductBits-1:0] hidden;
    logic overflows;

    assign near = front_i[index*VoxelBits+:VoxelBits];
    assign far = back_i[index*VoxelBits+:VoxelBits];
    assign sum = {1'b0, near} + {1'b0, far};
    assign average = VoxelBits'((sum + 1'b1) >> 1);

    // Compositing is near + far - floor(opacity × far). The ones below the sum take the place of
    // the floor, so that synthesis makes one sum of partial products.
    assign hidden = ProductBits'(front_opacity) * ProductBits'(far);
    assign {overflows, over} = (VoxelBits + 1)'(({sum, {VoxelBits{1'b1}}} - hidden) >> VoxelBits);

    always_comb begin
      case (join_i)
        JoinMax: joined_d = near > far ? near : far;
        JoinFirst: joined_d = front_opacity == '0 ? far : near;
        JoinLast: joined_d = back_opacity == '0 ? near : far;
        JoinAverage: joined_d = average;
        default: joined_d = overflows ? {VoxelBits{1'b1}} : over;
      endcase
    end

    always_ff @(posedge clk_i) begin
      if (moves_i) joined_q <= joined_d;
    end

    assign joined_o[index*VoxelBits+:VoxelBits] = joined_q;
  end

endmodule
