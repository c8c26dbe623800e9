// The requests and replies of `cubesim serve`. docs/viewer-protocol.md describes them.
#pragma once

#include <string>
#include <vector>

#include "inventor/server.hpp"
#include "inventor/square.hpp"
#include "inventor/view.hpp"

namespace cubesim::inventor {

nlohmann::json describe_request(const std::vector<std::string>& parameters);
nlohmann::json draw_request(const std::vector<std::string>& parameters, const View& view,
                            bool draft);

/// A reply that lacks something gives a result with an error, as one that reports an error does.
Description read_description(const Server::Reply& reply);
Square read_square(const Server::Reply& reply);

}  // namespace cubesim::inventor
