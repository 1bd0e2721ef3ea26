#include "io/formats/readers.hpp"

#include "io/edges/edge_rows.hpp"
#include "io/tables/header_words.hpp"
#include "support/text/input.hpp"
#include "support/text/numbers.hpp"
#include "support/text/records.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <set>

namespace fastalign {
namespace {

/// True for an edge type that is common in SIF files, such as pp (protein-protein). The list comes
/// from Cytoscape's manual and from the Pathway Commons database.
bool is_usual_relation(std::string_view cell) {
  static const std::set<std::string> usual{"pp",
                                           "pd",
                                           "pr",
                                           "rc",
                                           "cr",
                                           "gl",
                                           "pm",
                                           "mp",
                                           "interacts",
                                           "interactswith",
                                           "incomplexwith",
                                           "controlsstatechangeof",
                                           "controlsexpressionof",
                                           "catalysisprecedes"};
  return usual.count(header_key(cell)) > 0 || cell == "--" || cell == "->" || cell == "<->";
}

/// Chooses the delimiter of a SIF file as Cytoscape does: tabs if any line has one between its
/// fields, so that names may contain spaces, and otherwise spaces.
Dialect dialect_of(std::string_view content, const TableOptions& options) {
  Dialect dialect{kBlanks, options.quotes, options.comments.value_or(true)};
  if (content.find('\t') != std::string_view::npos) {
    Records lines(content, {'\t', false, dialect.comments});
    for (Record row; dialect.delimiter == kBlanks && lines.next_data(row);) {
      if (trimmed(row.text).find('\t') != std::string_view::npos) dialect.delimiter = '\t';
    }
  }
  dialect.delimiter = options.delimiter.value_or(dialect.delimiter);
  return dialect;
}

/// True if a row's last cell is a weight, as in "a pp b 0.5" (source, edge type, target, weight).
/// In "1 pp 2 3" the nodes are integers, so the 3 is taken for a second target.
bool ends_in_weight(const Cells& cells) {
  return is_number(cells.back()) && !(parse_integer(cells.front()) && parse_integer(cells.back()));
}

bool is_header(const Cells& cells) {
  const std::string middle = cells.size() == 3 ? header_key(cells[1]) : "";
  return (starts_with(middle, "interaction") || starts_with(middle, "relation") ||
          ends_with(middle, "type")) &&
         (find_node_columns(cells) || (names_node(cells[0]) && names_node(cells[2])));
}

class SifReader {
 public:
  SifReader(Text& text, const TableFile& file)
      : text_(text),
        file_(file),
        dialect_(dialect_of(text.content, file.options)),
        records_(text.content, dialect_) {}

  EdgeList read() {
    text_.remarks.push_back("SIF, " + delimiter_words(dialect_.delimiter));
    records_.skip_to(file_.options.skip_lines + 1);
    size_t comments = 0;
    for (bool first = true; records_.next(row_); first = first && row_.comment) {
      if (row_.comment) {
        check_comment();
        ++comments;
      } else if (first && file_.options.header.value_or(is_header(row_.cells))) {
        text_.remarks.push_back(fmt::format("header on line {}", row_.line));
      } else {
        read_row();
      }
    }
    check_whole();
    // The graph is directed only if it has several relations. With just one, such as pp
    // (protein-protein), the order of a line's nodes seldom means anything.
    if (list_.relation_names.size() > 1) list_.declare_directed();
    if (comments > 0) text_.remarks.push_back(counted(comments, "comment line"));
    return std::move(list_);
  }

 private:
  void check_comment() const {
    const bool attached = starts_with(trimmed(row_.text).substr(1), row_.cells[0]);
    if (attached && row_.cells.size() > 2 && !file_.options.comments && !is_header(row_.cells)) {
      fail(row_.line, fmt::format("{} may be a comment or data: pass {} or {}", shown(row_.text),
                                  file_.advice("comments", "yes"), file_.advice("comments", "no")));
    }
  }

