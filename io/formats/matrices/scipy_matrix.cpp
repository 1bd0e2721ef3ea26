#include "io/edges/adjacency.hpp"

#include "support/text/input.hpp"

#include <fmt/format.h>

#include <cmath>

namespace fastalign {

EdgeList read_scipy_matrix(std::string_view format, const NpzArrays& arrays, const TableFile& file,
                           Text& text) {
  if (format != "csr" && format != "csc" && format != "coo") {
    fail_at(file.path, 0,
            fmt::format("this SciPy matrix has the format {}: save its .tocsr()", shown(format)));
  }
  const auto array = [&](const std::string& name, size_t length) -> const NpyArray& {
    const auto found = arrays.arrays.find(name);
    if (found == arrays.arrays.end()) fail_at(file.path, 0, "the SciPy matrix lacks its " + name);
    if (found->second.cols() != 1 || (length != SIZE_MAX && found->second.rows() != length)) {
      found->second.fail(
          "its length does not fit the matrix: save the matrix again with scipy.sparse.save_npz()");
    }
    return found->second;
  };
  const auto whole = [](const NpyArray& numbers, size_t k, size_t least, size_t end) {
    const double value = numbers.at(k, 0);
    if (!(value >= static_cast<double>(least) && value < static_cast<double>(end) &&
          value == std::floor(value))) {
      numbers.fail(fmt::format("[{}] is {}, which is out of range", k, value));
    }
    return static_cast<size_t>(value);
  };
  const NpyArray& shape = array("shape", 2);
  const size_t n = whole(shape, 0, 0, INT64_MAX);
  Adjacency matrix(file, n, whole(shape, 1, 0, INT64_MAX));
  const NpyArray& data = array("data", SIZE_MAX);
  const auto node = [&](const NpyArray& numbers, size_t k) {
    return static_cast<Index>(whole(numbers, k, 0, n));
  };
  const NpyArray& inner = array(format == "coo" ? "col" : "indices", data.rows());
  if (format == "coo") {
    const NpyArray& rows = array("row", data.rows());
    for (size_t k = 0; k < data.rows(); ++k)
      matrix.add(node(rows, k), node(inner, k), data.at(k, 0));
  } else {
    const NpyArray& starts = array("indptr", n + 1);
    size_t k = whole(starts, 0, 0, 1);
    for (Index outer = 0; outer < static_cast<Index>(n); ++outer) {
      for (const size_t end = whole(starts, outer + 1, k, data.rows() + 1); k < end; ++k) {
        const Index other = node(inner, k);
        matrix.add(format == "csr" ? outer : other, format == "csr" ? other : outer, data.at(k, 0));
      }
    }
  }
  text.remarks.emplace_back("SciPy matrix");
  EdgeList list = matrix.finish(text);
  number_nodes(list, n, 0, file, text);
  return list;
}

}  // namespace fastalign
