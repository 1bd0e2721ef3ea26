#pragma once

#include "kernels/data/sparse_matrix.hpp"

#include <functional>
#include <map>
#include <memory>
#include <string>
#include <vector>

namespace fastalign {

struct MatVariable {
  std::string name;
  size_t rows = 0;
  size_t cols = 0;
  bool is_matrix = false;  ///< true for a real 2-D array of any numeric type, sparse or dense
  bool is_sparse = false;

  bool empty() const { return rows == 0 || cols == 0; }
};

/// Reads the matrices of a MATLAB file. Every failure is an InputError that names the file.
class MatFile {
 public:
  explicit MatFile(std::string path);

  const std::string& path() const { return path_; }

  /// Returns the variables, sorted by name.
  const std::vector<MatVariable>& variables() const { return variables_; }

  /// Returns null if the variable is absent or empty.
  const MatVariable* find(const std::string& name) const;

  /// Visits the non-zeros column by column. A dense matrix is read in slabs, and is never held
  /// whole.
  void for_each_nonzero(const MatVariable& variable,
                        const std::function<void(const SparseEntry&)>& visit) const;

  [[noreturn]] void fail(const std::string& cause) const;

 private:
  void open_version73();

  std::string path_;
  std::shared_ptr<void> file_;  ///< the open Mat73File if the version is 7.3, and otherwise null
  std::vector<MatVariable> variables_;
  std::map<std::string, std::streamoff> version5_starts_;
};

}  // namespace fastalign
