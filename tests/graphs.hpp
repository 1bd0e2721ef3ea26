#pragma once

// Provides small graphs and configurations for the tests of the kernels and of the pipeline.

#include "device.hpp"

#include "kernels/data/sparse_matrix.hpp"
#include "kernels/runtime/configuration.hpp"
#include "kernels/runtime/ranks.hpp"
#include "support/optional_parts.hpp"

#include <fmt/format.h>

#include <random>
#include <string>
#include <vector>

namespace fastalign::testing {

inline SparseMatrix undirected(Index nodes, std::vector<SparseEntry> edges) {
  const std::size_t count = edges.size();
  for (std::size_t k = 0; k < count; ++k) {
    edges.push_back({edges[k].column, edges[k].row, edges[k].value});
  }
  return from_entries(nodes, nodes, edges, Duplicates::largest);
}

/// Returns a random weighted graph with self-loops, a hub, and every seventh node isolated.
inline SparseMatrix awkward_graph(Index nodes, unsigned seed) {
  std::mt19937 random(seed);
  std::vector<SparseEntry> edges;
  const auto add = [&](Index a, Index b) {
    if (a % 7 != 6 && b % 7 != 6) edges.push_back({a, b, 1.0 + static_cast<double>(random() % 3)});
  };
  for (Index node = 0; node < nodes; ++node) {
    add(node, static_cast<Index>(random() % nodes));
    if (node % 2 == 0) add(node, nodes / 2);
    if (node % 11 == 0) add(node, node);
  }
  return undirected(nodes, edges);
}

inline SparseMatrix grid(Index rows, Index cols) {
  std::vector<SparseEntry> edges;
  for (Index node = 0; node < rows * cols; ++node) {
    if (node % cols + 1 < cols) edges.push_back({node, node + 1});
    if (node + cols < rows * cols) edges.push_back({node, node + cols});
  }
  return undirected(rows * cols, edges);
}

inline bool has_library_product() { return backend_of(tested_device()).why_no_library().empty(); }

/// Returns the baseline implementation of the matrix products: library SpMM if the build has Kokkos
/// Kernels, and otherwise dense GEMM. Both compute the positional encodings R1 and R2, and R1 R2ᵀ,
/// in the same way.
inline Products baseline_products() {
  return why_left_out("kokkos_kernels").empty() ? Products::library : Products::dense;
}

/// Points to the MPI ranks over which tests spread their alignments. It is null except in
/// tests/ranks, whose main() sets it.
inline Network* tested_network = nullptr;

/// Returns tuning parameters with b_c = `width`, and the other block sizes scaled to match.
inline Tuning tuning_of_width(int width, Precision precision) {
  const int least = precision == Precision::mixed && width >= 16 ? 16 : 8;
  return with_solver_width({width, std::max(least, width / 2), 0, 0});
}

/// Returns every supported combination of SpMM implementation, fusion and precision, with each of
/// the block widths where that matters, on the device and the MPI ranks under test.
inline std::vector<Configuration> configurations(const std::vector<int>& block_widths = {64}) {
  std::vector<Configuration> all;
  for (const Precision precision : {Precision::f32, Precision::f64, Precision::mixed}) {
    for (const bool fusion : {true, false}) {
      for (const int width : block_widths) {
        all.push_back({Products::blocked, fusion, precision, tested_device(),
                       tuning_of_width(width, precision)});
      }
      if (precision == Precision::mixed || rank_count(tested_network) > 1) continue;
      if (has_library_product()) {
        all.push_back({Products::library, fusion, precision, tested_device(), {}});
      }
      if (backend_of(tested_device()).why_no_dense().empty()) {
        all.push_back({Products::dense, fusion, precision, tested_device(), {}});
      }
    }
  }
  for (Configuration& one : all) one.network = tested_network;
  return all;
}

inline std::string describe(const Configuration& c) {
  return fmt::format("{}, fusion {}, {}, b_c {}, strips of {}{}", name_of(c.products),
                     name_of_fusion(c.fusion), name_of(c.precision), c.tuning.block_width,
                     c.tuning.strip_height, c.compression == Compression::on ? ", compressed" : "");
}

}  // namespace fastalign::testing
