#include "tuning/tune.hpp"

#include "tuning/explanation.hpp"
#include "tuning/stored/entry_json.hpp"

#include <fmt/format.h>
#include <nlohmann/json.hpp>

#include <array>
#include <cmath>

namespace fastalign {
namespace {

using Json = nlohmann::ordered_json;

constexpr int kTuneSchema = 1;

const char* name_of(Standing standing) {
  constexpr std::array<const char*, 5> kNames{"won", "lost", "dropped", "wrong", "untimed"};
  return kNames.at(static_cast<size_t>(standing));
}

std::string interval_text(const std::optional<Estimate>& logarithm, double scale) {
  if (!logarithm) return "-";
  const auto text = [&](double value) { return fmt::format("{:#.4g}", scale * std::exp(value)); };
  if (logarithm->standard_error == 0) return text(logarithm->value);
  const Interval interval = confidence_interval(*logarithm);
  return fmt::format("{} [{}, {}]", text(logarithm->value), text(interval.low),
                     text(interval.high));
}

Json interval_json(const std::optional<Estimate>& logarithm) {
  if (!logarithm) return nullptr;
  const Interval interval = confidence_interval(*logarithm);
  const auto bound = [](double value) {
    return std::isfinite(value) ? Json(std::exp(value)) : Json();
  };
  return {{"value", std::exp(logarithm->value)},
          {"low", bound(interval.low)},
          {"high", bound(interval.high)}};
}

Json trial_json(const TunedProblem& tuned, const Trial& trial) {
  const double bytes = varied_bytes(tuned, trial);
  Json object = {{"stage", trial.stage},
                 {"tuning", json_of(trial.tuning)},
                 {"rounds", trial.rounds},
                 {"status", name_of(trial.standing)},
                 {"seconds", interval_json(trial.log_seconds)},
                 {"relative", interval_json(trial.log_relative)},
                 {"working_set_bytes", bytes},
                 {"level", level_holding(tuned.levels, bytes).name}};
  if (!trial.reason.empty()) object["reason"] = trial.reason;
  if (!trial.error.empty()) object["error"] = trial.error;
  return object;
}

Json whole_json(const WholeAlignment& whole) {
  if (whole.pairs == 0) return {{"not_timed", whole.why_not_timed}};
  return {{"pairs", whole.pairs},
          {"guess_seconds", whole.guess_seconds},
          {"chosen_seconds", whole.chosen_seconds},
          {"speedup", interval_json(whole.log_speedup)}};
}

std::string whole_text(const WholeAlignment& whole) {
  if (whole.pairs == 0)
    return fmt::format("A whole alignment was not timed: {}.", whole.why_not_timed);
  return fmt::format(
      "A whole alignment takes {:.3g} s with the guess and {:.3g} s with the search's choice. Over "
      "{} pairs the speed-up is {}{}.",
      whole.guess_seconds, whole.chosen_seconds, whole.pairs, interval_text(whole.log_speedup, 1),
      whole.is_faster() || whole.is_slower() ? "" : ", which is within the noise");
}

std::string levels_text(const std::vector<MemoryLevel>& levels) {
  std::string text;
  for (const MemoryLevel& level : levels) {
    text += (text.empty() ? "" : "; ") + level.name;
    if (level.bytes_per_thread > 0) text += " " + binary_size(level.bytes_per_thread);
    if (level.bytes_per_second > 0)
      text += fmt::format(", {:.0f} GB/s", level.bytes_per_second / 1e9);
  }
  return text;
}

}  // namespace

Json search_json(const TuningKey& key, const TunedProblem& tuned) {
  Json levels = Json::array();
  for (const MemoryLevel& level : tuned.levels) {
    levels.push_back({{"name", level.name},
                      {"bytes_per_thread", level.bytes_per_thread},
                      {"bytes_per_second", level.bytes_per_second}});
  }
  const Search& search = tuned.search;
  Json samples = Json::array();
  for (const SampleWidth& sample : tuned.samples) {
    samples.push_back(
        {{"kernel", sample.kernel}, {"width", sample.width}, {"full_width", sample.full_width}});
  }
  Json trials = Json::array();
  for (const Trial& trial : search.trials) {
    trials.push_back(trial_json(tuned, trial));
  }
  return {{"name", tuned.name},
          {"problem", json_of(tuned.shape)},
          {"precision", key.precision},
          {"threads", key.threads},
          {"memory_levels", levels},
          {"samples", samples},
          {"guess", json_of(search.guess)},
          {"stored_before", search.stored ? json_of(*search.stored) : Json()},
          {"fastest", search.fastest ? json_of(*search.fastest) : Json()},
          {"chosen", search.chosen ? json_of(*search.chosen) : Json()},
          {"speedup", interval_json(search.log_speedup)},
          {"verdict", search.verdict},
          {"explanation", explain_width(tuned)},
          {"whole_alignment", whole_json(tuned.whole)},
          {"other_load", tuned.other_load},
          {"busy", tuned.busy},
          {"complete", search.complete},
          {"stored", tuned.stored},
          {"seconds", search.seconds},
          {"candidates", trials}};
}

std::string trial_table(const TunedProblem& tuned) {
  const Search& search = tuned.search;
  std::string text =
      fmt::format("{}: {}\n  Each thread's share of the caches, and the triad on all threads: {}\n",
                  tuned.name, describe(tuned.shape), levels_text(tuned.levels));
  // A null tuning makes this write the heading row.
  const auto add_row = [&](std::string_view stage, const Tuning* tuning, const std::string& set,
                           const std::string& rounds, const std::string& time,
                           const std::string& relative, const std::string& status) {
    text += fmt::format("  {:<13}", stage);
    for (const TuningParameter& parameter : parameters_in(search.guess)) {
      text += tuning == nullptr
                  ? fmt::format(" {}", parameter.name)
                  : fmt::format(" {:>{}}", tuning->*parameter.field, parameter.name.size());
    }
    text += fmt::format("  {:<19} {:>6}  {:<22} {:<23} {}\n", set, rounds, time, relative, status);
  };
  if (!search.trials.empty()) {
    add_row("stage", nullptr, "working set", "rounds", "ms per update [95%]",
            "over the winner [95%]", "status");
  }
  std::string_view stage;
  for (const Trial& trial : search.trials) {
    std::string status = name_of(trial.standing);
    if (trial.tuning == search.guess) status += " (the guess)";
    if (search.stored == trial.tuning) status += " (stored)";
    if (!trial.error.empty()) status += ": " + trial.error;
    if (!trial.reason.empty()) status += ": " + trial.reason;
    const double bytes = varied_bytes(tuned, trial);
    add_row(trial.stage == stage ? std::string_view() : trial.stage, &trial.tuning,
            binary_size(bytes) + " in " + level_holding(tuned.levels, bytes).name,
            std::to_string(trial.rounds), interval_text(trial.log_seconds, 1000),
            interval_text(trial.log_relative, 1), status);
    stage = trial.stage;
  }
  text += fmt::format("  Chose {} in {:.1f} s: {}.\n",
                      search.chosen ? describe(*search.chosen) : "nothing", search.seconds,
                      search.verdict);
  text += "  " + whole_text(tuned.whole) + '\n';
  if (const std::string why = explain_width(tuned); !why.empty()) text += "  " + why + '\n';
  return text;
}

Json tune_json(const TuningKey& key, bool exhaustive, std::optional<double> budget_seconds) {
  Json document = {{"kind", "tune"}, {"schema", kTuneSchema}};
  document.update(json_of(key));
  document["exhaustive"] = exhaustive;
  document["budget_seconds"] = budget_seconds ? Json(*budget_seconds) : Json();
  document["searches"] = Json::array();
  return document;
}

}  // namespace fastalign
