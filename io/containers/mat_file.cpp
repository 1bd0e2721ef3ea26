#include "io/containers/mat_file.hpp"

#include "io/containers/mat_hdf5.hpp"
#include "io/containers/mat_stream.hpp"
#include "io/containers/mat_types.hpp"
#include "support/text/input.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <cstdint>
#include <filesystem>
#include <fstream>

namespace fastalign {
namespace {

using Visit = std::function<void(const SparseEntry&)>;

/// Calls found(k, value) for each non-zero number. Returns false if the type is not numeric.
template <class Found>
bool scan(int type, const void* data, size_t count, const Found& found) {
  return mat::with_number(type, [&](auto zero) {
    const auto* values = static_cast<const decltype(zero)*>(data);
    for (size_t k = 0; k < count; ++k) {
      if (values[k] != zero) found(k, static_cast<double>(values[k]));
    }
  });
}

bool visit_sparse(const MatVariable& variable, const MatSparse& sparse, const Visit& visit) {
  const auto& [rows, row_count, starts, start_count, type, values, value_count] = sparse;
  if (starts == nullptr || start_count != variable.cols + 1 || starts[0] != 0 ||
      !std::is_sorted(starts, starts + start_count)) {
    return false;
  }
  const size_t count = starts[variable.cols];
  if (count == 0) return true;
  const auto outside = [&](size_t row) { return row >= variable.rows; };
  if (values == nullptr || count > row_count || count > value_count ||
      std::any_of(rows, rows + count, outside)) {
    return false;
  }
  Index column = 0;
  return scan(type, values, count, [&](size_t k, double value) {
    while (k >= sparse.starts[column + 1]) ++column;
    visit({static_cast<Index>(sparse.rows[k]), column, value});
  });
}

bool visit_sparse_mat5(const MatVariable& variable, const std::array<MatNumbers, 3>& parts,
                       const Visit& visit) {
  const auto& [rows, starts, values] = parts;
  for (const int type : {rows.type, starts.type}) {
    if (type != mat::kInt32 && type != mat::kUint32) return false;
  }
  const auto words = [](const MatNumbers& part) {
    return reinterpret_cast<const std::uint32_t*>(part.bytes.data());
  };
  return visit_sparse(variable,
                      {words(rows), rows.count, words(starts), starts.count, values.type,
                       values.bytes.data(), values.count},
                      visit);
}

}  // namespace

MatFile::MatFile(std::string path) : path_(std::move(path)) {
  std::error_code error;
  if (!std::filesystem::is_regular_file(path_, error)) {
    fail(error ? "cannot read: " + error.message() : "a .mat bundle must be a regular file");
  }
  std::string header(kMatHeaderBytes, '\0');
  std::ifstream(path_, std::ios::binary).read(header.data(), kMatHeaderBytes);
  const MatVersion version = mat_version(header);
  if (version == MatVersion::other) fail("not a .mat file of version 5 or later: save it with -v7");
  if (version == MatVersion::v7_3) {
    open_version73();
    return;
  }
  version5_starts_ = index_mat5(path_);
  for (const auto& [name, start] : version5_starts_)
    variables_.push_back(describe_mat5(path_, start));
}

void MatFile::open_version73() {
  const auto file = open_mat73(path_);
  file_ = file;
  variables_ = file->variables();
  std::sort(variables_.begin(), variables_.end(),
            [](const MatVariable& a, const MatVariable& b) { return a.name < b.name; });
}

const MatVariable* MatFile::find(const std::string& name) const {
  for (const MatVariable& variable : variables_) {
    if (variable.name == name && !variable.empty()) return &variable;
  }
  return nullptr;
}

void MatFile::for_each_nonzero(const MatVariable& variable, const Visit& visit) const {
  const std::string name = shown(variable.name);
  if (!variable.is_matrix) fail(name + " is not a real numeric matrix");
  if (std::max(variable.rows, variable.cols) > static_cast<size_t>(kMostDeclaredNodes)) {
    fail(fmt::format("{} has more than the limit of {} rows or columns", name, kMostDeclaredNodes));
  }
  if (!variable.is_sparse && variable.rows * variable.cols > kMostStreamedEntries) {
    fail(fmt::format("{} has more than the limit of {} entries: save it as a sparse matrix", name,
                     kMostStreamedEntries));
  }
  size_t done = 0;
  const SlabVisitor visit_slab = [&](int type, const void* data, size_t count) {
    scan(type, data, count, [&](size_t k, double value) {
      visit({static_cast<Index>((done + k) % variable.rows),
             static_cast<Index>((done + k) / variable.rows), value});
    });
    done += count;
  };
  bool intact = true;
  if (auto* file = static_cast<Mat73File*>(file_.get())) {
    const auto visit_all = [&](const MatSparse& all) { return visit_sparse(variable, all, visit); };
    intact = variable.is_sparse ? file->read_sparse(variable.name, visit_all)
                                : file->stream(variable.name, visit_slab);
  } else if (const std::streamoff start = version5_starts_.at(variable.name); variable.is_sparse) {
    verify_mat5(path_, start);
    intact = visit_sparse_mat5(variable, read_sparse_mat5(path_, start), visit);
  } else {
    stream_mat5(path_, start, variable.rows * variable.cols, visit_slab);
  }
  if (!intact) fail(fmt::format("variable {} is damaged", name));
}

void MatFile::fail(const std::string& cause) const { fail_at(path_, 0, cause); }

}  // namespace fastalign
