// The choice of vector instructions, made at run time. Every choice gives the same bits.
#pragma once

#include <string>
#include <vector>

namespace cubesim {

/// The instruction sets that this build and this processor share, the fastest first.
std::vector<std::string> available_simd();

/// Holds the kernels to one of available_simd(), or to the fastest for "auto".
void select_simd(const std::string& name);
std::string selected_simd();

}  // namespace cubesim
