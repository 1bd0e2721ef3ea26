#include "io/problem/attribute_columns.hpp"

#include "io/edges/attribute_matrix.hpp"
#include "io/tables/header_words.hpp"
#include "io/tables/labels.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <cmath>
#include <map>
#include <set>

namespace fastalign {
namespace {

using Names = std::vector<std::string>;

/// One graph's attributes, with a name and a list of categories, possibly empty, for each column.
struct ColumnSource {
  ColumnSource(const Attributes& given, AttributeColumns described)
      : attributes(given), names(std::move(described.names)), words(std::move(described.words)) {
    names.resize(given.width);
    words.resize(given.width);
  }

  size_t rows() const { return attributes.values.size() / attributes.width; }
  double at(size_t row, Index k) const { return attributes.values[row * attributes.width + k]; }
  std::string title(Index k) const {
    return names[k].empty() ? fmt::format("attribute {}", k + 1) : shown(names[k]);
  }

  const Attributes& attributes;
  Names names;
  Categories words;
};

/// Pairs an attribute column of graph 1 with one of graph 2. For categorical columns, it also maps
/// each graph's categories to indices in their combined list.
struct ColumnPair {
  std::array<Index, 2> column;
  std::array<std::vector<Index>, 2> place_of_word{};
  Index words = 0;
};

/// True for names such as V1, V2 and V3, which say no more than the columns' positions do.
bool only_count(const Names& names) {
  for (const size_t first : {0, 1}) {
    size_t k = 0;
    while (k < names.size() && ends_with(names[k], std::to_string(first + k))) ++k;
    if (k == names.size()) return true;
  }
  return false;
}

/// True if two of the names differ only in case.
bool depends_on_case(const Names& names) {
  std::set<std::string> folded;
  for (const std::string& name : names) folded.insert(lower_case(name));
  return folded.size() < names.size();
}

/// Pairs the columns that have the same name in both graphs. Returns an empty list if there are
/// none, or if a graph repeats a name.
std::vector<ColumnPair> pairs_by_name(const Names& names1, const Names& names2) {
  const bool keeps_case = depends_on_case(names1) || depends_on_case(names2);
  const auto key = [&](const std::string& name) { return keeps_case ? name : lower_case(name); };
  std::array<std::map<std::string, Index>, 2> places;
  for (size_t k = 0; k < names1.size(); ++k) places[0].emplace(key(names1[k]), k);
  for (size_t k = 0; k < names2.size(); ++k) places[1].emplace(key(names2[k]), k);
  if (places[0].size() < names1.size() || places[1].size() < names2.size()) return {};
  std::vector<ColumnPair> pairs;
  for (size_t k = 0; k < names1.size(); ++k) {
    const auto found = places[1].find(key(names1[k]));
    if (found != places[1].end()) pairs.push_back({{static_cast<Index>(k), found->second}});
  }
  return pairs;
}

std::vector<ColumnPair> paired_columns(const std::array<ColumnSource, 2>& sides,
                                       const std::string& source, Notes& notes) {
  const auto& [first, second] = sides;
  std::vector<ColumnPair> pairs;
  if (!only_count(first.names) || !only_count(second.names))
    pairs = pairs_by_name(first.names, second.names);
  if (pairs.empty()) {
    if (first.attributes.width != second.attributes.width) {
      fail_at(source, 0,
              fmt::format("attributes have unequal widths: {} in graph 1 and {} in graph 2",
                          first.attributes.width, second.attributes.width));
    }
    for (Index k = 0; k < first.attributes.width; ++k) pairs.push_back({{k, k}});
  } else if (first.names != second.names) {
    std::string note = "attributes: columns matched by name";
    for (const size_t side : {0, 1}) {
      Names unpaired = sides.at(side).names;
      for (const ColumnPair& pair : pairs) unpaired[pair.column.at(side)].clear();
      unpaired.erase(std::remove(unpaired.begin(), unpaired.end(), ""), unpaired.end());
      if (!unpaired.empty())
        note += fmt::format(", left out {} of graph {} alone", shown_list(unpaired), side + 1);
    }
    notes.push_back(note);
  }
  return pairs;
}

/// True if the column has a name such as id, and distinct integers that leave few gaps.
bool is_running_number(const ColumnSource& side, Index k) {
  constexpr size_t kFewestRows = 8;
  const bool is_named = !side.names[k].empty();
  if (!side.words[k].empty() || !names_row_number(side.names[k])) return false;
  // An unnamed column needs more evidence: enough rows, no gaps, and other columns beside it.
  if (!is_named && (side.rows() < kFewestRows || side.attributes.width == 1)) return false;
  std::vector<double> values;
  for (size_t row = 0; row < side.rows(); ++row) {
    if (side.at(row, k) != std::floor(side.at(row, k))) return false;
    values.push_back(side.at(row, k));
  }
  std::sort(values.begin(), values.end());
  return std::adjacent_find(values.begin(), values.end()) == values.end() &&
         values.back() - values.front() <
             (is_named ? 2.0 : 1.0) * static_cast<double>(values.size());
}

/// Merges the categories of two paired columns into one list. Returns false if the columns have no
/// category in common.
bool place_words(const std::array<ColumnSource, 2>& sides, ColumnPair& pair, Notes& notes) {
  const auto words_of = [&](size_t side) -> const Names& {
    return sides.at(side).words[pair.column.at(side)];
  };
  const bool keeps_case = depends_on_case(words_of(0)) || depends_on_case(words_of(1));
  Labels all;
  for (const size_t side : {0, 1}) {
    for (const std::string& word : words_of(side))
      pair.place_of_word.at(side).push_back(all.add(keeps_case ? word : lower_case(word)));
  }
  pair.words = all.size();
  if (const auto alike = all.lookalikes()) {
    notes.push_back(fmt::format("warning: {} and {} are different categories in {}",
                                shown(all[alike->first]), shown(all[alike->second]),
                                sides[0].title(pair.column[0])));
  }
  return static_cast<size_t>(all.size()) <
         pair.place_of_word[0].size() + pair.place_of_word[1].size();
}

/// Returns why an attribute, given by its column in each graph, is useless for alignment and is
/// dropped. Returns an empty string if it is kept.
std::string why_left_out(const std::array<ColumnSource, 2>& sides, ColumnPair& pair,
                         const std::string& source, Notes& notes) {
  const Names& words1 = sides[0].words[pair.column[0]];
  const Names& words2 = sides[1].words[pair.column[1]];
  if (words1.empty() != words2.empty()) {
    const bool in_second = words1.empty();
    fail_at(source, 0,
            fmt::format("{} has words such as {} in graph {}, but numbers in graph {}",
                        sides[0].title(pair.column[0]), shown((in_second ? words2 : words1)[0]),
                        in_second ? 2 : 1, in_second ? 1 : 2));
  }
  if (words1.empty()) {
    const bool runs =
        is_running_number(sides[0], pair.column[0]) && is_running_number(sides[1], pair.column[1]);
    return runs ? "it only numbers the nodes" : "";
  }
  if (place_words(sides, pair, notes)) return {};
  return fmt::format("the graphs share none of its words, such as {} and {}", shown(words1[0]),
                     shown(words2[0]));
}

Attributes joined_columns(const ColumnSource& given, size_t side,
                          const std::vector<ColumnPair>& pairs, const std::string& source) {
  if (pairs.empty()) return {};
  Attributes result = zero_attributes(source, given.rows(), pairs.size());
  for (const ColumnPair& pair : pairs) result.categories.push_back(pair.words > 1 ? pair.words : 0);
  double* next = result.values.data();
  for (size_t row = 0; row < given.rows(); ++row) {
    for (const ColumnPair& pair : pairs) {
      double value = given.at(row, pair.column.at(side));
      if (pair.words > 0 && value >= 0)
        value = pair.place_of_word.at(side).at(static_cast<size_t>(value));
      // A column with only one distinct word becomes 1 for the nodes that have it, and otherwise 0.
      *next++ = pair.words == 1 ? value + 1 : value;
    }
  }
  return result;
}

}  // namespace

void join_attributes(Attributes& first, AttributeColumns columns1, Attributes& second,
                     AttributeColumns columns2, const std::string& source, Notes& notes) {
  if (first.width == 0 && second.width == 0) return;
  const std::array sides{ColumnSource(first, std::move(columns1)),
                         ColumnSource(second, std::move(columns2))};
  std::vector<ColumnPair> kept;
  for (ColumnPair& pair : paired_columns(sides, source, notes)) {
    const std::string why = why_left_out(sides, pair, source, notes);
    if (why.empty()) {
      kept.push_back(std::move(pair));
    } else {
      notes.push_back(
          fmt::format("attributes: left out {}, since {}", sides[0].title(pair.column[0]), why));
    }
  }
  first = joined_columns(sides[0], 0, kept, source);
  second = joined_columns(sides[1], 1, kept, source);
}

}  // namespace fastalign
