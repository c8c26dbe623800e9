#include "inventor/compositor.hpp"

#include <GL/gl.h>
#include <GL/glext.h>
#include <Inventor/elements/SoGLCacheContextElement.h>
#include <Inventor/errors/SoDebugError.h>
#include <Inventor/misc/SoContextHandler.h>
#include <glm/geometric.hpp>
#include <glm/gtc/type_ptr.hpp>
#include <glm/mat3x3.hpp>

#include <algorithm>
#include <cmath>
#include <cstdlib>
#include <map>
#include <span>
#include <string>
#include <utility>

namespace cubesim::inventor {
namespace {

// Each takes two texture units and the scene's depth takes one, of the 16 that all drivers have.
constexpr std::size_t kLayersAtOnce = 7;

constexpr const char* kVertexShader = R"(
void main() { gl_Position = gl_Vertex; }
)";

// All depths here are distances in front of the camera.
constexpr const char* kFragmentShader = R"(
uniform vec4 viewport;
uniform vec4 unproject;
uniform sampler2D scene;
uniform sampler2D colours[LAYERS];
uniform sampler2D depths[LAYERS];
// These three take a point of the viewport to the picture, and to the parts of its ray's origin and
// direction that lie along the picture's direction, in units of the picture's reach.
uniform mat3 to_picture[LAYERS];
uniform vec3 origins[LAYERS];
uniform vec3 directions[LAYERS];
uniform float sides[LAYERS];

vec4 colour[LAYERS];
vec4 knots[LAYERS];   // Where the ray has gathered 0, 1/3, 2/3 and all of the colour.

void fetch(sampler2D rgba, sampler2D depth, int i, vec3 point, out vec4 found, out vec4 at) {
  vec3 place = to_picture[i] * point;
  vec2 texel = (place.xy / place.z + 0.5) * sides[i] - 0.5;
  // Rounding must not blur a picture whose pixels lie on the window's.
  vec2 nearest = floor(texel + 0.5);
  texel = mix(texel, nearest, step(abs(texel - nearest), vec2(0.06)));
  vec2 uv = (texel + 0.5) / sides[i];
  float along = dot(directions[i], point);
  bool inside = along > 0.0 && all(lessThan(abs(uv - 0.5), vec2(0.5)));
  vec4 sampled = texture2D(rgba, uv);
  vec4 stored = texture2D(depth, uv) * 2.0 - 1.0;
  found = inside ? sampled : vec4(0.0);
  // The three parts get a least thickness, so that two surfaces in one place share the pixel.
  stored += vec4(-3.0, -1.0, 1.0, 3.0) * 1e-4;
  at = inside ? (stored - dot(origins[i], point)) / along : vec4(0.0, 1.0, 2.0, 3.0);
}

// How much of each third lies in front of a depth.
vec3 thirds(vec4 at, float depth) {
  return clamp((depth - at.xyz) / max(at.yzw - at.xyz, 1e-20), 0.0, 1.0);
}

float passed(int i, float depth) {
  return 1.0 - colour[i].a * dot(thirds(knots[i], depth), vec3(1.0 / 3.0));
}

// The mean of passed() between two depths.
float passed_between(int i, float near, float far) {
  vec4 at = knots[i];
  far = max(far, near + abs(near) * 1e-6 + 1e-20);
  vec3 low = thirds(at, near);
  vec3 high = thirds(at, far);
  vec3 area = (at.yzw - at.xyz) * (high - low) * (high + low) * 0.5 +
              (max(at.yzw, far) - max(at.yzw, near));
  return 1.0 - colour[i].a * dot(clamp(area / (far - near), low, high), vec3(1.0 / 3.0));
}

void main() {
  vec2 within = (gl_FragCoord.xy - viewport.xy) / viewport.zw;
  vec3 point = vec3(within * 2.0 - 1.0, 1.0);
  float z = texture2D(scene, within).r * 2.0 - 1.0;
  float wall = z < 1.0 ? (unproject.x - z * unproject.y) / (unproject.z - z * unproject.w) : 1e15;
  FETCH_ALL

  vec3 sum = vec3(0.0);
  float clear = 1.0;
  for (int i = 0; i < LAYERS; ++i) {
    // Each third shines as far as it is in front of the scene, and the others dim it.
    vec3 share = thirds(knots[i], wall);
    vec3 near = knots[i].xyz;
    vec3 far = min(knots[i].yzw, wall);
    for (int j = 0; j < LAYERS; ++j) {
      if (j == i) continue;
      share *= vec3(passed_between(j, near.x, far.x), passed_between(j, near.y, far.y),
                    passed_between(j, near.z, far.z));
    }
    sum += colour[i].rgb * dot(share, vec3(1.0 / 3.0));
    clear *= passed(i, wall);
  }
  gl_FragColor = vec4(sum, 1.0 - clear);
}
)";

