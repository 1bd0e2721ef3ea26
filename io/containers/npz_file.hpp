#pragma once

#include "io/containers/npy_array.hpp"

#include <map>
#include <string>
#include <string_view>
#include <vector>

namespace fastalign {

/// The arrays of a .npz file, under their names without the ".npy" suffix.
struct NpzArrays {
  std::map<std::string, NpyArray> arrays;
  std::vector<std::string> pickled;  ///< requested arrays that hold pickles, and were not read
  std::vector<std::string> ignored;
};

bool is_zip(std::string_view bytes);

/// Unpacks only the `wanted` arrays. `path` is used only to name the archive in errors.
NpzArrays read_npz_arrays(const std::string& path, std::string_view bytes,
                          const std::vector<std::string>& wanted);

}  // namespace fastalign
