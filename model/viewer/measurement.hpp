// Keeps a volume's full picture and its figures together, and knows when both are out of date.
#pragma once

#include "inventor/volume_kit.hpp"
#include "viewer/simulation.hpp"

namespace cubesim::viewer {

class Measurement {
 public:
  enum class State : std::uint8_t { kDrawing, kSimulating, kSearching, kReady, kFailed };
  /// Gets the assignments that turn the view to the slowest direction.
  using Turn = std::function<void(const std::vector<std::string>&)>;

  /// `changed` is called whenever the state, or the picture, has changed.
  Measurement(const QString& program, SoVolume& volume, std::function<void()> changed);
  ~Measurement();
  Measurement(const Measurement&) = delete;
  Measurement& operator=(const Measurement&) = delete;

  [[nodiscard]] State state() const;
  /// The full picture of the present view, or null while there is none.
  [[nodiscard]] const inventor::Picture* picture() const { return picture_ ? &*picture_ : nullptr; }
  /// Its stats.json, when the state is kReady.
  [[nodiscard]] const QByteArray& stats() const { return stats_; }
  [[nodiscard]] const QString& error() const { return error_; }
  [[nodiscard]] const QStringList& notes() const { return notes_; }
  /// How many pictures have arrived, drafts included.
  [[nodiscard]] int pictures() const { return pictures_; }

  /// Only the chosen volume is simulated.
  void set_chosen(bool chosen);
  /// For a picture that has cycles. A change of the view ends the search.
  void search_worst_view(const Turn& turn);
  void stop_search();

 private:
  void forget();
  void receive(const inventor::Picture& picture);
  void simulate();
  void add_notes(const QStringList& notes);
  [[nodiscard]] QStringList files() const;

  SoVolume& volume_;
  std::function<void()> changed_;
  Simulation figures_;
  Simulation search_;
  bool chosen_ = false;
  std::optional<inventor::Picture> picture_;
  QByteArray stats_;
  QString error_;
  QStringList notes_;
  int pictures_ = 0;
};

}  // namespace cubesim::viewer