  void read_row() {
    if (row_.bad_quote) {
      fail(row_.line,
           "a quote is not closed, or text follows it: if quotes are part of the labels, pass " +
               file_.advice("quotes", "no"));
    }
    Cells& cells = row_.cells;
    if (cells[0].empty()) fail(row_.line, "a label is missing from " + shown(row_.text));
    cells.erase(std::remove(cells.begin(), cells.end(), ""), cells.end());
    if (dialect_.comments && dialect_.delimiter == kBlanks) {
      cells.erase(std::find(cells.begin() + 1, cells.end(), "#"), cells.end());
    }
    if (cells.size() == 2) {
      fail(row_.line, fmt::format("SIF needs 'source relation target', but found {}{}",
                                  shown(row_.text), advice_on_table()));
    }
    const Index source = list_.labels.add(cells[0]);
    for (size_t k = 2; k < cells.size(); ++k)
      list_.edges.push_back({source, list_.labels.add(cells[k])});
    list_.first_line.resize(list_.labels.size(), row_.line);
    if (cells.size() == 1) {
      lone_.emplace_back(source, row_.line);
      return;
    }
    list_.relations.resize(list_.edges.size(), list_.relation_names.add(cells[1]));
    all_end_in_weights_ = all_end_in_weights_ && ends_in_weight(cells);
  }

  void check_whole() const {
    if (!list_.edges.empty() && all_end_in_weights_ && !file_.options.format) {
      fail(0, fmt::format("every line ends in a number, which may be a node or a weight: for "
                          "nodes, pass {}; for weights, pass {}",
                          file_.advice("format", "sif"), file_.advice("columns", "1,3,4")));
    }
    if (file_.options.delimiter) return;
    if (list_.edges.empty() && !lone_.empty()) {
      fail(0, "no line has 'source relation target': see " + file_.advice("delimiter", "NAME"));
    }
    for (const auto& [node, line] : lone_) {
      Records words(list_.labels[node], {kBlanks, false, false});
      if (Record row;
          words.next(row) && row.cells.size() > 2 && list_.relation_names.find(row.cells[1])) {
        fail(line,
             fmt::format("{} may be one name or an edge, as other lines have tabs: pass {} or {}",
                         shown(list_.labels[node]), file_.advice("delimiter", "tab"),
                         file_.advice("delimiter", "space")));
      }
    }
  }

  std::string advice_on_table() const {
    return begins_with_edges(text_, file_.options)
               ? "; for an edge list, pass " + file_.advice("format", "table")
               : "";
  }

  [[noreturn]] void fail(size_t line, std::string_view cause) const {
    fail_at(text_.path, line, cause);
  }

  Text& text_;
  const TableFile& file_;
  Dialect dialect_;
  Records records_;
  Record row_;
  EdgeList list_;
  std::vector<std::pair<Index, size_t>> lone_;  ///< nodes on a line of their own, and that line
  bool all_end_in_weights_ = true;
};

}  // namespace

Likeness sif_likeness(const Text& text, const TableOptions& options) {
  Records records(text.head(), dialect_of(text.head(), options));
  records.skip_to(options.skip_lines + 1);
  size_t rows = 0;
  size_t usual = 0;
  size_t weighted = 0;
  for (Record row; records.next_data(row);) {
    if (row.cells.size() < 2) continue;
    if (row.cells.size() == 2 || is_number(row.cells[1])) return Likeness::none;
    ++rows;
    usual += is_usual_relation(row.cells[1]) ? 1 : 0;
    weighted += ends_in_weight(row.cells) ? 1 : 0;
  }
  if (weighted == rows) return Likeness::none;
  return usual == rows ? Likeness::certain : Likeness::possible;
}

EdgeList read_sif(Text& text, const TableFile& file) { return SifReader(text, file).read(); }

}  // namespace fastalign
