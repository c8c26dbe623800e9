// The arithmetic of the timed units, a beam at a time. Rows need room for whole vectors.
#pragma once

#include "cube4/datapath/items.hpp"

namespace cubesim::cube4 {

/// `before` holds the distances of the beam before, unless this one starts a box.
void step_distances(const Step& step, const PlaneSteps& planes, int lanes, const Lanes& before,
                    const Lanes& after);
void find_regions(const Distances& distances, const Filter& filter, int lanes, Lanes nearest);
void look_up_densities(const Nearest& nearest, const Filter& filter, int lanes, Lanes densities);

}  // namespace cubesim::cube4
