#include <fastalign/pipeline/io/formats/graph_formats.hpp>

#include <fastalign/kernels/base/arguments.hpp>
#include <fastalign/kernels/base/errors.hpp>
#include <fastalign/pipeline/io/text/input.hpp>
#include <fastalign/pipeline/io/text/numbers.hpp>

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <cmath>

namespace fastalign {
namespace {

/// The first bytes after any white space, in lower case.
std::string opening(const Text& text) {
  const size_t begin = std::min(text.content.find_first_not_of(" \t\n"), text.content.size());
  return lower_case(std::string_view(text.content).substr(begin, 32));
}

/// A label such as <http://example.org/a> is none.
bool is_xml(const Text& text) {
  const std::string start = opening(text);
  const std::string first_word = start.substr(0, start.find_first_of(" \t\n>"));
  return starts_with(start, "<?xml") || starts_with(start, "<!--") ||
         starts_with(start, "<!doctype graphml") || first_word == "<graphml" ||
         first_word == "<gexf" || (starts_with(start, "<") && ends_with(first_word, ":graphml"));
}

/// Some of these would pass for an edge list, and give a graph of keywords.
void refuse_other_formats(const Text& text, const TableFile& file) {
  static constexpr std::array<std::pair<std::string_view, std::string_view>, 10> kStarts{
      {{"<!doctype", "HTML"},
       {"<html", "HTML"},
       {"*vertices", "Pajek"},
       {"*network", "Pajek"},
       {"graph [", "GML"},
       {"graph\n[", "GML"},
       {"graph {", "DOT"},
       {"digraph ", "DOT"},
       {"{\"", "JSON"},
       {"version https://git-lfs", "a Git LFS pointer"}}};
  const std::string start = opening(text);
  for (const auto& [signature, format] : kStarts) {
    if (!starts_with(start, signature)) continue;
    fail_at(text.path, 0,
            fmt::format("this is {}: give {}, or if it is an edge list, pass {}", format,
                        listed_formats(&GraphFormat::title), file.advice("format", "table")));
  }
  if (has_extension(text.path, ".mtx")) {
    fail_at(text.path, 1,
            "the %%MatrixMarket line is missing; for an edge list, pass " +
                file.advice("format", "table"));
  }
}

Format detect_format(const Text& text, const TableFile& file) {
  for (size_t row = 0; row < graph_formats().size(); ++row) {
    const auto has_signature = graph_formats()[row].has_signature;
    if (has_signature != nullptr && has_signature(text)) return static_cast<Format>(row);
  }
  refuse_other_formats(text, file);
  if (!file.options.columns.empty()) return Format::table;
  const bool sif =
      has_extension(text.path, ".sif") || sif_likeness(text, file.options) == Likeness::certain;
  return sif ? Format::sif : Format::table;
}

EdgeList read_table_or_suggest_sif(Text& text, const TableFile& file) {
  try {
    return read_edge_table(text, file);
  } catch (const InputError& error) {
    if (file.options.format || sif_likeness(text, file.options) == Likeness::none) throw;
    throw InputError(
        fmt::format("{}; if this is SIF, pass {}", error.what(), file.advice("format", "sif")));
  }
}

}  // namespace

const std::vector<GraphFormat>& graph_formats() {
  static const std::vector<GraphFormat> formats{
      {"table", "an edge list", read_table_or_suggest_sif},
      {"mtx", "Matrix Market",
       [](Text& text, const TableFile&) { return read_matrix_market(text); }, is_matrix_market},
      {"graphml", "GraphML", read_graphml, is_xml, false},
      {"leda", "LEDA", read_leda, is_leda},
      {"sif", "SIF", read_sif}};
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
  const Format format = file.options.format ? *file.options.format : detect_format(text, file);
  const GraphFormat& reader = graph_formats().at(static_cast<size_t>(format));
  if (reader.has_lines) require_short_lines(text);
  EdgeList list = reader.read(text, file);
  if (format == Format::matrix_market) return list;
  if (const auto pair = list.labels.lookalikes()) {
    text.remarks.push_back(fmt::format("{} and {} are different nodes",
                                       shown(list.labels[pair->first]),
                                       shown(list.labels[pair->second])));
  }
  return list;
}

std::string read_weight(std::string_view cell, Edge& edge) {
  const std::optional<double> value = parse_plain_number(cell);
  if (!value) return fmt::format("weight {} is not a number", shown(cell));
  if (!std::isfinite(*value)) return fmt::format("weight {} is not finite", shown(cell));
  if (*value < 0) return fmt::format("weight {} is negative", shown(cell));
  edge.weight = *value;
  return {};
}

void describe_missing_weights(size_t count, Text& text) {
  if (count > 0) text.remarks.push_back(counted(count, "missing weight") + " taken as 1");
}

void describe_edges(const std::vector<Edge>& given, const Graph& graph, Text& text) {
  const size_t zeros =
      std::count_if(given.begin(), given.end(), [](const Edge& edge) { return edge.weight == 0; });
  const size_t edges = graph.edges();
  const size_t loops = graph.adjacency.nonzeros() - 2 * edges;
  text.remarks.push_back(counted(edges, "edge"));
  if (loops > 0) text.remarks.push_back(counted(loops, "self-loop"));
  if (const size_t merged = given.size() - zeros - edges - loops; merged > 0) {
    text.remarks.push_back(fmt::format("{} repeated or reversed merged", merged));
  }
  if (zeros > 0) text.remarks.push_back(fmt::format("{} of weight 0 dropped", zeros));
}

}  // namespace fastalign
