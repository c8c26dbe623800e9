// Starting Qt, with a message in place of an abort where there is no display or no OpenGL.
#pragma once

#include <QApplication>
#include <memory>

namespace cubesim::viewer {

/// Ends the process if the display cannot be opened, and throws Refusal if it has no OpenGL.
/// From then on SIGINT, SIGTERM and SIGHUP end the event loop, so that destructors run.
std::unique_ptr<QApplication> open_display(char* program_name);

}  // namespace cubesim::viewer
