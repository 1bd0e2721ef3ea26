#pragma once

// Reads MATLAB files of version 5. The matio library is not used, because it inflates a compressed
// variable from the start for every block read, which takes quadratic time, and because it
// allocates whatever a damaged file declares.

#include "io/containers/mat_file.hpp"

#include <array>
#include <cstddef>
#include <functional>
#include <map>
#include <string>
#include <string_view>
#include <vector>

namespace fastalign {

inline constexpr unsigned kMatHeaderBytes = 128;

enum class MatVersion { other, v5, v7_3 };

/// Detects the version from the first bytes of a file. Versions 6 and 7 use the format of version
/// 5.
MatVersion mat_version(std::string_view bytes);

/// Returns the offset of each variable in a version 5 file. Throws an InputError if the file is cut
/// short.
std::map<std::string, std::streamoff> index_mat5(const std::string& path);

MatVariable describe_mat5(const std::string& path, std::streamoff start);

/// Receives `count` numbers in this machine's byte order. `type` is a mat::Type.
using SlabVisitor = std::function<void(int type, const void* data, size_t count)>;

/// Visits the `entries` entries of a dense variable, column by column.
void stream_mat5(const std::string& path, std::streamoff start, size_t entries,
                 const SlabVisitor& visit);

struct MatNumbers {
  int type = 0;  ///< the type of the numbers, as a mat::Type code
  size_t count = 0;
  std::vector<char> bytes;  ///< the numbers, in this machine's byte order
};

/// Returns the row indices, the column offsets and the values of a sparse variable.
std::array<MatNumbers, 3> read_sparse_mat5(const std::string& path, std::streamoff start);

/// Throws an InputError if a variable fails its checksum, or unpacks to more than kMostTextBytes.
void verify_mat5(const std::string& path, std::streamoff start);

}  // namespace fastalign
