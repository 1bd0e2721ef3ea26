#pragma once

#include "pipeline/problem/problem.hpp"

#include <string_view>
#include <type_traits>

#pragma GCC visibility push(default)
namespace fastalign {

/// A value that reads and assigns like a T, and remembers whether the caller has set it.
template <class T>
class Defaulted {
 public:
  /// Makes a default value, which does not count as set.
  static constexpr Defaulted to(T value) {
    Defaulted defaulted(value);
    defaulted.is_assigned_ = false;
    return defaulted;
  }

  template <class Other, class = std::enable_if_t<std::is_convertible_v<const Other&, T>>>
  constexpr Defaulted(const Other& value) : value_(static_cast<T>(value)), first_(value_) {}
  constexpr operator T&() { return value_; }
  constexpr operator const T&() const { return value_; }
  constexpr bool is_set() const { return is_assigned_ || value_ != first_; }

  constexpr Defaulted& operator+=(T other) { return *this = value_ + other; }
  constexpr Defaulted& operator-=(T other) { return *this = value_ - other; }
  constexpr Defaulted& operator*=(T other) { return *this = value_ * other; }
  constexpr Defaulted& operator/=(T other) { return *this = value_ / other; }

 private:
  T value_;
  T first_;  ///< the initial value; if `value_` differs from it, the caller has changed it
  bool is_assigned_ = true;
};

enum class Schedule {
  automatic,  ///< Chooses the iterations and attributes itself, and keeps the best of its runs.
  fixed       ///< Runs `outer` iterations, and then `refine` more runs with added anchors.
};

/// Whether columns of numbers among the attributes are brought to one scale.
enum class Standardize { automatic, on, off };

/// The model's parameters; docs/model.md says where each enters.
struct Parameters {
  double alpha = 0.5;       ///< α: weight of positional encodings relative to attributes
  double beta = 0.15;       ///< β: restart probability of the walk
  double gamma = 0.1;       ///< γ: how far the node cost diffuses over neighbours
  double lambda_p = 0.02;   ///< λp: weight of the proximal term, which uses the previous plan
  double lambda_n = 0.036;  ///< λn: weight of neighbourhood consistency
  double lambda_a = 0.024;  ///< λa: weight of the anchors
  double lambda_e = 0.24;   ///< λe: weight of edge consistency
  double damping = 0.05;    ///< the fraction of the previous plan that each update keeps
  Defaulted<int> outer = Defaulted<int>::to(10);
  int inner = 5;
  /// The iterations stop once the L1 change of the plan is below this.
  Defaulted<double> tolerance = Defaulted<double>::to(0);
  /// The error allowed in each node's random-walk position, relative to that vector's length.
  double position_tolerance = 1e-5;
  double prior_weight = 0.4;  ///< the weight in the cost of any prior similarity scores
  /// The model runs this many more times, each with the most confident matches as further anchors.
  Defaulted<int> refine = Defaulted<int>::to(0);
  /// Whether align() chooses the numbers of iterations and runs itself (`automatic`), or takes them
  /// from these parameters (`fixed`). Setting `outer`, `tolerance` or `refine` implies `fixed`.
  Defaulted<Schedule> schedule = Defaulted<Schedule>::to(Schedule::automatic);
  Standardize standardize = Standardize::automatic;
  double lambda_r = 0.5;  ///< λr: weight of the cost term for edge directions and types
  Edges edges = Edges::automatic;

  /// ε, the entropic regularisation.
  double epsilon() const { return lambda_p + lambda_n + lambda_a; }
};

/// Returns whether, with these parameters, align() chooses the numbers of iterations and runs
/// itself (Schedule::automatic) or takes them as given (Schedule::fixed).
Schedule schedule_of(const Parameters& parameters);

/// Returns the parameters of the preset "default" or "parrot", with Schedule::fixed. The edge
/// weight λe of "parrot" depends on the graphs' sizes. Throws an InputError for another name.
Parameters preset(std::string_view name, Index nodes1, Index nodes2);

/// Returns the command-line defaults for this problem. They differ from Parameters{} only if it has
/// neither anchors nor attributes. Schedule::fixed then runs 30 outer iterations, and reruns the
/// solver twice with its confident matches as anchors.
Parameters parameters_for(const Problem& problem);

/// Returns a preset's parameters adjusted to the problem, as the command's --preset gives them.
Parameters parameters_for(const Problem& problem, std::string_view preset_name);

/// Throws an InputError that names the first parameter out of range.
void validate(const Parameters& parameters);

}  // namespace fastalign
#pragma GCC visibility pop
