// The limits that a container or a batch system sets, by Linux's control groups of either version.
// Each is the tightest of this process's group and those above it, and infinite if there is none.
// CUBESIM_CGROUP_ROOT names a folder that stands for / in the paths of the files.
#pragma once

#include <filesystem>
#include <string_view>

namespace cubesim {

/// How many cores' time the quota allows. It need not be a whole number.
double control_group_cores();

double control_group_memory();

/// The limit less what is in use. The file cache does not count, as the kernel gives it back.
double control_group_free_memory();

/// The word after `label` in one of the kernel's files, or its first word, as a number.
double number_in(const std::filesystem::path& path, std::string_view label, double otherwise);

}  // namespace cubesim
