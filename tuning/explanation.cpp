#include "tuning/explanation.hpp"

#include "tuning/search/guess.hpp"

#include <fmt/ranges.h>

#include <algorithm>
#include <cmath>

namespace fastalign {
namespace {

std::string name_and_rate(const MemoryLevel& level) {
  if (level.bytes_per_second == 0) return level.name;
  return fmt::format("{} ({:.0f} GB/s)", level.name, level.bytes_per_second / 1e9);
}

/// Returns the tuning that was timed beside `winner` and differs from it only in having the block
/// width `width`, or null.
const Trial* trial_at(const Search& search, const Trial& winner, int width) {
  Tuning wanted = winner.tuning;
  wanted.block_width = width;
  const auto found =
      std::find_if(search.trials.begin(), search.trials.end(), [&](const Trial& trial) {
        return trial.stage == winner.stage && trial.tuning == wanted && trial.log_relative;
      });
  return found == search.trials.end() ? nullptr : &*found;
}

/// Describes why another block width is slower than the winner's.
std::string handicap(const TunedProblem& tuned, const Tuning& winner, const Tuning& other) {
  const double bytes = working_set(tuned, other).panel;
  const MemoryLevel& ours = level_holding(tuned.levels, working_set(tuned, winner).panel);
  const MemoryLevel& theirs = level_holding(tuned.levels, bytes);
  if (other.block_width < winner.block_width) {
    return fmt::format("it reads the graph {} times as often, for {} bytes at each edge, {}",
                       winner.block_width / other.block_width,
                       other.block_width * stored_bytes(tuned.precision),
                       &theirs == &ours ? "and its panel lies in no faster level"
                                        : "although its panel fits in " + name_and_rate(theirs));
  }
  if (&theirs != &ours) {
    return fmt::format("its panel of {} spills into {}", binary_size(bytes), name_and_rate(theirs));
  }
  if (&ours == &tuned.levels.front()) return "the cache sizes do not explain that";
  const MemoryLevel& above = *(&ours - 1);
  const double share = 100 * above.bytes_per_thread / bytes;
  return fmt::format("{} holds {:.0f}% of its panel of {}, against {:.0f}%", name_and_rate(above),
                     share, binary_size(bytes), share * other.block_width / winner.block_width);
}

}  // namespace

WorkingSet working_set(const TunedProblem& tuned, const Tuning& tuning) {
  const double entry = stored_bytes(tuned.precision);
  return {entry * tuned.shape.nodes1 * tuning.block_width,
          2 * entry * tuned.shape.nodes2 * tuning.strip_height,
          std::max(entry, 4.0) * tuned.shape.nodes2 * tuning.solver_width};
}

double varied_bytes(const TunedProblem& tuned, const Trial& trial) {
  const WorkingSet set = working_set(tuned, trial.tuning);
  if (trial.stage == "strip_height") return set.strip;
  if (trial.stage == "preload") return set.strip * (1 + trial.tuning.preload);
  if (trial.stage == "sinkhorn_teams" || trial.stage == "team_rows") {
    // Each GPU thread block of Sinkhorn works on its current `team_rows` rows, the same number of
    // previous rows, and one row of column sums.
    const double row = set.strip / 2 / trial.tuning.strip_height;
    return row * trial.tuning.sinkhorn_teams * (2 * trial.tuning.team_rows + 1);
  }
  return trial.stage == "solver_width" ? set.solver : set.panel;
}

std::string binary_size(double bytes) {
  constexpr double kKiB = 1024;
  if (bytes < 1000 * kKiB) return fmt::format("{:.3g} KiB", bytes / kKiB);
  const double mebibytes = bytes / kKiB / kKiB;
  return fmt::format("{:.{}f} MiB", mebibytes, mebibytes < 100 ? 1 : 0);
}

std::string explain_width(const TunedProblem& tuned) {
  const std::vector<Trial>& trials = tuned.search.trials;
  const auto winner = std::find_if(trials.rbegin(), trials.rend(), [](const Trial& trial) {
    return trial.standing == Standing::won &&
           (trial.stage == "block_width" || trial.stage.rfind("exhaustive", 0) == 0);
  });
  if (winner == trials.rend()) return {};
  const int width = winner->tuning.block_width;
  const double bytes = working_set(tuned, winner->tuning).panel;
  std::string text =
      fmt::format("b_c {} was the fastest, with a panel of {} in {}.", width, binary_size(bytes),
                  name_and_rate(level_holding(tuned.levels, bytes)));
  std::vector<int> ties;
  for (const double factor : {0.5, 2.0}) {
    // This steps away from the best block width, by halving or doubling it, to find and explain the
    // nearest width that is significantly slower.
    for (int next = static_cast<int>(factor * width);; next = static_cast<int>(factor * next)) {
      const Trial* other = trial_at(tuned.search, *winner, next);
      if (other == nullptr || !other->log_relative) break;
      const Estimate& loss = *other->log_relative;
      if (confidence_interval(loss).low <= 0) {
        ties.push_back(next);
        continue;
      }
      text += fmt::format(" b_c {} is {:.1f}% slower: {}.", next, 100 * std::expm1(loss.value),
                          handicap(tuned, winner->tuning, other->tuning));
      break;
    }
  }
  if (!ties.empty()) {
    text += fmt::format(" The difference to {} is within the noise.", fmt::join(ties, " and "));
  }
  return text;
}

}  // namespace fastalign
