#pragma once

// Gives the attributes of two graphs the same numeric columns, whether they come from files or from
// Python.

#include "io/files.hpp"
#include "pipeline/problem/problem.hpp"
#include "support/text/input.hpp"

#include <string>
#include <vector>

namespace fastalign {

/// Lists the distinct words of each attribute column. The list is empty for a numeric column. A
/// column of words stores the index of each node's word in its list, or −1 for a node without one.
using Categories = std::vector<std::vector<std::string>>;

/// The names and categories of one graph's attribute columns. Either list may be empty.
struct AttributeColumns {
  std::vector<std::string> names;
  Categories words;
};

/// Pairs the two graphs' columns by name, or else by position, and gives both the same categories.
/// It drops columns that one graph lacks and columns that only number the nodes. If the columns
/// cannot be paired, throws an InputError that names `source`, the second graph's input.
void join_attributes(Attributes& first, AttributeColumns columns1, Attributes& second,
                     AttributeColumns columns2, const std::string& source, Notes& notes);

}  // namespace fastalign
