// One bank of the compositing buffer. It reads a ray, joins a sample to its back and writes it
// again, in three stages. In a thin volume the same ray comes round again before it is written, so
// the two latest results are forwarded.
module ray_bank #(
    parameter int Depth       = 2,                            // Rays.
    parameter int AddressBits = $clog2(Depth),                // Derived: do not set it.
    parameter int RayBits     = 4 * renderer_pkg::ValueBits   // Derived: do not set it.
) (
    input  logic                   clk_i,      // Clock.
    input  logic                   rst_ni,     // Synchronous reset.
    input  logic [            2:0] join_code,  // How samples are joined, as in cube3_pkg.
    input  logic [AddressBits-1:0] address,    // The ray that one of the next three is for.
    input  logic                   update,     // Joins the sample to it.
    input  logic                   read,       // Reads it.
    input  logic                   clear,      // Empties it. A read at the same edge is before.
    input  logic [    RayBits-1:0] sample,     // Red, green, blue and opacity from the lowest bits.
    output logic [    RayBits-1:0] ray,        // What was read, from the next cycle on.
    output logic                   writing     // An update is under way.
);

  localparam int ValueBits = renderer_pkg::ValueBits;

  // An update is joining in the cycle after its read, writing in the next, and then written.
  logic joining_q, writing_q, written_q;
  logic [AddressBits-1:0] joining_address_q, writing_address_q, written_address_q;
  logic [RayBits-1:0] sample_q, front, joined, result, written_ray_q;
  logic [2*ValueBits-1:0] sum_d, sum_q;

  assign writing = joining_q || writing_q;

  assign front = writing_q && writing_address_q == joining_address_q ? result
      : written_q && written_address_q == joining_address_q ? written_ray_q
      : ray;

  cone_node u_join (
      .clk_i   (clk_i),
      .moves_i (joining_q),
      .join_i  (join_code),
      .front_i (front),
      .back_i  (sample_q),
      .joined_o(joined)
  );

  // Where Cube-3's cone averages an x-ray's samples, this adds them up, in red and green together.
  assign sum_d  = front[2*ValueBits-1:0] + (2 * ValueBits)'(sample_q[ValueBits-1:0]);
  assign result = join_code == 3'(cube3_pkg::JoinAverage) ? RayBits'(sum_q) : joined;

  always_ff @(posedge clk_i) begin
    joining_q <= rst_ni && update;
    writing_q <= rst_ni && joining_q;
    written_q <= rst_ni && writing_q;

    joining_address_q <= address;
    writing_address_q <= joining_address_q;
    written_address_q <= writing_address_q;

    sample_q <= sample;
    sum_q <= sum_d;
    written_ray_q <= result;
  end

  ram #(
      .Width(RayBits),
      .Depth(Depth)
  ) u_rays (
      .clk_i        (clk_i),
      .write        (writing_q || clear),
      .write_address(writing_q ? writing_address_q : address),
      .write_data   (writing_q ? result : RayBits'(0)),
      .read         (update || read),
      .read_address (address),
      .read_data    (ray)
  );

endmodule
