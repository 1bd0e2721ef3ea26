#include <fastalign/pipeline/io/formats/edge_list.hpp>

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
            fmt::format("this is {}: give an edge list, Matrix Market, GraphML, LEDA or SIF, or if "
                        "it is an edge list, pass {}",
                        format, file.flag("format", "table")));
  }
  if (has_extension(text.path, ".mtx")) {
    fail_at(text.path, 1,
            "the %%MatrixMarket line is missing; for an edge list, pass " +
                file.flag("format", "table"));
  }
}

Format detect_format(const Text& text, const TableFile& file) {
  if (is_xml(text)) return Format::graphml;
  if (is_matrix_market(text)) return Format::matrix_market;
  if (is_leda(text)) return Format::leda;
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
        fmt::format("{}; if this is SIF, pass {}", error.what(), file.flag("format", "sif")));
  }
}

EdgeList read_as(Format format, Text& text, const TableFile& file) {
  // XML need not have line breaks.
  if (format == Format::graphml) return read_graphml(text, file);
  require_short_lines(text);
  if (format == Format::matrix_market) return read_matrix_market(text);
  if (format == Format::leda) return read_leda(text, file);
  return format == Format::sif ? read_sif(text, file) : read_table_or_suggest_sif(text, file);
}

}  // namespace

EdgeList read_edge_list(Text& text, const TableFile& file) {
  const Format format = file.options.format ? *file.options.format : detect_format(text, file);
  EdgeList list = read_as(format, text, file);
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
