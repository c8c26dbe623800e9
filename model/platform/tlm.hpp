// A machine as a TLM-2.0 peripheral: registers behind a target socket, an interrupt at the end of
// a frame, and initiator sockets to the memory that holds the voxels.
// docs/guides/tlm.md is the guide.
#pragma once

#include <cstdint>
#include <memory>
#include <string_view>
#include <systemc>
#include <tlm>

#include "base/statistics.hpp"
#include "cube3/settings.hpp"
#include "cube4/settings.hpp"
#include "memory/settings.hpp"
#include "scene/scene.hpp"
#include "sim/settings.hpp"

namespace cubesim::platform {

enum class Architecture : std::uint8_t { kCube3, kCube4, kVoxelizer };
enum class Transport : std::uint8_t { kFourPhase, kBlocking };

struct TlmSettings {
  Transport transport = Transport::kFourPhase;
  int sockets = 1;
  int outstanding = 32;
  int burst_bytes = 64;
  bool whole_bursts = false;
  int timeout = 1000000;
};

struct PeripheralSettings {
  Architecture arch = Architecture::kCube3;
  TlmSettings tlm;
  sim::Settings sim;
  memory::Settings memory;
  cube3::Settings cube3;
  cube4::Settings voxelizer;
  SceneSettings scene;  ///< A frame's parameters are laid over these.

  /// Takes KEY=VALUE, as --set does. Throws InputError.
  void set(std::string_view assignment);
  /// Throws InputError for what the peripheral cannot do.
  void validate() const;
  params::Table table();
};

/// The registers' byte offsets. Numbers are in the host's byte order, as TLM-2.0 has them.
namespace reg {

// Read only.
inline constexpr std::uint64_t kArchitecture = 0x00;   ///< 32 bits: an Architecture.
inline constexpr std::uint64_t kStatus = 0x04;         ///< 32 bits: a FrameStatus.
inline constexpr std::uint64_t kCycles = 0x08;         ///< 64 bits.
inline constexpr std::uint64_t kErrorAddress = 0x10;   ///< 64 bits.
inline constexpr std::uint64_t kErrorResponse = 0x18;  ///< 32 bits: a tlm_response_status.
inline constexpr std::uint64_t kPending = 0x1c;        ///< 32 bits: 1 until it is acknowledged.

inline constexpr std::uint64_t kControl = 0x20;          ///< 32 bits: the commands below.
inline constexpr std::uint64_t kInterruptEnable = 0x24;  ///< 32 bits.
inline constexpr std::uint64_t kVolumeAddress = 0x28;    ///< 64 bits.
inline constexpr std::uint64_t kImageAddress = 0x30;     ///< 64 bits.
inline constexpr std::uint64_t kMeshAddress = 0x38;      ///< 64 bits.
inline constexpr std::uint64_t kSize = 0x40;             ///< Three of 32 bits.
inline constexpr std::uint64_t kTriangles = 0x4c;        ///< 32 bits.
inline constexpr std::uint64_t kSpacing = 0x50;          ///< Three doubles.
inline constexpr std::uint64_t kOrigin = 0x68;           ///< Three doubles.
inline constexpr std::uint64_t kRange = 0x80;            ///< Two doubles.
inline constexpr std::uint64_t kMessage = 0x200;         ///< Read only: text that ends with a 0.
inline constexpr std::uint64_t kParameters = 0x400;      ///< TOML that ends with a 0.
inline constexpr std::uint64_t kEnd = 0x4000;

inline constexpr std::uint32_t kStart = 1;
inline constexpr std::uint32_t kAcknowledge = 2;
inline constexpr std::uint32_t kAbort = 4;

}  // namespace reg

// NOLINTNEXTLINE(performance-enum-size): it is a register's value.
enum class FrameStatus : std::uint32_t {
  kIdle,
  kBusy,
  kDone,
  kBadSetup,
  kMemoryError,
  kTimeout,
  kAborted,
};

/// The part of a Peripheral that does not depend on the width of its sockets.
class PeripheralBase : public sc_core::sc_module {
 public:
  ~PeripheralBase() override;

  /// High from the end of a frame until it is acknowledged, or the next starts.
  sc_core::sc_out<bool> interrupt{"interrupt"};

  /// The machine's statistics over all frames. Call it once, after the last.
  Statistics conclude();

 protected:
  PeripheralBase(const sc_core::sc_module_name& name, const PeripheralSettings& settings);
  tlm::tlm_fw_transport_if<>& register_interface();
  /// Returns what the socket's backward path is to be bound to.
  tlm::tlm_bw_transport_if<>& add_socket(sc_core::sc_port_b<tlm::tlm_fw_transport_if<>>& socket);

 private:
  class Core;
  std::unique_ptr<Core> core_;
};

template <unsigned kBusWidth = 32>
class Peripheral final : public PeripheralBase {
 public:
  /// Copies the settings. Throws InputError as their validate() does.
  Peripheral(const sc_core::sc_module_name& name, const PeripheralSettings& settings)
      : PeripheralBase(name, settings), memory("memory", settings.tlm.sockets) {
    registers.bind(register_interface());
    for (auto& socket : memory) socket.bind(add_socket(socket));
  }

  tlm::tlm_target_socket<kBusWidth> registers{"registers"};
  /// Successive bursts of the address space go to successive sockets.
  sc_core::sc_vector<tlm::tlm_initiator_socket<kBusWidth>> memory;
};

}  // namespace cubesim::platform
