#include "io/detection/graph_formats.hpp"

#include "io/detection/detection.hpp"
#include "io/edges/adjacency.hpp"
#include "io/edges/weights.hpp"
#include "io/formats/readers.hpp"
#include "io/tables/workbook.hpp"
#include "support/arguments.hpp"
#include "support/errors.hpp"
#include "support/text/input.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <array>

namespace fastalign {
namespace {

/// Returns the first bytes after any white space, in lower case.
std::string opening(const Text& text) {
  const size_t begin = std::min(text.content.find_first_not_of(" \t\n"), text.content.size());
  return lower_case(std::string_view(text.content).substr(begin, 32));
}

/// True if the text begins as XML. A first label such as <http://example.org/a> does not count.
bool is_xml(const Text& text) {
  const std::string start = opening(text);
  const std::string first_word = start.substr(0, start.find_first_of(" \t\n>"));
  return starts_with(start, "<?xml") || starts_with(start, "<!--") ||
         starts_with(start, "<!doctype graph") || first_word == "<graph" ||
         first_word == "<graphml" || first_word == "<gexf" ||
         (starts_with(start, "<") && ends_with(first_word, ":graphml"));
}

/// Throws an InputError for known formats that are not supported. Some of them would otherwise
/// parse as an edge list, and give a graph of keywords.
void refuse_other_formats(Text& text, const TableFile& file) {
  const auto as_table = [&]() -> std::string {
    return begins_with_edges(text, file.options)
               ? "; if it is an edge list, pass " + file.advice("format", "table")
               : "";
  };
  static constexpr std::array<std::pair<std::string_view, std::string_view>, 9> kStarts{
      {{"<!doctype", "HTML"},
       {"<html", "HTML"},
       {"graph {", "DOT"},
       {"digraph ", "DOT"},
       {"strict graph", "DOT"},
       {"strict digraph", "DOT"},
       {"graph g {", "DOT"},
       {"@prefix ", "Turtle"},
       {"version https://git-lfs", "a Git LFS pointer"}}};
  // These strings reveal an unsupported format on any early line, since comments can precede them.
  // They are weak evidence, and count only if the text is not an edge list.
  static constexpr std::array<std::pair<std::string_view, std::string_view>, 8> kLines{
      {{"\ngraph {", "DOT"},
       {"\ndigraph {", "DOT"},
       {";\n}", "DOT"},
       {"\np edge ", "DIMACS"},
       {"\np sp ", "DIMACS"},
       {"\np tw ", "DIMACS"},
       {"\ndl n=", "UCINET's DL"},
       {"\nnodedef>", "GDF"}}};
  const auto refuse = [&](std::string_view format) {
    fail_at(text.path, 0,
            fmt::format("this is {}: give one of the formats {}{}", format,
                        listed_formats(&GraphFormat::name), as_table()));
  };
  const std::string start = opening(text);
  for (const auto& [signature, format] : kStarts) {
    if (starts_with(start, signature)) refuse(format);
  }
  const std::string head = "\n" + lower_case(text.head());
  for (const auto& [line, format] : kLines) {
    if (file.options.columns.empty() && head.find(line) != std::string::npos && as_table().empty())
      refuse(format);
  }
  if (has_extension(text.path, ".json") && starts_with(start, "//"))
    fail_at(text.path, 1, "JSON has no comments: remove the lines that begin with //");
  if (has_extension(text.path, ".mtx")) {
    fail_at(text.path, 1, "the %%MatrixMarket line is missing" + as_table());
  }
}

/// Turns no-break spaces into plain ones if the text has no other separator, as can happen when it
/// was copied from a web page.
void mend_no_break_spaces(Text& text) {
  constexpr std::string_view kNoBreak = "\xC2\xA0";
  if (text.head().find_first_of(" \t,;|") != std::string_view::npos) return;
  std::string& content = text.content;
  for (size_t at = 0; (at = content.find(kNoBreak, at)) != std::string::npos;)
    content.replace(at, kNoBreak.size(), kNoBreak.size(), ' ');
}

Format detect_format(Text& text, const TableFile& file) {
  for (size_t row = 0; row < graph_formats().size(); ++row) {
    const auto has_signature = graph_formats()[row].has_signature;
    // If the user chose columns, a file in RDF's N-Triples format is read as a plain table.
    if (has_signature == is_n_triples && !file.options.columns.empty()) continue;
    if (has_signature != nullptr && has_signature(text)) return static_cast<Format>(row);
  }
  refuse_other_formats(text, file);
  if (!file.options.columns.empty()) return Format::table;
  const bool sif =
      has_extension(text.path, ".sif") || sif_likeness(text, file.options) == Likeness::certain;
  return sif ? Format::sif : Format::table;
}

}  // namespace

const std::vector<GraphFormat>& graph_formats() {
  static const std::vector<GraphFormat> formats{
      {"table", "an edge list", read_unmarked_text},
      {"mtx", "Matrix Market", read_matrix_market_graph, is_matrix_market},
      {"graphml", "GraphML", read_graphml, is_xml, false},
      {"leda", "LEDA", read_leda, is_leda},
      {"sif", "SIF", read_sif},
      {"matrix", "an adjacency matrix", read_matrix_text},
      {"adjlist", "an adjacency list", read_adjacency_list},
      {"metis", "METIS", read_metis},
      {"gexf", "GEXF", read_graphml, nullptr, false},
      {"xgmml", "XGMML", read_graphml, nullptr, false},
      {"gml", "GML", read_gml, is_gml, false},
      {"pajek", "Pajek", read_pajek, is_pajek},
      {"json", "node-link JSON", read_node_link, is_json, false},
      {"nt", "N-Triples", read_n_triples, is_n_triples, false}};
  return formats;
}

std::string listed_formats(std::string_view GraphFormat::*word) {
  std::string list;
  for (const GraphFormat& format : graph_formats()) {
    if (!list.empty()) list += &format == &graph_formats().back() ? " or " : ", ";
    list += format.*word;
  }
  return list;
}

Format parse_format(const std::string& name) {
  for (size_t row = 0; row < graph_formats().size(); ++row) {
    if (graph_formats()[row].name == name) return static_cast<Format>(row);
  }
  throw InputError(fmt::format("{} must be one of the formats, not {}: choose from {}",
                               spelled("format"), shown(name), listed_formats(&GraphFormat::name)));
}

EdgeList read_edge_list(Text& text, const TableFile& file) {
  if (!file.options.delimiter && !text.is_sheet) mend_no_break_spaces(text);
  const Format format = file.options.format ? *file.options.format : detect_format(text, file);
  const GraphFormat& reader = graph_formats().at(static_cast<size_t>(format));
  if (reader.has_lines) require_short_lines(text);
  EdgeList list = reader.read(text, file);
  settle_weights(list, file, text);
  if (format == Format::matrix_market) return list;
  if (const auto pair = list.labels.lookalikes()) {
    text.remarks.push_back(fmt::format("{} and {} are different nodes",
                                       shown(list.labels[pair->first]),
                                       shown(list.labels[pair->second])));
  }
  return list;
}

EdgeList read_edge_file(const TableFile& file, Text& text) {
  std::string bytes = read_bytes(file.path);
  text = {file.path, {}, {}};
  if (std::optional<EdgeList> list = read_binary_matrix(bytes, file, text)) {
    apply_weights(list->edges, file.options.weights, text);
    return std::move(*list);
  }
  text = decode_table(file, std::move(bytes));
  EdgeList list = read_edge_list(text, file);
  std::string().swap(text.content);
  return list;
}

}  // namespace fastalign
