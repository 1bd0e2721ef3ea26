#include "targets.hpp"

#include "io/bundles/bundle.hpp"
#include "io/bundles/npz_bundle.hpp"
#include "io/detection/graph_formats.hpp"
#include "io/edges/adjacency.hpp"
#include "io/edges/edge_list.hpp"
#include "io/files.hpp"
#include "io/problem/graph_files.hpp"
#include "io/tables/workbook.hpp"
#include "support/errors.hpp"

#include <sys/mman.h>
#include <unistd.h>

#include <algorithm>
#include <array>
#include <cmath>
#include <map>
#include <set>
#include <stdexcept>

namespace fastalign {
namespace {

void require(bool promise, const char* what) {
  if (!promise) throw std::logic_error(what);
}

/// Writes `bytes` to the in-memory file numbered `slot`, and returns that file's path.
std::string file_of(std::string_view bytes, size_t slot = 0) {
  static const std::array<int, 4> files{memfd_create("0", 0), memfd_create("1", 0),
                                        memfd_create("2", 0), memfd_create("3", 0)};
  const auto size = static_cast<off_t>(bytes.size());
  require(pwrite(files.at(slot), bytes.data(), bytes.size(), 0) == size &&
              ftruncate(files.at(slot), size) == 0,
          "cannot write the input");
  return "/proc/self/fd/" + std::to_string(files.at(slot));
}

void check(const Graph& graph) {
  require(Labels(graph).size() == graph.nodes(), "two nodes have one label");
  require(std::count(graph.labels.begin(), graph.labels.end(), "") == 0, "a label is empty");
  try {
    validate(Problem{graph, graph, {{0, 0}}, {}});
  } catch (const InputError& error) {
    throw std::logic_error(error.what());
  }
}

void check(const Problem& problem) {
  check(problem.graph1);
  check(problem.graph2);
  for (const auto* pairs : {&problem.anchors, &problem.truth}) {
    for (const auto [i, j] : *pairs) {
      require(i >= 0 && i < problem.graph1.nodes() && j >= 0 && j < problem.graph2.nodes(),
              "a pair is outside the graphs");
    }
  }
}

void check(const EdgeList& list) {
  const Index nodes = list.labels.size();
  for (Index node = 0; node < nodes; ++node)
    require(!list.labels[node].empty(), "a label is empty");
  require(list.first_line.empty() || list.first_line.size() == static_cast<size_t>(nodes),
          "a node has no line");
  for (const auto& [from, to, weight] : list.edges) {
    require(std::min(from, to) >= 0 && std::max(from, to) < nodes, "an edge is outside the graph");
    require(weight >= 0 && std::isfinite(weight), "a weight is negative or not finite");
  }
}

void as_graph(std::string_view bytes, const TableOptions& options) {
  Notes notes;
  const TableFile file{file_of(bytes), "graph1", options};
  check(read_graph({file, {}, {}}, notes).graph);
  Text text;
  check(read_edge_file(file, text));
}

/// Reads `bytes` as the node list or the attribute file of a small graph, as `role` selects.
void beside_graph(std::string_view bytes, TableFile GraphFiles::*role, const TableOptions& options,
                  std::string_view edges = "1 2\n2 3\n") {
  GraphFiles files{{file_of(edges, 1), "graph1", {}}, {}, {}};
  files.edges.options.delimiter = ' ';
  files.edges.options.header = false;
  files.*role = {file_of(bytes), "other1", options};
  Notes notes;
  check(read_graph(files, notes).graph);
}

ProblemFiles two_paths() {
  ProblemFiles files;
  files.graph1.edges.path = file_of("a b\nb c\n", 1);
  files.graph2.edges.path = file_of("1 2\n2 3\n", 2);
  return files;
}

void as_anchors(std::string_view bytes, const TableOptions& options) {
  ProblemFiles files = two_paths();
  files.anchors = {file_of(bytes), "anchors", options};
  Notes notes;
  check(read_problem(files, notes));
}

TableOptions table_options(unsigned way) {
  TableOptions options;
  const unsigned flag = way / 4 % 16;
  if (flag == 1 || flag == 2) options.header = flag == 1;
  if (flag == 3 || flag == 4) options.comments = flag == 3;
  if (flag >= 5 && flag <= 7) options.delimiter = ", \n"[flag - 5];
  if (flag == 8 || flag == 9) options.decimal = flag == 8 ? ',' : '.';
  if (flag == 10) options.columns = {"2"};
  if (flag == 11) options.columns = {"id", "3"};
  if (flag == 12) options.columns = {"2", "1", "4"};
  options.quotes = flag != 13;
  options.skip_lines = flag == 14 ? 2 : 0;
  if (flag == 15) options.encoding = "UTF-16LE";
  options.absent = static_cast<Absent>(way / 64 % 2);
  return options;
}

void fuzz_prior(unsigned way, std::string_view bytes) {
  ProblemFiles files = two_paths();
  files.prior = {file_of(bytes), "prior", table_options(way)};
  files.prior_kind = static_cast<PriorKind>(way % 4 % 3);
  Notes notes;
  const Problem problem = read_problem(files, notes);
  check(problem);
  std::set<std::pair<Index, Index>> pairs;
  for (const auto& [i, j, score] : problem.prior) {
    require(std::min(i, j) >= 0 && std::max(i, j) < 3, "a prior score is outside the graphs");
    require(score >= 0 && std::isfinite(score), "a prior score is negative or not finite");
    require(pairs.emplace(i, j).second, "a pair has two prior scores");
  }
}

/// Splits `bytes` at a form feed, and reads the two parts as the two graphs' attribute files.
void fuzz_categories(unsigned way, std::string_view bytes) {
  ProblemFiles files = two_paths();
  const size_t end = std::min(bytes.find('\f'), bytes.size());
  files.graph1.attributes = {file_of(bytes.substr(0, end)), "attrs1", table_options(way)};
  files.graph2.attributes = {file_of(bytes.substr(std::min(end + 1, bytes.size())), 3), "attrs2",
                             table_options(way)};
  Notes notes;
  const Problem problem = read_problem(files, notes);
  check(problem);
  require(problem.graph1.attributes.width == problem.graph2.attributes.width, "the widths differ");
}

void fuzz_table(unsigned way, std::string_view bytes) {
  const TableOptions options = table_options(way);
  if (way % 4 == 0) as_graph(bytes, options);
  if (way % 4 == 1) as_anchors(bytes, options);
  if (way % 4 == 2) beside_graph(bytes, &GraphFiles::nodes, options, "a b\nb c\n");
  if (way % 4 == 3) beside_graph(bytes, &GraphFiles::attributes, options);
}

void fuzz_graph_format(Format format, unsigned way, std::string_view bytes) {
  const std::array<std::vector<std::string>, 4> columns{
      {{}, {"id"}, {"label"}, {"label", "weight"}}};
  TableOptions options;
  options.format = format;
  options.columns = columns.at(way % 4);
  if (way / 4 % 4 == 1) options.delimiter = '\t';
  if (way / 4 % 4 == 2) options.comments = options.header = options.quotes = false;
  if (way / 4 % 4 == 3) options.format.reset();
  options.weights =
      std::array{Weights::automatic, Weights::absolute, Weights::positive, Weights::none}.at(
          way / 16 % 4);
  options.repeats = static_cast<Repeats>(way / 64 % 2);
  as_graph(bytes, options);
}

/// Splits concatenated .npy files into named arrays. This bypasses the .npz archive, whose
/// checksums would reject the fuzzer's mutations.
NpzArrays split_arrays(std::string_view bytes, const std::vector<std::string>& names) {
  NpzArrays file;
  for (const std::string& name : names) {
    const size_t end = std::min(bytes.find("\x93NUMPY", 1), bytes.size());
    // A part with only the 6-byte .npy magic string stands for an absent array.
    if (end > 6) file.arrays.emplace(name, NpyArray(name, std::string(bytes.substr(0, end))));
    bytes.remove_prefix(end);
  }
  return file;
}

/// Reads `bytes` as a matrix file, or as the arrays of a SciPy sparse matrix, as `way` selects.
void fuzz_binary_matrix(unsigned way, std::string_view bytes) {
  if (way % 4 == 0) return as_graph(bytes, {});
  const std::array formats{"", "csr", "csc", "coo"};
  const bool coordinates = way % 4 == 3;
  const NpzArrays arrays = split_arrays(
      bytes, {"shape", "data", coordinates ? "col" : "indices", coordinates ? "row" : "indptr"});
  Text text;
  check(read_scipy_matrix(formats.at(way % 4), arrays, {}, text));
}

/// Reads `bytes` as an .xlsx file, or as its XML parts separated by form feeds, as `way` selects.
void fuzz_workbook(unsigned way, std::string_view bytes) {
  TableFile file{"w", "graph1", {}};
  if (way / 2 % 2 == 1) file.options.sheet = "1";
  if (way % 2 == 0) return as_graph(bytes, file.options);
  std::map<std::string, std::string> parts;
  for (const char* name :
       {"xl/_rels/workbook.xml.rels", "xl/workbook.xml", "xl/t.xml", "xl/s.xml"}) {
    const size_t end = std::min(bytes.find('\f'), bytes.size());
    parts[name] = bytes.substr(0, end);
    bytes.remove_prefix(std::min(end + 1, bytes.size()));
  }
  Text text = read_sheet(file, [&](const std::string& name) {
    return parts.count(name) > 0 ? std::optional(parts[name]) : std::nullopt;
  });
  check(read_edge_list(text, file));
}

void fuzz(std::string_view target, unsigned way, std::string_view bytes) {
  Notes notes;
  if (target == "table") return fuzz_table(way, bytes);
  if (target == "prior") return fuzz_prior(way, bytes);
  if (target == "categories") return fuzz_categories(way, bytes);
  if (target == "layouts") return fuzz_graph_format(Format::table, 12 + way / 16 * 16, bytes);
  if (target == "binary") return fuzz_binary_matrix(way, bytes);
  if (target == "xlsx") return fuzz_workbook(way, bytes);
  for (const char* name :
       {"graphml", "leda", "sif", "gml", "pajek", "json", "metis", "adjlist", "matrix", "nt"}) {
    if (target == name) return fuzz_graph_format(parse_format(name), way, bytes);
  }
  if (target == "mtx") {
    if (way % 2 == 0) return fuzz_graph_format(Format::matrix_market, way / 2, bytes);
    TableOptions options;
    options.format = Format::matrix_market;
    return beside_graph(bytes, &GraphFiles::attributes, options);
  }
  if (target == "numpy") {
    if (way % 4 == 0) return beside_graph(bytes, &GraphFiles::attributes, {}, "2 0\n1 2\n");
    const NpzArrays arrays = way % 4 == 1 ? read_npz_arrays("z", bytes, npz_bundle_names())
                                          : split_arrays(bytes, npz_bundle_names());
    return check(make_npz_bundle("z", arrays, notes).problem);
  }
  require(target == "mat", "there is no such target");
  check(read_bundle(file_of(bytes), notes).problem);
}

}  // namespace

std::string run_fuzz_target(std::string_view target, std::string_view input) {
  if (input.empty()) return "the input is empty";
  try {
    fuzz(target, static_cast<unsigned char>(input[0]), input.substr(1));
    return {};
  } catch (const InputError& error) {
    return error.what();
  }
}

}  // namespace fastalign