/// What all volumes share in one context.
struct SharedObjects {
  std::map<std::size_t, GLuint> programs;  ///< By the number of layers. A failed one is 0.
  GLuint scene_depth = 0;
  glm::ivec2 scene_size{};
};

std::map<std::uint32_t, SharedObjects>& objects_by_context() {
  // Never destroyed, since a context may outlive this library's static objects.
  static auto* const objects = [] {
    SoContextHandler::addContextDestructionCallback(
        [](std::uint32_t context, void*) {
          const auto gone = objects_by_context().extract(context);
          if (!gone) return;
          for (const auto& entry : gone.mapped().programs) glDeleteProgram(entry.second);
          glDeleteTextures(1, &gone.mapped().scene_depth);
        },
        nullptr);
    return new std::map<std::uint32_t, SharedObjects>;
  }();
  return *objects;
}

GLuint link_program(std::size_t layers) {
  // GLSL 1.20 indexes samplers only by constants.
  std::string head = "#version 120\n#define LAYERS " + std::to_string(layers);
  head += "\n#define FETCH(i) fetch(colours[i], depths[i], i, point, colour[i], knots[i]);";
  head += "\n#define FETCH_ALL";
  for (std::size_t i = 0; i < layers; ++i) head += " FETCH(" + std::to_string(i) + ")";

  const GLuint program = glCreateProgram();
  for (const GLenum kind : {GL_VERTEX_SHADER, GL_FRAGMENT_SHADER}) {
    const std::array text{head.c_str(), kind == GL_VERTEX_SHADER ? kVertexShader : kFragmentShader};
    const GLuint shader = glCreateShader(kind);
    glShaderSource(shader, text.size(), text.data(), nullptr);
    glCompileShader(shader);
    glAttachShader(program, shader);
    glDeleteShader(shader);
  }
  glLinkProgram(program);
  GLint linked = GL_FALSE;
  glGetProgramiv(program, GL_LINK_STATUS, &linked);
  if (linked) return program;
  std::array<char, 1024> log{};
  glGetProgramInfoLog(program, log.size(), nullptr, log.data());
  SoDebugError::post("SoVolume", "showing a volume needs OpenGL 2.1, and this is %s. %s",
                     reinterpret_cast<const char*>(glGetString(GL_VERSION)), log.data());
  glDeleteProgram(program);
  return 0;
}

GLuint bind_new_texture(GLint filter) {
  GLuint name = 0;
  glGenTextures(1, &name);
  glBindTexture(GL_TEXTURE_2D, name);
  glTexParameteri(GL_TEXTURE_2D, GL_TEXTURE_MIN_FILTER, filter);
  glTexParameteri(GL_TEXTURE_2D, GL_TEXTURE_MAG_FILTER, filter);
  glTexParameteri(GL_TEXTURE_2D, GL_TEXTURE_WRAP_S, GL_CLAMP_TO_EDGE);
  glTexParameteri(GL_TEXTURE_2D, GL_TEXTURE_WRAP_T, GL_CLAMP_TO_EDGE);
  return name;
}

void copy_scene_depth(SharedObjects& objects, const glm::ivec4& viewport, const glm::ivec4& part) {
  glActiveTexture(GL_TEXTURE0);
  if (objects.scene_depth == 0) objects.scene_depth = bind_new_texture(GL_NEAREST);
  glBindTexture(GL_TEXTURE_2D, objects.scene_depth);
  const glm::ivec2 size(viewport[2], viewport[3]);
  if (std::exchange(objects.scene_size, size) != size) {
    glTexImage2D(GL_TEXTURE_2D, 0, GL_DEPTH_COMPONENT24, size.x, size.y, 0, GL_DEPTH_COMPONENT,
                 GL_UNSIGNED_INT, nullptr);
  }
  glCopyTexSubImage2D(GL_TEXTURE_2D, 0, part[0], part[1], viewport[0] + part[0],
                      viewport[1] + part[1], part[2], part[3]);
}

