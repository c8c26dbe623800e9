#include "io/volumes/dicom/dicom_reader.hpp"

#include <fmt/format.h>
#include <glm/geometric.hpp>

#include <algorithm>
#include <bit>
#include <cstring>
#include <map>

#include "io/input_file.hpp"
#include "io/volumes/dicom/dicom_image.hpp"

namespace cubesim::io {
namespace {

using Slices = std::vector<DicomImage>;

std::string name_of(const DicomImage& image) {
  return image.path.filename().string();
}

Slices images_in(const std::filesystem::path& folder) {
  std::error_code error;
  std::vector<std::filesystem::path> paths;
  for (const auto& entry : std::filesystem::directory_iterator(folder, error)) {
    const std::string name = entry.path().filename().string();
    if (!name.starts_with('.') && naming_file(name, [&] { return is_dicom(entry.path()); }))
      paths.push_back(entry.path());
  }
  if (error) throw InputError("cannot read the folder: {}", error.message());
  std::ranges::sort(paths);
  return read_dicom_headers(paths);
}

Slices series_at(const std::filesystem::path& path) {
  if (!is_directory(path)) {
    Slices named = read_dicom_headers({path});
    if (named.empty()) throw InputError("it is a DICOM file, but no image");
    if (named.front().layout.size.z > 1 || named.front().series.empty()) return named;
    Slices all = images_in(path.has_parent_path() ? path.parent_path() : ".");
    std::erase_if(all, [&](const DicomImage& each) { return each.series != named.front().series; });
    return all.empty() ? named : all;
  }
  Slices all = images_in(path);
  std::map<std::string, std::string> a_file_of;
  for (const DicomImage& image : all) a_file_of.try_emplace(image.series, name_of(image));
  if (all.empty()) throw InputError("it is a folder with no DICOM images in it");
  if (a_file_of.size() == 1) return all;
  std::string names;
  for (const auto& [series, name] : a_file_of) names += " " + name;
  throw InputError("it holds {} DICOM series; name a file of the one that you want:{}",
                   a_file_of.size(), names);
}

void require_alike(const Slices& slices) {
  constexpr double kRounding = 1e-3;
  const DicomLayout& first = slices.front().layout;
  for (const DicomImage& slice : slices) {
    const DicomLayout& own = slice.layout;
    if (own.channels != 1) throw InputError("{} is in colour, and a volume is not", name_of(slice));
    if (own.size.z > 1 && slices.size() > 1) {
      throw InputError("{} is a volume by itself; name it, not the folder", name_of(slice));
    }
    const auto turned = [&](int axis) {
      return glm::distance(own.axes[axis], first.axes[axis]) >
             kRounding * glm::length(first.axes[axis]);
    };
    if (own.size != first.size || own.positioned != first.positioned || turned(0) || turned(1)) {
      throw InputError("{} and {} differ in size, spacing or orientation", name_of(slices.front()),
                       name_of(slice));
    }
  }
}

/// Orders them, and gives the step from one to the next.
glm::dvec3 stack(Slices& slices) {
  const DicomLayout any = slices.front().layout;
  const glm::dvec3 normal = glm::cross(any.axes[0], any.axes[1]);
  std::ranges::stable_sort(slices, {}, [&](const DicomImage& slice) {
    return any.positioned ? glm::dot(slice.layout.origin, normal) : slice.layout.instance;
  });
  if (slices.size() == 1 || !any.positioned) return any.axes[2];

  const glm::dvec3 step = (slices.back().layout.origin - slices.front().layout.origin) /
                          static_cast<double>(slices.size() - 1);
  const auto gap = [&](std::size_t after) {
    return slices[after].layout.origin - slices[after - 1].layout.origin;
  };
  const auto oddness = [&](std::size_t after) { return glm::distance(gap(after), step); };
  std::size_t oddest = 1;
  for (std::size_t after = 1; after < slices.size(); ++after) {
    if (glm::dot(gap(after), normal) == 0) {
      throw InputError(
          "{} and {} lie in one plane; put each echo or time step in a folder of its own",
          name_of(slices[after - 1]), name_of(slices[after]));
    }
    if (oddness(after) > oddness(oddest)) oddest = after;
  }
  constexpr double kRoundedPositions = 0.05;
  if (oddness(oddest) <= kRoundedPositions * glm::length(step)) return step;
  throw InputError("its slices are unevenly spaced: {} and {} are {:g} apart, and the mean is {:g}",
                   name_of(slices[oddest - 1]), name_of(slices[oddest]), glm::length(gap(oddest)),
                   glm::length(step));
}

class SliceStream final : public ByteStream {
 public:
  SliceStream(Slices slices, bool rescale) : slices_(std::move(slices)), rescale_(rescale) {}

  void read(std::span<std::byte> bytes) override {
    while (!bytes.empty()) {
      if (at_ == samples_.size()) load(slices_.at(next_++));
      const std::size_t count = std::min(bytes.size(), samples_.size() - at_);
      std::memcpy(bytes.data(), &samples_[at_], count);
      at_ += count;
      bytes = bytes.subspan(count);
    }
  }

 private:
  void load(const DicomImage& slice) {
    samples_ = slice.samples();
    at_ = 0;
    if (!rescale_) return;
    const DicomLayout& layout = slice.layout;
    std::vector<double> values(samples_.size() / layout.type().bytes);
    layout.type().decode(reinterpret_cast<const std::byte*>(samples_.data()), values);
    for (double& value : values) value = value * layout.slope + layout.intercept;
    samples_.assign(reinterpret_cast<const char*>(values.data()), values.size() * sizeof(double));
  }

  Slices slices_;
  bool rescale_;
  std::size_t next_ = 0;
  std::string samples_;
  std::size_t at_ = 0;
};

}  // namespace

VolumeFile open_dicom(const std::filesystem::path& path) {
  Slices slices = series_at(path);
  require_alike(slices);
  const glm::dvec3 step = stack(slices);
  const DicomLayout& first = slices.front().layout;
  // PET gives each slice a scale of its own.
  const bool mixed = std::ranges::any_of(slices, [&](const DicomImage& slice) {
    const DicomLayout& own = slice.layout;
    return own.type_index != first.type_index || own.slope != first.slope ||
           own.intercept != first.intercept;
  });
  const Placement placement{
      first.origin, {first.axes[0], first.axes[1], step}, "left-posterior-superior"};
  VolumeFile file;
  file.size = {first.size.x, first.size.y, first.size.z * std::ssize(slices)};
  file.placement = placement;
  file.spacing = placement.spacing();
  file.type = mixed ? &sample_type("float64") : &first.type();
  file.big_endian = std::endian::native == std::endian::big;
  if (!mixed) std::tie(file.slope, file.intercept) = std::pair(first.slope, first.intercept);
  file.validate();
  file.open = [slices, mixed] { return std::make_unique<SliceStream>(slices, mixed); };
  return file;
}

}  // namespace cubesim::io
