// A run of `cubesim render --engine timing` in the background.
#pragma once

#include <QObject>
#include <QStringList>
#include <functional>

namespace cubesim::viewer {

class Simulation : QObject {
 public:
  struct Result {
    QByteArray stats;  ///< Its stats.json, or empty if it failed.
    QString message;   ///< Its warnings, or why it failed.
  };
  using Callback = std::function<void(const Result&)>;

  explicit Simulation(QString program) : program_(std::move(program)) {}
  ~Simulation() override { stop(); }

  /// Stops the run before it. `arguments` are the volume's files and any further options.
  void start(const QStringList& arguments, const QByteArray& config, const Callback& done);
  /// Does not wait, and the callback will not come.
  void stop();
  [[nodiscard]] bool running() const { return run_ != nullptr; }

 private:
  class Run;

  QString program_;
  Run* run_ = nullptr;
};

}  // namespace cubesim::viewer
