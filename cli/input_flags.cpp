#include "cli/input_flags.hpp"

#include "io/detection/graph_formats.hpp"
#include "io/problem/prior_file.hpp"

namespace fastalign::cli {
namespace {

/// Returns each table flag's name and help text.
std::vector<std::pair<std::string, std::string>> table_flag_help() {
  return {
      {"format", listed_formats(&GraphFormat::name) + "; for the graphs, unless a file is named"},
      {"delimiter", "tab, comma, semicolon, space, none, or one character"},
      {"header", "yes or no"},
      {"columns", "Labels, then the weight or attributes, by name or number: source,target,3"},
      {"skip-lines", "Lines above the table"},
      {"comments", "yes or no: whether # and % begin comments"},
      {"quotes", "yes or no: whether \" encloses a cell"},
      {"decimal", "point or comma"},
      {"encoding", "Such as UTF-8, UTF-16LE or Shift_JIS"},
      {"sheet", "Of an .xlsx workbook, by name or number"},
      {"variable", "The graph's matrix, in a .mat or .npz file that holds several"},
      {"first-node", "0 or 1: the label of the first row of a matrix without names"},
      {"weights",
       "auto, given, absolute, positive (which drops negative edges), none, distance or pvalue"},
      {"repeats", "auto, largest or sum: the weight of an edge that is given more than once"},
      {"absent", "refuse or skip: anchors and true pairs that name a node which its graph lacks"}};
}

}  // namespace

void add_file_flags(const Group& input, AlignRequest& request) {
  ProblemFiles& files = request.files;
  CLI::Option* anchors =
      input.add_file("--anchors", files.anchors.path, "Known pairs: label1 label2");
  input.add_file("--truth", files.truth.path,
                 "True pairs to score on; without --anchors, anchors are drawn from them");
  CLI::Option* prior = input.add_file(
      "--prior", files.prior.path,
      "How alike pairs are: label1 label2 score, or BLAST's table. For FINAL's bundles, H");
  input
      .add(
          "--prior-kind", "KIND", [&](auto& text) { files.prior_kind = parse_prior_kind(text); },
          "auto, score (higher is likelier) or evalue (lower is)")
      ->needs(prior);
  input.add_file("--attrs1", files.graph1.attributes.path,
                 "Attributes of graph 1: label v1 ... vd, as numbers or words");
  input.add_file("--attrs2", files.graph2.attributes.path, "Attributes of graph 2");
  input.add_file("--nodes1", files.graph1.nodes.path,
                 "All nodes of graph 1 in order, isolated ones too");
  input.add_file("--nodes2", files.graph2.nodes.path, "All nodes of graph 2");
  input.app
      .add_option_function<double>(
          "--anchor-ratio", [&](double ratio) { request.settings.anchor_ratio = ratio; },
          "Share of the true pairs to draw as anchors")
      ->default_str("0.2")
      ->excludes(anchors)
      ->group(input.heading);
}

void add_table_flags(CLI::App& app, AlignRequest& request) {
  const char* heading = "Reading (give VALUE for all files, or as in graph1=VALUE for one)";
  for (const auto& [flag, meaning] : table_flag_help()) {
    const auto store = [name = flag, &request](const std::vector<std::string>& values) {
      for (const std::string& value : values) request.table_flags.push_back({name, value});
    };
    app.add_option_function<std::vector<std::string>>("--" + flag, store, meaning)
        ->allow_extra_args(false)
        ->type_name("VALUE")
        ->group(heading);
  }
}

}  // namespace fastalign::cli
