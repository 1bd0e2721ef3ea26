#pragma once

// The public datasets that experiments run on.

#include "pipeline/align.hpp"
#include "pipeline/problem/problem.hpp"

#include <cstdint>
#include <string>
#include <string_view>
#include <vector>

namespace fastalign {

/// A file as its authors published it on GitHub.
struct DatasetFile {
  std::string name;  ///< within the data folder
  std::string repository;
  std::string commit;
  std::string path;  ///< within the repository
  std::string sha256;
  std::int64_t bytes = 0;
};

/// Whether the anchors come with the data, or are drawn from the seed.
enum class Split { fixed, random };

struct Dataset {
  std::string name;
  std::string credit;
  /// Empty, or how this differs from the paper's dataset, as in "stand-in for the paper's GGI".
  /// Show it beside every result.
  std::string stand_in;
  Split split = Split::fixed;
  bool chose_defaults = false;  ///< the default parameters were chosen on its test pairs
  ProblemSize size;             ///< known without loading; non-zeros are approximate
  std::vector<DatasetFile> files;
  /// Takes the paths of the files, in their order.
  Problem (*load)(const std::vector<std::string>& paths, std::uint64_t seed) = nullptr;
  /// In place of files, a folder of the authors' layout that the user puts into the data folder.
  std::string folder{};
  Offset test_pairs = 0;        ///< of that folder
  bool has_known_edges = true;  ///< whether that folder can be held to the size's non-zeros

  bool is_supplied_by_user() const { return !folder.empty(); }
};

const std::vector<Dataset>& datasets();

bool is_dataset(std::string_view name);

/// Throws an InputError that lists the names.
const Dataset& find_dataset(std::string_view name);

/// FASTALIGN_DATA, else fastalign/ in the XDG data folder.
std::string data_folder();

std::string path_of(const DatasetFile& file);
std::string folder_of(const Dataset& dataset);

/// Empty if every file is there, at its published size. Otherwise one line: the first that is not,
/// and how to get it. Reads no file.
std::string why_missing(const Dataset& dataset);

/// A fixed split ignores the seed. Throws an InputError for an unknown name or missing files.
Problem load_dataset(std::string_view name, std::uint64_t seed = 0);

/// Files are at MIRROR/REPOSITORY/COMMIT/PATH.
inline constexpr const char* kDefaultMirror = "https://raw.githubusercontent.com";

std::string url_of(const DatasetFile& file, std::string mirror);

/// Hides what stands before the host, for a message.
std::string without_password(std::string url);

/// Whether `path` holds the published file, by its SHA-256.
bool is_verified(const DatasetFile& file, const std::string& path);

/// Fetches from an https, http or file mirror. Nothing is put at `path` unless it has the right
/// SHA-256. Throws an InputError if `path` cannot be written, and otherwise std::runtime_error.
void download(const DatasetFile& file, const std::string& mirror, const std::string& path);

}  // namespace fastalign
