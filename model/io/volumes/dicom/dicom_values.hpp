// Turns the stored samples of a stack into the values of a volume.
#pragma once

#include <memory>
#include <vector>

#include "io/volumes/dicom/dicom_grid.hpp"
#include "io/volumes/volume_file.hpp"

namespace cubesim::io::dicom {

/// Sets the file's type, scale and `open`. The planes point into `series`. No pixel is read yet.
void attach_values(VolumeFile& file, std::shared_ptr<const std::vector<DicomImage>> series,
                   std::vector<Plane> planes, std::vector<Layer> layers);

}  // namespace cubesim::io::dicom
