#include "tuning/search/race.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

namespace fastalign {

Race::Race(std::string stage, Timer& timer, Budget& budget, double share)
    : stage_(std::move(stage)),
      timer_(timer),
      budget_(budget),
      end_of_share_(share * budget.deadline + (1 - share) * timer.now()) {}

bool Race::has_time_for(double seconds) {
  const double end = rounds_ < kLeastRounds ? budget_.deadline : end_of_share_;
  if (timer_.now() + seconds < end) return true;
  budget_.ran_out = true;
  return false;
}

void Race::enter(const Tuning& tuning) {
  const auto same = [&](const Entrant& entrant) { return entrant.tuning == tuning; };
  if (std::any_of(entrants_.begin(), entrants_.end(), same)) return;
  if (!has_time_for(budget_.preparation_seconds)) return;
  const double start = timer_.now();
  entrants_.push_back({tuning, timer_.prepare(tuning), {}, {}});
  // The longest set-up time so far predicts the next one. The latest could be misleading, because
  // set-up takes no time if the operands are still allocated from an earlier comparison.
  budget_.preparation_seconds = std::max(budget_.preparation_seconds, timer_.now() - start);
}

bool Race::run_round() {
  const std::vector<size_t> field = running();
  if (field.empty()) return false;
  const double foreseen = budget_.round_size == 0
                              ? budget_.preparation_seconds
                              : budget_.round_seconds * static_cast<double>(field.size()) /
                                    static_cast<double>(std::min(field.size(), budget_.round_size));
  if (!has_time_for(foreseen)) return false;

  std::vector<Tuning> tunings;
  tunings.reserve(field.size());
  for (const size_t entrant : field) tunings.push_back(tuning(entrant));
  const double start = timer_.now();
  const std::vector<double> seconds = timer_.time_round(tunings);
  budget_.round_seconds = timer_.now() - start;
  budget_.round_size = field.size();
  for (size_t i = 0; i < field.size(); ++i) {
    entrants_[field[i]].log_seconds[rounds_] = std::log(seconds.at(i));
  }
  ++rounds_;
  return true;
}

bool Race::is_known(size_t entrant) const {
  return entrants_[entrant].log_seconds.size() >= kLeastRounds;
}

std::vector<size_t> Race::running() const {
  std::vector<size_t> field;
  for (size_t entrant = 0; entrant < size(); ++entrant) {
    if (!is_wrong(entrant) && entrants_[entrant].why_dropped.empty()) field.push_back(entrant);
  }
  return field;
}

std::optional<size_t> Race::leader() const {
  const std::vector<size_t> field = running();
  if (field.empty()) return std::nullopt;
  // The search for the fastest tuning starts from the first in the list. That one was added
  // earliest, so it has enough timings to be judged if any has.
  size_t best = field.front();
  for (const size_t entrant : field) {
    if (is_known(entrant) && log_ratio(entrant, best).value < 0) best = entrant;
  }
  return best;
}

Estimate Race::log_seconds(size_t entrant) const {
  std::vector<double> samples;
  samples.reserve(entrants_[entrant].log_seconds.size());
  for (const auto& [round, sample] : entrants_[entrant].log_seconds) samples.push_back(sample);
  return estimate_mean(samples);
}

Estimate Race::log_ratio(size_t a, size_t b) const {
  const std::map<int, double>& others = entrants_[b].log_seconds;
  std::vector<double> differences;
  for (const auto& [round, sample] : entrants_[a].log_seconds) {
    const auto other = others.find(round);
    if (other != others.end()) differences.push_back(sample - other->second);
  }
  if (a == b || differences.size() >= kLeastRounds) return estimate_mean(differences);
  return difference(log_seconds(a), log_seconds(b));
}

std::vector<Trial> Race::results(std::optional<size_t> winner) const {
  std::vector<Trial> trials(size());
  for (size_t i = 0; i < size(); ++i) {
    const Entrant& entrant = entrants_[i];
    Trial& trial = trials[i];
    trial.stage = stage_;
    trial.tuning = entrant.tuning;
    trial.error = entrant.error;
    trial.rounds = static_cast<int>(entrant.log_seconds.size());
    if (trial.rounds == 0) {
      trial.standing = is_wrong(i) ? Standing::wrong : Standing::untimed;
      if (!is_wrong(i)) trial.reason = "the budget ran out";
      continue;
    }
    trial.standing = entrant.why_dropped.empty() ? Standing::lost : Standing::dropped;
    trial.reason = entrant.why_dropped;
    if (i == winner) trial.standing = Standing::won;
    trial.log_seconds = log_seconds(i);
    if (winner && !entrants_[*winner].log_seconds.empty()) {
      trial.log_relative = log_ratio(i, *winner);
      if (trial.standing == Standing::lost) {
        trial.reason = confidence_interval(*trial.log_relative).low > 0
                           ? "slower than the winner"
                           : "no significant gain on the winner";
      }
    }
  }
  return trials;
}

}  // namespace fastalign
