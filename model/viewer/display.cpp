#include "viewer/display.hpp"

#include <fcntl.h>
#include <unistd.h>

#include <QOffscreenSurface>
#include <QOpenGLContext>
#include <QSocketNotifier>
#include <array>
#include <clocale>
#include <csignal>

#include "viewer/messages.hpp"

namespace cubesim::viewer {
namespace {

QString display_name() {
  return "the display '" + qEnvironmentVariable("DISPLAY") + "'";
}

QString without_opengl() {
  return display_name() +
         " offers no OpenGL. On Debian, libgl1-mesa-dri draws it in software. `cubesim render` "
         "needs no display";
}

std::array<int, 2> signal_pipe{};

void quit_on_signals(QApplication& application) {
  if (pipe2(signal_pipe.data(), O_CLOEXEC | O_NONBLOCK) != 0) return;
  auto* notifier = new QSocketNotifier(signal_pipe[0], QSocketNotifier::Read, &application);
  QObject::connect(notifier, &QSocketNotifier::activated, [] {
    char number = 0;
    if (read(signal_pipe[0], &number, 1) == 1) QApplication::exit(128 + number);
  });
  for (const int number : {SIGINT, SIGTERM, SIGHUP}) {
    std::signal(number, [](int caught) {
      const char byte = static_cast<char>(caught);
      [[maybe_unused]] const auto written = write(signal_pipe[1], &byte, 1);
    });
  }
}

}  // namespace

std::unique_ptr<QApplication> open_display(char* program_name) {
  // Coin asks GLX for its context, so on Wayland the window goes through Xwayland.
  qputenv("QT_QPA_PLATFORM", "xcb");
  static int count = 1;
  static std::array<char*, 2> words{program_name, nullptr};
  qInstallMessageHandler([](QtMsgType type, const QMessageLogContext&, const QString&) {
    if (type != QtFatalMsg) return;
    give_up("cannot open " + display_name() +
            ". The viewer needs an X server or Xwayland; `cubesim render` needs neither");
  });
  auto application = std::make_unique<QApplication>(count, words.data());
  std::setlocale(LC_NUMERIC, "C");  // Qt took the user's, and Coin writes numbers with printf.

  qInstallMessageHandler([](QtMsgType type, const QMessageLogContext&, const QString&) {
    if (type == QtFatalMsg) give_up(without_opengl());
  });
  QOffscreenSurface surface;
  surface.create();
  QOpenGLContext context;
  if (!context.create() || !context.makeCurrent(&surface)) throw Refusal(without_opengl());
  context.doneCurrent();

  qInstallMessageHandler([](QtMsgType type, const QMessageLogContext&, const QString& text) {
    if (type == QtFatalMsg) give_up(text);
    if (type == QtCriticalMsg) print_error(text);
  });
  quit_on_signals(*application);
  return application;
}

}  // namespace cubesim::viewer
