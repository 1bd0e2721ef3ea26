#pragma once

// How each kind of dataset becomes a Problem. Where the split is random, graph 2 is shuffled and
// a fifth of the true pairs are anchors.

#include "pipeline/problem/problem.hpp"

#include <cstdint>
#include <string>
#include <vector>

namespace fastalign {

/// Keeps the order of the files from giving the answer away.
Problem with_second_graph_shuffled(Problem problem, std::uint64_t seed);

/// A .mat bundle.
Problem load_bundle(const std::vector<std::string>& paths, std::uint64_t seed);

/// The noisy pair of one graph.
Problem load_noisy_pair(const std::vector<std::string>& paths, std::uint64_t seed);

/// The noisy pair of an edge list, a JSON map from its labels to rows, and those rows as .npy.
Problem load_ppi(const std::vector<std::string>& paths, std::uint64_t seed);

/// Two edge lists whose nodes match by name.
Problem load_same_names(const std::vector<std::string>& paths, std::uint64_t seed);

/// The same without anchors.
Problem load_unanchored(const std::vector<std::string>& paths, std::uint64_t seed);

/// A .mat bundle, shuffled, whose anchors are true pairs like the others.
Problem load_unanchored_bundle(const std::vector<std::string>& paths, std::uint64_t seed);

/// Entities 1 and 2, triples 1 and 2, the true pairs, and the JSON of translated names.
Problem load_dbp15k(const std::vector<std::string>& paths, std::uint64_t seed);

/// The same without the names, and so without attributes.
Problem load_dbp15k_plain(const std::vector<std::string>& paths, std::uint64_t seed);

/// The same with its relations, and 30% of the true pairs as anchors.
Problem load_dbp15k_typed(const std::vector<std::string>& paths, std::uint64_t seed);

/// Likewise, with the true pairs in two files.
Problem load_srprs(const std::vector<std::string>& paths, std::uint64_t seed);

/// The two sides of one connectome, from its synapses and a table of each neuron's pair and side.
Problem load_worm(const std::vector<std::string>& paths, std::uint64_t seed);

/// 300 numbers: each character trigram of the name adds ±1 to the one that its CRC-32 picks.
std::vector<double> name_trigrams(const std::vector<std::string>& tokens);

}  // namespace fastalign
