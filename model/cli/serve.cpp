// Pictures for the Inventor node kit, over standard input and output. docs/viewer-protocol.md has
// the messages.
#include <poll.h>
#include <unistd.h>

#include <nlohmann/json.hpp>

#include <cerrno>
#include <cstring>
#include <deque>
#include <mutex>

#include "base/error.hpp"
#include "cli/commands.hpp"
#include "cli/console.hpp"
#include "cli/option_groups.hpp"
#include "io/json_writer.hpp"
#include "study/serve/open_volume.hpp"

namespace cubesim::cli {
namespace {

using Message = nlohmann::ordered_json;

struct Superseded : std::exception {};

/// The requests that have come and are not yet answered.
class Requests {
 public:
  /// Waits for the next. Gives none once the input has ended.
  std::optional<Message> next() {
    while (waiting_.empty() && read_more(-1)) {
    }
    if (waiting_.empty()) return std::nullopt;
    Message request = std::move(waiting_.front());
    waiting_.pop_front();
    return request;
  }

  /// Any thread may ask. It does not wait.
  bool has_draw() {
    const std::lock_guard lock(mutex_);
    while (read_more(0)) {
    }
    return std::ranges::any_of(waiting_, [](const Message& each) {
      return each.is_object() && each.contains("op") && each["op"] == "draw";
    });
  }

 private:
  bool read_more(int milliseconds) {
    pollfd input{STDIN_FILENO, POLLIN, 0};
    const int ready = poll(&input, 1, milliseconds);
    if (ready <= 0) return ready < 0 && errno == EINTR;
    std::array<char, 65536> bytes{};
    const ssize_t count = read(STDIN_FILENO, bytes.data(), bytes.size());
    if (count <= 0) return false;
    partial_.append(bytes.data(), count);
    for (std::size_t end = 0; (end = partial_.find('\n')) != std::string::npos;
         partial_.erase(0, end + 1))
      waiting_.push_back(Message::parse(partial_.substr(0, end), nullptr, false));
    return true;
  }

