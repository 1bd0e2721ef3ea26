#include "tuning/choice.hpp"

#include "kernels/operations/availability.hpp"
#include "kernels/runtime/runtime.hpp"
#include "support/arguments.hpp"
#include "tuning/search/guess.hpp"
#include "tuning/stored_choice.hpp"

#include <fmt/ranges.h>

#include <algorithm>
#include <set>
#include <vector>

namespace fastalign {
namespace {

// Stored tuning parameters are not used if they were tuned for node counts that differ from the
// problem's by more than this factor. A block of b_c columns then fits another level of cache, so
// an estimate from the cache sizes is safer.
constexpr double kFarthestSizeFactor = 10;

constexpr std::string_view kGuessedBecause = "guessed from the L2 size, because ";

struct Lookup {
  const TuningEntry* entry = nullptr;
  std::string why_none;
};

/// Finds the entry of the tuning file to use for this problem. The entries are filtered by one
/// condition at a time, so that if none is left, the message can name the condition that failed.
Lookup look_up(const TuningFile& file, const TuningKey& key, const ProblemShape& problem,
               Configuration configuration) {
  if (!file.fault.empty()) return {nullptr, file.fault};
  const auto none = [&](const std::string& reason) {
    return Lookup{nullptr, fmt::format("{} {} (run 'fastalign tune')", file.path, reason)};
  };
  if (file.entries.empty()) return none("has no entries yet");

  std::vector<const TuningEntry*> left;
  left.reserve(file.entries.size());
  for (const TuningEntry& entry : file.entries) left.push_back(&entry);
  std::stable_sort(left.begin(), left.end(), [&](const TuningEntry* a, const TuningEntry* b) {
    return distance(a->problem, problem) < distance(b->problem, problem);
  });
  // narrow() keeps the entries that meet a condition. If none does, it keeps all and returns false.
  const auto narrow = [&](const auto& condition) {
    const auto fails = [&](const TuningEntry* entry) { return !condition(*entry); };
    if (std::all_of(left.begin(), left.end(), fails)) return false;
    left.erase(std::remove_if(left.begin(), left.end(), fails), left.end());
    return true;
  };
  const auto why_invalid = [&](const TuningEntry& entry) {
    configuration.tuning = entry.tuning;
    return why_unsupported(configuration);
  };

  if (!narrow([&](const TuningEntry& e) { return same_machine(e.key.machine, key.machine); })) {
    return none("has entries only for other machines, by processor, caches and SIMD target");
  }
  if (!narrow([&](const TuningEntry& e) { return e.key.kernel_version == key.kernel_version; })) {
    return none(fmt::format("has only stale entries, for kernel version {} and not {}",
                            left.front()->key.kernel_version, key.kernel_version));
  }
  // An entry for one thread per core also serves one thread per hardware thread, and the reverse,
  // because `tune` defaults to the first, and `bench` and earlier releases to the second.
  TuningKey whole_machine = key;
  if (key.threads == key.machine.cores) whole_machine.threads = key.machine.cpus;
  if (key.threads == key.machine.cpus) whole_machine.threads = key.machine.cores;
  const auto is_near = [&](const TuningEntry& e) {
    return size_factor(e.problem, problem) <= kFarthestSizeFactor;
  };
  if (!narrow([&](const TuningEntry& e) { return e.key == key && is_near(e); }) &&
      !narrow([&](const TuningEntry& e) { return e.key == key || e.key == whole_machine; })) {
    std::set<std::string> settings;
    for (const TuningEntry* entry : left) settings.insert(describe_setting(entry->key));
    return none(fmt::format("has no entry for {}, only for {}", describe_setting(key),
                            fmt::join(settings, "; ")));
  }
  if (!narrow(is_near)) {
    return none(fmt::format("has no entry within a factor of {} in size: the nearest is for {}",
                            kFarthestSizeFactor, describe(left.front()->problem)));
  }
  if (!narrow([&](const TuningEntry& e) { return why_invalid(e).empty(); })) {
    return none("has an entry that cannot be used: " + why_invalid(*left.front()));
  }
  return {left.front(), {}};
}

}  // namespace

TuningChoice choose_tuning_from(const TuningFile& file, const Machine& machine,
                                const ProblemShape& problem, const Configuration& configuration,
                                int threads) {
  const auto [entry, why_none] =
      look_up(file, tuning_key(machine, configuration, threads), problem, configuration);
  if (entry == nullptr) {
    return {guess_tuning(machine, problem.nodes1, problem.nodes2, configuration, threads),
            "heuristic", std::string(kGuessedBecause) + why_none};
  }
  return {entry->tuning, "tuned",
          fmt::format("from the entry for {} in {}{}{}", describe(entry->problem), file.path,
                      entry->complete ? "" : ", whose search was cut short by its budget",
                      entry->busy ? ", which was measured on a busy machine" : "")};
}

TuningChoice choose_tuning(const Variant& variant, const ProblemSize& size, int threads) {
  if (variant.candidates > 0) return {{0, 0, 0, 0}, "heuristic", "the sparse plan has no b_c"};
  if (threads == 0) threads = default_thread_count();
  const auto choose_from = [&](const std::string& path) {
    return choose_tuning_from(read_tuning_file(path), this_machine(), shape_of(size), variant,
                              threads);
  };
  TuningChoice choice;
  if (variant.block_width == Variant::kGuess) {
    choice = {guess_tuning(this_machine(), size.nodes1, size.nodes2, variant, threads), "heuristic",
              "guessed from the L2 size, as " + spelled("block_width", "guess") + " asks"};
  } else if (choice = choose_from(tuning_file_path());
             choice.source != "tuned" && !site_tuning_path().empty()) {
    const TuningChoice site = choose_from(site_tuning_path());
    if (site.source == "tuned") {
      choice = site;
    } else {
      choice.explanation += "; and " + site.explanation.substr(kGuessedBecause.size());
    }
  }
  choice.tuning = variant.given_over(choice.tuning);
  if (variant.block_width > 0) {
    choice.explanation =
        fmt::format("given by {}; the other parameters are {}", spelled("block_width"),
                    choice.source == "tuned" ? choice.explanation : "guessed");
    choice.source = "flag";
  }
  return choice;
}

TuningChoice choose_tuning(std::optional<int> block_width, const ProblemSize& size,
                           const Configuration& configuration, int threads) {
  return choose_tuning(Variant{configuration, block_width.value_or(Variant::kAuto)}, size, threads);
}

}  // namespace fastalign
