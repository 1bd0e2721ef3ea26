#pragma once

// Detects a table's layout from its first records.

#include "io/files.hpp"
#include "support/errors.hpp"
#include "support/text/records.hpp"
#include "support/text/text.hpp"

#include <functional>
#include <string>
#include <vector>

namespace fastalign {

enum class TableKind {
  edges,      ///< each row has two node labels and perhaps a weight
  pairs,      ///< each row has a node label from each graph
  nodes,      ///< each row has one node label
  attributes  ///< each row has a node label followed by its attribute values
};

inline size_t label_count(TableKind kind) {
  return kind == TableKind::edges || kind == TableKind::pairs ? 2 : 1;
}

/// Returns the end of an error message, which suggests flags to try when a table's rows do not have
/// the expected cells. The function may be null.
using ShapeAdvice = std::function<std::string()>;

/// Tells whether the first or second label of a row is a known node. The function may be null.
using KnownLabel = std::function<bool(size_t position, std::string_view label)>;

/// A table's text, and what is known about it before its delimiter, header and columns are
/// detected.
struct TableSource {
  const TableFile& file;
  TableKind kind;
  std::string_view text;
  /// The table's first line, counted from 1. It follows any lines that the user asked to skip, and
  /// any line such as Excel's "sep=;" that declares the delimiter.
  size_t first_line;
  const KnownLabel& known;
  ShapeAdvice advice{};
};

/// The first records of a table, split with one choice of delimiter, quoting and comments.
struct TableSample {
  TableSample(const TableSource& source, Dialect chosen);

  /// Samples about 250 kB more of the table, for checks that need more rows than layout detection.
  void extend();

  Dialect dialect;
  Records records;
  std::vector<Record> rows;  ///< the sampled rows, without comment lines
  Record last_comment;       ///< the last comment above the first row
};

/// True if a row has exactly the cells that this kind of table needs, with numbers where they
/// belong.
bool fits(const Record& row, TableKind kind);

/// True if a row holds words that are typical of a header in this kind of table.
bool has_header_words(const Record& row, TableKind kind);

/// Returns the delimiter that makes the most sampled rows well-formed. Throws an InputError for an
/// edge list such as "a b 0,5", which can be split either at its spaces or at another delimiter.
char detect_delimiter(const TableSource& source, Dialect dialect);

struct TableHeader {
  Cells cells;  ///< the header's cells; empty if there is no header
  size_t line = 0;
  size_t title_rows = 0;
};

/// Takes the header, and any title above it, out of the sample's rows. Throws an InputError if a
/// row could be either header or data.
TableHeader take_header(const TableSource& source, TableSample& sample);

/// Everything that is detected from the sample before a table is read. The text must outlive it.
struct TableLayout {
  TableLayout(const Text& text, const TableFile& file, TableKind table_kind,
              KnownLabel known_label = {});

  TableKind kind;
  KnownLabel known;
  size_t skipped_lines;
  TableSample sample;  ///< the first rows, without the header and the title
  TableHeader header;
};

struct TableColumns {
  std::vector<size_t> labels;
  std::vector<size_t> values;
  size_t width = 0;                  ///< the most cells that a row may have
  std::optional<size_t> relation{};  ///< the column that holds an edge's type (relation)
  bool are_triples = false;          ///< true if the edge type stands between the two nodes
};

/// Chooses the label and value columns. Throws an InputError if the choice is ambiguous.
TableColumns choose_columns(const TableSource& source, const TableHeader& header,
                            const std::vector<Record>& rows);

/// True if there is at least one row, and `test` holds for every cell in that column.
bool all_in_column(const std::vector<Record>& rows, size_t column,
                   const std::function<bool(std::string_view)>& test);

}  // namespace fastalign
