#include "io/bundles/bundle.hpp"

#include "io/bundles/authors_folder.hpp"
#include "io/bundles/npz_bundle.hpp"
#include "io/containers/mat_stream.hpp"
#include "io/containers/seekable_mat.hpp"
#include "support/errors.hpp"

#include <filesystem>

namespace fastalign {

bool may_be_bundle(const std::string& path) {
  std::error_code error;
  if (path == "-" || std::filesystem::is_other(path, error) ||
      std::filesystem::is_directory(path, error))
    return true;
  if (has_extension(path, ".mat") || has_extension(path, ".npz")) return true;
  const std::string start = first_bytes_of(path);
  return is_zip(start) || mat_version(start) != MatVersion::other;
}

Bundle read_bundle(const std::string& path, Notes& notes) {
  std::error_code absent;
  if (std::filesystem::is_directory(path, absent)) return read_authors_folder(path, notes);
  // A .mat file that is not gzipped is read straight from disk, so that it may be larger than the
  // size limit of read_bytes().
  if (is_plain_mat_file(path)) return read_mat_bundle(path, notes);
  std::string bytes = read_bytes(path);
  if (is_zip(bytes)) {
    return make_npz_bundle(path, read_npz_arrays(path, bytes, npz_bundle_names()), notes);
  }
  if (mat_version(bytes) == MatVersion::other && !has_extension(path, ".mat")) {
    fail_at(path, 0, "not a .mat bundle or a .npz one");
  }
  Bundle bundle;
  with_seekable_mat(path, std::move(bytes), [&](const std::string& copy) {
    bundle = read_mat_bundle(copy, notes);
    notes.back().replace(0, copy.size(), input_name(path));
  });
  return bundle;
}

}  // namespace fastalign
