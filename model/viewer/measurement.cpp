#include "viewer/measurement.hpp"

#include <nlohmann/json.hpp>

#include "viewer/scene.hpp"

namespace cubesim::viewer {
namespace {

/// The table [view] of a config.toml that the program wrote, which has a key on each line.
std::vector<std::string> view_assignments(const std::string& config) {
  const QString table =
      QString::fromStdString(config).section("\n[view]\n", 1).section("\n[", 0, 0);
  std::vector<std::string> assignments;
  for (QString line : table.split('\n').filter(" = ")) {
    assignments.push_back("view." + line.replace(" = ", "=").toStdString());
  }
  return assignments;
}

}  // namespace

Measurement::Measurement(const QString& program, SoVolume& volume, std::function<void()> changed)
    : volume_(volume), changed_(std::move(changed)), figures_(program), search_(program) {
  volume_.setPictureCallback([this](const inventor::Picture& picture) { receive(picture); });
  volume_.setStaleCallback([this] {
    forget();
    changed_();
  });
}

Measurement::~Measurement() {
  volume_.setPictureCallback({});
  volume_.setStaleCallback({});
}

Measurement::State Measurement::state() const {
  if (!error_.isEmpty()) return State::kFailed;
  if (!picture_) return State::kDrawing;
  if (search_.running()) return State::kSearching;
  return stats_.isEmpty() ? State::kSimulating : State::kReady;
}

QStringList Measurement::files() const {
  return QStringList{"--"} + strings_of(volume_.fileNames);
}

void Measurement::forget() {
  figures_.stop();
  search_.stop();
  picture_.reset();
  stats_.clear();
  error_.clear();
}

void Measurement::add_notes(const QStringList& notes) {
  for (QString note : notes) {
    if (note.startsWith("warning: ")) note = note.section(' ', 1);
    if (note.contains("--engine timing")) continue;  // The user did not choose that.
    if (!note.isEmpty() && !notes_.contains(note)) notes_ << note;
  }
}

void Measurement::receive(const inventor::Picture& picture) {
  if (!picture.error.empty()) {
    forget();
    notes_.clear();
    error_ = QString::fromStdString(picture.error);
    changed_();
    return;
  }
  ++pictures_;
  if (!picture.draft) {
    forget();
    picture_ = picture;
    notes_.clear();
    for (const std::string& note : picture.notes) add_notes({QString::fromStdString(note)});
    if (!picture.timed) stats_ = QByteArray::fromStdString(picture.stats);
    simulate();
  }
  changed_();
}

void Measurement::set_chosen(bool chosen) {
  chosen_ = chosen;
  figures_.stop();
  search_.stop();
  simulate();
}

void Measurement::simulate() {
  if (!chosen_ || !picture_ || state() != State::kSimulating) return;
  figures_.start(files(), QByteArray::fromStdString(picture_->config),
                 [this](const Simulation::Result& result) {
                   stats_ = result.stats;
                   if (stats_.isEmpty()) {
                     error_ = result.message;
                   } else {
                     add_notes(result.message.split('\n'));
                   }
                   changed_();
                 });
}

void Measurement::search_worst_view(const Turn& turn) {
  if (!picture_) return;
  search_.start(QStringList{"--worst-view"} + files(), QByteArray::fromStdString(picture_->config),
                [this, turn](const Simulation::Result& result) {
                  const auto stats = nlohmann::json::parse(result.stats.begin(), result.stats.end(),
                                                           nullptr, false);
                  if (!stats.contains("views")) {
                    add_notes({"No worst view: " + result.message});
                    changed_();
                    return;
                  }
                  const nlohmann::json& worst = stats["views"]["worst"];
                  std::vector<std::string> view = view_assignments(picture_->config);
                  view.push_back("view.azimuth=" + worst["azimuth"].dump());
                  view.push_back("view.elevation=" + worst["elevation"].dump());
                  turn(view);
                });
  changed_();
}

void Measurement::stop_search() {
  search_.stop();
  changed_();
}

}  // namespace cubesim::viewer
