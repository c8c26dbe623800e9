#include "io/volumes/dicom/dicom_stack.hpp"

#include <algorithm>
#include <cmath>
#include <map>
#include <tuple>

#include "base/error.hpp"

namespace cubesim::io::dicom {
namespace {

using Slices = std::vector<Slice>;
using Messages = std::vector<std::string>;

/// Empty if the two can be slices of one volume.
std::string_view difference(const Slice& one, const Slice& other) {
  constexpr double kRoundedAxes = 1e-3;
  const auto apart = [&](glm::dvec3 a, glm::dvec3 b) {
    return glm::distance(a, b) > kRoundedAxes * glm::length(a);
  };
  if (apart(glm::normalize(one.across), glm::normalize(other.across)) ||
      apart(glm::normalize(one.down), glm::normalize(other.down))) {
    return "orientation";
  }
  if (one.size != other.size) return "size";
  if (apart(one.across, other.across) || apart(one.down, other.down)) return "pixel spacing";
  return one.position.has_value() == other.position.has_value() ? "" : "having a position";
}

std::string how_they_differ(const Slice& one, const Slice& other) {
  return fmt::format("{} and {} differ in {}", name_of(one), name_of(other),
                     difference(one, other));
}

/// The largest comes first, and localizers last.
std::vector<Slices> alike_groups(const std::vector<DicomImage>& series) {
  constexpr std::size_t kMostGroups = 64;
  std::vector<Slices> groups;
  for (const DicomImage& image : series) {
    for (Slice slice : image.slices) {
      slice.image = &image;
      auto group = std::ranges::find_if(
          groups, [&](const Slices& each) { return difference(each.front(), slice).empty(); });
      if (group == groups.end()) group = groups.emplace(group);
      group->push_back(std::move(slice));
      if (groups.size() > kMostGroups)
        throw InputError("{}", how_they_differ(groups[0][0], groups[1][0]));
    }
  }
  std::ranges::stable_sort(groups, std::greater(), [](const Slices& group) {
    return std::pair(!group.front().localizer, group.size());
  });
  return groups;
}

Slices choose_stack(const std::vector<DicomImage>& series, const std::filesystem::path& named,
                    Messages& warnings) {
  std::vector<Slices> groups = alike_groups(series);
  const auto wanted = std::ranges::find_if(groups, [&](const Slices& group) {
    return group.size() > 1 && !group.front().localizer &&
           std::ranges::any_of(
               group, [&](const Slice& slice) { return slice.image->path.filename() == named; });
  });
  const bool picked = wanted != groups.end();
  if (picked) std::iter_swap(groups.begin(), wanted);
  const Slices& taken = groups.front();
  for (const Slices& group : std::span(groups).subspan(1)) {
    const Slice& other = group.front();
    // A reformatted series often has one picture that shows where its slices lie.
    const bool localizer = (other.localizer && !taken.front().localizer) ||
                           (group.size() == 1 && taken.size() > 2 &&
                            (!other.position || difference(taken.front(), other) == "orientation"));
    const bool one_file = series.size() == 1 && taken.size() > 1;
    if (!localizer && !picked && !one_file) {
      throw InputError("{}{}", how_they_differ(taken.front(), other),
                       taken.size() > 1 ? "; name a file of the stack that you want" : "");
    }
    warnings.push_back(
        fmt::format("leaving out {}{}{}: it differs in {} from the {} slices that are read",
                    other.localizer ? "the localizer " : "", name_of(other),
                    group.size() > 1 ? fmt::format(" and {} like it", group.size() - 1) : "",
                    difference(taken.front(), other), taken.size()));
  }
  return std::move(groups.front());
}

auto label_of(const Slice& slice) {
  return std::tie(slice.contrast, slice.step);
}

auto order_of(const Slice& slice) {
  return std::tie(slice.contrast, slice.step, slice.clock, slice.instance, slice.frame);
}

/// The same image twice, as when a folder was copied into itself. Some anonymizers give every image
/// one UID, so more must agree.
void drop_copies(Slices& slices, Messages& warnings) {
  const auto identity = [](const Slice& slice) {
    const glm::dvec3 at = position_of(slice);
    return std::tuple_cat(
        std::tuple(std::string_view(slice.image->instance), at.x, at.y, at.z, slice.location),
        order_of(slice));
  };
  std::map<decltype(identity(slices.front())), const Slice*> seen;
  Slices kept;
  std::string example;
  for (const Slice& slice : slices) {
    const auto [first, fresh] = seen.try_emplace(identity(slice), &slice);
    if (fresh || slice.image->instance.empty() || first->second->image == slice.image) {
      kept.push_back(slice);
    } else if (example.empty()) {
      example = fmt::format("{} has the SOPInstanceUID of {}", slice.image->name,
                            first->second->image->name);
    }
  }
  if (example.empty()) return;
  warnings.push_back(fmt::format("leaving out copies of slices, {} in all: {}",
                                 slices.size() - kept.size(), example));
  slices = std::move(kept);
}

/// For slices whose positions are absent, or all the same.
void place_in_order(Slices& slices, std::string_view cause, Messages& warnings) {
  std::ranges::stable_sort(slices, {}, &Slice::instance);
  const Slice first = slices.front();
  const bool located =
      std::ranges::all_of(slices, [](const Slice& slice) { return slice.location.has_value(); }) &&
      first.location != slices.back().location;
  const double way = slices.back().location < first.location ? -1 : 1;
  for (std::size_t index = 0; index < slices.size(); ++index) {
    Slice& slice = slices[index];
    const double offset = located ? way * (slice.location.value_or(0) - first.location.value_or(0))
                                  : static_cast<double>(index) * first.nominal_step;
    slice.position = position_of(first) + offset * first.normal();
    slice.placed_by_step = !located;
  }
  if (slices.size() == 1) return;
  const char* order = first.instance == slices.back().instance ? "name" : kInstanceNumber.name;
  warnings.push_back(fmt::format("its slices {}, and are stacked by {}", cause,
                                 located ? kSliceLocation.name : order));
}

std::vector<Plane> sort_into_planes(Slices slices) {
  const Slice any = slices.front();
  const glm::dvec3 normal = any.normal();
  const auto height = [&](const Slice& slice) { return glm::dot(position_of(slice), normal); };
  const double pixel = std::min(glm::length(any.across), glm::length(any.down));
  const double rounding = 0.01 * std::min(pixel, any.nominal_step);
  std::ranges::stable_sort(slices, {}, height);
  std::vector<Plane> planes;
  for (Slice& slice : slices) {
    if (planes.empty() || height(slice) - height(planes.back().front()) > rounding) {
      planes.emplace_back();
    } else if (glm::distance(position_of(slice), position_of(planes.back().front())) > pixel / 2) {
      throw InputError("{} and {} lie in one plane, at different places in it",
                       name_of(planes.back().front()), name_of(slice));
    }
    planes.back().push_back(std::move(slice));
  }
  for (Plane& plane : planes) {
    std::ranges::sort(plane, [](const Slice& one, const Slice& other) {
      return order_of(one) != order_of(other) ? order_of(one) < order_of(other)
                                              : one.image < other.image;
    });
  }
  return planes;
}

/// Keeps the time steps that have a slice in every plane. False if the slices do not say to which
/// step they belong, or if none is whole.
bool keep_whole_steps(std::vector<Plane>& planes) {
  using Label = std::pair<decltype(Slice::contrast), decltype(Slice::step)>;
  std::map<Label, std::size_t> counts;
  for (const Plane& plane : planes) {
    if (std::ranges::adjacent_find(plane, {}, label_of) != plane.end()) return false;
    for (const Slice& slice : plane) ++counts[{slice.contrast, slice.step}];
  }
  const auto partial = [&](const Slice& slice) {
    return counts[{slice.contrast, slice.step}] < planes.size();
  };
  if (std::ranges::all_of(planes.front(), partial)) return false;
  for (Plane& plane : planes) std::erase_if(plane, partial);
  return true;
}

void even_out_steps(std::vector<Plane>& planes, Messages& warnings) {
  const auto [fewest, most] = std::ranges::minmax_element(planes, {}, &Plane::size);
  if (fewest->size() == most->size()) return;
  const std::string counts =
      fmt::format("the plane of {} has {} slices, and that of {} has {}", name_of(most->back()),
                  most->size(), name_of(fewest->front()), fewest->size());
  const auto single = std::ranges::count(planes, 1U, &Plane::size);
  const bool one_contrast = std::ranges::all_of(
      planes, [](const Plane& plane) { return plane.front().contrast == plane.back().contrast; });
  if (keep_whole_steps(planes)) {
    warnings.push_back("leaving out the time steps or echoes that lack slices: " + counts);
  } else if (2 * single > std::ssize(planes) && one_contrast) {
    // Two runs of the table overlap, or a slice was taken again.
    warnings.push_back("taking only the first slice in each plane: " + counts);
    for (Plane& plane : planes) plane.resize(1);
  } else {
    throw InputError("its slices do not make whole time steps: {}", counts);
  }
}

/// Says what the time steps are, unless they are plainly that.
void explain_steps(const std::vector<Plane>& planes, Messages& warnings) {
  const Plane& plane = planes.front();
  if (plane.size() == 1) return;
  std::string names;
  for (std::size_t tag = 0; tag < kContrastTags.size(); ++tag) {
    const auto differs = [&](const Slice& slice) {
      return slice.contrast[tag] != plane.front().contrast[tag];
    };
    if (std::ranges::any_of(plane, differs))
      names += fmt::format("{}{}", names.empty() ? "" : " and ", kContrastTags[tag].name);
  }
  if (!names.empty()) {
    warnings.push_back(
        fmt::format("its {} volumes differ in {}, and are taken as time steps; time.step picks one",
                    plane.size(), names));
  } else if (plane.front().step == plane.back().step && plane.front().clock == plane.back().clock) {
    warnings.push_back(
        fmt::format("each plane has {} slices with no times of their own, which are taken as time "
                    "steps in the order of their numbers",
                    plane.size()));
  } else if (planes.size() == 1) {
    warnings.push_back(
        fmt::format("its {} slices lie in one plane, and are taken as time steps", plane.size()));
  }
}

}  // namespace

std::string name_of(const Slice& slice) {
  if (slice.image->layout.size.z == 1) return slice.image->name;
  return fmt::format("frame {} of {}", slice.frame + 1, slice.image->name);
}

std::vector<Plane> stack_slices(const std::vector<DicomImage>& series,
                                const std::filesystem::path& named, Messages& warnings) {
  Slices slices = choose_stack(series, named, warnings);
  // With neither positions nor numbers, only the files' names tell slices apart.
  if (slices.front().position || slices.front().instance != slices.back().instance)
    drop_copies(slices, warnings);
  const Slice& first = slices.front();
  const auto indistinct = [&](const Slice& slice) {
    return slice.position == first.position && label_of(slice) == label_of(first) &&
           slice.clock == first.clock;
  };
  if (!first.position) {
    place_in_order(slices, "have no ImagePositionPatient", warnings);
  } else if (std::ranges::all_of(slices, indistinct)) {
    place_in_order(slices, "all have the same ImagePositionPatient", warnings);
  }
  std::vector<Plane> planes = sort_into_planes(std::move(slices));
  even_out_steps(planes, warnings);
  explain_steps(planes, warnings);
  return planes;
}

}  // namespace cubesim::io::dicom