/// The shift, of half a pixel at most, that puts the picture's pixels on the window's. Its unit is
/// half the viewport.
glm::dvec2 shift_to_pixels(const Placement& placement, int side) {
  const glm::dvec4 middle = placement.projection * placement.to_eye[3];
  if (!(middle.w > 0)) return {0, 0};
  const glm::dvec2 size(placement.viewport[2], placement.viewport[3]);
  const glm::dvec2 corner = (glm::dvec2(middle) / middle.w + 1.0) * size / 2.0 - side / 2.0;
  // A centred volume may lie just between two choices, and must not jump from one to the other.
  return (glm::floor(corner + 0.45) - corner) * 2.0 / size;
}

void set_layer(GLuint program, int index, const Layer& layer) {
  const Square& square = layer.textures->square();
  const Placement& placement = layer.placement;
  const glm::dvec2 shift = shift_to_pixels(placement, square.picture.pixels);
  // Either the ray's origin or its direction is the same everywhere, so all this is linear.
  glm::dmat3 to_picture;
  glm::dvec3 origins;
  glm::dvec3 directions;
  for (const int k : {2, 0, 1}) {
    const glm::dvec2 point = glm::dvec2(k == 0, k == 1) - shift;
    const glm::dvec3 origin = placement.origin(point.x, point.y);
    const glm::dvec3 direction = placement.direction(point.x, point.y);
    origins[k] = glm::dot(origin, square.direction) / square.reach;
    directions[k] = glm::dot(direction, square.direction) / square.reach;
    const glm::dvec3 hit = origin * directions[k] - direction * origins[k];
    to_picture[k] = {glm::dot(hit, square.right) / glm::dot(square.right, square.right),
                     -glm::dot(hit, square.up) / glm::dot(square.up, square.up), directions[k]};
    if (k == 2) continue;
    origins[k] -= origins[2];
    directions[k] -= directions[2];
    to_picture[k] -= to_picture[2];
  }

  const auto uniform = [&](const std::string& name) {
    return glGetUniformLocation(program, (name + "[" + std::to_string(index) + "]").c_str());
  };
  const int unit = 1 + 2 * index;
  layer.textures->bind(unit);
  glUniform1i(uniform("colours"), unit);
  glUniform1i(uniform("depths"), unit + 1);
  glUniformMatrix3fv(uniform("to_picture"), 1, GL_FALSE, glm::value_ptr(glm::mat3(to_picture)));
  glUniform3f(uniform("origins"), origins.x, origins.y, origins.z);
  glUniform3f(uniform("directions"), directions.x, directions.y, directions.z);
  glUniform1f(uniform("sides"), square.picture.pixels);
}

/// The part of the viewport in which the layers show anything: left, bottom, width and height.
glm::ivec4 covered_part(std::span<const Layer> layers) {
  glm::dvec2 low(1);
  glm::dvec2 high(-1);
  for (const auto& [placement, textures] : layers) {
    const Square& square = textures->square();
    if (square.low.x > square.high.x) continue;
    for (const double x : {square.low.x, square.high.x}) {
      for (const double y : {square.low.y, square.high.y}) {
        const glm::dvec4 corner = placement.projection * placement.to_eye *
                                  glm::dvec4(square.right * x + square.up * y, 1);
        // A square that reaches behind the eye may show anywhere.
        low = glm::min(low, corner.w > 0 ? glm::dvec2(corner) / corner.w : glm::dvec2(-1));
        high = glm::max(high, corner.w > 0 ? glm::dvec2(corner) / corner.w : glm::dvec2(1));
      }
    }
  }
  const glm::dvec2 size(layers[0].placement.viewport[2], layers[0].placement.viewport[3]);
  const glm::ivec2 first(glm::clamp((low + 1.0) * size / 2.0 - 1.0, glm::dvec2(0), size));
  const glm::ivec2 end(glm::clamp((high + 1.0) * size / 2.0 + 2.0, glm::dvec2(0), size));
  return {first, end - first};
}

