#include "pipeline/settings/parameters.hpp"

#include "pipeline/problem/arcs.hpp"
#include "pipeline/settings/tables.hpp"
#include "support/arguments.hpp"
#include "support/errors.hpp"
#include "support/names.hpp"

#include <fmt/format.h>

#include <cmath>

namespace fastalign {
namespace {

// These limits are far beyond any useful value, yet keep cost / ε finite in single precision.
constexpr double kLargestWeight = 1e9;
constexpr double kSmallestEpsilon = 1e-12;
// The iterations needed for the positional encodings grow as 1 / √β, so the random walk's restart
// probability β has a lower limit.
constexpr double kSmallestBeta = 1e-6;

/// Returns the name of a parameter that the caller set and that conflicts with choosing the numbers
/// of iterations and runs automatically, or null if there is none.
const char* fixed_schedule_setting(const Parameters& p) {
  if (p.outer.is_set()) return "outer";
  if (p.refine.is_set()) return "refine";
  return p.tolerance.is_set() ? "tolerance" : nullptr;
}

Parameters with_iterations_for(const Problem& problem, Parameters parameters) {
  if (aligns_by_structure(problem)) {
    parameters.outer = Defaulted<int>::to(30);
    parameters.refine = Defaulted<int>::to(2);
  }
  return parameters;
}

}  // namespace

const std::vector<ModelParameter>& model_parameters() {
  using P = Parameters;
  static const std::vector<ModelParameter> rows{
      {"alpha", &P::alpha, 0, kLargestWeight,
       "Weight of the random-walk positions in the node cost, relative to the attributes"},
      {"beta", &P::beta, kSmallestBeta, 1, "Restart probability of the random walk"},
      {"gamma", &P::gamma, 0, 1, "How far the node cost diffuses over neighbours"},
      {"lambda_p", &P::lambda_p, 0, kLargestWeight, "Weight of the previous plan"},
      {"lambda_n", &P::lambda_n, 0, kLargestWeight, "Weight of neighbourhood consistency"},
      {"lambda_a", &P::lambda_a, 0, kLargestWeight, "Weight of the anchors"},
      {"lambda_e", &P::lambda_e, 0, kLargestWeight, "Weight of edge consistency"},
      {"lambda_r", &P::lambda_r, 0, kLargestWeight,
       "Weight of the agreement of directions and relations"},
      {"damping", &P::damping, 0, 1, "Share of the previous plan that is kept", false},
      {"outer", &P::outer, 1, 1e6,
       "Outer iterations of the fixed schedule; 30 with neither anchors nor attributes"},
      {"inner", &P::inner, 1, 1e6, "Sinkhorn iterations in each outer iteration"},
      {"tolerance", &P::tolerance, 0, 2, "Stop once the plan's L1 change is below this"},
      {"position_tolerance", &P::position_tolerance, 1e-16, 1,
       "Relative error to which the random-walk positions are solved"},
      {"prior_weight", &P::prior_weight, 0, kLargestWeight, "Weight of the prior scores"},
      {"refine", &P::refine, 0, 100,
       "Align this many more times, with the most certain matches as further anchors; 2 with "
       "neither anchors nor attributes"},
      {"schedule",
       &P::schedule,
       0,
       1,
       "auto, fixed: auto chooses the iterations and keeps the best of several attempts; fixed "
       "runs the model once, and is implied by a preset, outer, refine or tolerance",
       true,
       {"auto", "fixed"}},
      {"standardize",
       &P::standardize,
       0,
       2,
       "auto, on, off: whether numeric attributes are brought to one scale",
       true,
       {"auto", "on", "off"}},
      {"edges",
       &P::edges,
       0,
       3,
       "auto, undirected, directed, typed: how edges are used; typed reads lines of 'head relation "
       "tail', and auto takes what both graphs have",
       true,
       {kEdgesNames.begin(), kEdgesNames.end()}}};
  return rows;
}

const ModelParameter& model_parameter(std::string_view name) {
  return model_parameters()[find_name(name, model_parameters(), "parameter")];
}

std::string ModelParameter::text_of(const Parameters& parameters) const {
  const double value = field.get(parameters);
  return words.empty() ? fmt::to_string(value) : std::string(words.at(static_cast<size_t>(value)));
}

double ModelParameter::value_of(std::string_view word) const {
  return static_cast<double>(find_name(word, words, name));
}

Schedule schedule_of(const Parameters& parameters) {
  if (fixed_schedule_setting(parameters) != nullptr) return Schedule::fixed;
  return parameters.schedule;
}

Parameters preset(std::string_view name, Index nodes1, Index nodes2) {
  Parameters parameters;
  parameters.schedule = Schedule::fixed;
  if (name == "default") return parameters;
  if (name != "parrot") {
    throw InputError(fmt::format("unknown preset '{}': choose from default, parrot", name));
  }
  parameters.gamma = 0.75;
  parameters.lambda_p = 5e-4;
  parameters.lambda_n = 5e-3;
  parameters.lambda_a = 5e-4;
  parameters.lambda_e = 1e-5 * std::sqrt(static_cast<double>(nodes1) * nodes2);
  return parameters;
}

Parameters parameters_for(const Problem& problem) { return with_iterations_for(problem, {}); }

Parameters parameters_for(const Problem& problem, std::string_view preset_name) {
  return with_iterations_for(problem,
                             preset(preset_name, problem.graph1.nodes(), problem.graph2.nodes()));
}

void validate(const Parameters& parameters) {
  for (const auto& [name, field, least, most, help, reaches_most, words] : model_parameters()) {
    const double value = field.get(parameters);
    if (value >= least && (reaches_most ? value <= most : value < most)) continue;
    throw InputError(fmt::format("{} is {:g}, but must be from {:g} to {}{:g}", spelled(name),
                                 value, least, reaches_most ? "" : "below ", most));
  }
  if (const char* setting = fixed_schedule_setting(parameters);
      setting != nullptr && parameters.schedule.is_set() &&
      parameters.schedule == Schedule::automatic) {
    throw InputError(fmt::format("{} does not go with {}, which chooses its own iterations",
                                 spelled(setting), spelled("schedule", "auto")));
  }
  if (parameters.epsilon() >= kSmallestEpsilon) return;
  throw InputError(fmt::format("{} + {} + {} is {:g}, but must be at least {:g}",
                               spelled("lambda_p"), spelled("lambda_n"), spelled("lambda_a"),
                               parameters.epsilon(), kSmallestEpsilon));
}

}  // namespace fastalign
