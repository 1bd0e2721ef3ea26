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

/// out = this rank's rows of the sum, a slab at a time, so that no Y1 Y2ᵀ is stored whole. Each
/// product goes through BLAS or through the map of Y2, whichever costs less; the map keeps the work
/// from growing as n³ when the width grows with n. after_slab() gets the share that is done.
Work sum_dissimilarities(const std::vector<SimilarityTerm>& terms, const DenseMatrix& out,
                         const Configuration& configuration, Workspace& workspace,
                         const std::function<void(double)>& after_slab = {});

/// The work of one term, whose Y2 has `cols` rows of that width, and that map.
Work similarity_term_work(Index rows, Index cols, Index width, const PanelMap& map,
                          const Configuration& configuration);

/// What sum_dissimilarities() allocates for two terms of at most that width.
double dissimilarity_memory(Index rows, Index cols, Index width, const Configuration& configuration,
                            int threads);

}  // namespace fastalign
