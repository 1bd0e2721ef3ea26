#pragma once

#include "kernels/solvers/positions/positions.hpp"

#include <functional>
#include <vector>

namespace fastalign {

/// One term of the node cost, weight × exp(−Y1 Y2ᵀ), for the feature matrices Y1 (`first`) and Y2
/// (`second`).
struct SimilarityTerm {
  double weight = 0;
  const Features* first = nullptr;
  const Features* second = nullptr;
};

/// Writes this MPI rank's rows of the node cost, Σ weight × exp(−Y1 Y2ᵀ), where Y1 and Y2 are a
/// term's feature matrices. It takes a block of rows at a time, so no product is stored whole. Each
/// product uses GEMM or a sparse form of Y2, whichever is cheaper; the sparse form avoids cubic
/// work when the features grow with the graph. after_slab() gets the fraction done after each
/// block.
Work sum_dissimilarities(const std::vector<SimilarityTerm>& terms, const DenseMatrix& out,
                         const Configuration& configuration, Workspace& workspace,
                         const std::function<void(double)>& after_slab = {});

/// Estimates the work of one term exp(−Y1 Y2ᵀ), where Y1 is rows × width, Y2 is cols × width, and
/// `map` is the sparse form of Y2.
Work similarity_term_work(Index rows, Index cols, Index width, const PanelMap& map,
                          const Configuration& configuration);

/// Returns the bytes that sum_dissimilarities() allocates for two terms of at most `width` columns.
double dissimilarity_memory(Index rows, Index cols, Index width, const Configuration& configuration,
                            int threads);

}  // namespace fastalign
