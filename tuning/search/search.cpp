#include "tuning/search/search.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <utility>

namespace fastalign {
namespace {

// The least speed-up worth having, as the logarithm of a ratio of times.
constexpr double kLeastGain = 0.01;
// The search tries a tuning parameter's next larger and smaller values only if log(time with the
// current value / best time) is below this.
constexpr double kPromising = 0.05;

constexpr double kDropLevel = 0.025;
// This is Pocock's significance level for a test that is checked three times as its samples arrive,
// which makes about 5% in all.
constexpr double kFinalLevel = 0.02;
constexpr int kRoundsPerLook = kFullRounds / 3;

constexpr double kExhaustiveShare = 0.9;

std::vector<Tuning> all_combinations(const Tuning& guess) {
  std::vector<Tuning> combinations{guess};
  for (const TuningParameter& parameter : parameters_in(guess)) {
    std::vector<Tuning> longer;
    for (Tuning tuning : combinations) {
      for (const int value : parameter.values) {
        tuning.*parameter.field = value;
        longer.push_back(tuning);
      }
    }
    combinations = std::move(longer);
  }
  return combinations;
}

/// Returns true if the second tuning in the comparison is significantly faster than the first.
bool is_significant_win(const Race& race) {
  if (race.rounds() < kLeastRounds) return false;
  const Estimate gain = race.log_ratio(0, 1);
  return gain.value >= kLeastGain && p_value_above(gain) < kFinalLevel;
}

class Searcher {
 public:
  Searcher(Timer& timer, const Tuning& guess, const SearchOptions& options)
      : timer_(timer), options_(options), best_(guess) {
    search_.guess = guess;
    search_.stored = options.stored;
    budget_.deadline = options.deadline;
  }

  Search run() {
    const double start = timer_.now();
    if (options_.exhaustive) {
      time_all();
    } else {
      // The time budget is shared equally among the comparisons: one for each tuning parameter, one
      // of the winner against the initial guess, and one against any stored tuning.
      const std::vector<TuningParameter> parameters = parameters_in(best_);
      auto stages_left = static_cast<double>(parameters.size() + (options_.stored ? 2 : 1));
      for (const TuningParameter& parameter : parameters) {
        race_values(parameter, 1 / stages_left);
        stages_left -= 1;
      }
    }
    decide();
    if (options_.stored && search_.chosen) defend(*options_.stored, *search_.chosen);
    search_.complete = !budget_.ran_out;
    search_.seconds = timer_.now() - start;
    return search_;
  }

 private:
  void race_values(const TuningParameter& parameter, double share) {
    timer_.begin_race(best_);
    Race race(std::string(parameter.name), timer_, budget_, share);
    race.enter(best_);
    widen(race, parameter);
    while (race.rounds() < kFullRounds && race.run_round()) {
      if (race.rounds() + kLeastRounds <= kFullRounds) widen(race, parameter);
      drop_losers(race, parameter);
      if (race.rounds() >= kLeastRounds && race.running().size() == 1) break;
    }
    finish(race);
  }

  /// Extends the comparison with the next larger and smaller values around each value of
  /// `parameter` that is nearly the fastest. Time rises on both sides of the optimum, so values
  /// beyond a slow one are not tried.
  void widen(Race& race, const TuningParameter& parameter) {
    const std::vector<int>& values = parameter.values;
    for (size_t entrant = 0; entrant < race.size(); ++entrant) {
      const bool promising =
          entrant == 0 || race.is_wrong(entrant) ||
          (race.is_known(entrant) && race.log_ratio(entrant, *race.leader()).value < kPromising);
      if (!promising) continue;
      Tuning tuning = race.tuning(entrant);
      const int value = tuning.*parameter.field;
      const auto enter_first_supported = [&](auto next, auto end) {
        for (; next != end; ++next) {
          tuning.*parameter.field = *next;
          if (timer_.supports(tuning)) return race.enter(tuning);
        }
      };
      const auto [at, above] = std::equal_range(values.begin(), values.end(), value);
      enter_first_supported(std::make_reverse_iterator(at), values.rend());
      enter_first_supported(above, values.end());
    }
  }

  /// Drops the tunings that cannot beat the fastest so far. A clear tie is dropped too, since
  /// telling it from the fastest would take long and gain nothing.
  static void drop_losers(Race& race, const TuningParameter& parameter) {
    const size_t leader = *race.leader();
    for (const size_t entrant : race.running()) {
      if (entrant == leader || !race.is_known(entrant)) continue;
      const Estimate loss = race.log_ratio(entrant, leader);
      if (p_value_above(loss, -kLeastGain) >= kDropLevel) continue;
      const int value = race.tuning(leader).*parameter.field;
      race.drop(entrant,
                p_value_above(loss) < kDropLevel
                    ? fmt::format("{:.1f}% slower than {}", 100 * std::expm1(loss.value), value)
                    : fmt::format("cannot be 1% faster than {}", value));
    }
  }

