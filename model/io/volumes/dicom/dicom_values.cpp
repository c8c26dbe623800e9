#include "io/volumes/dicom/dicom_values.hpp"

#include <algorithm>
#include <bit>
#include <cmath>
#include <cstring>

#include "io/volumes/dicom/dicom_pixels.hpp"

namespace cubesim::io::dicom {
namespace {

/// What all streams of one volume share.
struct Source {
  std::shared_ptr<const std::vector<DicomImage>> series;
  std::vector<Plane> planes;
  std::vector<Layer> layers;
  std::vector<const Slice*> slices{};  ///< One time step after another.
  /// The stored samples and one scale give the values. Otherwise the stream has doubles.
  bool plain = true;
  std::optional<glm::dvec2> range{};  ///< Of the values that are no padding, once it is needed.
};

/// After the modality LUT or the scale. Padding is NaN.
std::vector<double> modality_values(const Slice& slice, const std::string& samples) {
  const DicomImage& image = *slice.image;
  std::vector<double> values(samples.size() / image.layout.type->bytes);
  image.layout.type->decode(reinterpret_cast<const std::byte*>(samples.data()), values);
  const auto last_entry = static_cast<double>(std::ssize(image.lut) - 1);
  for (double& value : values) {
    if (image.padding && value >= image.padding->x && value <= image.padding->y) {
      value = NAN;
    } else if (image.lut.empty() || std::isnan(value)) {
      value = value * slice.slope + slice.intercept;
    } else {
      value =
          image.lut[static_cast<std::size_t>(std::clamp(value - image.lut_start, 0.0, last_entry))];
    }
  }
  return values;
}

glm::dvec2 range_of(Source& source) {
  if (source.range) return *source.range;
  PixelReader reader(source.slices);
  glm::dvec2 range(INFINITY, -INFINITY);
  for (std::size_t index = 0; index < source.slices.size(); ++index) {
    for (const double value : modality_values(*source.slices[index], reader.samples(index))) {
      if (std::isfinite(value)) range = {std::min(range.x, value), std::max(range.y, value)};
    }
  }
  return source.range.emplace(range.x <= range.y ? range : glm::dvec2(0));
}

class LayerStream final : public ByteStream {
 public:
  explicit LayerStream(std::shared_ptr<Source> source)
      : source_(std::move(source)), reader_(source_->slices) {}

  void read(std::span<std::byte> bytes) override {
    while (!bytes.empty()) {
      if (at_ == samples_.size()) load(next_++);
      const std::size_t count = std::min(bytes.size(), samples_.size() - at_);
      std::memcpy(bytes.data(), &samples_[at_], count);
      at_ += count;
      bytes = bytes.subspan(count);
    }
  }

 private:
  void load(std::size_t number) {
    const std::size_t depth = source_->layers.size();
    const Layer& layer = source_->layers[number % depth];
    const std::size_t index = number / depth * source_->planes.size() + layer.plane;
    at_ = 0;
    if (source_->plain) {
      samples_ = reader_.samples(index);
      return;
    }
    std::vector<double> values = values_of(index);
    if (layer.next > 0) {
      std::ranges::transform(
          values, values_of(index + 1), values.begin(),
          [&](double own, double next) { return std::lerp(own, next, layer.next); });
    }
    samples_.assign(reinterpret_cast<const char*>(values.data()), values.size() * sizeof(double));
  }

  std::vector<double> values_of(std::size_t index) {
    const Slice& slice = *source_->slices.at(index);
    std::vector<double> values = modality_values(slice, reader_.samples(index));
    const DicomImage& image = *slice.image;
    if (!image.inverted && !image.padding) return values;
    const glm::dvec2 range = range_of(*source_);
    for (double& value : values) {
      if (image.inverted) value = range.x + range.y - value;
      if (image.padding && std::isnan(value)) value = range.x;
    }
    return values;
  }

  std::shared_ptr<Source> source_;
  PixelReader reader_;
  std::size_t next_ = 0;
  std::string samples_;
  std::size_t at_ = 0;
};

}  // namespace

void attach_values(VolumeFile& file, std::shared_ptr<const std::vector<DicomImage>> series,
                   std::vector<Plane> planes, std::vector<Layer> layers) {
  const auto source =
      std::make_shared<Source>(Source{std::move(series), std::move(planes), std::move(layers)});
  for (std::size_t step = 0; step < source->planes.front().size(); ++step) {
    for (const Plane& plane : source->planes) source->slices.push_back(&plane[step]);
  }
  const Slice& first = *source->slices.front();
  // PET gives each slice a scale of its own.
  const auto like_first = [&](const Slice* slice) {
    const DicomImage& image = *slice->image;
    return image.layout.type == first.image->layout.type && slice->slope == first.slope &&
           slice->intercept == first.intercept && image.lut.empty() && !image.inverted &&
           !image.padding;
  };
  source->plain =
      std::ranges::all_of(source->slices, like_first) &&
      std::ranges::none_of(source->layers, [](const Layer& layer) { return layer.next > 0; });
  file.type = source->plain ? first.image->layout.type : &sample_type("float64");
  file.big_endian = std::endian::native == std::endian::big;
  file.slope = source->plain ? first.slope : 1;
  file.intercept = source->plain ? first.intercept : 0;
  file.open = [source] { return std::make_unique<LayerStream>(source); };
}

}  // namespace cubesim::io::dicom
