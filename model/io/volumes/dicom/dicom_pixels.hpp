// The stored samples of slices, read in order.
#pragma once

#include <map>
#include <string>
#include <vector>

#include "io/volumes/dicom/dicom_image.hpp"

namespace cubesim::io::dicom {

class PixelReader {
 public:
  explicit PixelReader(std::vector<const Slice*> slices);

  /// In this computer's byte order, with unused bits cleared. The cost is linear if no call asks
  /// for a slice more than one before the last. Throws InputError, naming the file.
  std::string samples(std::size_t index);

 private:
  /// Has GDCM decode that slice's file and some that follow, and forgets the files that are done.
  void decode_from(std::size_t index);

  std::vector<const Slice*> slices_;
  std::map<const DicomImage*, std::size_t> last_use_;
  std::map<const DicomImage*, std::string> decoded_;
};

}  // namespace cubesim::io::dicom
