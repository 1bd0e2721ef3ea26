#pragma once

// Single matrices, such as those of the SuiteSparse collection, for the SpMM's benchmarks.

#include "experiments/bench/cases/own_problem.hpp"

namespace fastalign::bench {

/// Reads a Matrix Market file, and keeps it as the first graph of a problem. Throws an InputError.
OwnProblem read_matrix(const std::string& path);

/// In the order that the aligner gives a graph with that pattern. The rows and the columns of a
/// square matrix move together, and those of any other as the two sides of a bipartite graph.
SparseMatrix reordered(const SparseMatrix& matrix);

}  // namespace fastalign::bench
