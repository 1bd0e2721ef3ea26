#pragma once

#include <algorithm>

#include "io/edges/edge_list.hpp"

namespace fastalign {

// Readers keep negative weights where the options allow them, and settle_weights() converts them.

/// Returns why the file's options forbid this weight, as in "is not finite", or an empty string.
std::string weight_fault(double weight, const TableFile& file);

/// Parses the cell, with a point as its decimal mark, into the edge's weight. Returns why the cell
/// is not a valid weight, or an empty string.
std::string take_weight(std::string_view cell, Edge& edge, const TableFile& file);

/// Gives the edges at the indices in `missing` the median magnitude of the other non-zero weights.
/// Does nothing if every weight is missing.
void fill_missing_weights(std::vector<Edge>& edges, const std::vector<size_t>& missing, Text& text);

/// Returns Weights::distance or Weights::pvalue if a column's name implies it, else Weights::given.
Weights weights_called(std::string_view name);

/// Converts the weights to non-negative edge strengths as `choice` says, and describes the
/// conversion in `text.remarks`.
void apply_weights(std::vector<Edge>& edges, Weights choice, Text& text);

/// Fills in missing weights, and then converts all weights as the options say. Throws an InputError
/// if the values look like p-values and nothing says how to treat them.
void settle_weights(EdgeList& list, const TableFile& file, Text& text);

/// True if the value could be a Unix time in seconds, from 1985 to 2065.
inline bool is_unix_time(double value) { return value > 4.7e8 && value < 3e9; }

/// True if the `count` non-negative values are all small, and some are far smaller than others.
template <class Value>
bool look_like_p_values(size_t count, const Value& value) {
  double least = 1;
  double most = 0;
  size_t tiny = 0;
  for (size_t k = 0; k < count && most <= 1; ++k) {
    least = value(k) > 0 ? std::min(least, value(k)) : least;
    most = std::max(most, value(k));
    tiny += value(k) > 0 && value(k) < 1e-5 ? 1 : 0;
  }
  return most <= 1 && (2 * tiny > count || (most <= 0.05 && 1e3 * least < most));
}

}  // namespace fastalign