/// The layers have one camera.
void draw_layers(SharedObjects& objects, std::span<const Layer> layers) {
  const auto [entry, added] = objects.programs.try_emplace(layers.size());
  if (added) entry->second = link_program(layers.size());
  const GLuint program = entry->second;
  if (program == 0) return;
  const glm::ivec4& viewport = layers[0].placement.viewport;
  const glm::dmat4& projection = layers[0].placement.projection;
  // A software OpenGL spends most of a frame here, so only the pixels that matter are touched.
  const glm::ivec4 part = covered_part(layers);
  if (part[2] < 1 || part[3] < 1) return;
  copy_scene_depth(objects, viewport, part);
  glViewport(viewport[0] + part[0], viewport[1] + part[1], part[2], part[3]);
  glUseProgram(program);
  glUniform1i(glGetUniformLocation(program, "scene"), 0);
  glUniform4f(glGetUniformLocation(program, "viewport"), viewport[0], viewport[1], viewport[2],
              viewport[3]);
  glUniform4f(glGetUniformLocation(program, "unproject"), projection[3][2], projection[3][3],
              projection[2][2], projection[2][3]);
  for (int i = 0; i < std::ssize(layers); ++i) set_layer(program, i, layers[i]);
  glRectf(-1, -1, 1, 1);
}

}  // namespace

Textures::Textures(std::shared_ptr<const Square> square, std::uint32_t context)
    : square_(std::move(square)), context_(context) {}

Textures::~Textures() {
  if (names_[0] == 0) return;
  using Names = decltype(names_);
  auto doomed = std::make_unique<Names>(names_);
  SoGLCacheContextElement::scheduleDeleteCallback(
      context_,
      [](void* closure, std::uint32_t) {
        const std::unique_ptr<Names> names(static_cast<Names*>(closure));
        glDeleteTextures(names->size(), names->data());
      },
      doomed.release());
}

void Textures::bind(int unit) {
  const int side = square_->picture.pixels;
  for (const int i : {0, 1}) {
    glActiveTexture(GL_TEXTURE0 + unit + i);
    if (names_[i] != 0) {
      glBindTexture(GL_TEXTURE_2D, names_[i]);
    } else if (i == 0) {
      names_[i] = bind_new_texture(GL_LINEAR);
      glTexImage2D(GL_TEXTURE_2D, 0, GL_RGBA8, side, side, 0, GL_RGBA, GL_UNSIGNED_BYTE,
                   square_->picture.rgba.data());
    } else {
      names_[i] = bind_new_texture(GL_NEAREST);
      glTexImage2D(GL_TEXTURE_2D, 0, GL_RGBA16, side, side, 0, GL_RGBA, GL_UNSIGNED_SHORT,
                   square_->depths.data());
    }
  }
}

void composite(std::vector<Layer> layers, std::uint32_t context) {
  if (layers.empty()) return;
  GLint program = 0;
  GLint clip_planes = 0;
  glGetIntegerv(GL_CURRENT_PROGRAM, &program);
  glGetIntegerv(GL_MAX_CLIP_PLANES, &clip_planes);
  glPushAttrib(GL_ENABLE_BIT | GL_COLOR_BUFFER_BIT | GL_POLYGON_BIT | GL_TEXTURE_BIT |
               GL_VIEWPORT_BIT);
  glPushClientAttrib(GL_CLIENT_PIXEL_STORE_BIT);
  glPixelStorei(GL_UNPACK_ALIGNMENT, 4);
  for (const GLenum name : {GL_UNPACK_ROW_LENGTH, GL_UNPACK_SKIP_ROWS, GL_UNPACK_SKIP_PIXELS}) {
    glPixelStorei(name, 0);
  }
  for (int i = 0; i < clip_planes; ++i) glDisable(GL_CLIP_PLANE0 + i);
  for (const GLenum name : {GL_DEPTH_TEST, GL_ALPHA_TEST, GL_CULL_FACE, GL_POLYGON_STIPPLE,
                            GL_POLYGON_SMOOTH, GL_DITHER}) {
    glDisable(name);
  }
  glPolygonMode(GL_FRONT_AND_BACK, GL_FILL);
  glEnable(GL_BLEND);
  glBlendFunc(GL_ONE, GL_ONE_MINUS_SRC_ALPHA);

  // The order matters only between passes, which go from back to front.
  std::ranges::sort(layers, {}, [](const Layer& one) { return one.placement.to_eye[3].z; });
  SharedObjects& objects = objects_by_context()[context];
  for (auto first = layers.begin(); first != layers.end();) {
    const Placement camera = first->placement;
    const auto others = std::find_if_not(first, layers.end(), [&](const Layer& layer) {
      return layer.placement.viewport == camera.viewport &&
             layer.placement.projection == camera.projection;
    });
    const auto count = std::min<std::ptrdiff_t>(others - first, kLayersAtOnce);
    draw_layers(objects, {first, first + count});
    first += count;
  }

  glUseProgram(program);
  glPopClientAttrib();
  glPopAttrib();
}

}  // namespace cubesim::inventor
