#include "cli/align_request.hpp"
#include "cli/commands.hpp"
#include "cli/input_flags.hpp"

#include "support/arguments.hpp"
#include "support/errors.hpp"
#include "support/text/numbers.hpp"

#include <CLI/CLI.hpp>

#include <limits>
#include <memory>

namespace fastalign::cli {
namespace {

constexpr Index kLargestIndex = std::numeric_limits<Index>::max();

double parse_share(const std::string& flag, const std::string& text) {
  const std::optional<double> share = parse_number(text);
  if (!share) throw InputError(flag + " is " + shown(text) + ", but must be a share such as 0.2");
  return *share;
}

void add_input_flags(CLI::App& app, AlignRequest& request) {
  app.add_option("inputs", request.sources,
                 "Two graph files, one .mat or .npz file that holds both, or a dataset's name")
      ->type_name("");
  const Group input{app, "Input"};
  add_file_flags(input, request);
  CLI::Option* random = input.add(
      "--er", "N",
      [&](auto& text) { request.random_nodes = parse_count("--er", text, 1, kLargestIndex); },
      "Align two noisy copies of an Erdős–Rényi graph of N nodes");
  app.add_option("--degree", request.degree, "The average degree of that graph")
      ->capture_default_str()
      ->needs(random)
      ->group(input.heading);
  input.add(
      "--holdout", "R",
      [&](auto& text) { request.settings.holdout = parse_share("--holdout", text); },
      "Hide this share of the anchors, and estimate the accuracy from them");
  input
      .add(
          "--seed", "S",
          [&](auto& text) { request.settings.seed = parse_count("--seed", text, 0, INT64_MAX); },
          "The seed for drawing or hiding anchors, and for generating graphs")
      ->default_str("0");
}

void add_output_flags(CLI::App& app, AlignRequest& request) {
  const Group output{app, "Output (a FILE of - is standard output)"};
  output.add_file("-o,--output", request.matches_path,
                  "Write the matches as TSV, or as CSV if FILE ends in .csv");
  output
      .add(
          "--top-k", "K",
          [&](auto& text) {
            request.settings.top_k = parse_count("--top-k", text, 1, kLargestIndex);
          },
          "The number of matches to write for each node of graph 1")
      ->default_str("1");
  app.add_flag("--one-to-one", request.settings.one_to_one,
               "Match no node twice, and report the share of edges that this conserves")
      ->group(output.heading);
  output.add(
      "--min-score", "S",
      [&](auto& text) { request.settings.min_score = parse_share("--min-score", text); },
      "Leave out the matches whose score, from 0 to 1, is below this");
  output.add_file(
      "--plan", request.plan_path,
      "Write the transport plan as NumPy's .npy, or with --candidates as a sparse .mtx");
  output.add_file("--json", request.json_path,
                  "Write the sizes, settings, times and accuracy as JSON");
  app.add_flag("-q,--quiet", request.quiet, "Show no progress")->group(output.heading);
}

void add_kernel_flags(CLI::App& app, AlignSettings& settings) {
  for (const Axis& axis : kernel_axes()) {
    add_axis_flag(app, axis, settings.variant)->group("Kernels (the first value is the default)");
  }
  add_threads_flag(app, settings.threads);
}

void add_model_flags(CLI::App& app, AlignSettings& settings) {
  app.add_option("--preset", settings.preset,
                 "default, parrot: a set of parameters, which the flags below override")
      ->type_name("NAME")
      ->group("Model");
  for (const ModelParameter& row : model_parameters()) {
    const auto store = [&settings, &row](double value) { settings.parameters[row.name] = value; };
    const auto store_word = [store, &row](const std::string& word) { store(row.value_of(word)); };
    const std::string flag = spelled(row.name);
    (!row.words.empty()  ? app.add_option_function<std::string>(flag, store_word, row.help)
     : row.field.is_real ? app.add_option_function<double>(flag, store, row.help)
                         : app.add_option_function<int>(flag, store, row.help))
        ->default_str(row.text_of({}))
        ->group("Model");
  }
}

}  // namespace

Action declare_align(CLI::App& app) {
  auto request = std::make_shared<AlignRequest>();
  add_input_flags(app, *request);
  add_output_flags(app, *request);
  add_kernel_flags(app, request->settings);
  add_model_flags(app, request->settings);
  add_table_flags(app, *request);
  return [request] {
    run_align(*request);
    return 0;
  };
}

}  // namespace fastalign::cli
