// Our own results, read back.
#pragma once

#include <string_view>

#include "base/statistics.hpp"

namespace cubesim::io {

/// Without units and meanings. Throws InputError, with the cause alone, if it is no such document.
Statistics statistics_from_json(std::string_view text);

}  // namespace cubesim::io
