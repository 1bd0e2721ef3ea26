#include "tuning/tune.hpp"

#include "support/json_text.hpp"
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

Json trial_json(const Trial& trial) {
  Json object = {{"stage", trial.stage},
                 {"tuning", json_of(trial.tuning)},
                 {"rounds", trial.rounds},
                 {"status", name_of(trial.standing)},
                 {"seconds", interval_json(trial.log_seconds)},
                 {"relative", interval_json(trial.log_relative)}};
  if (!trial.error.empty()) object["error"] = trial.error;
  return object;
}

Json search_json(const TunedProblem& tuned) {
  const Search& search = tuned.search;
  Json samples = Json::array();
  for (const SampleWidth& sample : tuned.samples) {
    samples.push_back(
        {{"kernel", sample.kernel}, {"width", sample.width}, {"full_width", sample.full_width}});
  }
  Json trials = Json::array();
  for (const Trial& trial : search.trials) {
    trials.push_back(trial_json(trial));
  }
  return {{"name", tuned.name},
          {"problem", json_of(tuned.shape)},
          {"samples", samples},
          {"guess", json_of(search.guess)},
          {"stored_before", search.stored ? json_of(*search.stored) : Json()},
          {"fastest", search.fastest ? json_of(*search.fastest) : Json()},
          {"chosen", search.chosen ? json_of(*search.chosen) : Json()},
          {"speedup", interval_json(search.log_speedup)},
          {"verdict", search.verdict},
          {"complete", search.complete},
          {"stored", tuned.stored},
          {"seconds", search.seconds},
          {"candidates", trials}};
}

}  // namespace

std::string trial_table(const TunedProblem& tuned) {
  const Search& search = tuned.search;
  std::string text = fmt::format("{}: {}\n", tuned.name, describe(tuned.shape));
  // Without a tuning it is the heading.
  const auto add_row = [&](std::string_view stage, const Tuning* tuning, const std::string& rounds,
                           const std::string& time, const std::string& relative,
                           const std::string& status) {
    text += fmt::format("  {:<13}", stage);
    for (const TuningParameter& parameter : tuning_parameters()) {
      text += tuning == nullptr
                  ? fmt::format(" {}", parameter.name)
                  : fmt::format(" {:>{}}", tuning->*parameter.field, parameter.name.size());
    }
    text += fmt::format(" {:>6}  {:<25} {:<25} {}\n", rounds, time, relative, status);
  };
  if (!search.trials.empty()) {
    add_row("stage", nullptr, "rounds", "ms per update [95%]", "over the winner [95%]", "status");
  }
  std::string_view stage;
  for (const Trial& trial : search.trials) {
    std::string status = name_of(trial.standing);
    if (trial.tuning == search.guess) status += " (the guess)";
    if (search.stored == trial.tuning) status += " (stored)";
    if (!trial.error.empty()) status += ": " + trial.error;
    add_row(trial.stage == stage ? std::string_view() : trial.stage, &trial.tuning,
            std::to_string(trial.rounds), interval_text(trial.log_seconds, 1000),
            interval_text(trial.log_relative, 1), status);
    stage = trial.stage;
  }
  return text + fmt::format("  Chose {} in {:.1f} s: {}.\n",
                            search.chosen ? describe(*search.chosen) : "nothing", search.seconds,
                            search.verdict);
}

std::string tune_json(const TuningRun& run) {
  Json document = {{"kind", "tune"}, {"schema", kTuneSchema}};
  document.update(json_of(run.key));
  document["exhaustive"] = run.exhaustive;
  document["budget_seconds"] = run.budget_seconds ? Json(*run.budget_seconds) : Json();
  document["searches"] = Json::array();
  for (const TunedProblem& tuned : run.problems) document["searches"].push_back(search_json(tuned));
  return json_text(document);
}

}  // namespace fastalign
