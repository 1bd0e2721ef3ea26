#include "cli/input_flags.hpp"

#include "io/detection/graph_formats.hpp"
#include "io/problem/prior_file.hpp"

namespace fastalign::cli {
namespace {

/// Returns the name and help text of each flag that says how to read an input file.
std::vector<std::pair<std::string, std::string>> table_flag_help() {
  return {{"format", listed_formats(&GraphFormat::name) +
                         ": the format of the graphs, or of the file that is named before ="},
          {"delimiter",
           "What separates the cells: tab, comma, semicolon, space, none, or one character"},
          {"header", "yes, no: whether the first row names the columns"},
          {"columns",
           "The columns of the labels, then those of the weight or attributes, by name or number, "
           "as in source,target,3"},
          {"skip-lines", "The number of lines to skip above the table"},
          {"comments", "yes, no: whether # and % begin comments"},
          {"quotes", "yes, no: whether \" encloses a cell"},
          {"decimal", "point, comma: the decimal mark"},
          {"encoding", "The text's encoding, such as UTF-8, UTF-16LE or Shift_JIS"},
          {"sheet", "The sheet of an .xlsx workbook, by name or number"},
          {"variable", "The graph's matrix, in a .mat or .npz file that holds several"},
          {"first-node", "0, 1: the label of the first row of a matrix without names"},
          {"weights",
           "auto, given, absolute, positive, none, distance, pvalue: how a value becomes an edge's "
           "weight; positive drops negative edges"},
          {"repeats", "auto, largest, sum: the weight of an edge that is given more than once"},
          {"absent",
           "refuse, skip: what to do with anchors and true pairs that name a node which is not in "
           "its graph"}};
}

}  // namespace

void add_file_flags(const Group& input, AlignRequest& request) {
  ProblemFiles& files = request.files;
  CLI::Option* anchors =
      input.add_file("--anchors", files.anchors.path,
                     "Pairs of nodes that are known to match, as lines of 'label1 label2'");
  input.add_file(
      "--truth", files.truth.path,
      "The true pairs, to measure accuracy; without --anchors, the anchors are drawn from them");
  CLI::Option* prior =
      input.add_file("--prior", files.prior.path,
                     "Similarity scores of pairs, as lines of 'label1 label2 score' or BLAST's "
                     "table; H names the matrix in a .mat file of FINAL");
  input
      .add(
          "--prior-kind", "KIND", [&](auto& text) { files.prior_kind = parse_prior_kind(text); },
          "auto, score, evalue: whether a higher value (score) or a lower one (evalue) is a "
          "likelier match")
      ->needs(prior);
  input.add_file(
      "--attrs1", files.graph1.attributes.path,
      "The attributes of graph 1, as lines of a label and its values, which are numbers or words");
  input.add_file("--attrs2", files.graph2.attributes.path, "The attributes of graph 2");
  input.add_file(
      "--nodes1", files.graph1.nodes.path,
      "A list of the nodes of graph 1, which gives their order and includes isolated ones");
  input.add_file("--nodes2", files.graph2.nodes.path, "A list of the nodes of graph 2");
  input.app
      .add_option_function<double>(
          "--anchor-ratio", [&](double ratio) { request.settings.anchor_ratio = ratio; },
          "The share of the true pairs to draw as anchors")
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
