#pragma once

#include "kernels/solvers/positions/positions.hpp"

#include <functional>
#include <vector>

namespace fastalign {

/// The term weight × exp(−Y1 Y2ᵀ).
struct SimilarityTerm {
  double weight = 0;
  const Features* first = nullptr;
  const Features* second = nullptr;
};

/// Writes this rank's rows of the sum of the terms to `out`, a slab of rows at a time, so that no
/// Y1 Y2ᵀ is stored whole. Each product goes through BLAS or through the map of Y2, whichever costs
/// less; the map keeps the work from growing as n³ when the width grows with n. after_slab()
/// receives the fraction that is done.
Work sum_dissimilarities(const std::vector<SimilarityTerm>& terms, const DenseMatrix& out,
                         const Configuration& configuration, Workspace& workspace,
                         const std::function<void(double)>& after_slab = {});

/// Returns the work of one term, whose Y2 has `cols` rows, `width` columns and the given map.
Work similarity_term_work(Index rows, Index cols, Index width, const PanelMap& map,
                          const Configuration& configuration);

/// Returns the bytes that sum_dissimilarities() allocates for two terms of at most `width` columns.
double dissimilarity_memory(Index rows, Index cols, Index width, const Configuration& configuration,
                            int threads);

}  // namespace fastalign
