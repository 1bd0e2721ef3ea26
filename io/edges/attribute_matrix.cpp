#include "io/edges/attribute_matrix.hpp"

#include "support/text/input.hpp"
#include "support/text/numbers.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

namespace fastalign {
namespace {

/// Returns each label's number, or an empty list unless all are plain non-negative integers.
std::vector<Offset> numbers_of(const Labels& labels) {
  std::vector<Offset> numbers;
  for (Index node = 0; node < labels.size(); ++node) {
    const Offset number = parse_integer(labels[node]).value_or(-1);
    if (number < 0 || std::to_string(number) != labels[node]) return {};
    numbers.push_back(number);
  }
  return numbers;
}

/// Returns the node number, 0 or 1, to which the first row of an attribute matrix belongs. Returns
/// nothing if the graph's node `numbers` leave that unclear.
std::optional<Offset> first_number(const std::vector<Offset>& numbers, Offset rows) {
  if (numbers.empty()) return std::nullopt;
  const auto [least, most] = std::minmax_element(numbers.begin(), numbers.end());
  if (*least == 0 && *most < rows) return 0;
  if (*least > 0 && *most == rows) return 1;
  return std::nullopt;
}

}  // namespace

Attributes zero_attributes(const std::string& path, size_t rows, size_t cols) {
  if (std::min(rows, cols) == 0 || std::max(rows, cols) > static_cast<size_t>(kMostDeclaredNodes)) {
    fail_at(path, 0,
            fmt::format("attributes of {} x {}: each must be from 1 to the limit of {}", rows, cols,
                        kMostDeclaredNodes));
  }
  require_memory_to_read(path, static_cast<double>(sizeof(double) * rows * cols));
  return {static_cast<Index>(cols), std::vector<double>(rows * cols)};
}

Attributes attributes_of(const NpyArray& array) {
  Attributes attributes = zero_attributes(array.name(), array.rows(), array.cols());
  for (size_t row = 0; row < array.rows(); ++row) {
    for (size_t column = 0; column < array.cols(); ++column) {
      const double value = array.at(row, column);
      if (!std::isfinite(value)) array.fail(fmt::format("[{}, {}] is not finite", row, column));
      attributes.values[row * array.cols() + column] = value;
    }
  }
  return attributes;
}

Attributes assign_rows(Attributes matrix, Labels& labels, NodeOrder order,
                       const std::string& nodes_flag, Text& source) {
  const auto rows = static_cast<Offset>(matrix.values.size() / matrix.width);
  const auto ask_for_list = [&](std::string_view cause) {
    fail_at(source.path, 0,
            fmt::format("cannot tell which row is which node, as the rows have no labels and {}: "
                        "list the nodes in the order "
                        "of the rows, in {}",
                        cause, nodes_flag));
  };
  source.remarks.push_back(counted(matrix.width, "attribute"));
  const std::vector<Offset> numbers = numbers_of(labels);
  const std::optional<Offset> first = first_number(numbers, rows);
  if (order != NodeOrder::appearance) {
    const char* owner = order == NodeOrder::listed ? "the node list" : "the graph's file";
    if (rows != labels.size()) {
      fail_at(source.path, 0,
              fmt::format("{}, but {} has {}", counted(rows, "row"), owner,
                          counted(labels.size(), "node")));
    }
    if (order == NodeOrder::declared && first && !std::is_sorted(numbers.begin(), numbers.end())) {
      ask_for_list("the graph's file does not have its nodes in the order of their numbers");
    }
    source.remarks.push_back(fmt::format("rows in the order of {}", owner));
    return matrix;
  }
  if (numbers.empty()) ask_for_list("the labels are not row numbers");
  if (!first) {
    const auto [least, most] = std::minmax_element(numbers.begin(), numbers.end());
    ask_for_list(fmt::format("the labels run from {} to {} and there are {}", *least, *most,
                             counted(rows, "row")));
  }
  source.remarks.push_back(fmt::format("rows by label, counted from {}", *first));
  for (Offset row = 0; row < rows; ++row) labels.add(std::to_string(row + *first));
  Attributes ordered = zero_attributes(source.path, rows, matrix.width);
  for (Offset row = 0; row < rows; ++row) {
    const Offset node = *labels.find(std::to_string(row + *first));
    std::copy_n(matrix.values.begin() + row * matrix.width, matrix.width,
                ordered.values.begin() + node * matrix.width);
  }
  return ordered;
}

}  // namespace fastalign
