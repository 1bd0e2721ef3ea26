#include "experiments/history/git.hpp"

#include "experiments/gate/program.hpp"
#include "support/errors.hpp"
#include "support/text/strings.hpp"

#include <fmt/ranges.h>
#include <strings.h>

#include <algorithm>
#include <set>
#include <sstream>

namespace fastalign::compare {
namespace {

constexpr size_t kWholeHash = 40;

bool is_decimal(const std::string& text) {
  return text.find_first_not_of("0123456789") == std::string::npos;
}

template <class Lines>
std::string one_a_line(const Lines& lines) {
  return fmt::format("{}\n", fmt::join(lines, "\n"));
}

/// Maps each name that is a commit to its hash.
std::map<std::string, std::string> hashes_of(const std::vector<std::string>& names) {
  constexpr size_t kShortHash = 7;
  std::string questions;
  for (size_t i = 0; i < names.size(); ++i) {
    const std::string& name = names[i];
    if (name.empty() || name.find_first_of(" \t\r\n") != std::string::npos) continue;
    // A short decimal name is looked up only as a tag, since a build number may match the start of
    // a hash by chance.
    const bool is_number = name.size() < kShortHash && is_decimal(name);
    questions += fmt::format("{}{}^{{commit}} {}\n", is_number ? "refs/tags/" : "", name, i);
  }
  if (questions.empty()) return {};
  std::map<std::string, std::string> hashes;
  std::istringstream answers(
      run_git({"cat-file", "--batch-check=found %(objectname) %(rest)"}, questions));
  for (std::string line; std::getline(answers, line);) {
    std::istringstream words(line);
    std::string mark;
    std::string hash;
    size_t index = 0;
    if (words >> mark >> hash >> index && mark == "found") hashes[names.at(index)] = hash;
  }
  return hashes;
}

}  // namespace

std::string run_git(std::vector<std::string> arguments, const std::string& input) {
  const std::string name = "git " + arguments.front();
  Command command{std::move(arguments), {}, input};
  command.arguments.insert(command.arguments.begin(), "git");
  // In a partial clone, git would ask the remote for every hash that it lacks.
  command.environment["GIT_NO_LAZY_FETCH"] = "1";
  command.capture_errors = true;
  Completion completion = run_child(command);
  if (completion.failure.empty()) return std::move(completion.output);
  const size_t fatal = std::min(completion.output.find("fatal: "), completion.output.size());
  throw InputError(name + ' ' + completion.failure +
                   last_line_of(completion.output.substr(0, completion.output.find('\n', fatal))));
}

std::map<std::string, GitCommit> find_commits(const std::vector<std::string>& names) {
  std::map<std::string, std::string> hashes;
  try {
    hashes = hashes_of(names);
  } catch (const InputError&) {
    return {};  // There is no repository here.
  }
  if (hashes.empty()) return {};
  std::set<std::string> distinct;
  for (const auto& [name, hash] : hashes) distinct.insert(hash);
  std::map<std::string, GitCommit> by_hash;
  std::istringstream lines(
      run_git({"rev-list", "--no-walk", "--stdin", "--encoding=UTF-8", "--format=%H %cI %s"},
              one_a_line(distinct)));
  for (GitCommit commit;
       lines >> commit.hash >> commit.date && std::getline(lines, commit.subject);) {
    commit.subject.erase(0, 1);
    by_hash[commit.hash] = commit;
  }
  std::map<std::string, GitCommit> commits;
  for (const auto& [name, hash] : hashes) commits[name] = by_hash.at(hash);
  return commits;
}

std::optional<GitCommit> find_commit(const std::string& name) {
  const auto found = find_commits({name});
  return found.empty() ? std::nullopt : std::optional(found.begin()->second);
}

std::vector<std::string> in_order_of_ancestry(const std::vector<std::string>& hashes) {
  if (hashes.empty()) return {};
  const std::set<std::string> wanted(hashes.begin(), hashes.end());
  std::vector<std::string> ordered;
  std::istringstream lines(
      run_git({"rev-list", "--date-order", "--reverse", "--stdin"}, one_a_line(wanted)));
  for (std::string hash; lines >> hash;) {
    if (wanted.count(hash) > 0) ordered.push_back(hash);
  }
  return ordered;
}

bool is_hexadecimal(const std::string& text) {
  return text.find_first_not_of("0123456789abcdefABCDEF") == std::string::npos;
}

bool same_commit(const std::string& a, const std::string& b) {
  constexpr size_t kFewestDigits = 4;
  const size_t digits = std::min(a.size(), b.size());
  if (digits < kFewestDigits || strncasecmp(a.c_str(), b.c_str(), digits) != 0) return a == b;
  // Only a hash can be abbreviated: build number 1000 is not short for 10001.
  const std::string& longer = a.size() > b.size() ? a : b;
  return a == b || (is_hexadecimal(longer) && (longer.size() >= kWholeHash || !is_decimal(longer)));
}

}  // namespace fastalign::compare
