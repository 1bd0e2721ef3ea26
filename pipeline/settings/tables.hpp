#pragma once

// These tables have a row for each parameter of the model and for each axis, which is a setting
// that chooses among kernels. The flags, Python's keywords, the checks, the JSON, and the
// benchmarks' names and sweeps all come from these rows. A row takes its type and default from its
// field.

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
  /// The names of the parameter's values from zero up, if it is a choice and not a number.
  std::vector<std::string_view> words{};

  std::string text_of(const Parameters& parameters) const;
  /// Returns the value that `word` names. Throws an InputError that lists `words` if it is unknown.
  double value_of(std::string_view word) const;
};

const std::vector<ModelParameter>& model_parameters();
const ModelParameter& model_parameter(std::string_view name);

/// The settings that the user asked for, in which tuning parameters may still be left open.
struct Variant : Configuration {
  static constexpr int kAuto = -1;  ///< leaves a tuning parameter to choose_tuning()
  /// As the block width, makes choose_tuning() guess from the cache sizes and ignore the tuning
  /// file.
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
  std::vector<std::string_view> words;  ///< the names of the values, from zero up
  /// The largest count that the setting accepts besides its named values, or 0 if it takes no
  /// count.
  int most = 0;
  std::string help;
  /// The setting's label in a benchmark's name. A setting without one appears under its own name,
  /// and only when it is not at its default, so that adding a setting renames no benchmark.
  std::string label{};
  /// The allowed numbers, if this is a tuning parameter. The names in `words` are then stored as
  /// −1, −2 and so on.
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
