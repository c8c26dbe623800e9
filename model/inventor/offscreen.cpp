// Offscreen contexts for Coin. Its own begin with an indirect one, which X servers now refuse.
#include "inventor/volume_kit.hpp"

#include <GL/glx.h>
#include <Inventor/C/glue/gl.h>
#include <Inventor/errors/SoDebugError.h>

namespace {

struct OffscreenContext {
  Display* display;
  GLXPbuffer buffer;
  GLXContext context;
  Display* previous_display = nullptr;
  GLXDrawable previous_drawable = 0;
  GLXContext previous_context = nullptr;
};

void* create_offscreen(unsigned width, unsigned height) {
  static Display* const display = XOpenDisplay(nullptr);
  if (!display) {
    SoDebugError::post("SoVolume", "cannot open the display. Without one, use xvfb-run.");
    return nullptr;
  }
  // With a single buffer, Mesa would copy each frame to the X server, and fail there.
  // clang-format off
  const std::array<int, 13> wanted{GLX_DRAWABLE_TYPE, GLX_PBUFFER_BIT, GLX_RED_SIZE, 8,
      GLX_ALPHA_SIZE, 8, GLX_DEPTH_SIZE, 24, GLX_STENCIL_SIZE, 1, GLX_DOUBLEBUFFER, True, None};
  const std::array<int, 5> size{GLX_PBUFFER_WIDTH, static_cast<int>(width),
      GLX_PBUFFER_HEIGHT, static_cast<int>(height), None};
  // clang-format on
  int count = 0;
  const std::unique_ptr<GLXFBConfig, int (*)(void*)> configs(
      glXChooseFBConfig(display, DefaultScreen(display), wanted.data(), &count), XFree);
  GLXContext context =
      count > 0 ? glXCreateNewContext(display, *configs, GLX_RGBA_TYPE, nullptr, True) : nullptr;
  if (!context) {
    SoDebugError::post("SoVolume", "the display has no offscreen OpenGL");
    return nullptr;
  }
  return new OffscreenContext{display, glXCreatePbuffer(display, *configs, size.data()), context};
}

SbBool enter_offscreen(void* data) {
  auto& offscreen = *static_cast<OffscreenContext*>(data);
  offscreen.previous_display = glXGetCurrentDisplay();
  offscreen.previous_drawable = glXGetCurrentDrawable();
  offscreen.previous_context = glXGetCurrentContext();
  return glXMakeCurrent(offscreen.display, offscreen.buffer, offscreen.context);
}

void leave_offscreen(void* data) {
  const auto& offscreen = *static_cast<OffscreenContext*>(data);
  glXMakeCurrent(offscreen.previous_context ? offscreen.previous_display : offscreen.display,
                 offscreen.previous_drawable, offscreen.previous_context);
}

void destroy_offscreen(void* data) {
  const std::unique_ptr<OffscreenContext> offscreen(static_cast<OffscreenContext*>(data));
  glXDestroyContext(offscreen->display, offscreen->context);
  glXDestroyPbuffer(offscreen->display, offscreen->buffer);
}

}  // namespace

void SoVolume::initOffscreen() {
  static cc_glglue_offscreen_cb_functions functions{create_offscreen, enter_offscreen,
                                                    leave_offscreen, destroy_offscreen};
  cc_glglue_context_set_offscreen_cb_functions(&functions);
}
