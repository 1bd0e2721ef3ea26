#include "experiments/history/timeline.hpp"

#include "experiments/history/git.hpp"
#include "support/errors.hpp"
#include "support/text/strings.hpp"

#include <fmt/ranges.h>

#include <algorithm>
#include <numeric>

namespace fastalign::compare {
namespace {

/// Maps each commit id in the history, which may be an abbreviated hash, to the longest form of it
/// that occurs. This relies on an abbreviation sorting just before what it abbreviates.
std::map<std::string, std::string> longest_spellings(const History& history) {
  std::set<std::pair<std::string, std::string>> sorted;
  for (const Run& run : history.runs) sorted.emplace(lower_case(run.commit), run.commit);
  std::map<std::string, std::string> longest;
  const std::string* next = nullptr;
  for (auto one = sorted.rbegin(); one != sorted.rend(); ++one) {
    if (next == nullptr || !same_commit(one->second, *next)) next = &one->second;
    longest[one->second] = *next;
  }
  return longest;
}

/// Sorts the items for which `rank_of` gives a sort key, within the positions that they occupy. The
/// other items stay where they are.
template <class Item, class RankOf>
void sort_ranked(std::vector<Item>& items, const RankOf& rank_of) {
  std::vector<size_t> places;
  std::multimap<size_t, Item> ranked;
  for (size_t place = 0; place < items.size(); ++place) {
    if (const std::optional<size_t> rank = rank_of(items[place])) {
      places.push_back(place);
      ranked.emplace(*rank, items[place]);
    }
  }
  auto place = places.begin();
  for (const auto& [rank, item] : ranked) items[*place++] = item;
}

/// Returns a function that gives an id's place among `ids`, if it has one.
auto ranks_in(const std::vector<std::string>& ids) {
  std::map<std::string, size_t> ranks;
  for (const std::string& id : ids) ranks.emplace(id, ranks.size());
  return [ranks = std::move(ranks)](const std::string& id) {
    const auto found = ranks.find(id);
    return found == ranks.end() ? std::nullopt : std::optional(found->second);
  };
}

/// Returns the commits, oldest first. A commit's date is the earliest that any machine gave it, so
/// that a slow machine that finishes last does not change the order.
std::vector<Commit> ordered_commits(const History& history,
                                    const std::map<std::string, std::string>& longest) {
  std::vector<Commit> commits;
  std::map<std::string, size_t> places;
  std::set<std::string> dated;
  for (const Run& run : history.runs) {
    const std::string& id = longest.at(run.commit);
    const auto [place, added] = places.emplace(id, commits.size());
    if (added) commits.push_back({id, run.date, "", run.measured});
    Commit& commit = commits[place->second];
    commit.date = std::min(commit.date, run.date);
    commit.first_measured = std::min(commit.first_measured, run.measured);
    if (!run.subject.empty()) commit.subject = run.subject;
    if (run.dated) dated.insert(id);
  }
  const auto rank_of = ranks_in(history.ancestry);
  // Sorting by ancestry before the stable sort by date settles the order of commits that share a
  // date.
  sort_ranked(commits, [&](const Commit& commit) { return rank_of(commit.id); });
  std::stable_sort(commits.begin(), commits.end(),
                   [](const Commit& a, const Commit& b) { return a.date < b.date; });
  sort_ranked(commits, [&](const Commit& commit) {
    return dated.count(commit.id) > 0 ? std::nullopt : rank_of(commit.id);
  });
  return commits;
}

/// Returns the index of the newest commit that `name` stands for.
size_t place_of(const std::string& name, const History& history,
                const std::vector<Commit>& commits) {
  std::string id = name;
  for (const Run& run : history.runs) {
    if (run.reference == name) id = run.commit;
  }
  const auto is_stored_so = [&](const Commit& commit) { return commit.id == name; };
  if (std::any_of(commits.begin(), commits.end(), is_stored_so)) {
    id = name;
  } else if (const std::optional<GitCommit> known = find_commit(name)) {
    id = known->hash;
  }
  for (const bool whole : {true, false}) {
    for (size_t place = commits.size(); place-- > 0;) {
      if (whole ? same_commit(commits[place].id, id) : starts_with(commits[place].id, name))
        return place;
    }
  }
  throw InputError("the history has no commit " + name);
}

/// Returns the user's name for the run's configuration, or else its compiler family and build type
/// as far as they are known.
std::string configuration_of(const Run& run) {
  if (!run.configuration.empty()) return run.configuration;
  std::string name;
  if (const auto compiler = run.build.find("compiler"); compiler != run.build.end()) {
    name = compiler->second.substr(0, compiler->second.find_first_of(" -0123456789"));
  }
  if (const auto type = run.build.find("type"); type != run.build.end() && !type->second.empty()) {
    name += (name.empty() ? "" : " ") + type->second;
  }
  return name;
}

/// Holds a machine's runs by configuration, and then by commit.
using MachineRuns = std::map<std::string, std::map<size_t, std::vector<const Run*>>>;

/// Groups one machine's runs by build configuration. Runs from FastAlign's first release do not
/// record their build, so they are put with the first configuration that the machine has.
MachineRuns by_configuration(const std::vector<std::pair<size_t, const Run*>>& runs) {
  std::string first;
  for (const auto& [commit, run] : runs) {
    if (first.empty() && run->configuration.empty()) first = configuration_of(*run);
  }
  MachineRuns grouped;
  for (const auto& [commit, run] : runs) {
    const std::string name = configuration_of(*run);
    grouped[name.empty() ? first : name][commit].push_back(run);
  }
  return grouped;
}

}  // namespace

void update_from_git(History& history) {
  std::set<std::string> ids;
  for (const Run& run : history.runs) {
    if (is_hexadecimal(run.commit)) ids.insert(run.commit);
  }
  const std::map<std::string, GitCommit> known = find_commits({ids.begin(), ids.end()});
  std::vector<std::string> hashes;
  for (Run& run : history.runs) {
    const auto found = known.find(run.commit);
    if (found == known.end() || !same_commit(run.commit, found->second.hash)) continue;
    run.commit = hashes.emplace_back(found->second.hash);
    run.subject = found->second.subject;
  }
  // A shallow clone knows only the latest commits, so the stored order of the others is kept.
  const std::vector<std::string> ordered = in_order_of_ancestry(hashes);
  const auto stored_rank = ranks_in(history.ancestry);
  for (const std::string& hash : ordered) {
    if (!stored_rank(hash)) history.ancestry.push_back(hash);
  }
  sort_ranked(history.ancestry, ranks_in(ordered));
}

Timeline timeline_of(const History& history, const std::string& configuration,
                     const std::string& newest) {
  const std::map<std::string, std::string> longest = longest_spellings(history);
  Timeline timeline{&history.names, ordered_commits(history, longest), {}};
  if (!newest.empty()) timeline.commits.resize(place_of(newest, history, timeline.commits) + 1);
  std::map<std::string, size_t> places;
  for (const Commit& commit : timeline.commits) places.emplace(commit.id, places.size());

  std::map<std::string, std::vector<std::pair<size_t, const Run*>>> by_machine;
  for (const Run& run : history.runs) {
    const auto place = places.find(longest.at(run.commit));
    if (place != places.end()) by_machine[run.machine].emplace_back(place->second, &run);
  }
  std::set<std::string> all_names;
  size_t commits_used = 0;
  for (const auto& [machine, runs] : by_machine) {
    const MachineRuns grouped = by_configuration(runs);
    for (const auto& [name, commits] : grouped) {
      all_names.insert(name);
      if (lower_case(name).find(lower_case(configuration)) == std::string::npos) continue;
      Environment environment{
          machine, runs.back().second->machine_description, grouped.size() > 1 ? name : "", {}};
      for (const auto& [commit, own] : commits) environment.commits.push_back({commit, own});
      commits_used = std::max(commits_used, commits.rbegin()->first + 1);
      timeline.environments.push_back(std::move(environment));
    }
  }
  if (timeline.environments.empty()) {
    throw InputError(fmt::format("no configuration's name holds '{}'; the history has: {}",
                                 configuration, fmt::join(all_names, ", ")));
  }
  timeline.commits.resize(commits_used);
  return timeline;
}

}  // namespace fastalign::compare
