#include "io/edges/adjacency.hpp"

#include "io/containers/mat_stream.hpp"
#include "io/containers/seekable_mat.hpp"
#include "io/containers/zip_archive.hpp"
#include "io/tables/workbook.hpp"
#include "support/text/strings.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <mutex>

namespace fastalign {
namespace {

EdgeList read_dense_array(const NpyArray& array, const TableFile& file, Text& text) {
  Adjacency matrix(file, array.rows(), array.cols());
  const auto n = static_cast<Index>(array.rows());
  for (Index row = 0; row < n; ++row) {
    for (Index column = 0; column < n; ++column) matrix.add(row, column, array.at(row, column));
  }
  EdgeList list = matrix.finish(text);
  number_nodes(list, n, 0, file, text);
  return list;
}

/// Returns the matrix that the options name, or else the only square one larger than 1 x 1.
std::string choose_variable(const std::vector<MatVariable>& variables, const TableFile& file) {
  std::vector<std::string> all;
  std::vector<std::string> squares;
  for (const MatVariable& variable : variables) {
    if (variable.name == file.options.variable && !variable.name.empty()) return variable.name;
    all.push_back(variable.name);
    if (variable.is_matrix && variable.rows == variable.cols && variable.rows > 1)
      squares.push_back(variable.name);
  }
  const std::string among = all.empty() ? "" : " among " + shown_list(all);
  if (!file.options.variable.empty()) {
    fail_at(file.path, 0, fmt::format("there is no {}{}", shown(file.options.variable), among));
  }
  if (squares.empty()) fail_at(file.path, 0, "there is no square matrix of real numbers" + among);
  if (squares.size() > 1) {
    fail_at(file.path, 0,
            fmt::format("holds the square matrices {}: choose one with {}, or if this is a bundle, "
                        "pass it as the only input",
                        shown_list(squares), file.advice("variable", "NAME")));
  }
  return squares[0];
}

EdgeList read_npz_matrix(std::string_view bytes, const TableFile& file, Text& text) {
  const ZipArchive archive(file.path, bytes);
  const auto title = [&](const std::string& name) {
    return input_name(file.path) + ": " + shown(name);
  };
  if (const auto member = archive.find("format.npy"); member && archive.find("shape.npy")) {
    // SciPy stores the format's name, such as "csr", with one or four bytes for each letter.
    std::string format = archive.start(*member, kMostNpyHeaderBytes, title("format"));
    format.erase(0, parse_npy_header(title("format"), format).bytes);
    format.erase(std::remove(format.begin(), format.end(), '\0'), format.end());
    return read_scipy_matrix(
        format,
        read_npz_arrays(file.path, bytes, {"shape", "data", "indices", "indptr", "row", "col"}),
        file, text);
  }
  if (archive.find("edge_index1.npy") && file.options.variable.empty()) {
    fail_at(file.path, 0,
            "this is a .npz bundle, which holds both graphs: pass it as the only input");
  }
  std::vector<MatVariable> variables;
  for (size_t member = 0; member < archive.names().size(); ++member) {
    const std::string& name = archive.names()[member];
    if (!ends_with(name, ".npy")) continue;
    const std::string start = archive.start(member, kMostNpyHeaderBytes, title(name));
    const std::vector<size_t> shape = parse_npy_header(title(name), start).shape;
    const bool flat = shape.size() == 2;
    variables.push_back(
        {name.substr(0, name.size() - 4), flat ? shape[0] : 0, flat ? shape[1] : 0, flat});
  }
  if (variables.empty())
    fail_at(file.path, 0, "this is a zip archive, but neither .npz nor .xlsx: unpack it");
  const std::string name = choose_variable(variables, file);
  text.remarks.push_back("NumPy matrix " + shown(name));
  const size_t member = archive.find(name + ".npy").value_or(0);
  return read_dense_array({title(name), archive.unpack(member, title(name))}, file, text);
}

EdgeList read_mat_matrix(const std::string& path, const TableFile& file, Text& text) {
  // The two graphs are read concurrently, and HDF5 is not always built to be thread-safe.
  static std::mutex turn;
  const std::lock_guard lock(turn);
  const MatFile mat(path);
  const std::string name = choose_variable(mat.variables(), file);
  const MatVariable* variable = mat.find(name);
  if (variable == nullptr) mat.fail(shown(name) + " is empty");
  Adjacency matrix(file, variable->rows, variable->cols);
  mat.for_each_nonzero(*variable, [&](const SparseEntry& entry) {
    matrix.add(entry.row, entry.column, entry.value);
  });
  text.remarks.push_back("MATLAB matrix " + shown(name));
  EdgeList list = matrix.finish(text);
  number_nodes(list, variable->rows, 1, file, text);
  return list;
}

}  // namespace

std::optional<EdgeList> read_binary_matrix(std::string& bytes, const TableFile& file, Text& text) {
  if (is_npy(bytes)) {
    text.remarks.emplace_back("NumPy matrix");
    return read_dense_array({file.path, std::move(bytes)}, file, text);
  }
  if (is_zip(bytes) && !is_workbook(file.path, bytes)) return read_npz_matrix(bytes, file, text);
  // A text file may by chance have the bytes that mark a .mat version, so the file must also begin
  // with "MATLAB".
  if (!starts_with(bytes, "MATLAB") || mat_version(bytes) == MatVersion::other) return std::nullopt;
  EdgeList list;
  with_seekable_mat(file.path, std::move(bytes),
                    [&](const std::string& path) { list = read_mat_matrix(path, file, text); });
  return list;
}

}  // namespace fastalign
