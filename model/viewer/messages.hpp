// Text between the viewer, Qt and the terminal.
#pragma once

#include <QString>
#include <cstdio>
#include <cstdlib>
#include <stdexcept>

namespace cubesim::viewer {

/// Something that the user asked for cannot be done. The message names it and the cause.
struct Refusal : std::runtime_error {
  explicit Refusal(const QString& message) : std::runtime_error(message.toStdString()) {}
};

inline constexpr int kBadInput = 2;  // The exit status, as for the other commands.

inline void print_error(const QString& message) {
  std::fprintf(stderr, "cubesim: %s\n", message.toLocal8Bit().constData());
}

/// For callbacks from libraries that would abort if they were returned to.
[[noreturn]] inline void give_up(const QString& message) {
  print_error(message);
  std::_Exit(kBadInput);
}

/// What cubesim wrote to its standard error, without its name before each line.
inline QString without_program_name(const QByteArray& printed) {
  return QString::fromLocal8Bit(printed).remove("cubesim: ").trimmed();
}

}  // namespace cubesim::viewer
