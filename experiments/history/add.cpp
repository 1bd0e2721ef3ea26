#include "experiments/history/add.hpp"

#include "experiments/compare/render.hpp"
#include "experiments/history/git.hpp"
#include "experiments/history/machines.hpp"
#include "experiments/history/timeline.hpp"
#include "support/errors.hpp"
#include "support/files/file_lock.hpp"
#include "support/text/numbers.hpp"
#include "support/text/strings.hpp"

#include <fmt/chrono.h>

#include <algorithm>
#include <cmath>
#include <ctime>
#include <filesystem>

namespace fastalign::compare {
namespace {

std::string in_utc(const std::string& date) {
  for (const char* format :
       {"%Y-%m-%dT%H:%M:%S%z", "%Y-%m-%dT%H:%M:%S", "%Y-%m-%d %H:%M:%S", "%Y-%m-%d"}) {
    std::tm fields{};
    const char* rest = strptime(date.c_str(), format, &fields);
    if (rest == nullptr || *rest != '\0') continue;
    const long offset = fields.tm_gmtoff;
    const int day = fields.tm_mday;
    const std::time_t time = timegm(&fields);
    if (fields.tm_mday != day) break;  // The month has no such day.
    return fmt::format("{:%Y-%m-%dT%H:%M:%SZ}", fmt::gmtime(time - offset));
  }
  throw InputError(
      fmt::format("'{}' is not a date such as 2026-01-05T09:30:00Z; give one with --date", date));
}

/// Sets a run's commit and its dates.
void place_run(const Results& results, const RunLabels& labels, Run& run) {
  if (!labels.commit.empty() && labels.commit.find_first_not_of(" \t\r\n") == std::string::npos) {
    throw InputError("--commit is blank");
  }
  if (labels.commit.empty() && (results.commit.empty() || results.dirty)) {
    throw InputError(fmt::format("{} {}; name one with --commit", results.source,
                                 results.dirty
                                     ? "comes from a build with changes that are in no commit"
                                     : "names no commit"));
  }
  run.commit = labels.commit.empty() ? results.commit : labels.commit;
  std::string date = results.date;
  if (const std::optional<GitCommit> known = find_commit(run.commit)) {
    if (!same_commit(run.commit, known->hash)) run.reference = run.commit;
    run.commit = known->hash;
    run.subject = known->subject;
    date = known->date;
  } else if (run.commit.substr(0, run.commit.find_first_of("~^@")) == "HEAD") {
    throw InputError(fmt::format(
        "git knows no commit {} here: run this inside the repository, or give a hash", run.commit));
  }
  run.dated = !labels.date.empty();
  run.date = in_utc(run.dated ? labels.date : date);
  try {
    run.measured = in_utc(results.date);
  } catch (const InputError&) {
    run.measured = run.date;  // Without a valid date of its own, the run uses the commit's.
  }
}

void add_case(const CaseResult& result, const std::string& name, Names& names, Run& run) {
  const NameId id = names.id_of(name);
  const auto add = [&](const std::string& metric, const std::vector<double>& values) {
    const auto [low, high] = std::minmax_element(values.begin(), values.end());
    // JSON cannot represent a number that is not finite.
    if (std::isfinite(*low) && std::isfinite(*high) && std::isfinite(median(values)))
      run.figures.push_back({id, names.id_of(metric), {median(values), *low, *high}});
  };
  add(kSeconds, result.aggregate ? std::vector{result.median_seconds()} : result.seconds);
  for (const auto& [counter, values] : result.counters) {
    if (counter != kSeconds) add(counter, values);
  }
  for (const auto& [parameter, text] : result.tuning) {
    if (const auto value = parse_number(text); value && std::isfinite(*value))
      run.tuning.push_back({id, names.id_of(parameter), *value});
  }
  for (const auto& [step, seconds] : result.step_seconds) {
    constexpr double kNanoseconds = 1e9;
    const double rounded = std::round(median(seconds) * kNanoseconds) / kNanoseconds;
    if (std::isfinite(rounded)) run.steps.push_back({id, names.id_of(step), rounded});
  }
}

Run run_of(const Results& results, const RunLabels& labels, History& history) {
  Run run;
  place_run(results, labels, run);
  identify_machine(results, labels.machine, run, history);
  run.configuration = labels.configuration;
  run.build = results.build;
  run.unfinished = results.unfinished;
  for (const JudgedCounter& counter : labels.counters) {
    if (counter.higher_is_better) run.higher_is_better.insert(counter.name);
  }
  // A benchmark on the user's own graph files has their hash added to its name, so that times from
  // before and after a change to those files are not compared.
  const auto stored_name = [&](const std::string& name) {
    return is_on_own_graphs(name) && !results.graphs_digest.empty()
               ? fmt::format("{}/graphs_digest:{}", name, results.graphs_digest)
               : name;
  };
  for (const std::string& name : results.missing) run.missing.push_back(stored_name(name));
  for (const CaseResult& one : results.cases) {
    if (one.measured()) {
      add_case(one, stored_name(one.name), history.names, run);
    } else if (!one.error.empty()) {
      run.failed[stored_name(one.name)] = one.error;
    } else {
      run.skipped[stored_name(one.name)] = one.skipped;
    }
  }
  if (run.figures.empty() && run.failed.empty() && !run.unfinished) {
    throw InputError(results.source + " holds no measured case, and none that failed");
  }
  return run;
}

/// Names a program by its file name, since CI may build it in a new folder each time. Programs with
/// the same file name that are added together are named by their paths.
std::string program_name(const Results& results, const std::vector<Results>& together) {
  const auto file_name = [](const Results& one) {
    return std::filesystem::path(one.executable).filename().string();
  };
  const bool clashes = std::any_of(together.begin(), together.end(), [&](const Results& other) {
    return other.executable != results.executable && file_name(other) == file_name(results);
  });
  return clashes ? results.executable : file_name(results);
}

bool is_same_run(const Run& a, const Run& b) {
  const auto same_figure = [](const Figure& x, const Figure& y) {
    return x.case_id == y.case_id && x.metric == y.metric &&
           x.measurement.value == y.measurement.value;
  };
  return a.measured == b.measured && a.machine == b.machine && a.program == b.program &&
         a.configuration == b.configuration && a.build == b.build && a.failed == b.failed &&
         a.skipped == b.skipped && a.unfinished == b.unfinished &&
         std::equal(a.figures.begin(), a.figures.end(), b.figures.begin(), b.figures.end(),
                    same_figure);
}

/// Adds the run to the history, unless it is already there. A commit that is measured again keeps
/// its place in the order of commits, unless the user gives it a date.
void append_run(Run run, History& history) {
  const Run* longest = nullptr;
  bool known = false;
  for (Run& old : history.runs) {
    // An earlier run may be stored under a tag's name, if git could not resolve the tag at the
    // time. The new run has resolved that tag, so its hash replaces the name.
    if (old.commit == run.reference && run.reference != "HEAD") old.commit = run.commit;
    if (!same_commit(old.commit, run.commit)) continue;
    if (longest != nullptr && !same_commit(longest->commit, old.commit)) {
      throw InputError(fmt::format("commit {} could be {} or {}: give more of it", run.commit,
                                   longest->commit, old.commit));
    }
    if (longest == nullptr ||
        (old.commit.size() > longest->commit.size() && old.commit.size() > run.commit.size()))
      longest = &old;
    if (run.dated) std::tie(old.date, old.dated) = std::pair(run.date, true);
    known = known || is_same_run(old, run);
  }
  if (longest != nullptr) std::tie(run.date, run.dated) = std::pair(longest->date, longest->dated);
  if (!known) history.runs.push_back(std::move(run));
}

void append_store(const History& other, History& history) {
  for (Run run : other.runs) {
    const auto renumber = [&](NameId& id) { id = history.names.id_of(other.names[id]); };
    for (Figure& figure : run.figures) {
      renumber(figure.case_id);
      renumber(figure.metric);
    }
    for (std::vector<CaseValue>* values : {&run.steps, &run.tuning}) {
      for (CaseValue& value : *values) {
        renumber(value.case_id);
        renumber(value.name);
      }
    }
    append_run(std::move(run), history);
  }
}

}  // namespace

std::string add_to_history(const std::string& path, const std::vector<Results>& results,
                           const RunLabels& labels, const std::vector<History>& stores) {
  const FileLock lock(path);
  History history = std::filesystem::exists(path) ? read_history(path) : History{};
  std::string summary;
  for (const Results& file : results) {
    Run run = run_of(file, labels, history);
    run.program = program_name(file, results);
    summary += fmt::format(
        "Recorded {} of {} cases for {:.12} on {}{}{}\n",
        file.cases.size() - run.failed.size() - run.skipped.size(),
        file.cases.size() + run.missing.size(), on_one_line(run.commit), run.machine,
        run.failed.empty() ? "" : fmt::format(", and that {} failed", run.failed.size()),
        run.unfinished ? ", and that the run is unfinished" : "");
    append_run(std::move(run), history);
  }
  for (const History& store : stores) {
    const size_t before = history.runs.size();
    append_store(store, history);
    summary += fmt::format("Recorded {} from another store\n",
                           counted(history.runs.size() - before, "run"));
  }
  update_from_git(history);
  write_history(path, history);
  return summary;
}

}  // namespace fastalign::compare
