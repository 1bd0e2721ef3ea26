#include "io/containers/npz_file.hpp"

#include "io/containers/zip_archive.hpp"
#include "support/text/input.hpp"

#include <algorithm>

namespace fastalign {

bool is_zip(std::string_view bytes) {
  return starts_with(bytes, "PK\x03\x04") || starts_with(bytes, "PK\x05\x06");
}

NpzArrays read_npz_arrays(const std::string& path, std::string_view bytes,
                          const std::vector<std::string>& wanted) {
  const ZipArchive archive(path, bytes);
  NpzArrays result;
  for (size_t member = 0; member < archive.names().size(); ++member) {
    std::string name = archive.names()[member];
    if (ends_with(name, ".npy")) name.resize(name.size() - 4);
    if (std::find(wanted.begin(), wanted.end(), name) == wanted.end()) {
      result.ignored.push_back(name);
      continue;
    }
    if (result.arrays.count(name) > 0 ||
        std::count(result.pickled.begin(), result.pickled.end(), name) > 0) {
      fail_at(path, 0, "holds two arrays called " + shown(name));
    }
    const std::string title = input_name(path) + ": " + name;
    if (parse_npy_header(title, archive.start(member, kMostNpyHeaderBytes, title)).pickled()) {
      result.pickled.push_back(name);
    } else {
      result.arrays.emplace(name, NpyArray(title, archive.unpack(member, title)));
    }
  }
  return result;
}

}  // namespace fastalign
