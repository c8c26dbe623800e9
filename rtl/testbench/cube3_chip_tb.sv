// Draws a frame with Cube-3's chip, and compares each base plane's pixels with the model's.
//
// This module stands for the host and the voxel SRAMs. The host follows a script of AXI4-Lite
// accesses, streams the rays' constants, and takes the pixels while it waits for a pass to end.
module cube3_chip_tb;

  `include "parameters.svh"

  localparam int VoxelBits = cube3_pkg::VoxelBits;
  localparam int IndexBits = cube3_pkg::IndexBits;
  localparam int CoordinateBits = $clog2(Side);
  localparam int AddressBits = 3 * CoordinateBits;

  // The words of script.hex, rays.hex and expected.hex.
  typedef struct packed {
    logic [1:0]  response;  // That is expected.
    logic [1:0]  action;
    logic [31:0] address;
    logic [31:0] data;      // To write, or that is expected.
  } access_t;

  localparam logic [1:0] Write = 2'd0;
  localparam logic [1:0] Read = 2'd1;
  localparam logic [1:0] Poll = 2'd2;  // Reads until the data is as expected.

  typedef struct packed {
    logic [1:0]      leans_back;
    logic [15:0]     longer_step;
    logic [2*16-1:0] reach;
    logic [9*16-1:0] to_gradient;
  } constants_t;

  typedef struct packed {
    logic                 last;
    logic [IndexBits-1:0] scanline;
    logic [IndexBits-1:0] ray;
    logic [VoxelBits-1:0] alpha;
    logic [VoxelBits-1:0] blue;
    logic [VoxelBits-1:0] green;
    logic [VoxelBits-1:0] red;
  } pixel_t;

  // Which of the harness's random bits stalls what. The lowest six go to the channels inside.
  localparam int StallAddress = 6;
  localparam int StallData = 7;
  localparam int StallResponse = 8;
  localparam int StallRead = 9;
  localparam int StallPixel = 10;
  localparam int StallRayPause = 11;
  localparam int StallRay = 12;

  logic [$bits(access_t)-1:0] script[0:ScriptWords-1];
  logic [$bits(constants_t)-1:0] rays[0:RaysWords-1];
  logic [VoxelBits-1:0] voxels[0:VoxelsWords-1];
  logic [$bits(pixel_t)-1:0] expected[0:ExpectedWords-1];

  initial begin
    $readmemh("data/script.hex", script);
    $readmemh("data/rays.hex", rays);
    $readmemh("data/voxels.hex", voxels);
    $readmemh("data/expected.hex", expected);
  end

  logic clk, rst_n;
  logic [31:0] stall;

  // The host's accesses. A write's address and its data go their own ways, without waiting for
  // responses. A read waits for all that came before it. An offer stands until it is taken.
  int addressed_q = 0;  // Accesses whose address is sent,
  int written_q = 0;  // whose data is sent,
  int answered_q = 0;  // and that are over.
  logic aw_waits_q = 1'b0;
  logic w_waits_q = 1'b0;
  logic reading_q = 1'b0;
  access_t to_address, to_write, oldest;
  logic awvalid, awready, wvalid, wready, bvalid, bready, arvalid, arready, rvalid, rready;
  logic [1:0] bresp, rresp;
  logic [31:0] awaddr, araddr, rdata;
  logic has_access, read_ends;

  assign to_address = script[addressed_q];
  assign to_write = script[written_q];
  assign oldest = script[answered_q];
  assign has_access = rst_n && answered_q < ScriptWords;

  assign awvalid = has_access && addressed_q < ScriptWords && to_address.action == Write
      && (aw_waits_q || !stall[StallAddress]);
  assign awaddr = to_address.address;
  assign wvalid = has_access && written_q < ScriptWords && to_write.action == Write
      && (w_waits_q || !stall[StallData]);
  assign bready = rst_n && !stall[StallResponse];
  assign arvalid = has_access && oldest.action != Write && !reading_q;
  assign araddr = oldest.address;
  assign rready = rst_n && !stall[StallRead];
  assign read_ends = rvalid && rready && (oldest.action == Read || rdata === oldest.data);

  always @(posedge clk) begin
    aw_waits_q <= awvalid && !awready;
    w_waits_q <= wvalid && !wready;
    if ((awvalid && awready) || read_ends) addressed_q <= addressed_q + 1;
    if ((wvalid && wready) || read_ends) written_q <= written_q + 1;
    if ((bvalid && bready) || read_ends) answered_q <= answered_q + 1;
    if (arvalid && arready) reading_q <= 1'b1;
    if (rvalid && rready) reading_q <= 1'b0;

    if (bvalid && bready && (answered_q >= addressed_q || answered_q >= written_q))
      $fatal(1, "FAIL: the chip answers a write that was not made");
    if (rvalid && rready && !reading_q)
      $fatal(1, "FAIL: the chip answers a read that was not made");
    if (bvalid && bready && bresp !== oldest.response)
      $fatal(1, "FAIL: the write to %h has response %0d, not %0d", araddr, bresp, oldest.response);
    if (read_ends && {rresp, rdata} !== {oldest.response, oldest.data})
      $fatal(1, "FAIL: the read of %h gives %h with response %0d, not %h with %0d", araddr, rdata,
             rresp, oldest.data, oldest.response);
  end

  // The rays' constants. With stalls, they now and then pause for long enough to starve the shader.
  int rays_sent_q = 0;
  int ray_pause_q = 0;
  logic ray_waits_q = 1'b0;
  logic ray_valid, ray_ready;
  constants_t ray;

  assign ray = rays[rays_sent_q];
  assign ray_valid = rst_n && rays_sent_q < StreamedRays
      && (ray_waits_q || (ray_pause_q == 0 && !stall[StallRay]));

  always @(posedge clk) begin
    ray_waits_q <= ray_valid && !ray_ready;
    if (ray_pause_q > 0) ray_pause_q <= ray_pause_q - 1;
    if (ray_valid && ray_ready) begin
      rays_sent_q <= rays_sent_q + 1;
      if (stall[StallRayPause]) ray_pause_q <= 4 * Side / Lanes;
    end
  end

  // A synchronous SRAM for each module. Its output is unknown, but in the cycle after a read.
  logic [Lanes-1:0] bank_read;
  logic [Lanes*AddressBits-1:0] bank_address;
  logic [Lanes*VoxelBits-1:0] bank_voxel;

  for (genvar bank = 0; bank < Lanes; bank++) begin : gen_bank
    logic [CoordinateBits-1:0] word, y, z;
    logic [VoxelBits-1:0] voxel_q;

    assign {z, y, word} = bank_address[bank*AddressBits+:AddressBits];
    assign bank_voxel[bank*VoxelBits+:VoxelBits] = voxel_q;

    always @(posedge clk) begin
      voxel_q <= 'x;
      if (rst_n && bank_read[bank]) begin
        if (32'(word) >= BankSizeX || 32'(y) >= BankSizeY || 32'(z) >= BankSizeZ)
          $fatal(1, "FAIL: module %0d holds no word %0d at y = %0d, z = %0d", bank, word, y, z);
        voxel_q <= voxels[((bank*BankSizeZ+32'(z))*BankSizeY+32'(y))*BankSizeX+32'(word)];
      end
    end
  end

  // The pixels.
  int pixels_q = 0;
  logic pixel_valid, pixel_ready;
  pixel_t pixel, wanted;

  assign wanted = expected[pixels_q];
  assign pixel_ready = has_access && oldest.action == Poll && !stall[StallPixel];

  always @(posedge clk) begin
    if (rst_n && pixel_valid !== 1'b0 && pixels_q == ExpectedWords)
      $fatal(1, "FAIL: the chip gives more than the model's %0d pixels", ExpectedWords);
    if (pixel_valid && pixel_ready) begin
      if (pixel !== wanted)
        $fatal(1, "FAIL: ray %0d of scanline %0d gives %h, and the model has %h", wanted.ray,
               wanted.scanline, pixel, wanted);
      pixels_q <= pixels_q + 1;
    end
  end

  logic done;

  assign done =
      answered_q == ScriptWords && pixels_q == ExpectedWords && rays_sent_q == StreamedRays;

  // Two planes and a scanline may pass before the first pixel.
  tb_harness #(
      .IdleLimit(64'd10000 + 64'd4 * Side * Side * BusCycles)
  ) u_harness (
      .clk_o     (clk),
      .rst_no    (rst_n),
      .stall_o   (stall),
      .progress_i((bvalid && bready) || read_ends || (pixel_valid && pixel_ready)),
      .done_i    (done)
  );

  // The Fast Bus runs half a cycle behind the pipelines. There is no memory controller.
  cube3_chip #(
      .Lanes         (Lanes),
      .Side          (Side),
      .ChannelDepth  (ChannelDepth),
      .Arbiter       (Arbiter),
      .GradientLevels(GradientLevels)
  ) u_dut (
      .clk_i            (clk),
      .bus_clk_i        (!clk),
      .rst_ni           (rst_n),
      .stall_i          (stall[5:0]),
      .states_o         (),
      .axi_awvalid_i    (awvalid),
      .axi_awready_o    (awready),
      .axi_awaddr_i     (awaddr[AxiAddressBits-1:0]),
      .axi_wvalid_i     (wvalid),
      .axi_wready_o     (wready),
      .axi_wdata_i      (to_write.data),
      .axi_wstrb_i      (4'hf),
      .axi_bvalid_o     (bvalid),
      .axi_bready_i     (bready),
      .axi_bresp_o      (bresp),
      .axi_arvalid_i    (arvalid),
      .axi_arready_o    (arready),
      .axi_araddr_i     (araddr[AxiAddressBits-1:0]),
      .axi_rvalid_o     (rvalid),
      .axi_rready_i     (rready),
      .axi_rdata_o      (rdata),
      .axi_rresp_o      (rresp),
      .constants_valid_i(ray_valid),
      .constants_ready_o(ray_ready),
      .to_gradient_i    (ray.to_gradient),
      .reach_i          (ray.reach),
      .leans_back_i     (ray.leans_back),
      .longer_step_i    (ray.longer_step),
      .out_valid_o      (pixel_valid),
      .out_ready_i      (pixel_ready),
      .scanline_o       (pixel.scanline),
      .ray_o            (pixel.ray),
      .red_o            (pixel.red),
      .green_o          (pixel.green),
      .blue_o           (pixel.blue),
      .alpha_o          (pixel.alpha),
      .last_o           (pixel.last),
      .bank_read_o      (bank_read),
      .bank_address_o   (bank_address),
      .bank_voxel_i     (bank_voxel),
      .bank_waited_o    (),
      .controller_i     (1'b0),
      .request_valid_o  (),
      .request_ready_i  (1'b0),
      .plane_o          (),
      .slice_o          (),
      .row_o            (),
      .column_o         (),
      .count_o          (),
      .ends_plane_o     (),
      .in_valid_i       (1'b0),
      .in_ready_o       (),
      .slice_i          (IndexBits'(0)),
      .row_i            (IndexBits'(0)),
      .column_i         (IndexBits'(0)),
      .count_i          (IndexBits'(0)),
      .ends_plane_i     (1'b0)
  );

endmodule
