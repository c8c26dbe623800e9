// The images of what a host sends to a scanner and its distance units: boxes.hex and planes.hex.
#pragma once

#include <string>
#include <utility>

#include "cube4/fields.hpp"
#include "cube4/host/beam_steps.hpp"
#include "study/export/testbench.hpp"

namespace cubesim::study {

class PlaneImages {
 public:
  /// `word` says what each word is for, as in "A triangle".
  explicit PlaneImages(const std::string& word)
      : boxes_(word + " a word. From the lowest bits: first_i, final_i, ends_pass_i."),
        planes_(word +
                " a word. From the lowest bits: start_i, step_lane_i, step_x_i, step_y_i, "
                "step_z_i, length_i, columns_i.") {}

  cube4::ScanBox add(const cube4::TriangleSetup& setup, int lanes, bool ends_pass) {
    cube4::ScanBox box{};
    cube4::PlaneSteps steps{};
    cube4::align_to_beams(setup, lanes, box, steps);
    box.ends_pass = ends_pass ? 1 : 0;
    add_word(box, boxes_);
    add_word(steps, planes_);
    return box;
  }

  void add_to(Testbench& bench) && {
    bench.images.emplace("boxes", std::move(boxes_));
    bench.images.emplace("planes", std::move(planes_));
  }

 private:
  /// The word has the item's ports in their order.
  template <class Item>
  static void add_word(const Item& item, MemoryImage& image) {
    for (const sim::Field<Item>& field : sim::fields<Item>()) {
      for (int index = 0; index < field.count; ++index)
        image.field(static_cast<std::uint32_t>(field.in(item)[index]), field.bits);
    }
    image.end_word();
  }

  MemoryImage boxes_;
  MemoryImage planes_;
};

}  // namespace cubesim::study
