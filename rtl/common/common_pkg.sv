// What all machines share. The build turns each package's integers into a C++ header, so that the
// model and the Verilog have them from one place.
package common_pkg;

  // What a unit's cycle is charged to, on its state_o. A unit numbers its own stalls after these.
  localparam int StateBits = 3;
  localparam int StateIdle = 0;
  localparam int StateBusy = 1;
  localparam int StateOutput = 2;

endpackage
