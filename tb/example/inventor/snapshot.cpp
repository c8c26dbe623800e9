// Opens an Inventor scene that holds volumes, and writes a picture of it:
//   snapshot scene.iv picture.ppm
#include <Inventor/SoDB.h>
#include <Inventor/SoInput.h>
#include <Inventor/SoInteraction.h>
#include <Inventor/SoOffscreenRenderer.h>
#include <Inventor/nodes/SoSeparator.h>

#include <fstream>
#include <iostream>

#include "inventor/volume_kit.hpp"

int main(int argc, char** argv) {
  if (argc != 3) {
    std::cerr << "usage: snapshot SCENE.iv PICTURE.ppm\n";
    return 2;
  }
  SoDB::init();
  SoInteraction::init();
  SoVolumeKit::initClass();
  SoVolume::initOffscreen();
  SoVolume::setWaiting(true);  // There is only one frame, so it must have the full pictures.

  SoInput input;
  SoSeparator* scene = input.openFile(argv[1]) ? SoDB::readAll(&input) : nullptr;
  if (!scene) return 2;  // Coin has said why.
  scene->ref();

  constexpr int kSide = 512;
  SoOffscreenRenderer renderer(SbViewportRegion(kSide, kSide));
  const bool rendered = renderer.render(scene);
  scene->unref();
  if (!rendered) {
    std::cerr << "snapshot: cannot render the scene\n";
    return 1;
  }

  std::ofstream picture(argv[2], std::ios::binary);
  picture << "P6 " << kSide << ' ' << kSide << " 255\n";
  const auto* pixels = reinterpret_cast<const char*>(renderer.getBuffer());
  for (int row = kSide - 1; row >= 0; --row) picture.write(pixels + row * kSide * 3, kSide * 3);
  if (picture.flush()) return 0;
  std::cerr << "snapshot: cannot write " << argv[2] << '\n';
  return 1;
}
