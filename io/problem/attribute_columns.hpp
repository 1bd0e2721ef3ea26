#pragma once

// Brings the attributes of two graphs to the same columns of numbers, for files and Python alike.

#include "io/files.hpp"
#include "pipeline/problem/problem.hpp"
#include "support/text/input.hpp"

#include <string>
#include <vector>

namespace fastalign {

/// For each column of attributes, its distinct words, or none if it holds numbers. Such a column
/// has the place of each node's word in that list, or −1 for a node without one.
using Categories = std::vector<std::vector<std::string>>;

/// What an input says of its columns of attributes. Either list may be empty.
struct AttributeColumns {
  std::vector<std::string> names;
  Categories words;
};

/// Pairs the columns by name, or else by position. It leaves out those that one graph lacks and
/// those that only number the nodes, and gives both graphs the same categories. Throws an
/// InputError that names `source`, the second graph's, if the columns cannot be paired.
void join_attributes(Attributes& first, AttributeColumns columns1, Attributes& second,
                     AttributeColumns columns2, const std::string& source, Notes& notes);

}  // namespace fastalign
