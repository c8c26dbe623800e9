// One node of the ray projection cone: two samples become one, a cycle later. Each is red, green,
// blue and opacity from the lowest bits, and is empty if all are 0.
module cone_node #(
    parameter int V = cube3_pkg::VoxelBits
) (
    input  logic           clk_i,
    input  logic           moves_i,
    input  logic [    2:0] join_i,
    input  logic [4*V-1:0] front_i, back_i,
    output logic [4*V-1:0] joined_o
);

  for (genvar index = 0; index < 4; index++) begin : channel
    logic [V-1:0] near, far, joined_q;
    logic [V:0] over;

    assign near = front_i[index*V+:V];
    assign far = back_i[index*V+:V];
    // near + far - floor(opacity × far), as one sum of partial products.
    assign over = (V + 1)'(({(V + 1)'(near) + (V + 1)'(far), {V{1'b1}}}
                            - (2 * V + 1)'(front_i[3*V+:V]) * (2 * V + 1)'(far)) >> V);
    assign joined_o[index*V+:V] = joined_q;

    always_ff @(posedge clk_i) begin
      if (moves_i) begin
        case (join_i)
          cube3_pkg::JoinMax[2:0]: joined_q <= near > far ? near : far;
          cube3_pkg::JoinFirst[2:0]: joined_q <= front_i[3*V+:V] == '0 ? far : near;
          cube3_pkg::JoinLast[2:0]: joined_q <= back_i[3*V+:V] == '0 ? near : far;
          cube3_pkg::JoinAverage[2:0]: joined_q <= V'(((V + 1)'(near) + (V + 1)'(far) + 1'b1) >> 1);
          default: joined_q <= over[V] ? {V{1'b1}} : over[V-1:0];
        endcase
      end
    end
  end

endmodule
