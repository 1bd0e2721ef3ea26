#pragma once

// Turns the caller's attributes into X1 and X2, the matrices that the model compares nodes by.

#include "pipeline/problem/problem.hpp"
#include "pipeline/settings/parameters.hpp"

#include <array>
#include <vector>

namespace fastalign {

/// X1 and X2. Each row has unit length or is empty, and there are no columns without attributes.
using ModelAttributes = std::array<SparseMatrix, 2>;

enum class ColumnEncoding {
  as_given,
  categories,    ///< The caller gave categories, each of which becomes a column of 0 and 1.
  left_out,      ///< The column is constant.
  standardized,  ///< The column becomes cosines and sines of its z-scores.
  one_hot        ///< Each of the column's few whole numbers becomes a column of 0 and 1.
};

/// How each column of a valid problem's attributes enters the model. docs/model.md has the rules.
std::vector<ColumnEncoding> column_encodings(const Problem& problem, Standardize standardize);

/// The attributes of a valid problem, encoded in that way.
ModelAttributes given_attributes(const Problem& problem, Standardize standardize);

ModelAttributes no_attributes(const Problem& problem);
ModelAttributes attributes_from_structure(const Problem& problem);

/// The columns of both, with each set counting for half of a row.
ModelAttributes side_by_side(const ModelAttributes& first, const ModelAttributes& second);

/// Whether a problem with those given attributes has nothing but its edges to go by.
inline bool needs_structure(const Problem& problem, const ModelAttributes& given) {
  return problem.anchors.empty() && given[0].cols == 0;
}

/// What the fixed schedule uses: the given attributes, or those from structure if it needs them.
ModelAttributes model_attributes(const Problem& problem,
                                 Standardize standardize = Standardize::automatic);

}  // namespace fastalign
