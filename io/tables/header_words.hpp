#pragma once

// Classifies a column by the words in its header cell, ignoring case and punctuation.

#include "support/text/records.hpp"

#include <optional>
#include <string>
#include <string_view>

namespace fastalign {

/// Returns the cell in lower case, without spaces or punctuation: "#From Node" gives "fromnode".
std::string header_key(std::string_view cell);

/// True if a header cell is a usual name for a column of nodes, such as id, Gene_A or FromNodeId.
bool names_node(std::string_view cell);

bool names_weight(std::string_view cell);

/// True for a column in which a smaller value is a closer pair, such as distance or cost.
bool names_distance(std::string_view cell);

/// True for a column that holds the lengths of edges, such as length or km.
bool names_length(std::string_view cell);

/// True for a name that a column of row numbers may have, such as id, index or an empty name.
bool names_row_number(std::string_view cell);

/// True for a numeric column that does not hold weights, such as a year or a p-value.
bool names_other_number(std::string_view cell);

/// True for a column of p-values, E-values or the like, where a smaller value is a stronger edge.
bool names_significance(std::string_view cell);
/// True for names such as "p" or "raw_p", which may mean either p-values or probabilities.
bool may_name_significance(std::string_view cell);

/// True for the words that spreadsheets write in place of a missing value, such as NA.
bool marks_missing_value(std::string_view cell);

/// True for the column that holds the relation of a triple, such as relation or predicate.
bool names_relation(std::string_view cell);
/// True for column names such as "type", which are taken to hold edge relations only if the user
/// asks for typed edges.
bool may_name_relation(std::string_view cell);

/// True for an empty cell, and for the names that pandas and R give to a column without a header.
bool is_unnamed(std::string_view cell);

/// Returns "gene" for gene1 and gene2, or for GeneA and GeneB. Returns an empty string if the names
/// do not form such a pair.
std::string shared_stem(std::string_view first, std::string_view second);

/// Finds the two node columns of an edge or a pair, such as source and target, or gene1 and gene2.
std::optional<std::pair<size_t, size_t>> find_node_columns(const Cells& header);

/// Finds the column called id, or else the first column whose name means a node.
std::optional<size_t> find_node_column(const Cells& header);

}  // namespace fastalign
