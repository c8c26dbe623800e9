#include "io/volumes/dicom/dicom_series.hpp"

#include <algorithm>
#include <cstring>
#include <map>
#include <set>

#include "base/text.hpp"
#include "io/input_file.hpp"

namespace cubesim::io::dicom {
namespace {

namespace fs = std::filesystem;
using Images = std::vector<DicomImage>;

/// Collects DICOM files in the order of their names, with IM2 before IM10.
struct FileSearch {
  void scan_folder(const fs::path& folder) {
    std::error_code error;
    if (!seen.insert(canonical(folder, error)).second) return;
    std::vector<fs::path> entries;
    for (fs::directory_iterator entry(folder, error), end; !error && entry != end;
         entry.increment(error)) {
      if (!entry->path().filename().string().starts_with('.')) entries.push_back(entry->path());
    }
    if (error && folder == root) throw InputError("cannot read the folder: {}", error.message());
    if (error) {
      warnings.push_back(fmt::format("cannot read its folder {}: {}",
                                     folder.lexically_relative(root).string(), error.message()));
    }
    std::ranges::sort(entries, [](const fs::path& one, const fs::path& other) {
      return strverscmp(one.c_str(), other.c_str()) < 0;
    });
    for (const fs::path& entry : entries) {
      if (is_directory(entry, error)) {
        if (nested) scan_folder(entry);
      } else if (naming_file(entry.lexically_relative(root).string(),
                             [&] { return is_dicom(entry); })) {
        files.push_back(entry);
      }
    }
  }

  fs::path root;
  bool nested;
  std::vector<std::string>& warnings;
  std::set<fs::path> seen{};  ///< Links may lead in a circle.
  std::vector<fs::path> files{};
};

Images images_in(const fs::path& folder, bool nested, std::vector<std::string>& warnings) {
  FileSearch search{folder, nested, warnings};
  search.scan_folder(folder);
  return read_dicom_headers(search.files, folder);
}

/// One that is too damaged to name its series may belong to any.
bool is_lost(const DicomImage& image) {
  return !image.fault.empty() && !image.colour && image.series.empty();
}

void require_sound(const DicomImage& image) {
  if (!image.fault.empty()) throw InputError("{}: {}", image.name, image.fault);
}

std::vector<Images> by_series(Images images) {
  std::map<std::string, std::size_t> places;
  std::vector<Images> all;
  for (DicomImage& image : images) {
    if (is_lost(image)) require_sound(image);
    const std::string key = image.series.empty() ? image.path.parent_path().string() : image.series;
    const auto [place, fresh] = places.try_emplace(key, all.size());
    if (fresh) all.emplace_back();
    all[place->second].push_back(std::move(image));
  }
  return all;
}

enum class SeriesKind : std::uint8_t { kPictures, kUnplacedSlices, kVolume };

/// A study has localizers, screen shots and dose reports beside its volumes.
SeriesKind series_kind(const Images& series) {
  std::size_t slices = 0;
  std::size_t placed = 0;
  for (const DicomImage& image : series) {
    // A damaged volume must not lose to a sound one unnoticed.
    if (!image.fault.empty() && !image.colour) return SeriesKind::kVolume;
    for (const Slice& slice : image.slices) {
      slices += slice.localizer ? 0 : 1;
      placed += !slice.localizer && slice.position ? 1 : 0;
    }
  }
  if (placed > 1) return SeriesKind::kVolume;
  return slices > 1 ? SeriesKind::kUnplacedSlices : SeriesKind::kPictures;
}

std::string summary_of(const Images& series) {
  std::int64_t count = 0;
  for (const DicomImage& image : series)
    count += std::max<std::int64_t>(std::ssize(image.slices), 1);
  return fmt::format("{}, {} image{}", series.front().description, count, count == 1 ? "" : "s");
}

/// A file stands for those of its series that are in its own folder.
std::string way_to(const Images& series) {
  std::set<fs::path> folders;
  for (const DicomImage& image : series) folders.insert(image.path.parent_path());
  std::string file = series.front().path.string();
  if (folders.size() == 1) return file;
  return fmt::format("{} (it is spread over {} folders; move it into a folder of its own first)",
                     file, folders.size());
}

Images choose_series(std::vector<Images> all, std::vector<std::string>& warnings) {
  if (all.empty()) throw InputError("it is a folder with no DICOM images in it");
  std::ranges::stable_sort(all, std::greater(), series_kind);
  if (all.size() == 1) return std::move(all.front());
  if (series_kind(all[0]) == series_kind(all[1])) {
    constexpr std::size_t kMostListed = 40;
    std::string list;
    for (const Images& series : std::span(all).first(std::min(all.size(), kMostListed)))
      list += fmt::format("\n  {}: {}", summary_of(series), way_to(series));
    if (all.size() > kMostListed) list += fmt::format("\n  and {} more", all.size() - kMostListed);
    throw InputError("it holds {} DICOM series; name a file of the one that you want:{}",
                     all.size(), list);
  }
  warnings.push_back(fmt::format(
      "it holds {} DICOM series; taking {}, because the others are localizers, single or colour "
      "images, or have no positions",
      all.size(), summary_of(all.front())));
  return std::move(all.front());
}

/// The folders inside count only if the folder has no slices of its own.
Images series_in(const fs::path& folder, std::vector<std::string>& warnings) {
  std::vector<Images> all = by_series(images_in(folder, false, warnings));
  const auto sliced = [](const Images& series) {
    return series_kind(series) != SeriesKind::kPictures;
  };
  if (std::ranges::none_of(all, sliced)) all = by_series(images_in(folder, true, warnings));
  return choose_series(std::move(all), warnings);
}

Images series_around(const fs::path& path, std::vector<std::string>& warnings) {
  const fs::path folder = path.has_parent_path() ? path.parent_path() : ".";
  if (lower_case(path.filename().string()).starts_with("dicomdir"))
    return choose_series(by_series(images_in(folder, true, warnings)), warnings);
  Images named = read_dicom_headers({path});
  if (named.empty()) throw InputError("it is a DICOM file, but no image");
  const DicomImage& own = named.front();
  if (!own.fault.empty()) throw InputError("{}", own.fault);
  const bool whole = own.layout.size.z > 1 && own.concatenation.empty();
  if (whole || own.series.empty()) return named;
  Images all = images_in(folder, false, warnings);
  std::erase_if(all, [&](const DicomImage& image) {
    return !is_lost(image) && (image.series != own.series ||
                               (image.fault.empty() && image.concatenation != own.concatenation));
  });
  return all.empty() ? named : all;
}

}  // namespace

Images find_series(const fs::path& path, std::vector<std::string>& warnings) {
  Images series = is_directory(path) ? series_in(path, warnings) : series_around(path, warnings);
  const auto colour = std::ranges::count(series, true, &DicomImage::colour);
  if (colour > 0 && 2 * colour < std::ssize(series)) {
    warnings.push_back(fmt::format("leaving out the images in colour, {} in all, such as {}",
                                   colour,
                                   std::ranges::find(series, true, &DicomImage::colour)->name));
    std::erase_if(series, [](const DicomImage& image) { return image.colour; });
  }
  std::ranges::for_each(series, require_sound);
  return series;
}

}  // namespace cubesim::io::dicom
