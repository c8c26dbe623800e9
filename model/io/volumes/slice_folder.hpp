// A folder with a PNG, TIFF or raw file for each slice.
#pragma once

#include <cstdint>
#include <filesystem>
#include <string>
#include <vector>

#include "io/volumes/component_choice.hpp"
#include "io/volumes/raw_reader.hpp"

namespace cubesim::io {

class SliceFolder {
 public:
  enum class Kind : std::uint8_t { kNone, kPng, kTiff, kRaw };

  /// Lists it. A folder with DICOM in it is of no kind.
  SliceFolder(const std::filesystem::path& path, RawSettings raw);

  /// By its extension: PNG, TIFF or none.
  static Kind picture_kind(const std::filesystem::path& path);

  [[nodiscard]] Kind kind() const { return kind_; }
  /// Whether its files could be raw slices, if their size were given.
  [[nodiscard]] bool lacks_size() const { return lacks_size_; }
  /// In natural order, with 2 before 10.
  [[nodiscard]] const std::vector<std::filesystem::path>& slices() const { return slices_; }
  [[nodiscard]] VolumeFile open(ComponentChoice& component) const;

 private:
  void choose_slices(std::vector<std::filesystem::path> files);
  void check_numbering();
  [[nodiscard]] VolumeFile open_pictures(ComponentChoice& component) const;

  std::string name_;
  RawSettings raw_;
  Kind kind_ = Kind::kNone;
  bool lacks_size_ = false;
  std::vector<std::filesystem::path> slices_;
  std::vector<std::string> warnings_;
};

}  // namespace cubesim::io
