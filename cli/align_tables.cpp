#include "cli/align_request.hpp"

#include "io/tables/table_options.hpp"
#include "support/errors.hpp"
#include "support/text/records.hpp"

#include <fmt/ranges.h>

#include <climits>

namespace fastalign::cli {
namespace {

// The names by which flags refer to the input files, in the order of each_file().
constexpr std::array<std::string_view, 9> kRoles{"graph1", "graph2", "anchors", "truth", "attrs1",
                                                 "attrs2", "nodes1", "nodes2",  "prior"};

template <class Value>
Value choose(const TableFlag& flag,
             std::initializer_list<std::pair<std::string_view, Value>> choices) {
  std::vector<std::string_view> names;
  for (const auto& [name, value] : choices) {
    if (name == flag.value) return value;
    names.push_back(name);
  }
  throw InputError(fmt::format("--{} is {}: choose from {}", flag.name, shown(flag.value),
                               fmt::join(names, ", ")));
}

bool yes_or_no(const TableFlag& flag) { return choose<bool>(flag, {{"yes", true}, {"no", false}}); }

void apply(const TableFlag& flag, TableOptions& options) {
  const auto& [name, value] = flag;
  if (name == "format") options.format = parse_format(value);
  if (name == "header") options.header = yes_or_no(flag);
  if (name == "comments") options.comments = yes_or_no(flag);
  if (name == "quotes") options.quotes = yes_or_no(flag);
  if (name == "encoding") options.encoding = value;
  if (name == "sheet") options.sheet = value;
  if (name == "variable") options.variable = value;
  set_choice(options, name == "first-node" ? "first_node" : name, value);
  if (name == "skip-lines") options.skip_lines = parse_count("--skip-lines", value, 0, INT_MAX);
  if (name == "decimal") options.decimal = choose<char>(flag, {{"point", '.'}, {"comma", ','}});
  if (name == "delimiter" && value == "\\t") {
    options.delimiter = '\t';
  } else if (name == "delimiter") {
    options.delimiter = value.size() == 1 ? value[0]
                                          : choose<char>(flag, {{"tab", '\t'},
                                                                {"comma", ','},
                                                                {"semicolon", ';'},
                                                                {"space", kBlanks},
                                                                {"none", kWholeLine}});
  }
  if (name == "columns") {
    Records list(value, {',', true, false});
    Record names;
    if (!list.next(names)) throw InputError("--columns is empty");
    options.columns.assign(names.cells.begin(), names.cells.end());
  }
}

/// Returns true if `scope`, the FILE of a flag's FILE=VALUE, names the input file `role`. The
/// scopes `graphs`, `attrs` and `nodes` each stand for two files.
bool covers(std::string_view scope, std::string_view role) {
  if (scope == "graphs") return starts_with(role, "graph");
  return scope == role || ((scope == "attrs" || scope == "nodes") && starts_with(role, scope));
}

}  // namespace

std::array<TableFile*, 9> each_file(ProblemFiles& files) {
  return {&files.graph1.edges, &files.graph2.edges,      &files.anchors,
          &files.truth,        &files.graph1.attributes, &files.graph2.attributes,
          &files.graph1.nodes, &files.graph2.nodes,      &files.prior};
}

ProblemFiles files_of(const AlignRequest& request) {
  ProblemFiles files = request.files;
  files.graph1.edges.path = request.sources.at(0);
  files.graph2.edges.path = request.sources.at(1);
  const auto edges = request.settings.parameters.find("edges");
  files.graph1.edges.options.has_relations = files.graph2.edges.options.has_relations =
      edges != request.settings.parameters.end() &&
      edges->second == static_cast<double>(Edges::typed);
  const auto all = each_file(files);
  for (size_t k = 0; k < all.size(); ++k) all.at(k)->role = kRoles.at(k);

  // Flags for all files are applied first, so that a flag for one file (FILE=VALUE) overrides them
  // wherever it stands on the command line.
  for (const bool scoped : {false, true}) {
    for (const auto& [name, value] : request.table_flags) {
      const size_t equals = value.find('=', 1);
      if ((equals != std::string::npos) != scoped) continue;
      const std::string scope = value.substr(0, equals);
      const TableFlag flag{name, scoped ? value.substr(equals + 1) : value};
      bool used = false;
      for (TableFile* file : all) {
        if (file->path.empty() || (scoped && !covers(scope, file->role))) continue;
        if (!scoped && name == "format" && !covers("graphs", file->role)) continue;
        apply(flag, file->options);
        used = true;
      }
      if (scoped && !used) {
        throw InputError(fmt::format("--{} {}: {} is none of the files given; the names are {}",
                                     name, value, shown(scope), fmt::join(kRoles, ", ")));
      }
    }
  }
  return files;
}

}  // namespace fastalign::cli
