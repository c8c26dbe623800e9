#include "viewer/saving.hpp"

#include <QBuffer>
#include <QDir>
#include <QSaveFile>
#include <list>

#include "viewer/messages.hpp"

namespace cubesim::viewer {

void save_files(const std::map<QString, QByteArray>& contents) {
  const auto refusal = [](const QSaveFile& file) {
    return Refusal("cannot write " + file.fileName() + ": " + file.errorString());
  };
  std::list<QSaveFile> files;
  for (const auto& [name, bytes] : contents) {
    QFileInfo(name).dir().mkpath(".");
    QSaveFile& file = files.emplace_back(name);
    if (!file.open(QFile::WriteOnly) || file.write(bytes) != bytes.size() || !file.flush()) {
      throw refusal(file);
    }
  }
  for (QSaveFile& file : files) {
    if (!file.commit()) throw refusal(file);
  }
}

QByteArray as_png(const QImage& image) {
  QBuffer buffer;
  if (!image.save(&buffer, "PNG")) throw Refusal("there is no picture to save");
  return buffer.data();
}

QImage image_of(const inventor::Picture& picture) {
  QImage image(picture.pixels, picture.pixels, QImage::Format_RGB888);
  const std::uint8_t* pixel = picture.rgba.data();
  for (int y = 0; y < picture.pixels; ++y) {
    for (int x = 0; x < picture.pixels; ++x, pixel += 4) {
      std::copy_n(pixel, 3, image.scanLine(y) + 3 * x);
    }
  }
  return image;
}

}  // namespace cubesim::viewer
