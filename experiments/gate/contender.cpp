#include "experiments/gate/contender.hpp"

#include "support/json_text.hpp"
#include "support/system.hpp"

#include <algorithm>
#include <numeric>
#include <set>

namespace fastalign::compare {
namespace {

using nlohmann::json;

/// Picks the one repetition that represents a process's timings, which is that at the 10th
/// percentile. A disturbance only adds time, but the very fastest repetition may be luck.
json best_row(const json& document, const CaseResult& result) {
  std::vector<size_t> order(result.rows.size());
  std::iota(order.begin(), order.end(), 0);
  std::sort(order.begin(), order.end(),
            [&](size_t a, size_t b) { return result.seconds[a] < result.seconds[b]; });
  json row = document.at("benchmarks").at(result.rows[order[order.size() / 10]]);
  row.erase("aggregate_name");
  row.update({{"name", result.name}, {"run_name", result.name}, {"run_type", "iteration"}});
  return row;
}

json error_row(const std::string& name, const std::string& message) {
  return {{"name", name}, {"real_time", 0}, {"error_occurred", true}, {"error_message", message}};
}

/// Returns a repetition's ratio of CPU time to wall time, or zero if its row does not say.
double busy_cpus(const json& row) {
  const json cpu = row.value("cpu_time", json());
  const json real = row.value("real_time", json());
  return cpu.is_number() && real.is_number() && real > 0 ? cpu.get<double>() / real.get<double>()
                                                         : 0;
}

}  // namespace

double Deadlines::seconds_for(const Arguments& arguments) const {
  constexpr double kLeastSeconds = 10;
  constexpr double kFactor = 20;
  const auto first = first_seconds_.find(arguments);
  return fixed_ || first == first_seconds_.end() ? seconds_
                                                 : kLeastSeconds + kFactor * first->second;
}

void Deadlines::record(const Arguments& arguments, double seconds_taken) {
  double& longest = first_seconds_[arguments];
  longest = std::max(longest, seconds_taken);
}

Contender::Contender(const std::string& path, Side side, std::vector<std::string> counters)
    : program_(path), side_(side), counters_(std::move(counters)) {}

json Contender::run(const Arguments& arguments, double deadline_seconds) const {
  // Each measurement must come from a single process. This is requested by an environment variable,
  // since an older build of fastalign would reject a flag that it does not know.
  if (is_fastalign_) {
    return program_.run_bench(arguments, deadline_seconds, {{"FASTALIGN_PROCESSES", "1"}});
  }
  // These defaults keep each process short, since many short processes average out more noise than
  // a few long ones. The user's flags come later, and so override them.
  Arguments all{"--benchmark_min_time=0.02", "--benchmark_repetitions=5"};
  all.insert(all.end(), arguments.begin(), arguments.end());
  return program_.run_google_benchmark(all, deadline_seconds);
}

void Contender::survey(const std::string& label, const Arguments& arguments, Deadlines& deadlines) {
  try {
    const double start = steady_seconds();
    const json document = run(arguments, deadlines.seconds_for(arguments));
    deadlines.record(arguments, steady_seconds() - start);
    const Results results = parse_results(document, program_.path());
    if (context_.empty()) context_ = document.value("context", json::object());
    for (const CaseResult& one : results.cases) {
      Case known{arguments, is_fastalign_ ? for_one_case(arguments, one.name) : arguments,
                 best_row(document, one)};
      known.most_cpus = busy_cpus(known.survey_row);
      if (cases_.emplace(one.name, std::move(known)).second) names_.push_back(one.name);
    }
  } catch (const std::exception& error) {
    add_failure(label, without_json_tag(error.what()));
  }
}

void Contender::survey_fastalign(const Arguments& selection, Deadlines& deadlines) {
  std::string label = "bench";
  for (const std::string& word : selection) label += ' ' + word;
  survey(label, selection, deadlines);
}

void Contender::survey_google_benchmark(const Arguments& selection, const Arguments& names,
                                        const bench::NameFilter& filter, Deadlines& deadlines) {
  is_fastalign_ = false;
  // `names` is the program's output when asked to list its benchmarks, so it may include unrelated
  // lines. Those select no benchmark when they are run, and so are left out.
  std::set<std::string> seen;
  for (const std::string& name : names) {
    if (filter.takes(name) && seen.insert(name).second) {
      survey(name, for_one_case(selection, name), deadlines);
    }
  }
}

void Contender::add_failure(const std::string& name, const std::string& message) {
  // Only the current program's errors count as failures. The baseline program may be older than the
  // benchmark, so its errors are recorded as skips.
  const json row = side_ == Side::current
                       ? error_row(name, message)
                       : json{{"name", name}, {"real_time", 0}, {"skipped", message}};
  if (cases_.emplace(name, Case{{}, {}, row}).second) names_.push_back(name);
}

Results Contender::surveyed() const {
  json rows = json::array();
  for (const std::string& name : names_) rows.push_back(cases_.at(name).survey_row);
  return parse_results({{"context", context_}, {"benchmarks", rows}}, program_.path(), counters_);
}

Contender::Sample Contender::measure(const std::string& name, const Deadlines& deadlines) const {
  const Case& known = cases_.at(name);
  json row = error_row(name, "the program no longer reports it");
  try {
    const json document = run(known.arguments, deadlines.seconds_for(known.surveyed_with));
    for (const CaseResult& one : parse_results(document, program_.path()).cases) {
      if (one.name == name) row = best_row(document, one);
    }
  } catch (const std::exception& error) {
    row = error_row(name, without_json_tag(error.what()));
  }
  const json alone = {{"benchmarks", json::array({row})}};
  return {row, parse_results(alone, program_.path(), counters_).cases.at(0)};
}

bool Contender::was_preempted(const Sample& sample) const {
  constexpr double kLeastShare = 0.85;
  // Preemption is judged only for a benchmark case that keeps more than this many CPUs busy. One
  // that mostly waits, as for a GPU or a disk, has no steady CPU use to go by.
  constexpr double kLeastCpus = 0.5;
  const double most = cases_.at(sample.result.name).most_cpus;
  return sample.result.measured() && most > kLeastCpus &&
         busy_cpus(sample.row) < kLeastShare * most;
}

void Contender::keep(const Sample& sample) {
  Case& known = cases_.at(sample.result.name);
  known.rounds.push_back(sample.row);
  known.most_cpus = std::max(known.most_cpus, busy_cpus(sample.row));
}

bool Contender::is_brief(const std::string& name) const {
  constexpr double kLongestSeconds = 2e-3;
  constexpr int kLeastCount = 20;
  const json& row = cases_.at(name).survey_row;
  return is_fastalign_ && row.value("threads", 0) == 1 &&
         row.value("repetitions", 0) >= kLeastCount && row.value("time_unit", "") == "s" &&
         row.value("real_time", 0.0) * row.value("iterations", 1.0) < kLongestSeconds;
}

std::string Contender::record(const Results& results) const {
  json context = context_;
  if (const auto& interleaving = results.interleaving) {
    context["gate"] = {{"id", interleaving->id}, {"looks", interleaving->looks}};
  }
  context["cases"] = json::array();
  json rows = json::array();
  for (const CaseResult& one : results.cases) {
    const Case& known = cases_.at(one.name);
    json own = known.rounds.empty() ? json::array({known.survey_row}) : known.rounds;
    if (!one.measured()) own = json::array({own.back()});
    for (size_t round = 0; round < own.size(); ++round) {
      own[round].update({{"family_index", context["cases"].size()},
                         {"repetitions", own.size()},
                         {"repetition_index", round}});
      rows.push_back(own[round]);
    }
    context["cases"].push_back(one.name);
  }
  return json_text({{"context", context}, {"benchmarks", rows}, {"fits", json::array()}});
}

}  // namespace fastalign::compare
