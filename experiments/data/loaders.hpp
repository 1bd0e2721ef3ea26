#pragma once

// These loaders turn each kind of dataset into a Problem. If the anchors are drawn at random, graph
// 2 is shuffled and a fifth of the true pairs are anchors.

#include "pipeline/problem/problem.hpp"

#include <cstdint>
#include <string>
#include <vector>

namespace fastalign {

/// Shuffles the nodes of graph 2, so that the order in the files cannot give the answer away.
Problem with_second_graph_shuffled(Problem problem, std::uint64_t seed);

/// Loads a MATLAB file that holds both graphs, the anchors and the true pairs.
Problem load_bundle(const std::vector<std::string>& paths, std::uint64_t seed);

/// Loads one graph, and makes two noisy copies of it to align.
Problem load_noisy_pair(const std::vector<std::string>& paths, std::uint64_t seed);

/// Makes two noisy copies of a graph that is given as an edge list, a JSON map from its labels to
/// attribute rows, and those rows as .npy.
Problem load_ppi(const std::vector<std::string>& paths, std::uint64_t seed);

/// Loads two edge lists, in which nodes with the same name are the true pairs.
Problem load_same_names(const std::vector<std::string>& paths, std::uint64_t seed);

/// Loads two edge lists, in which nodes with the same name are the true pairs, and gives no
/// anchors.
Problem load_unanchored(const std::vector<std::string>& paths, std::uint64_t seed);

/// Loads a MATLAB file that holds a whole problem, shuffles graph 2, and turns the anchors into
/// ordinary true pairs.
Problem load_unanchored_bundle(const std::vector<std::string>& paths, std::uint64_t seed);

/// Loads DBP15K, with attributes made from the entities' names. The paths are those of entities 1
/// and 2, triples 1 and 2, the true pairs, and the JSON of translated names.
Problem load_dbp15k(const std::vector<std::string>& paths, std::uint64_t seed);

/// Loads DBP15K without the entities' names, and so without attributes.
Problem load_dbp15k_plain(const std::vector<std::string>& paths, std::uint64_t seed);

/// Loads DBP15K without names but with its relations, and with 30% of the true pairs as anchors.
Problem load_dbp15k_typed(const std::vector<std::string>& paths, std::uint64_t seed);

/// Loads the SRPRS knowledge graphs with their relations, and with 30% of the true pairs as
/// anchors. The true pairs are in two files.
Problem load_srprs(const std::vector<std::string>& paths, std::uint64_t seed);

/// Loads the left and right halves of a worm's connectome as the two graphs, from its synapses and
/// a table of each neuron's pair and side.
Problem load_worm(const std::vector<std::string>& paths, std::uint64_t seed);

/// Hashes a name into 300 numbers: each character trigram adds ±1 to the one that its CRC-32 picks.
std::vector<double> name_trigrams(const std::vector<std::string>& tokens);

}  // namespace fastalign
