#include "io/volumes/slice_folder.hpp"

#include <algorithm>
#include <map>
#include <set>

#include "base/text.hpp"
#include "io/input_file.hpp"
#include "io/volumes/dicom/dicom_image.hpp"
#include "io/volumes/png_reader.hpp"
#include "io/volumes/tiff_reader.hpp"

namespace cubesim::io {
namespace {

/// A file's name, taken apart at its numbers.
struct SliceName {
  explicit SliceName(const std::filesystem::path& path) {
    const std::string name = lower_case(path.filename().string());
    for (std::size_t at = 0; at < name.size();) {
      const std::size_t end = std::min(name.find_first_not_of("0123456789", at), name.size());
      if (end == at) {
        form += name[at];
        order += name[at++];
        continue;
      }
      const std::size_t first = std::min(name.find_first_not_of('0', at), end);
      const std::string digits = name.substr(first, end - first);
      numbers.push_back(parse_number<double>(digits).value_or(0));
      form += '/';
      order += fmt::format("{:03}{}", digits.size(), digits);
      at = end;
    }
  }

  std::string form;   ///< With a mark for each number.
  std::string order;  ///< With each number after its length, so that it sorts by value.
  std::vector<double> numbers;
};

class FolderStream final : public ByteStream {
 public:
  struct Slice {
    std::string name;
    std::function<std::unique_ptr<ByteStream>()> open;
  };

  FolderStream(std::vector<Slice> slices, std::uint64_t bytes_each)
      : slices_(std::move(slices)), bytes_each_(bytes_each) {}

  void read(std::span<std::byte> bytes) override {
    while (!bytes.empty()) {
      const Slice& slice = slices_.at(done_ / bytes_each_);
      const std::size_t count =
          std::min<std::uint64_t>(bytes.size(), bytes_each_ - done_ % bytes_each_);
      naming_file(slice.name, [&] {
        if (done_ % bytes_each_ == 0) stream_ = slice.open();
        stream_->read(bytes.first(count));
      });
      bytes = bytes.subspan(count);
      done_ += count;
    }
  }

