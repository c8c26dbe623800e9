// The machines that a search chooses from, and the clocks at which it tries each.
#pragma once

#include "study/explore/question.hpp"

namespace cubesim::study::explore {

inline constexpr std::string_view kClockKey = "clock.mhz";
inline constexpr std::string_view kSectionsKey = "sections.width";

/// The user's axes, or else the usual keys that are not held. Throws InputError for a key that
/// chooses the work and not the machine.
std::vector<params::Axis> searched_axes(const Question& question);

/// Each combination of the axes but the clock's, as assignments. `size` is the volume's.
std::vector<Point> list_machines(const Plan& plan, const std::vector<params::Axis>& axes,
                                 glm::ivec3 size);

inline constexpr double kLowestClock = 0.01;  ///< MHz, as the parameter's range has it.

/// Rising clocks of three digits, from just above `least` up to `highest`, which is always there.
/// Power follows the clock, so for power the steps begin at 1%. They widen, since a cheap machine
/// is one that loses little to stalls.
std::vector<double> clock_ladder(double least, double highest, Objective objective);

}  // namespace cubesim::study::explore
