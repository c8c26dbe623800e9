#include "viewer/simulation.hpp"

#include <sys/prctl.h>
#include <sys/resource.h>

#include <QFile>
#include <QProcess>
#include <QTemporaryDir>
#include <csignal>

#include "viewer/messages.hpp"

namespace cubesim::viewer {

/// The process, with a folder that goes when it does.
class Simulation::Run : public QProcess {
 public:
  explicit Run(QObject* parent) : QProcess(parent) {
#if QT_VERSION >= QT_VERSION_CHECK(6, 0, 0)
    setChildProcessModifier(prepare_child);
#endif
  }
  ~Run() override {
    disconnect();
    kill();
    waitForFinished();
  }

  QTemporaryDir folder;

 private:
  /// Pictures go first, and the run does not outlive the window.
  static void prepare_child() {
    setpriority(PRIO_PROCESS, 0, 10);
    prctl(PR_SET_PDEATHSIG, SIGKILL);
  }
#if QT_VERSION < QT_VERSION_CHECK(6, 0, 0)
  void setupChildProcess() override {
    prepare_child();
  }
#endif
};

void Simulation::start(const QStringList& arguments, const QByteArray& config,
                       const Callback& done) {
  stop();
  Run* run = run_ = new Run(this);
  const auto end = [this, run, done](const Result& result) {
    run->deleteLater();
    if (run_ != run) return;
    run_ = nullptr;
    done(result);
  };
  QFile file(run->folder.filePath("view.toml"));
  if (!run->folder.isValid() || !file.open(QFile::WriteOnly | QFile::Unbuffered) ||
      file.write(config) != config.size()) {
    end({{}, "cannot write the simulation's parameters to the temporary folder; see TMPDIR"});
    return;
  }
  connect(run, &QProcess::errorOccurred, [this, run, end](QProcess::ProcessError error) {
    if (error != QProcess::FailedToStart) return;
    end({{}, "cannot run " + program_ + ": " + run->errorString()});
  });
  connect(run, qOverload<int, QProcess::ExitStatus>(&QProcess::finished),
          [run, end](int code, QProcess::ExitStatus status) {
            Result result{{}, without_program_name(run->readAllStandardError())};
            QFile stats(run->folder.filePath("out/stats.json"));
            if (status == QProcess::NormalExit && code == 0 && stats.open(QFile::ReadOnly)) {
              result.stats = stats.readAll();
            } else if (status == QProcess::CrashExit || result.message.isEmpty()) {
              result.message = "the simulation was stopped before its end";
            }
            end(result);
          });
  run->setStandardOutputFile(QProcess::nullDevice());
  run->start(program_, QStringList{"render", "--config", file.fileName(), "--engine", "timing",
                                   "-o", run->folder.filePath("out")} +
                           arguments);
}

void Simulation::stop() {
  if (run_ != nullptr) std::exchange(run_, nullptr)->kill();
}

}  // namespace cubesim::viewer
