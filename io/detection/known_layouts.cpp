#include "io/detection/detection.hpp"

#include "io/edges/weights.hpp"
#include "io/tables/header_words.hpp"
#include "io/tables/table_options.hpp"
#include "support/text/input.hpp"
#include "support/text/numbers.hpp"

#include <algorithm>

namespace fastalign {
namespace {

constexpr size_t kMostPreambleLines = 60;

/// The layout of a widely used kind of table, such as BioGRID's.
struct KnownLayout {
  std::string_view title;
  /// The words that identify this table layout, usually column names. One line of the file must
  /// have a separate cell for each word, ignoring case and punctuation. If `from_database` is true,
  /// a cell need only begin with its word.
  std::vector<std::string_view> marks;
  bool directed = false;
  /// True for a database export, which has tabs, no quotes, and '-' for an empty cell.
  bool from_database = false;
  std::vector<std::string> columns{};  ///< the columns to read; detected as usual if empty
};

// clang-format off
const std::vector<KnownLayout> kKnownLayouts{
    {"BioGRID", {"officialsymbolinteractora", "officialsymbolinteractorb", "entrezgene"}, false, true,
     {"Official Symbol Interactor A", "Official Symbol Interactor B"}},
    {"BioGRID", {"interactora", "interactorb", "officialsymbol", "experimentalsystem"}, false, true, {"1", "2"}},
    {"PSI-MITAB", {"id", "id", "alt", "alt", "alias", "alias", "interactiondetection"}, false, true, {"1", "2"}},
    {"PSI-MITAB", {"psimi", "taxid", "taxid"}, false, true, {"1", "2"}},
    {"KGX or triples", {"subject", "predicate", "object"}, true},
    {"triples", {"head", "relation", "tail"}, true},
    {"triples", {"h", "r", "t"}, true, false, {"h", "r", "t"}},
    {"triples", {"s", "p", "o"}, true, false, {"s", "p", "o"}}};
// clang-format on

bool has_marks(const Cells& cells, const KnownLayout& layout) {
  // A row of PSI-MITAB, a format for protein interactions, has at least fifteen columns and begins
  // with an id of the form database:id.
  if (layout.marks[0] == "psimi" &&
      (cells.size() < 15 || cells[0].find(':') == std::string_view::npos))
    return false;
  if (cells.size() < layout.marks.size() || cells.size() > 100) return false;
  std::vector<std::string> keys;
  for (const std::string_view cell : cells) keys.push_back(header_key(cell));
  for (const std::string_view mark : layout.marks) {
    const auto is_it = [&](auto& key) {
      return layout.from_database ? starts_with(key, mark) : key == mark;
    };
    const auto found = std::find_if(keys.begin(), keys.end(), is_it);
    if (found == keys.end()) return false;
    keys.erase(found);
  }
  return true;
}

struct FoundLayout {
  const KnownLayout* layout = nullptr;
  char delimiter = '\t';
  Record marked{};         ///< the line that identifies the layout
  size_t title_lines = 0;  ///< the number of lines above the table's data that a title takes up
};

FoundLayout find_layout(const Text& text, const TableOptions& options) {
  for (const char delimiter : {'\t', ',', ';', kBlanks}) {
    Records records(text.head(), {delimiter, false, true});
    records.skip_to(options.skip_lines + 1);
    size_t title_lines = options.skip_lines;
    for (Record row; records.next(row) && row.line <= options.skip_lines + kMostPreambleLines;) {
      for (const KnownLayout& layout : kKnownLayouts) {
        if (layout.from_database && delimiter == kBlanks) continue;
        // The column names h, r and t (head, relation, tail) could also be node labels. One-letter
        // names therefore identify a layout only on a first line of three cells.
        if (layout.marks[0].size() == 1 &&
            (row.line > options.skip_lines + 1 || row.cells.size() > 3))
          continue;
        if (has_marks(row.cells, layout)) return {&layout, delimiter, row, title_lines};
      }
      if (row.cells.size() < 2) title_lines = row.line;
    }
  }
  return {};
}

EdgeRows read_rows(Text& text, const TableFile& file, std::string_view missing = {}) {
  Table table(text, file, TableKind::edges);
  return read_edge_rows(table, text, missing);
}

EdgeRows read_database(Text& text, const TableFile& file, const FoundLayout& found) {
  const KnownLayout& layout = *found.layout;
  const Record& marked = found.marked;
  TableFile laid_out = file;
  TableOptions& options = laid_out.options;
  const bool is_header = layout.marks[0] != "psimi";
  options.delimiter = options.delimiter.value_or(found.delimiter);
  // The databases do not quote their cells, but a spreadsheet that re-saves the table may.
  const auto is_quoted = [](std::string_view cell) {
    return starts_with(cell, "\"") && ends_with(cell, "\"");
  };
  options.quotes =
      options.quotes && (text.is_sheet || found.delimiter != '\t' ||
                         std::any_of(marked.cells.begin(), marked.cells.end(), is_quoted));
  options.comments = options.comments.value_or(true);
  options.skip_lines = is_header ? marked.line - 1 : found.title_lines;
  // The option `header` is left unset if the table reader will find the header by itself, which it
  // does if the header is a comment line or holds the requested column names.
  const bool by_name = options.columns.empty() && !parse_integer(layout.columns[0]);
  if (!options.header && !(is_header && (marked.comment || by_name))) options.header = is_header;
  if (!options.columns.empty()) return read_rows(text, laid_out, "-");
  options.columns = layout.columns;
  const bool is_scored = std::count(marked.cells.begin(), marked.cells.end(), "Score") > 0;
  if (!is_scored) return read_rows(text, laid_out, "-");
  // A database's scores come from many studies, on many scales. They are used as weights only if
  // every row has a valid one.
  options.columns.emplace_back("Score");
  if (!takes_negative(options.weights)) options.weights = Weights::absolute;
  EdgeRows rows = read_rows(text, laid_out, "-");
  std::vector<Edge>& edges = rows.list.edges;
  const auto is_refused = [&](const Edge& edge) {
    return !weight_fault(edge.weight, file).empty();
  };
  if (rows.weighted < edges.size() || std::any_of(edges.begin(), edges.end(), is_refused)) {
    for (Edge& edge : edges) edge.weight = 1;
    rows.list.missing_weights.clear();
    text.remarks.emplace_back("weights dropped, as some rows have no score or a negative one");
  }
  return rows;
}

/// Returns the graph type on the first line of a file from the KONECT network collection: "bip"
/// (bipartite), "asym" (directed) or "sym" (undirected). Other files give an empty string.
std::string konect_kind(const Text& text) {
  Record first;
  Records(text.head(), {kBlanks, false, true}).next(first);
  const std::string_view kind =
      first.comment && starts_with(trimmed(first.text), "%") ? first.cell(0) : "";
  return kind == "bip" || kind == "asym" || kind == "sym" ? std::string(kind) : "";
}

/// Renames the second column's nodes if they clash with the first's, since KONECT numbers each side
/// of a bipartite graph from 1.
void keep_sides_apart(EdgeList& list, Text& text) {
  std::vector<bool> on_left(list.labels.size());
  for (const Edge& edge : list.edges) on_left[edge.from] = true;
  const auto clashes = [&](const Edge& edge) { return on_left[edge.to]; };
  if (std::none_of(list.edges.begin(), list.edges.end(), clashes)) return;
  Labels apart;
  std::vector<size_t> lines;
  for (Edge& edge : list.edges) {
    for (Index* node : {&edge.from, &edge.to}) {
      const size_t line = list.first_line[*node];
      *node = apart.add((node == &edge.to ? "right:" : "") + list.labels[*node]);
      lines.resize(apart.size(), line);
    }
  }
  list.advice =
      "the labels of the second column get a prefix, as in " + shown(apart[list.edges[0].to]);
  text.remarks.push_back("bipartite, with the two sides kept apart (" + list.advice + ")");
  list.labels = std::move(apart);
  list.first_line = std::move(lines);
}

EdgeRows read_konect(Text& text, const TableFile& file, std::string_view kind) {
  text.remarks.emplace_back("KONECT");
  TableFile laid_out = file;
  Record first;
  Records(text.head(), {kBlanks, false, true}).next_data(first);
  // KONECT's fourth column is a timestamp, which is not read.
  if (file.options.columns.empty() && first.cells.size() == 4)
    laid_out.options.columns = {"1", "2", "3"};
  EdgeRows rows = read_rows(text, laid_out);
  if (kind == "bip") {
    keep_sides_apart(rows.list, text);
    if (rows.has_header) rows.list.ambiguities.clear();
  }
  rows.list.declared = kind == "asym" ? Edges::directed : Edges::undirected;
  return rows;
}

}  // namespace

std::optional<EdgeList> read_known_layout(Text& text, const TableFile& file) {
  if (const std::string kind = konect_kind(text); !kind.empty())
    return read_konect(text, file, kind).list;
  const FoundLayout found = find_layout(text, file.options);
  const KnownLayout* layout = found.layout;
  if (layout == nullptr || (!layout->from_database && file.options.header == false))
    return std::nullopt;
  text.remarks.emplace_back(layout->title);
  TableFile named = file;
  if (file.options.columns.empty()) {
    named.options.columns = layout->columns;
    named.options.has_relations |= layout->directed;
  }
  EdgeRows rows = layout->from_database ? read_database(text, file, found) : read_rows(text, named);
  if (layout->directed) rows.list.declare_directed();
  return std::move(rows.list);
}

}  // namespace fastalign
