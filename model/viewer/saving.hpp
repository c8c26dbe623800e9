// Files that appear whole or not at all.
#pragma once

#include <QImage>
#include <map>

#include "inventor/volume_kit.hpp"

namespace cubesim::viewer {

/// Writes every file before it puts any in its place. Throws Refusal.
void save_files(const std::map<QString, QByteArray>& contents);

QByteArray as_png(const QImage& image);
/// On black, as `render` writes it.
QImage image_of(const inventor::Picture& picture);

}  // namespace cubesim::viewer
