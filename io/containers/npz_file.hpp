#pragma once

#include "io/containers/npy_array.hpp"

#include <map>
#include <string>
#include <string_view>
#include <vector>

namespace fastalign {

/// Names are without ".npy".
struct NpzArrays {
  std::map<std::string, NpyArray> arrays;
  std::vector<std::string> pickled;  ///< wanted, but left unread
  std::vector<std::string> ignored;
};

bool is_zip(std::string_view bytes);

/// Unpacks the `wanted` arrays alone. `path` stands for the archive in an InputError.
NpzArrays read_npz_arrays(const std::string& path, std::string_view bytes,
                          const std::vector<std::string>& wanted);

}  // namespace fastalign
