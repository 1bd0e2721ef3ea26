#include "io/formats/readers.hpp"

#include "io/edges/edge_rows.hpp"
#include "io/tables/header_words.hpp"
#include "support/text/input.hpp"
#include "support/text/numbers.hpp"
#include "support/text/records.hpp"

#include <algorithm>
#include <map>
#include <utility>

namespace fastalign {
namespace {

/// Splits each line into a node followed by its neighbours.
class NeighbourLines {
 public:
  NeighbourLines(const Text& text, const TableOptions& options)
      : colons_(has_node_colons(text)), records_(text.content, dialect_for(text, options)) {
    records_.skip_to(options.skip_lines + 1);
    if (Record header; options.header == true) records_.next_data(header);
    // If lines have at most two cells, the second may list all the neighbours, separated by
    // characters that occur in no node's label.
    if (options.format == Format::adjacency_list) list_marks_ = kListMarks;
    Records lines(text.head(), dialect_for(text, options));
    for (Record row; !list_marks_.empty() && lines.next_data(row);) {
      const auto is_ruled_out = [&](char mark) {
        return row.cells.size() > 2 || row.cell(0).find(mark) != std::string_view::npos;
      };
      list_marks_.erase(std::remove_if(list_marks_.begin(), list_marks_.end(), is_ruled_out),
                        list_marks_.end());
    }
  }

  bool next(Record& row) {
    if (!records_.next_data(row)) return false;
    Cells& cells = row.cells;
    if (row.bad_quote) return true;
    cells.erase(std::find(cells.begin() + 1, cells.end(), "#"), cells.end());
    if (colons_) {
      for (std::string_view& cell : cells) {
        if (ends_with(cell, &cell == cells.data() ? ":" : ",")) cell.remove_suffix(1);
      }
    }
    if (cells.size() == 2) {
      const std::string_view node = cells[0];
      cells = split_at_any(cells[1], list_marks_);
      cells.insert(cells.begin(), node);
    }
    cells.erase(std::remove(cells.begin() + 1, cells.end(), ""), cells.end());
    return true;
  }

 private:
  Dialect dialect_for(const Text& text, const TableOptions& options) const {
    Dialect dialect{kBlanks, options.quotes, options.comments.value_or(true)};
    for (const char delimiter : {',', ';', '\t'}) {
      // A comma, semicolon or tab may just be part of a label. It is taken for the delimiter only
      // if more lines contain it than contain spaces without it.
      Records lines(text.head(), {kWholeLine, false, dialect.comments});
      size_t with = 0;
      size_t blanks_alone = 0;
      for (Record row; lines.next_data(row);) {
        const bool has_it = row.cells[0].find(delimiter) != std::string_view::npos;
        with += has_it ? 1 : 0;
        blanks_alone += !has_it && row.cells[0].find(' ') != std::string_view::npos ? 1 : 0;
      }
      if (with > blanks_alone && !colons_) dialect.delimiter = delimiter;
    }
    dialect.delimiter = text.is_sheet ? '\t' : options.delimiter.value_or(dialect.delimiter);
    return dialect;
  }

  bool colons_;
  Records records_;
  std::string list_marks_;
};

}  // namespace

bool has_node_colons(const Text& text) {
  Records records(text.head(), {kBlanks, false, true});
  size_t rows = 0;
  for (Record row; records.next_data(row); ++rows) {
    if (row.cells[0].size() < 2 || !ends_with(row.cells[0], ":") || ends_with(row.cell(1), ":"))
      return false;
  }
  return rows > 1;
}

Likeness adjacency_list_likeness(const Text& text, const TableFile& file) {
  constexpr size_t kLeastLines = 3;
  NeighbourLines lines(text, file.options);
  Labels labels;
  std::vector<size_t> last_line;  // the last line on which each label occurred
  std::vector<bool> has_line;
  std::map<size_t, size_t> widths;
  size_t rows = 0;
  size_t entries = 0;
  size_t repeats = 0;
  std::vector<bool> leads;     // whether each label is ever among the first two of a line
  std::vector<Index> further;  // the labels that occur after the first two of a line
  bool are_edges = true;
  for (Record row; lines.next(row); ++rows) {
    if (row.bad_quote ||
        (rows == 0 && row.cells.size() > 2 && has_header_words(row, TableKind::edges) &&
         shared_stem(row.cells[0], row.cells[1]).empty()))
      return Likeness::none;
    are_edges = are_edges && fits(row, TableKind::edges);
    for (size_t k = 0; k < row.cells.size(); ++k) {
      const Index node = labels.add(row.cells[k]);
      leads.resize(labels.size());
      if (k < 2) leads[node] = true;
      if (k >= 2) further.push_back(node);
      last_line.resize(labels.size());
      has_line.resize(labels.size());
      repeats += std::exchange(last_line[node], row.line) == row.line ? 1 : 0;
    }
    const Index node = labels.add(row.cells[0]);
    if (has_line[node]) return Likeness::none;
    has_line[node] = true;
    entries += row.cells.size();
    ++widths[row.cells.size()];
  }
  size_t commonest = 0;
  for (const auto& [width, count] : widths) commonest = std::max(commonest, count);
  const size_t nodes = labels.size();
  if (rows < kLeastLines || entries == nodes || widths.rbegin()->first < 2) return Likeness::none;
  for (Index node = 0; node < labels.size(); ++node) {
    if (!has_line[node] && is_fraction(labels[node])) return Likeness::none;
  }
  // The rows count as ragged only if a fifth or more differ from the commonest width, so that an
  // edge list with a bad line or two is not taken for an adjacency list.
  const bool ragged = 5 * commonest <= 4 * rows;
  const bool whole = rows == nodes;
  const bool telling = ragged && rows >= kLeastTellingRows;
  if (!are_edges && ((whole && (repeats == 0 || telling)) ||
                     (telling && widths.size() > 2 && 2 * rows >= nodes))) {
    return Likeness::certain;
  }
  const auto is_node = [&](Index node) { return leads[node]; };
  const bool goes_on = widths.size() > 1 && std::any_of(further.begin(), further.end(), is_node);
  return whole || goes_on || (ragged && rows - commonest > 1) ? Likeness::possible : Likeness::none;
}

EdgeList read_adjacency_list(Text& text, const TableFile& file) {
  text.remarks.emplace_back("adjacency list");
  NeighbourLines lines(text, file.options);
  EdgeList list;
  for (Record row; lines.next(row);) {
    if (row.bad_quote) fail_at(text.path, row.line, "a quote is not closed, or text follows it");
    if (row.cells[0].empty())
      fail_at(text.path, row.line, "a label is missing from " + shown(row.text));
    const Index node = list.labels.add(row.cells[0]);
    for (size_t k = 1; k < row.cells.size(); ++k)
      list.edges.push_back({node, list.labels.add(row.cells[k])});
    list.first_line.resize(list.labels.size(), row.line);
  }
  return list;
}

}  // namespace fastalign
