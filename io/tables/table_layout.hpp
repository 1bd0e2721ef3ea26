#pragma once

// How the table reader works out a file's layout from its first records.

#include "io/files.hpp"
#include "support/errors.hpp"
#include "support/text/records.hpp"
#include "support/text/text.hpp"

#include <functional>
#include <string>
#include <vector>

namespace fastalign {

enum class TableKind {
  edges,      ///< label label [weight]
  pairs,      ///< label label
  nodes,      ///< label
  attributes  ///< label value...
};

inline size_t label_count(TableKind kind) {
  return kind == TableKind::edges || kind == TableKind::pairs ? 2 : 1;
}

/// Returns what to do about rows that are not of the shape that was expected. May be empty.
using ShapeAdvice = std::function<std::string()>;

/// Whether the first or second label of a row is a node that has been read. May be empty.
using KnownLabel = std::function<bool(size_t position, std::string_view label)>;

/// What detection has to go by.
struct TableSource {
  const TableFile& file;
  TableKind kind;
  std::string_view text;
  size_t first_line;  ///< after the lines that are skipped in any case
  const KnownLabel& known;
  ShapeAdvice advice{};
};

/// The first records of a table under one dialect.
struct TableSample {
  TableSample(const TableSource& source, Dialect chosen);

  /// Reads on past the rows that settle the layout, for thousands more.
  void extend();

  Dialect dialect;
  Records records;
  std::vector<Record> rows;  ///< without comments
  Record last_comment;       ///< above the first row
};

/// Whether a row has the cells of its kind and no others, with numbers where numbers belong.
bool fits(const Record& row, TableKind kind);

/// Whether a row holds the words of a header for its kind.
bool has_header_words(const Record& row, TableKind kind);

/// Throws an InputError if two delimiters would do.
char detect_delimiter(const TableSource& source, Dialect dialect);

struct TableHeader {
  Cells cells;  ///< empty if there is none
  size_t line = 0;
  size_t title_rows = 0;
};

/// Takes the header, and any title above it, out of the sample's rows. Throws an InputError if a
/// row could be either header or data.
TableHeader take_header(const TableSource& source, TableSample& sample);

/// All that is settled from the sample before a table is read. The text must outlive it.
struct TableLayout {
  TableLayout(const Text& text, const TableFile& file, TableKind table_kind,
              KnownLabel known_label = {});

  TableKind kind;
  KnownLabel known;
  size_t skipped_lines;
  TableSample sample;  ///< without the header and the title
  TableHeader header;
};

struct TableColumns {
  std::vector<size_t> labels;
  std::vector<size_t> values;
  size_t width = 0;                  ///< the most cells that a row may have
  std::optional<size_t> relation{};  ///< of an edge
  bool are_triples = false;          ///< whether that lies between the edge's head and its tail
};

/// Throws an InputError if there are more columns than it can tell apart.
TableColumns choose_columns(const TableSource& source, const TableHeader& header,
                            const std::vector<Record>& rows);

/// Whether there are rows, and `test` holds for the cell of each in that column.
bool all_in_column(const std::vector<Record>& rows, size_t column,
                   const std::function<bool(std::string_view)>& test);

}  // namespace fastalign
