// The ray projection cone's arithmetic: a binary tree over a ray's samples, from the front.
//
// Fixed-point compositing is not associative, so the tree is fixed by the ray and not by the
// machine: node n of level l always joins samples n × 2^l onwards. With fewer leaves than samples,
// a level keeps a node that lacks its partner until the next partial ray brings it. The picture
// is therefore the same at every pipeline count.
#pragma once

#include "base/buffer.hpp"
#include "cube3/constants.hpp"
#include "cube3/datapath/items.hpp"
#include "scene/scene.hpp"

namespace cubesim::cube3 {

class RayProjector {
 public:
  RayProjector(Projection projection, int slices)
      : projection_(projection), slices_(slices), nodes_(4, slices) {}

  /// Takes a ray's parts from front to back, and gives the pixel with the last. Reads whole vectors
  /// of their lanes.
  bool add(const Leaves& leaves, Pixel& pixel);

 private:
  void collect(const Leaves& part);

  Projection projection_;
  int slices_;
  Rows nodes_;
  Leaves collected_{};  ///< The parts so far, of a ray that comes in several.
};

}  // namespace cubesim::cube3
