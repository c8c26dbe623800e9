// What an SoVolume wants and has: it decides what to ask its server for, and when.
#pragma once

#include <Inventor/SbTime.h>
#include <Inventor/sensors/SoAlarmSensor.h>

#include <chrono>
#include <cstdint>
#include <functional>
#include <map>
#include <memory>
#include <set>
#include <string>
#include <utility>
#include <vector>

#include "inventor/compositor.hpp"
#include "inventor/server.hpp"
#include "inventor/view.hpp"
#include "inventor/volume_kit.hpp"

namespace cubesim::inventor {

class VolumeState {
 public:
  /// A node may be seen in several contexts, and several times in each. Each needs its own picture.
  using SlotKey = std::pair<std::uint32_t, int>;

  explicit VolumeState(SoVolume& node);
  VolumeState(const VolumeState&) = delete;
  VolumeState& operator=(const VolumeState&) = delete;
  ~VolumeState();

  /// Setting the files again, even to the same names, reads them again.
  void fields_changed(bool files);
  /// The latest description of these files that was no error, or null.
  const Description* geometry();
  /// Notes the wanted view, and gives the best picture at hand, or null.
  std::shared_ptr<Textures> show(const SlotKey& key, View view);
  void describe(const std::vector<std::string>& more,
                std::function<void(const Description&)> callback);
  void finish();

  static inline bool waiting = false;
  std::function<void(const Picture&)> on_picture;
  std::function<void()> on_stale;
  std::function<void(const Description&)> on_description;
  std::shared_ptr<const Picture> picture;
  std::shared_ptr<const Description> description;

 private:
  using Clock = std::chrono::steady_clock;
  using Handler = std::function<void(const Server::Reply&)>;

  /// Each wanted picture has a serial number, and later ones have higher numbers.
  struct Slot {
    View view;
    std::uint64_t wanted = 0;  ///< 0 from a change of the fields until the next traversal.
    std::uint64_t drafted = 0;
    std::uint64_t finished = 0;
    Clock::time_point changed;
    std::shared_ptr<Textures> textures;
  };

  static void on_alarm(void* state, SoSensor* sensor);
  static void on_context_gone(std::uint32_t context, void* state);

  void read_fields();
  void ask(nlohmann::json request, Handler handler);
  void ask_for_description();
  void ask_for_picture(const SlotKey& key, Slot& slot, bool draft);
  void take_picture(const SlotKey& key, std::uint64_t serial, bool draft, Square square);
  void take_replies();
  /// Takes what has arrived and sends what is due. In a hurry it skips the drafts and the rest.
  void advance(bool hurry);
  void wait_until(const std::function<bool()>& done);
  void set_alarm();
  void report(const std::string& error, const std::vector<std::string>& notes);
  /// Runs the callbacks that are due. They may delete the node, and this with it.
  void deliver();

  SoVolume& node_;
  SoAlarmSensor alarm_;
  std::vector<std::string> files_;
  std::vector<std::string> parameters_;
  bool reload_ = false;

  std::unique_ptr<Server> server_;
  std::map<std::int64_t, Handler> handlers_;  ///< One for each request that has no reply yet.
  std::int64_t last_id_ = 0;

  std::uint64_t fields_serial_ = 0;
  std::uint64_t described_serial_ = 0;
  bool describing_ = false;
  std::shared_ptr<const Description> geometry_;

  std::map<SlotKey, Slot> slots_;
  std::uint64_t last_serial_ = 0;
  bool drafting_ = false;
  std::uint64_t finishing_ = 0;  ///< The serial number of the full picture under way, or 0.

  bool redraw_due_ = false;
  bool stale_due_ = false;
  bool picture_due_ = false;
  bool description_due_ = false;
  std::vector<std::function<void()>> answers_due_;
  std::set<std::string> reported_;
};

}  // namespace cubesim::inventor
