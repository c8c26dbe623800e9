#include "gl/pipeline/emulator.hpp"

#include <stdexcept>

#include "base/parallel.hpp"
#include "gl/datapath/fragments.hpp"
#include "gl/pipeline/clipper.hpp"

namespace cubesim::gl {
namespace {

constexpr std::size_t kLongestQueue = 8192;
constexpr int kRowsABand = 16;
constexpr std::uint64_t kBytesAChannel = 2;

}  // namespace

Emulator::Emulator(Options options)
    : options_(std::move(options)), textures_(options_.texture_bytes, options_.preload) {}

void Emulator::begin(glm::ivec2 size) {
  flush();
  buffer_ = FrameBuffer();
  buffer_ = FrameBuffer(size);
  counts_.fragments += Rect{{0, size.x}, {0, size.y}}.area();
}

void Emulator::clear_colour(Rect rect, float value) {
  counts_.fragments += rect.area();
  enqueue(rect.y, Fill{{FrameBuffer::kRed, FrameBuffer::kAlpha + 1}, rect, value});
}

void Emulator::clear_stencil() {
  const Rect all{{0, buffer_.size().x}, {0, buffer_.size().y}};
  counts_.fragments += all.area();
  enqueue(all.y, Fill{{FrameBuffer::kStencil, FrameBuffer::kStencil + 1}, all, 0});
}

void Emulator::enqueue(Span rows, const std::variant<Draw, Fill>& command) {
  queue_.push_back(command);
  queued_rows_.push_back(rows);
}

void Emulator::draw(const State& state, Primitive primitive, std::span<const Vertex> vertices) {
  if (state.clip_planes.size() > kMaxClipPlanes) throw std::logic_error("too many clip planes");
  if (state.texture) textures_.use(state.texture, counts_);
  if (state.table && std::exchange(table_, state.table) != state.table) {
    counts_.bus_bytes += 4 * kBytesAChannel * ColourTable::kEntries;
  }
  counts_.vertices += vertices.size();
  counts_.vertex_instructions +=
      vertices.size() * (kPlainVertexInstructions + state.program_instructions);
  counts_.bus_bytes += vertices.size_bytes();
  counts_.texel_fetches += vertices.size() * state.program_fetches;

  states_.push_back(state);
  const auto emit = [&](const std::array<const ShadedVertex*, 3>& corners) {
    const auto triangle = WindowTriangle::set_up(state, buffer_.size(), corners);
    if (!triangle) return;
    if (queue_.size() >= kLongestQueue) {
      flush();
      states_.push_back(state);
    }
    enqueue(triangle->bounds.y, Draw{states_.size() - 1, *triangle});
  };
  Clipper clipper(state);
  std::array<ShadedVertex, 3> corners{};
  std::size_t next = 0;
  for (const Vertex& vertex : vertices) {
    corners[next] = state.program ? state.program(vertex) : ShadedVertex{vertex, glm::vec4(1)};
    if (++next < 3) continue;
    ++counts_.triangles;
    clipper.clip(corners[0], corners[1], corners[2], emit);
    corners[1] = corners[2];
    next = primitive == Primitive::kTriangleFan ? 2 : 0;
  }
  if (std::max(states_.size(), queue_.size()) >= kLongestQueue) flush();
}

Emulator::BandCounts Emulator::run_band(Span band) {
  BandCounts counts;
  std::optional<TexelBanks> banks;
  if (options_.banking) banks.emplace(*options_.banking, buffer_.size().x);
  for (std::size_t index = 0; index < queue_.size(); ++index) {
    const Span rows = intersect(queued_rows_[index], band);
    if (rows.empty()) continue;
    if (const auto* fill = std::get_if<Fill>(&queue_[index])) {
      buffer_.fill(fill->planes, {fill->rect.x, rows}, fill->value);
      continue;
    }
    const auto& [state, triangle] = std::get<Draw>(queue_[index]);
    const FragmentCounts done =
        rasterize(states_[state], triangle, rows, buffer_, banks ? &*banks : nullptr);
    counts.fragments += done.covered;
    if (const auto& texture = states_[state].texture)
      counts.texel_fetches += done.shaded * (texture->size.z > 1 ? 8 : 4);
  }
  if (banks) counts.banked = banks->counts();
  return counts;
}

void Emulator::flush() {
  std::vector<BandCounts> bands(queue_.empty() ? 0 : divide_up(buffer_.size().y, kRowsABand));
  parallel_for(options_.threads, static_cast<int>(bands.size()), [&](int band) {
    bands[band] = run_band({band * kRowsABand, (band + 1) * kRowsABand});
  });
  for (const BandCounts& band : bands) {
    counts_.fragments += band.fragments;
    counts_.texel_fetches += band.texel_fetches;
    banked_.requests += band.banked.requests;
    banked_.reads += band.banked.reads;
    banked_.conflicts += band.banked.conflicts;
  }
  states_.clear();
  queue_.clear();
  queued_rows_.clear();
}

Pixels Emulator::read_pixels(Rect rect, Format format) {
  flush();
  Pixels pixels = buffer_.read(rect, format);
  ++counts_.read_backs;
  counts_.read_back_bytes += pixels.values.size() * kBytesAChannel;
  return pixels;
}

void Emulator::draw_pixels(const Pixels& pixels, const Kernel* kernel) {
  flush();
  counts_.bus_bytes += pixels.values.size() * kBytesAChannel;
  counts_.fragments += pixels.rect.area();
  if (kernel == nullptr) {
    buffer_.write(pixels);
    return;
  }
  counts_.filter_products += pixels.values.size() * kernel->size() * kernel->front().size();
  buffer_.write(convolve(pixels, *kernel));
}

Image Emulator::show() {
  flush();
  return buffer_.picture();
}

}  // namespace cubesim::gl
