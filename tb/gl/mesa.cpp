#include "gl/mesa.hpp"

#define GL_GLEXT_PROTOTYPES
#include <GL/osmesa.h>
#include <glm/gtc/type_ptr.hpp>

#include <stdexcept>

namespace cubesim::tb {
namespace {

using namespace gl;

constexpr const char* kVertexShader = R"(#version 120
uniform mat4 to_clip, to_texture;
varying vec4 value;
void main() {
  gl_Position = to_clip * gl_Vertex;
  gl_ClipVertex = gl_Vertex;
  value = )";

std::string fragment_shader(const State& state) {
  const bool flat = state.texture && state.texture->size.z == 1;
  std::string text =
      std::string("#version 120\nvarying vec4 value;\nuniform sampler") + (flat ? "2D" : "3D") +
      " volume;\nuniform sampler1D table;\nuniform vec2 window;\nuniform vec3 low, high;\n"
      "void main() {\n  vec4 colour = value;\n";
  if (state.texture_box)
    text +=
        "  if (any(lessThan(value.xyz, low)) || any(greaterThanEqual(value.xyz, high))) discard;\n";
  if (state.texture)
    text += flat ? "  colour = texture2D(volume, value.xy);\n"
                 : "  colour = texture3D(volume, value.xyz);\n";
  if (state.table) text += "  colour = texture1D(table, colour.a * window.x + window.y);\n";
  return text + "  gl_FragColor = colour;\n}\n";
}

void require_no_error() {
  if (const GLenum error = glGetError(); error != GL_NO_ERROR)
    throw std::runtime_error("OpenGL error " + std::to_string(error));
}

void set_sampling(GLenum target, GLint filter) {
  for (const GLenum name : {GL_TEXTURE_MIN_FILTER, GL_TEXTURE_MAG_FILTER})
    glTexParameteri(target, name, filter);
  for (const GLenum name : {GL_TEXTURE_WRAP_S, GL_TEXTURE_WRAP_T, GL_TEXTURE_WRAP_R})
    glTexParameteri(target, name, GL_CLAMP_TO_EDGE);
}

void upload(const Texture& texture, bool bytes) {
  std::vector<std::uint16_t> texels(texture.texels.size());
  for (std::size_t index = 0; index < texels.size(); ++index) {
    texels[index] =
        texture.texels[index % texture.channels * texture.count() + index / texture.channels];
  }
  const GLint stored = texture.channels == 4 ? GL_RGBA16 : bytes ? GL_INTENSITY8 : GL_INTENSITY16;
  const GLenum given = texture.channels == 4 ? GL_RGBA : GL_LUMINANCE;
  const glm::ivec3 size = texture.size;
  if (size.z == 1) {
    glTexImage2D(GL_TEXTURE_2D, 0, stored, size.x, size.y, 0, given, GL_UNSIGNED_SHORT,
                 texels.data());
  } else {
    glTexImage3D(GL_TEXTURE_3D, 0, stored, size.x, size.y, size.z, 0, given, GL_UNSIGNED_SHORT,
                 texels.data());
  }
}

void enable(GLenum feature, bool on) {
  on ? glEnable(feature) : glDisable(feature);
}

void set_tests(Stencil stencil, Depth depth, Blend blend) {
  const GLboolean draws = stencil == Stencil::kInvert ? GL_FALSE : GL_TRUE;
  glColorMask(draws, draws, draws, draws);
  enable(GL_STENCIL_TEST, stencil != Stencil::kOff);
  glStencilFunc(stencil == Stencil::kInvert ? GL_ALWAYS : GL_EQUAL,
                stencil == Stencil::kWhereSet ? 1 : 0, 1);
  glStencilOp(GL_KEEP, GL_KEEP, stencil == Stencil::kInvert ? GL_INVERT : GL_KEEP);
  enable(GL_DEPTH_TEST, depth != Depth::kOff);
  glDepthFunc(GL_LESS);
  glDepthMask(depth == Depth::kTestAndWrite ? GL_TRUE : GL_FALSE);
  enable(GL_BLEND, blend != Blend::kReplace);
  glBlendEquation(blend == Blend::kMax ? GL_MAX : GL_FUNC_ADD);
  glBlendFunc(GL_ONE, GL_ONE_MINUS_SRC_ALPHA);
}

}  // namespace

Mesa::Mesa(Precision precision)
    : fastest_(precision == Precision::kFastest),
      context_(OSMesaCreateContextExt(OSMESA_RGBA, 0, 0, 0, nullptr)) {
  if (OSMesaMakeCurrent(context_, window_.data(), GL_UNSIGNED_BYTE, 1, 1) == GL_FALSE)
    throw std::runtime_error("no OSMesa context");
  GLuint frame_buffer = 0;
  glGenFramebuffers(1, &frame_buffer);
  glBindFramebuffer(GL_FRAMEBUFFER, frame_buffer);
  glGenRenderbuffers(2, buffers_.data());
  glPixelStorei(GL_UNPACK_ALIGNMENT, 1);
  for (const GLenum clamp : {GL_CLAMP_READ_COLOR, GL_CLAMP_FRAGMENT_COLOR})
    glClampColor(clamp, GL_FALSE);
}

Mesa::~Mesa() {
  OSMesaDestroyContext(context_);
}

void Mesa::begin(glm::ivec2 size) {
  size_ = size;
  const auto attach = [&](GLuint buffer, GLenum format, GLenum place) {
    glBindRenderbuffer(GL_RENDERBUFFER, buffer);
    glRenderbufferStorage(GL_RENDERBUFFER, format, size.x, size.y);
    glFramebufferRenderbuffer(GL_FRAMEBUFFER, place, GL_RENDERBUFFER, buffer);
  };
  attach(buffers_[0], fastest_ ? GL_RGBA8 : GL_RGBA32F, GL_COLOR_ATTACHMENT0);
  attach(buffers_[1], GL_DEPTH24_STENCIL8, GL_DEPTH_STENCIL_ATTACHMENT);
  glViewport(0, 0, size.x, size.y);
  set_tests(Stencil::kOff, Depth::kTestAndWrite, Blend::kReplace);
  glClearColor(0, 0, 0, 0);
  glClear(GL_COLOR_BUFFER_BIT | GL_DEPTH_BUFFER_BIT | GL_STENCIL_BUFFER_BIT);
  depth_written_ = false;
}

void Mesa::clear_colour(Rect rect, float value) {
  set_tests(Stencil::kOff, Depth::kOff, Blend::kReplace);
  glEnable(GL_SCISSOR_TEST);
  glScissor(rect.x.begin, rect.y.begin, rect.x.size(), rect.y.size());
  glClearColor(value, value, value, value);
  glClear(GL_COLOR_BUFFER_BIT);
  glDisable(GL_SCISSOR_TEST);
}

void Mesa::clear_stencil() {
  glClear(GL_STENCIL_BUFFER_BIT);
}

void Mesa::use_program(const State& state) {
  const std::string fragment = fragment_shader(state);
  GLuint& program = programs_[fragment];
  if (program == 0) {
    program = glCreateProgram();
    const std::string vertex =
        kVertexShader + std::string(state.texture ? "to_texture * gl_Vertex;\n}" : "gl_Color;\n}");
    for (const auto& [kind, text] :
         {std::pair{GL_VERTEX_SHADER, vertex.c_str()}, {GL_FRAGMENT_SHADER, fragment.c_str()}}) {
      const GLuint shader = glCreateShader(kind);
      glShaderSource(shader, 1, &text, nullptr);
      glCompileShader(shader);
      glAttachShader(program, shader);
    }
    glLinkProgram(program);
  }
  glUseProgram(program);
  const auto place = [&](const char* name) { return glGetUniformLocation(program, name); };
  glUniformMatrix4fv(place("to_clip"), 1, GL_FALSE, glm::value_ptr(glm::mat4(state.to_clip)));
  glUniformMatrix4fv(place("to_texture"), 1, GL_FALSE, glm::value_ptr(glm::mat4(state.to_texture)));
  glUniform1i(place("table"), 1);
  if (state.table) glUniform2f(place("window"), state.table->scale, state.table->bias);
  if (state.texture_box) {
    glUniform3fv(place("low"), 1, glm::value_ptr(glm::vec3(state.texture_box->low)));
    glUniform3fv(place("high"), 1, glm::value_ptr(glm::vec3(state.texture_box->high)));
  }
}

void Mesa::bind_textures(const State& state) {
  const auto is_new = [&](const std::shared_ptr<const void>& object, GLenum unit, GLenum target,
                          GLint filter) {
    const auto [entry, added] = textures_.emplace(object, 0);
    if (added) glGenTextures(1, &entry->second);
    glActiveTexture(unit);
    glBindTexture(target, entry->second);
    if (added) set_sampling(target, filter);
    return added;
  };
  if (state.texture &&
      is_new(state.texture, GL_TEXTURE0, state.texture->size.z == 1 ? GL_TEXTURE_2D : GL_TEXTURE_3D,
             GL_LINEAR)) {
    upload(*state.texture, fastest_);
  }
  if (!state.table || !is_new(state.table, GL_TEXTURE1, GL_TEXTURE_1D, GL_NEAREST)) return;
  std::vector<std::uint32_t> entries;
  for (int entry = 0; entry < ColourTable::kEntries; ++entry)
    entries.insert(entries.end(), {state.table->red_green[entry], state.table->blue_alpha[entry]});
  glTexImage1D(GL_TEXTURE_1D, 0, fastest_ ? GL_RGBA8 : GL_RGBA16, ColourTable::kEntries, 0, GL_RGBA,
               GL_UNSIGNED_SHORT, entries.data());
}

void Mesa::draw(const State& state, Primitive primitive, std::span<const Vertex> vertices) {
  use_program(state);
  bind_textures(state);
  // A test against an empty depth buffer would only slow it down.
  depth_written_ = depth_written_ || state.depth == Depth::kTestAndWrite;
  set_tests(state.stencil, depth_written_ ? state.depth : Depth::kOff, state.blend);
  for (std::size_t plane = 0; plane < kMaxClipPlanes; ++plane) {
    enable(GL_CLIP_PLANE0 + plane, plane < state.clip_planes.size());
    if (plane < state.clip_planes.size())
      glClipPlane(GL_CLIP_PLANE0 + plane, glm::value_ptr(state.clip_planes[plane]));
  }
  glBegin(primitive == Primitive::kTriangleFan ? GL_TRIANGLE_FAN : GL_TRIANGLES);
  for (const Vertex& vertex : vertices) {
    const ShadedVertex shaded =
        state.program ? state.program(vertex) : ShadedVertex{vertex, glm::vec4(1)};
    glColor4fv(glm::value_ptr(shaded.colour));
    glVertex3dv(glm::value_ptr(shaded.position));
  }
  glEnd();
}

Pixels Mesa::read_pixels(Rect rect, Format format) {
  Pixels pixels(rect, format);
  for (int channel = 0; channel < pixels.channels(); ++channel) {
    const GLenum part = format == Format::kRgba    ? GL_RED + channel
                        : format == Format::kDepth ? GL_DEPTH_COMPONENT
                                                   : GL_ALPHA;
    glReadPixels(rect.x.begin, rect.y.begin, rect.x.size(), rect.y.size(), part, GL_FLOAT,
                 &pixels.values[channel * rect.area()]);
  }
  require_no_error();
  return pixels;
}

void Mesa::draw_pixels(const Pixels& pixels, const Kernel* kernel) {
  if (kernel != nullptr) throw std::logic_error("llvmpipe has no convolution");
  const Rect& rect = pixels.rect;
  const bool depth = pixels.format == Format::kDepth;
  glUseProgram(0);
  set_tests(Stencil::kOff, depth ? Depth::kTestAndWrite : Depth::kOff, Blend::kReplace);
  glWindowPos2i(rect.x.begin, rect.y.begin);
  std::vector<float> values(depth ? rect.area() : 4 * rect.area());
  for (std::size_t index = 0; index < values.size(); ++index) {
    values[index] =
        pixels.values[depth ? index : index % pixels.channels() * rect.area() + index / 4];
  }
  if (depth) {
    depth_written_ = true;
    glDepthFunc(GL_ALWAYS);
    glColorMask(GL_FALSE, GL_FALSE, GL_FALSE, GL_FALSE);
  }
  glDrawPixels(rect.x.size(), rect.y.size(), depth ? GL_DEPTH_COMPONENT : GL_RGBA, GL_FLOAT,
               values.data());
}

Image Mesa::show() {
  Image image(size_.x);
  glPixelStorei(GL_PACK_ALIGNMENT, 1);
  for (int y = 0; y < size_.y; ++y) {
    glReadPixels(0, size_.y - 1 - y, size_.x, 1, GL_RGB, GL_UNSIGNED_BYTE,
                 &image.rgb[std::size_t{3} * size_.x * y]);
  }
  require_no_error();
  return image;
}

}  // namespace cubesim::tb
