#pragma once

// Turns the caller's attributes into X1 and X2, the matrices that the model compares nodes by.

#include "pipeline/problem/problem.hpp"
#include "pipeline/settings/parameters.hpp"

#include <array>
#include <vector>

namespace fastalign {

/// The attribute matrices X1 and X2. Each row has unit length or is empty. If there are no
/// attributes, the matrices have no columns.
using ModelAttributes = std::array<SparseMatrix, 2>;

enum class ColumnEncoding {
  as_given,
  categories,    ///< The caller gave categories, each of which becomes a column of 0 and 1.
  left_out,      ///< The column is constant.
  standardized,  ///< The column becomes cosines and sines of its z-scores.
  one_hot        ///< Each of the column's few whole numbers becomes a column of 0 and 1.
};

/// Returns how each column of a valid problem's attributes is encoded, by the rules of
/// docs/model.md.
std::vector<ColumnEncoding> column_encodings(const Problem& problem, Standardize standardize);

/// Returns the caller's attributes, encoded and scaled for the model. The problem must be valid.
ModelAttributes given_attributes(const Problem& problem, Standardize standardize);

ModelAttributes no_attributes(const Problem& problem);
ModelAttributes attributes_from_structure(const Problem& problem);

/// Concatenates the columns of two sets of attributes, and gives the two equal weight in a row.
ModelAttributes side_by_side(const ModelAttributes& first, const ModelAttributes& second);

/// Returns true if the problem has no anchors and `given` has no columns, so that only the edges
/// can guide the alignment.
inline bool needs_structure(const Problem& problem, const ModelAttributes& given) {
  return problem.anchors.empty() && given[0].cols == 0;
}

/// Returns the caller's attributes or, if there are neither attributes nor anchors, ones computed
/// from the graphs' structure, such as degrees. align() uses these when it does not try several
/// sets of attributes (Schedule::fixed).
ModelAttributes model_attributes(const Problem& problem,
                                 Standardize standardize = Standardize::automatic);

}  // namespace fastalign
