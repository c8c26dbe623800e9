#include "cube4/fields.hpp"

namespace cubesim::sim {
namespace {

using namespace cube4;

template <class Item>
Field<Item> one(const char* name, int bits, std::int32_t Item::*member) {
  return {{name, bits, 1}, [member](Item& item) { return &(item.*member); }};
}

template <class Item, std::size_t kCount>
Field<Item> several(const char* name, int bits, std::array<std::int32_t, kCount> Item::*member) {
  return {{name, bits, kCount}, [member](Item& item) { return (item.*member).data(); }};
}

template <class Item>
Field<Item> each_lane(const std::string& name, int bits, int row) {
  return {{name, bits, FieldShape::kOneALane}, [row](Item& item) { return item.lanes[row]; }};
}

template <class Item>
Field<Item> place() {
  return several("at", kCoordinateBits, &Item::at);
}

template <class Item>
Field<Item> ends_pass() {
  return one("ends_pass", 1, &Item::ends_pass);
}

Field<PlaneSteps> steps(const char* name, int axis) {
  return {{name, kDistanceBits, kPlanes},
          [axis](PlaneSteps& planes) { return planes.step[axis].data(); }};
}

Field<Distances> plane(const char* name, Plane row) {
  return each_lane<Distances>(name, kDistanceBits, row);
}

}  // namespace

template <>
const Fields<ScanBox>& fields() {
  static const Fields<ScanBox> all = {several("first", kCoordinateBits, &ScanBox::first),
                                      several("final", kCoordinateBits, &ScanBox::final),
                                      ends_pass<ScanBox>()};
  return all;
}

template <>
const Fields<PlaneSteps>& fields() {
  static const Fields<PlaneSteps> all = {
      several("start", kDistanceBits, &PlaneSteps::start),
      several("step_lane", kDistanceBits, &PlaneSteps::step_lane),
      steps("step_x", 0),
      steps("step_y", 1),
      steps("step_z", 2),
      several("length", kDistanceBits, &PlaneSteps::length),
      several("columns", kCoordinateBits, &PlaneSteps::columns)};
  return all;
}

template <>
const Fields<Step>& fields() {
  static const Fields<Step> all = {place<Step>(), one("move", kMoveBits, &Step::move),
                                   one("ends_box", 1, &Step::ends_box), ends_pass<Step>()};
  return all;
}

template <>
const Fields<Distances>& fields() {
  static const Fields<Distances> all = {place<Distances>(),
                                        ends_pass<Distances>(),
                                        several("length", kDistanceBits, &Distances::length),
                                        each_lane<Distances>("in_box", 1, Distances::kInBox),
                                        plane("a", kA),
                                        plane("b", kB),
                                        plane("c", kC),
                                        plane("d", kD),
                                        plane("e", kE),
                                        plane("f", kF),
                                        plane("g", kG)};
  return all;
}

template <>
const Fields<Nearest>& fields() {
  static const Fields<Nearest> all = {place<Nearest>(),
                                      ends_pass<Nearest>(),
                                      each_lane<Nearest>("region", kRegionBits, Nearest::kRegion),
                                      each_lane<Nearest>("normal", kOperandBits, Nearest::kNormal),
                                      each_lane<Nearest>("across", kOperandBits, Nearest::kAcross),
                                      each_lane<Nearest>("along", kOperandBits, Nearest::kAlong)};
  return all;
}

template <>
const Fields<Densities>& fields() {
  static const Fields<Densities> all = {
      place<Densities>(), ends_pass<Densities>(),
      each_lane<Densities>("region", kRegionBits, Densities::kRegion),
      each_lane<Densities>("density", kDensityBits, Densities::kDensity)};
  return all;
}

template <>
const Fields<Request>& fields() {
  static const Fields<Request> all = {one("access", kAccessBits, &Request::access),
                                      place<Request>(),
                                      each_lane<Request>("voxel", kDensityBits, 0)};
  return all;
}

template <>
const Fields<Answer>& fields() {
  static const Fields<Answer> all = {each_lane<Answer>("stored", kDensityBits, 0)};
  return all;
}

}  // namespace cubesim::sim