  std::mutex mutex_;
  std::string partial_;
  std::deque<Message> waiting_;
};

glm::dvec3 vector_in(const Message& list) {
  return {list.at(0).get<double>(), list.at(1).get<double>(), list.at(2).get<double>()};
}

Message list_of(glm::dvec3 vector) {
  return {vector.x, vector.y, vector.z};
}

std::vector<std::string> assignments_in(const Message& request) {
  return request.value("parameters", std::vector<std::string>());
}

study::ViewRequest view_request_in(const Message& request) {
  study::ViewRequest view{assignments_in(request), {}, {}, {}, request.value("draft", false)};
  if (request.contains("camera")) {
    const Message& camera = request["camera"];
    const bool has_eye = camera.contains("eye");
    view.camera = {has_eye ? glm::dvec3(0) : vector_in(camera.at("direction")),
                   has_eye ? std::optional(vector_in(camera["eye"])) : std::nullopt,
                   vector_in(camera.at("up")), camera.at("span").get<double>(),
                   camera.at("pixels").get<int>()};
  }
  if (request.contains("lights")) {
    view.lights.emplace();
    for (const Message& light : request["lights"])
      view.lights->push_back({vector_in(light.at("direction")), light.value("intensity", 1.0)});
  }
  for (const Message& plane : request.value("planes", Message::array()))
    view.planes.emplace_back(vector_in(plane), plane.at(3).get<double>());
  return view;
}

void add_description(const study::ViewDescription& view, Message& reply) {
  reply["size"] = {view.size.x, view.size.y, view.size.z};
  reply["steps"] = view.steps;
  reply["edges"] = {list_of(view.edges[0]), list_of(view.edges[1]), list_of(view.edges[2])};
  reply["range"] = {view.range.low, view.range.high};
  reply["histogram"] = view.histogram;
  reply["transfer"] = view.transfer;
  reply["camera"] = {{"direction", list_of(view.camera.direction)},
                     {"up", list_of(view.camera.up)},
                     {"span", view.camera.span},
                     {"pixels", view.camera.pixels}};
  if (view.camera.eye) reply["camera"]["eye"] = list_of(*view.camera.eye);
  for (const auto& [towards, intensity] : view.lights)
    reply["lights"].push_back({{"direction", list_of(towards)}, {"intensity", intensity}});
  reply["planes"] = Message::array();
  for (const glm::dvec4& plane : view.planes)
    reply["planes"].push_back({plane.x, plane.y, plane.z, plane.w});
  reply["other_planes"] = "cut.planes=" + params::to_toml(view.slabs);
}

/// Returns the bytes that follow the reply.
std::string add_picture(const study::ViewPicture& picture, Message& reply) {
  const study::ObjectCamera& camera = picture.camera;
  reply["pixels"] = camera.pixels;
  reply["right"] = list_of(picture.right * camera.span);
  reply["up"] = list_of(camera.up * camera.span);
  reply["direction"] = list_of(camera.direction);
  if (camera.eye) reply["eye"] = list_of(*camera.eye);
  reply["reach"] = picture.coverage.reach;
  reply["draft"] = picture.config.empty();
  if (!picture.config.empty()) {
    reply["config"] = picture.config;
    reply["timed"] = picture.timed;
    reply["stats"] = Message::parse(io::to_json(picture.rendering.stats));
  }
  const auto& [opacity, depths, reach] = picture.coverage;
  std::string bytes(opacity.size() * (4 + sizeof depths.front()), '\0');
  for (std::size_t pixel = 0; pixel < opacity.size(); ++pixel) {
    const std::uint8_t* rgb = &picture.rendering.image.rgb[3 * pixel];
    std::memcpy(&bytes[4 * pixel], rgb, 3);
    // What shines must hide as much, as it does in the projections that have no opacity.
    bytes[4 * pixel + 3] = static_cast<char>(std::max({opacity[pixel], rgb[0], rgb[1], rgb[2]}));
  }
  std::memcpy(&bytes[4 * opacity.size()], depths.data(), depths.size() * sizeof depths.front());
  return bytes;
}

std::string answer(const Message& request, study::OpenVolume& volume, Requests& requests,
                   int threads, Message& reply) {
  std::vector<std::string> notes;
  RunContext context{.threads = threads,
                     .warn = [&](const std::string& text) { notes.push_back(text); }};
  std::string bytes;
  if (const auto op = request.at("op").get<std::string>(); op == "describe") {
    add_description(volume.describe(assignments_in(request), context), reply);
  } else if (op == "draw") {
    context.progress = [&](double /*share*/) {
      if (requests.has_draw()) throw Superseded();
    };
    context.progress(0);
    bytes = add_picture(volume.draw(view_request_in(request), context), reply);
  } else {
    throw InputError("op: '{}' is neither describe nor draw", op);
  }
  reply["notes"] = notes;
  return bytes;
}

void serve_command(const Options& options) {
  const Console console(options);
  study::OpenVolume volume(options.inputs);
  Requests requests;
  while (const std::optional<Message> request = requests.next()) {
    const Message id = request->is_object() ? request->value("id", Message()) : Message();
    Message reply = {{"id", id}};
    std::string bytes;
    try {
      if (!request->is_object()) throw InputError("a request must be a JSON object on one line");
      bytes = answer(*request, volume, requests, console.context().threads, reply);
      reply["bytes"] = bytes.size();
    } catch (const Superseded&) {
      reply = {{"id", id}, {"cancelled", true}};
    } catch (const std::bad_alloc&) {
      reply = {{"id", id}, {"error", "out of memory"}};
    } catch (const std::exception& error) {
      reply = {{"id", id}, {"error", error.what()}};
    }
    bytes.insert(0, reply.dump(-1, ' ', false, Message::error_handler_t::replace) + "\n");
    if (std::fwrite(bytes.data(), 1, bytes.size(), stdout) != bytes.size() ||
        std::fflush(stdout) != 0)
      return;
  }
}

}  // namespace

// What the viewer's node kit runs for each volume.
void declare_serve(CommandLine& line) {
  Command command = line.add("serve", "", serve_command, "");
  command.words("VOLUME", command.options.inputs, "").required();
  add_host_options(command);
}

}  // namespace cubesim::cli
