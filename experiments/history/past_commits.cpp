#include "experiments/history/past_commits.hpp"

#include "support/errors.hpp"
#include "support/text/strings.hpp"

#include <fmt/format.h>
#include <nlohmann/json.hpp>

#include <sstream>

namespace fastalign::compare {
namespace {

std::vector<std::string> lines_in(const std::string& text) {
  std::vector<std::string> lines;
  std::istringstream stream(text);
  for (std::string line; std::getline(stream, line);) lines.push_back(line);
  return lines;
}

}  // namespace

std::vector<GitCommit> commits_in(const std::string& range, size_t most) {
  if (starts_with(range, "-")) throw InputError(shown(range) + " is not a range of commits");
  std::vector<std::string> hashes =
      lines_in(run_git({"rev-list", "--first-parent", "--reverse",
                        find_commit(range) ? "--max-count=1" : "--max-count=-1", range, "--"}));
  const std::map<std::string, GitCommit> known = find_commits(hashes);
  std::vector<GitCommit> all;
  for (const std::string& hash : hashes) {
    if (known.count(hash) > 0) all.push_back(known.at(hash));
  }
  if (all.empty()) throw InputError(shown(range) + " holds no commit");
  if (all.size() <= most) return all;
  if (most == 1) return {all.back()};
  std::vector<GitCommit> chosen(most);
  for (size_t i = 0; i < most; ++i) chosen[i] = all[i * (all.size() - 1) / (most - 1)];
  return chosen;
}

ScratchCheckout::ScratchCheckout() {
  // A git hook sets variables such as GIT_DIR, which would point the clone's commands at the user's
  // repository.
  for (const std::string& name : lines_in(run_git({"rev-parse", "--local-env-vars"}))) {
    environment_[name] = std::nullopt;
  }
  const std::string source =
      std::filesystem::absolute(lines_in(run_git({"rev-parse", "--git-common-dir"})).back());
  run("git clone", {"git", "clone", "--quiet", "--shared", "--no-checkout", source, "."});
}

void ScratchCheckout::run(const std::string& what, const Arguments& arguments) const {
  constexpr size_t kMostLogBytes = 2000;
  Command command{arguments, environment_, ""};
  command.capture_errors = true;
  command.folder = folder_.path();
  command.most_output_bytes = kMostLogBytes;
  const Completion completion = run_child(command);
  if (completion.failure.empty()) return;
  throw std::runtime_error(fmt::format("{} {}\n{}", what, completion.failure, completion.output));
}

std::vector<Results> ScratchCheckout::measure(const std::string& hash,
                                              const MeasurePlan& plan) const {
  run("git checkout", {"git", "-c", "core.hooksPath=/dev/null", "checkout", "--quiet", "--force",
                       "--detach", hash});
  run("its build", {"sh", "-c", plan.build_command});
  const BenchmarkProgram program(plan.program, folder_.path());
  const bool is_fastalign = !program.list(
      plan.selections.empty() ? Arguments() : plan.selections.front(), plan.timeout_seconds);
  std::vector<Arguments> selections = plan.selections;
  if (selections.empty()) selections.push_back(is_fastalign ? Arguments{"quick"} : Arguments());
  std::vector<Results> results;
  for (Arguments& selection : selections) {
    // These defaults go first, so that the user's own flags override them.
    if (!is_fastalign) {
      selection.insert(selection.begin(),
                       {"--benchmark_min_time=0.1", "--benchmark_repetitions=5"});
    }
    const nlohmann::json document =
        is_fastalign ? program.run_bench(selection, plan.timeout_seconds)
                     : program.run_google_benchmark(selection, plan.timeout_seconds);
    results.push_back(parse_results(document, plan.program, plan.counters));
  }
  return results;
}

}  // namespace fastalign::compare
