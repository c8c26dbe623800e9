// Parameters as text: TOML documents and KEY=VALUE.
#pragma once

#include <string>
#include <string_view>

#include "params/table.hpp"

namespace cubesim::params {

/// Sets every key of the document. Errors begin with `source` and the line.
void apply_toml(const Table& table, std::string_view document, const std::string& source);

/// Sets one KEY=VALUE. The value is TOML, a bare word, or numbers like 1,2,3 or 64x64x32.
void apply_assignment(const Table& table, std::string_view assignment);

/// Every parameter with its present value, as a document that apply_toml() takes.
std::string to_toml(const Table& table);

}  // namespace cubesim::params
