#pragma once

// The catalogue lists the public datasets that experiments run on.

#include "pipeline/align.hpp"
#include "pipeline/problem/problem.hpp"

#include <cstdint>
#include <string>
#include <string_view>
#include <vector>

namespace fastalign {

/// Identifies a file as its authors published it on GitHub.
struct DatasetFile {
  std::string name;  ///< the file's name within the data folder
  std::string repository;
  std::string commit;
  std::string path;  ///< the file's path within the repository
  std::string sha256;
  std::int64_t bytes = 0;
};

/// Says whether the anchors come with the data, or are drawn at random from the seed.
enum class Split { fixed, random };

struct Dataset {
  std::string name;
  std::string credit;
  /// Says how the dataset differs from the paper's, as in "stand-in for the paper's GGI", or is
  /// empty. Show the text beside every result.
  std::string stand_in;
  Split split = Split::fixed;
  /// True if FastAlign's default parameters were chosen on this dataset's test pairs.
  bool chose_defaults = false;
  ProblemSize size;  ///< the size as known without loading, with approximate non-zeros
  std::vector<DatasetFile> files;
  /// Loads the dataset from the paths of `files`, in the same order.
  Problem (*load)(const std::vector<std::string>& paths, std::uint64_t seed) = nullptr;
  /// If this is set, the dataset cannot be downloaded. The user must put a folder of this name into
  /// the data folder, with the files that the program of the paper's authors reads.
  std::string folder{};
  Offset test_pairs = 0;        ///< the number of test pairs that a user's folder must have
  bool has_known_edges = true;  ///< whether a user's folder must match the non-zeros in `size`

  bool is_supplied_by_user() const { return !folder.empty(); }
};

const std::vector<Dataset>& datasets();

bool is_dataset(std::string_view name);

/// Throws an InputError that lists the known names if there is no such dataset.
const Dataset& find_dataset(std::string_view name);

/// Returns $FASTALIGN_DATA if it is set, and otherwise fastalign/ in the XDG data folder.
std::string data_folder();

std::string path_of(const DatasetFile& file);
std::string folder_of(const Dataset& dataset);

/// Returns an empty string if every file is present at its published size, and otherwise one line
/// that names the first that is not and says how to get it. It reads no file's contents.
std::string why_missing(const Dataset& dataset);

/// Loads a dataset. The seed has no effect if its anchors come with the data. Throws an InputError
/// for an unknown name or missing files.
Problem load_dataset(std::string_view name, std::uint64_t seed = 0);

/// Datasets are downloaded from MIRROR/REPOSITORY/COMMIT/PATH, with this mirror by default.
inline constexpr const char* kDefaultMirror = "https://raw.githubusercontent.com";

std::string url_of(const DatasetFile& file, std::string mirror);

/// Hides the user name and password of a URL, so that it can be shown in a message.
std::string without_password(std::string url);

/// True if the file at `path` has the published SHA-256.
bool is_verified(const DatasetFile& file, const std::string& path);

/// Fetches from an https, http or file mirror. Nothing is put at `path` unless it has the right
/// SHA-256. Throws an InputError if `path` cannot be written, and otherwise std::runtime_error.
void download(const DatasetFile& file, const std::string& mirror, const std::string& path);

}  // namespace fastalign