  /// Times every combination of the parameters, all together if memory allows. Otherwise they are
  /// compared in batches, and each batch's winner joins the next.
  void time_all() {
    std::vector<Tuning> waiting;
    for (const Tuning& tuning : all_combinations(best_)) {
      if (!(tuning == best_) && timer_.supports(tuning)) waiting.push_back(tuning);
    }
    const size_t newcomers = std::max<size_t>(timer_.capacity(), 2) - 1;
    for (size_t next = 0, number = 1; next < waiting.size(); ++number) {
      const size_t left = waiting.size() - next;
      const size_t count = std::min(newcomers, left);
      timer_.begin_race(best_);
      Race race(number == 1 ? "exhaustive" : fmt::format("exhaustive {}", number), timer_, budget_,
                kExhaustiveShare * static_cast<double>(count) / static_cast<double>(left));
      race.enter(best_);
      for (size_t i = 0; i < count; ++i) race.enter(waiting[next++]);
      while (race.rounds() < kFullRounds && race.run_round()) {
      }
      finish(race);
    }
  }

  void finish(const Race& race) {
    const std::optional<size_t> winner = race.leader();
    if (winner) best_ = race.tuning(*winner);
    record(race, winner);
  }

  void record(const Race& race, std::optional<size_t> winner) {
    for (Trial& trial : race.results(winner)) {
      search_.trials.push_back(std::move(trial));
    }
  }

  bool is_wrong(const Tuning& tuning) const {
    return std::any_of(search_.trials.begin(), search_.trials.end(), [&](const Trial& trial) {
      return trial.tuning == tuning && trial.standing == Standing::wrong;
    });
  }

  struct Duel {
    bool holder_lost = false;
    std::optional<Estimate> log_speedup;
  };

  /// Compares two tunings on new timings. The earlier timings are not reused, because the fastest
  /// of many candidates owes part of its advantage to lucky noise.
  Duel duel(const char* stage, const Tuning& holder, const Tuning& challenger, double share) {
    timer_.begin_race(holder);
    Race race(stage, timer_, budget_, share);
    race.enter(holder);
    race.enter(challenger);
    const bool both_run = race.running().size() == 2;
    while (both_run && race.rounds() < kFullRounds && race.run_round()) {
      if (race.rounds() % kRoundsPerLook != 0) continue;
      const bool hopeless = p_value_below(race.log_ratio(0, 1), kLeastGain) < kFinalLevel;
      if (hopeless || is_significant_win(race)) break;
    }
    const bool beaten = is_significant_win(race);
    record(race, beaten ? 1 : 0);
    return {beaten, race.rounds() > 0 ? std::optional(race.log_ratio(0, 1)) : std::nullopt};
  }

  bool best_beats_guess() {
    const Duel final = duel("final", search_.guess, best_, options_.stored ? 0.5 : 1);
    search_.log_speedup = final.log_speedup;
    return final.holder_lost;
  }

  void defend(const Tuning& stored, Tuning challenger) {
    if (stored == challenger) {
      search_.verdict += ", and the stored entry agrees";
      return;
    }
    const bool usable = timer_.supports(stored) && !is_wrong(stored);
    const Duel result = usable ? duel("stored", stored, challenger, 1) : Duel{};
    if (!usable || is_wrong(stored)) {
      search_.verdict += ", and the stored entry can no longer be used";
    } else if (result.holder_lost && result.log_speedup) {
      search_.verdict += fmt::format(", and it is {:.2f} times as fast as the stored entry",
                                     std::exp(result.log_speedup->value));
    } else {
      search_.chosen = stored;
      search_.verdict = "the stored entry stays, as nothing was significantly faster";
    }
  }

  void decide() {
    const Tuning& guess = search_.guess;
    const bool challenged = !(best_ == guess) && !is_wrong(guess) && !is_wrong(best_);
    const bool beaten = challenged && best_beats_guess();
    if (is_wrong(best_)) best_ = guess;
    if (is_wrong(best_)) {
      search_.verdict = "no trial gave a right result";
      return;
    }
    search_.fastest = best_;
    search_.chosen = beaten || is_wrong(guess) ? best_ : guess;
    if (beaten) {
      search_.verdict = fmt::format("it is {:.2f} times as fast as the guess",
                                    std::exp(search_.log_speedup->value));
    } else if (is_wrong(guess)) {
      search_.verdict = "the guess gave a wrong result";
    } else if (budget_.ran_out) {
      search_.verdict = "the guess stays, as nothing beat it within the budget";
    } else if (best_ == guess) {
      search_.verdict = "the guess was the fastest";
    } else {
      search_.verdict = "the guess stays, as nothing was significantly faster";
    }
  }

  Timer& timer_;
  SearchOptions options_;
  Budget budget_;
  Tuning best_;
  Search search_;
};

}  // namespace

Search search_tuning(Timer& timer, const Tuning& guess, const SearchOptions& options) {
  return Searcher(timer, guess, options).run();
}

}  // namespace fastalign
