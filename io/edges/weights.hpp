#pragma once

#include <algorithm>

#include "io/edges/edge_list.hpp"

namespace fastalign {

// A reader gives weights their signs where the options allow it, and settle_weights() then acts.

/// Why the number cannot be a weight under the file's options, as in "is not finite", or nothing.
std::string weight_fault(double weight, const TableFile& file);

/// Gives the edge the weight in a cell with a decimal point, or returns why that is none.
std::string take_weight(std::string_view cell, Edge& edge, const TableFile& file);

/// Gives the edges at those places the median of the others' weights, unless there are no others.
void fill_missing_weights(std::vector<Edge>& edges, const std::vector<size_t>& missing, Text& text);

/// Weights::distance or Weights::pvalue if a column of that name holds those, else Weights::given.
Weights weights_called(std::string_view name);

/// Turns the values into strengths that are not negative, and remarks on what that took.
void apply_weights(std::vector<Edge>& edges, Weights choice, Text& text);

/// Does both for a file's edges. Throws an InputError if their values may be p-values.
void settle_weights(EdgeList& list, const TableFile& file, Text& text);

/// In seconds, from 1985 to 2065.
inline bool is_unix_time(double value) { return value > 4.7e8 && value < 3e9; }

/// Of `count` values that are not negative: all are small, and some are far smaller than others.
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
