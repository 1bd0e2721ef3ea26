#include "io/problem/attribute_table.hpp"

#include "io/tables/header_words.hpp"
#include "support/text/input.hpp"
#include "support/text/numbers.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <set>

namespace fastalign {
namespace {

struct AttributeRows {
  std::vector<double> values;  ///< all values, in the file's order
  std::vector<Offset> start;   ///< each node's offset in `values`, or -1 if it has no row
  std::vector<Labels> words;   ///< the distinct words of each column
};

struct ColumnCounts {
  size_t numbers = 0;
  size_t fractions = 0;
  size_t words = 0;
  size_t names = 0;  ///< the number of text cells, not counting missing-value marks such as NA

  void add(std::string_view cell) {
    if (cell.empty()) return;
    const bool number = is_number(cell);
    ++(number ? numbers : words);
    fractions += number && !parse_integer(cell) ? 1 : 0;
    names += number || marks_missing_value(cell) ? 0 : 1;
  }
  /// True if the column holds categories. A few words among numbers are errors, which parsing
  /// reports later. But a column that the user named (`stated`) may mix both, as the chromosome
  /// names 1, 2 and X do.
  bool has_words(bool stated) const {
    return names > 0 && (words > numbers || (stated && fractions == 0));
  }
};

/// Finds the columns that hold words, by reading ahead in a copy of the table.
std::vector<bool> find_word_columns(Table ahead, Text& text) {
  constexpr size_t kRowsAhead = 200;
  const size_t width = ahead.value_count();
  const size_t remarks = text.remarks.size();
  const bool stated = !ahead.file().options.columns.empty();
  std::vector<ColumnCounts> columns(width);
  ahead.allow_short_rows();
  for (size_t rows = 0; rows < kRowsAhead && ahead.next(); ++rows) {
    for (size_t k = 0; k < width; ++k) columns[k].add(ahead.value(k));
  }
  text.remarks.resize(remarks);
  std::vector<bool> has_words(width);
  for (size_t k = 0; k < width; ++k) has_words[k] = columns[k].has_words(stated);
  return has_words;
}

void read_attribute_rows(Table& table, Labels& labels, bool may_add,
                         const std::vector<bool>& has_words, AttributeRows& rows) {
  rows.words.resize(has_words.size());
  const auto width = static_cast<Offset>(table.value_count());
  while (table.next()) {
    const std::string_view label = table.label(0);
    if (width == 0) table.fail("no column of numbers or words follows the label");
    if (!may_add && !labels.find(label)) {
      table.fail(fmt::format("unknown label {}{}{}", shown(label), labels.hint(label),
                             table.header_hint()));
    }
    const Index node = labels.add(label);
    rows.start.resize(labels.size(), -1);
    const auto start = static_cast<Offset>(rows.values.size());
    for (Offset k = 0; k < width; ++k) {
      const std::string_view cell = table.value(k);
      rows.values.push_back(!has_words[k]  ? table.number(cell, "attribute")
                            : cell.empty() ? -1
                                           : rows.words[k].add(cell));
    }
    if (rows.start[node] >= 0 && !std::equal(rows.values.begin() + start, rows.values.end(),
                                             rows.values.begin() + rows.start[node])) {
      table.fail(fmt::format("node {} has a second, different row of attributes", shown(label)));
    }
    rows.start[node] = start;
  }
  rows.start.resize(labels.size(), -1);
}

}  // namespace

Attributes read_rows_without_labels(Text& text, const TableFile& file, const TableLayout& layout) {
  const std::vector<Record>& sample = layout.sample.rows;
  if (sample.size() < 2 || !file.options.columns.empty()) return {};
  const size_t width = sample[0].cells.size();
  std::set<std::string_view> nodes;
  size_t others = 0;
  for (const Record& row : sample) {
    if (row.cells.size() != width || !std::all_of(row.cells.begin(), row.cells.end(), is_number))
      return {};
    if (row.bad_quote || width == 0) return {};
    const std::string_view first = row.cells[0];
    others +=
        (!parse_integer(first) && !layout.known(0, first)) || !nodes.insert(first).second ? 1 : 0;
  }
  const Cells& names = layout.header.cells;
  if (2 * others <= sample.size() ||
      (!names.empty() && (is_unnamed(names[0]) || names_node(names[0]))))
    return {};

  Attributes matrix{static_cast<Index>(width), {}};
  DecimalMark decimals(file);
  Records records(text.content, layout.sample.dialect);
  records.skip_to(sample[0].line);
  for (Record row; records.next_data(row);) {
    if (row.cells.size() != width) {
      fail_at(text.path, row.line,
              fmt::format("attributes of unequal width: {} here, but {} expected",
                          counted(row.cells.size(), "value"), width));
    }
    for (const std::string_view cell : row.cells) {
      matrix.values.push_back(decimals.parse(cell, row.line).value_or(NAN));
      if (!std::isfinite(matrix.values.back()))
        fail_at(text.path, row.line,
                fmt::format("attribute {} is not a finite number", shown(cell)));
    }
  }
  decimals.finish(text, layout.sample.dialect.delimiter);
  text.remarks.emplace_back("no column of labels");
  return matrix;
}

Attributes read_numbers_and_words(Table& table, Text& text, Labels& labels, bool may_add,
                                  Categories& categories) {
  const Index before = labels.size();
  AttributeRows rows;
  const std::vector<bool> has_words = find_word_columns(table, text);
  if (!has_words.empty() && has_words.back()) table.allow_short_rows();
  read_attribute_rows(table, labels, may_add, has_words, rows);

  Attributes attributes{static_cast<Index>(table.value_count()), {}};
  attributes.values.reserve(rows.values.size());
  for (Index node = 0; node < labels.size(); ++node) {
    if (rows.start[node] < 0) {
      Labels unmatched;
      for (Index extra = before; extra < labels.size(); ++extra) unmatched.add(labels[extra]);
      fail_at(text.path, 0,
              fmt::format("no row for node {} ({} in all without one){}", shown(labels[node]),
                          std::count(rows.start.begin(), rows.start.end(), -1),
                          unmatched.hint(labels[node])));
    }
    const auto begin = rows.values.begin() + rows.start[node];
    attributes.values.insert(attributes.values.end(), begin, begin + attributes.width);
  }
  text.remarks.push_back(counted(attributes.width, "attribute"));
  size_t words = 0;
  for (const Labels& column : rows.words) {
    categories.push_back(column.names());
    words += column.size();
  }
  if (words > 0) text.remarks.push_back(counted(words, "word") + " taken as categories");
  return attributes;
}

}  // namespace fastalign
