#pragma once

// This file declares two tables: one of the model's parameters, and one of the settings that select
// kernels ("axes"). The command-line flags, Python keywords, range checks, JSON output and
// benchmark names and sweeps are all generated from them. Each entry takes its type and default
// from the struct member that it points to.

#include "kernels/runtime/configuration.hpp"
#include "pipeline/settings/parameters.hpp"

#include <functional>
#include <map>
#include <string>
#include <vector>

namespace fastalign {

/// Reads and writes a member of any numeric or enumerated type as a number.
template <class Owner>
struct Field {
  template <class Value, class Base>
  Field(Value Base::*member) : Field(member, Value{}) {}
  template <class Value, class Base>
  Field(Defaulted<Value> Base::*member) : Field(member, Value{}) {}

  std::function<double(const Owner&)> get;
  std::function<void(Owner&, double)> set;
  bool is_real;
  bool is_switch;

 private:
  template <class Member, class Value>
  Field(Member member, Value /*type*/)
      : get([member](const Owner& owner) { return static_cast<double>(Value{owner.*member}); }),
        set([member](Owner& owner, double value) {
          using Number = std::conditional_t<std::is_enum_v<Value>, int, Value>;
          owner.*member = static_cast<Value>(static_cast<Number>(value));
        }),
        is_real(std::is_floating_point_v<Value>),
        is_switch(std::is_same_v<Value, bool>) {}
};

struct ModelParameter {
  std::string name;
  Field<Parameters> field;
  double least;
  double most;
  std::string help;
  bool reaches_most = true;
  /// If the parameter is an enumeration, words[v] is the name of its value v. Otherwise it is
  /// empty.
  std::vector<std::string_view> words{};

  std::string text_of(const Parameters& parameters) const;
  /// Returns the value that `word` names. Throws an InputError that lists `words` if it is unknown.
  double value_of(std::string_view word) const;
};

const std::vector<ModelParameter>& model_parameters();
const ModelParameter& model_parameter(std::string_view name);

/// The kernel settings that the user asked for. Tuning parameters, such as the block width, may
/// still be unset, to be chosen automatically.
struct Variant : Configuration {
  static constexpr int kAuto = -1;  ///< leaves a tuning parameter to choose_tuning()
  /// Setting block_width to this value makes choose_tuning() estimate the tuning parameters from
  /// the cache sizes, and ignore the autotuner's saved results.
  static constexpr int kGuess = -2;

  int block_width = kAuto;
  int strip_height = kAuto;
  int preload = kAuto;
  int solver_width = kAuto;
  int sinkhorn_teams = kAuto;
  int team_rows = kAuto;
  int loads_in_flight = kAuto;

  /// Returns the tuning parameters that were given a value, by name.
  std::map<std::string, int> given_tuning() const;
  /// Returns `base` with the values of given_tuning() in place of its own.
  Tuning given_over(Tuning base) const;
};

struct Axis {
  std::string name;
  Field<Variant> field;
  std::vector<std::string_view> words;  ///< words[v] is the name of the setting's value v
  /// The largest integer that the user may give for this setting, or 0 if it accepts only the names
  /// in `words`.
  int most = 0;
  std::string help;
  /// The setting's label in a benchmark's name. A setting without one appears under its own name,
  /// and only when it is not at its default, so that adding a setting renames no benchmark.
  std::string label{};
  /// The numbers that the user may give, if this setting is a tuning parameter. Its named values,
  /// such as "auto", are then stored as −1, −2 and so on, to keep them apart from these numbers.
  std::vector<int> values{};

  std::string text_of(const Variant& variant) const;
  /// Parses `text` into the variant. Throws an InputError that lists the accepted values.
  void set(Variant& variant, const std::string& text) const;
  /// Returns the accepted values, with the default first, followed by the help text.
  std::string meaning() const;
};

/// Returns the settings that select kernels, in the order in which they appear in a benchmark's
/// name.
const std::vector<Axis>& kernel_axes();
const Axis& kernel_axis(std::string_view name);

}  // namespace fastalign
