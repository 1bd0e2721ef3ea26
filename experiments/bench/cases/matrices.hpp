#pragma once

// The SpMM benchmarks can run on single matrices, such as those of the SuiteSparse collection.

#include "experiments/bench/cases/own_problem.hpp"

namespace fastalign::bench {

/// Reads a Matrix Market file, and keeps it as the first graph of a problem. Throws an InputError.
OwnProblem read_matrix(const std::string& path);

/// Reorders a matrix as the aligner would reorder a graph with the same pattern. The rows and
/// columns of a square matrix move together, and those of any other as the two sides of a bipartite
/// graph.
SparseMatrix reordered(const SparseMatrix& matrix);

}  // namespace fastalign::bench
