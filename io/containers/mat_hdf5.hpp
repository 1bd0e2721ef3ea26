#pragma once

// MATLAB files of version 7.3 are HDF5 files, with each matrix stored transposed.

#include "io/containers/mat_stream.hpp"

#include <cstdint>
#include <functional>
#include <memory>
#include <string>
#include <vector>

namespace fastalign {

/// A sparse variable in compressed-column form, as the file declares it. Nothing has been
/// validated.
struct MatSparse {
  const std::uint32_t* rows = nullptr;
  size_t row_count = 0;
  const std::uint32_t* starts = nullptr;
  size_t start_count = 0;
  int type = 0;
  const void* values = nullptr;
  size_t value_count = 0;
};

class Mat73File {
 public:
  virtual ~Mat73File() = default;

  virtual std::vector<MatVariable> variables() = 0;
  /// read_sparse() and stream() return false for a damaged variable.
  virtual bool read_sparse(const std::string& name,
                           const std::function<bool(const MatSparse&)>& visit) = 0;
  virtual bool stream(const std::string& name, const SlabVisitor& visit) = 0;
};

/// Throws an InputError if the file cannot be opened, or the build has no HDF5.
std::shared_ptr<Mat73File> open_mat73(const std::string& path);

}  // namespace fastalign
