#include "base/error.hpp"
#include "cli/commands.hpp"

namespace cubesim::cli {

void characterize_command(const Options& /*options*/) {
  throw RunError("characterize: this build cannot make coefficients");
}

}  // namespace cubesim::cli