 private:
  std::vector<Slice> slices_;
  std::uint64_t bytes_each_;
  std::uint64_t done_ = 0;
  std::unique_ptr<ByteStream> stream_;
};

void require_like_first(const VolumeFile& slice, const VolumeFile& first,
                        const std::filesystem::path& first_path) {
  if (slice.size[2] * slice.frames != 1) {
    throw InputError(
        "it has {} pages, and a slice has one; for time steps, name the files and not their folder",
        slice.size[2] * slice.frames);
  }
  const auto describe = [](const VolumeFile& file) {
    const bool scaled = file.slope != 1 || file.intercept != 0;
    return fmt::format("{} x {} of {}{}", file.size[0], file.size[1], file.type->name,
                       scaled ? fmt::format(", times {} plus {}", file.slope, file.intercept) : "");
  };
  if (describe(slice) == describe(first)) return;
  throw InputError("it is {}, and {} is {}; all slices must be alike", describe(slice),
                   first_path.filename().string(), describe(first));
}

}  // namespace

SliceFolder::Kind SliceFolder::picture_kind(const std::filesystem::path& path) {
  const std::string extension = lower_case(path.extension().string());
  if (extension == ".png") return Kind::kPng;
  const bool tiff =
      extension == ".tif" || extension == ".tiff" || extension == ".btf" || extension == ".tf8";
  return tiff ? Kind::kTiff : Kind::kNone;
}

SliceFolder::SliceFolder(const std::filesystem::path& path, RawSettings raw)
    : raw_(std::move(raw)) {
  std::error_code error;
  name_ = weakly_canonical(absolute(path, error), error).filename().string();
  std::map<Kind, std::vector<std::filesystem::path>> files;
  bool has_folders = false;
  for (const auto& entry : std::filesystem::directory_iterator(path, error)) {
    if (entry.path().filename().string().starts_with('.')) continue;
    if (entry.is_directory(error)) {
      has_folders = true;
    } else {
      files[picture_kind(entry.path())].push_back(entry.path());
    }
  }
  Kind kind = files[Kind::kPng].size() > files[Kind::kTiff].size() ? Kind::kPng : Kind::kTiff;
  std::vector<std::filesystem::path>& others = files[Kind::kNone];
  if (describes_raw_slices(name_, raw_) && others.size() > files[kind].size()) kind = Kind::kNone;
  const auto dicom = [&](const std::filesystem::path& file) {
    return is_regular_file(file, error) &&
           naming_file(file.filename().string(), [&] { return is_dicom(file); });
  };
  if (std::ranges::any_of(others, dicom)) return;
  lacks_size_ = files[kind].empty() && !others.empty() && !has_folders;
  if (files[kind].empty()) return;
  choose_slices(files[kind]);
  // A disc has a few files of its own above its folders of DICOM.
  if (has_folders && (slices_.size() < 2 || SliceName(slices_.front()).numbers.empty())) return;
  kind_ = kind == Kind::kNone ? Kind::kRaw : kind;
  check_numbering();
}

/// Takes the most files whose names differ only in their numbers, or all if no two do.
void SliceFolder::choose_slices(std::vector<std::filesystem::path> files) {
  std::map<std::string, std::vector<std::filesystem::path>> by_form;
  for (const std::filesystem::path& file : files) by_form[SliceName(file).form].push_back(file);
  const auto most =
      std::ranges::max_element(by_form, {}, [](const auto& each) { return each.second.size(); });
  if (most->second.size() > 1 && by_form.size() > 1) {
    const auto other = most == by_form.begin() ? std::next(most) : by_form.begin();
    warnings_.push_back(fmt::format(
        "{} of its files, such as {}, are not named like the slices, and are left out",
        files.size() - most->second.size(), std::ranges::min(other->second).filename().string()));
    files = most->second;
  }
  std::set<std::pair<std::string, std::filesystem::path>> sorted;
  for (const std::filesystem::path& file : files) sorted.emplace(SliceName(file).order, file);
  for (const auto& each : sorted) slices_.push_back(each.second);
}

void SliceFolder::check_numbering() {
  std::vector<double> stride;
  for (std::size_t index = 1; index < slices_.size(); ++index) {
    const SliceName before(slices_[index - 1]);
    const SliceName name(slices_[index]);
    if (name.form != before.form) return;
    std::vector<double> step(name.numbers.size());
    std::ranges::transform(name.numbers, before.numbers, step.begin(), std::minus<>());
    if (index == 1) stride = step;
    if (step == stride && name.numbers != before.numbers) continue;
    warnings_.push_back(fmt::format(
        "its slices are not evenly numbered, as from {} to {}, and are stacked as if they were",
        slices_[index - 1].filename().string(), slices_[index].filename().string()));
    return;
  }
}

VolumeFile SliceFolder::open(ComponentChoice& component) const {
  VolumeFile file =
      kind_ == Kind::kRaw ? open_raw_slices(name_, slices_, raw_) : open_pictures(component);
  file.warnings.insert(file.warnings.end(), warnings_.begin(), warnings_.end());
  return file;
}

VolumeFile SliceFolder::open_pictures(ComponentChoice& component) const {
  VolumeFile file;
  std::vector<FolderStream::Slice> slices;
  for (const std::filesystem::path& path : slices_) {
    const std::string name = path.filename().string();
    naming_file(name, [&] {
      const VolumeFile slice = (kind_ == Kind::kPng ? open_png : open_tiff_slice)(path, component);
      if (slices.empty()) file = slice;
      require_like_first(slice, file, slices_.front());
      slices.push_back({name, slice.open});
      std::vector<std::string> warnings = slice.warnings;
      if (slice.spacing != file.spacing)
        warnings.emplace_back(
            "its slices differ in spacing, and the first's is taken; volume.spacing overrides it");
      for (const std::string& warning : warnings) {
        if (std::ranges::count(file.warnings, warning) == 0) file.warnings.push_back(warning);
      }
    });
    if (slices.size() == 1) check_volume_size({file.size[0], file.size[1], std::ssize(slices_)});
  }
  file.open = [slices, bytes = file.bytes()] {
    return std::make_unique<FolderStream>(slices, bytes);
  };
  file.size[2] = std::ssize(slices_);
  return file;
}

}  // namespace cubesim::io
