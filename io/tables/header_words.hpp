#pragma once

// What the words of a header cell say about its column, in any case and with any punctuation.

#include "support/text/records.hpp"

#include <optional>
#include <string>
#include <string_view>

namespace fastalign {

/// Lower-case letters and digits alone: "#From Node" gives "fromnode".
std::string header_key(std::string_view cell);

/// Made of words for a node, such as id, Gene_A or FromNodeId.
bool names_node(std::string_view cell);

bool names_weight(std::string_view cell);

/// True for a column in which a smaller value is a closer pair, such as distance or cost.
bool names_distance(std::string_view cell);

/// True for a column that holds the lengths of edges, such as length or km.
bool names_length(std::string_view cell);

/// True for a name that a running number may have, such as id, index or none at all.
bool names_row_number(std::string_view cell);

/// A number that is no weight, such as a year or a p-value.
bool names_other_number(std::string_view cell);

/// A p-value, an E-value or the like: the smaller it is, the stronger the edge.
bool names_significance(std::string_view cell);
/// Such as "p" or "raw_p", which may as well head probabilities.
bool may_name_significance(std::string_view cell);

/// Such as NA.
bool marks_missing_value(std::string_view cell);

/// What stands between the head and the tail of a triple.
bool names_relation(std::string_view cell);
/// Such as "type", which holds the relations of edges only where those were asked for.
bool may_name_relation(std::string_view cell);

/// Empty, or what pandas and R call a column whose header was empty.
bool is_unnamed(std::string_view cell);

/// "gene" for gene1 and gene2, or for GeneA and GeneB. Empty if the two are no such pair.
std::string shared_stem(std::string_view first, std::string_view second);

/// The columns of an edge's or a pair's two nodes: source and target, or gene1 and gene2.
std::optional<std::pair<size_t, size_t>> find_node_columns(const Cells& header);

/// The column that identifies a node: id, else the first that names one.
std::optional<size_t> find_node_column(const Cells& header);

}  // namespace fastalign
