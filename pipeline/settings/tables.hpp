#pragma once

// The model's parameters and the kernels' axes, a row each. The flags, Python's keywords, the
// checks, the JSON, and the benchmarks' names and sweeps all come from these rows. A row's type and
// default are those of its field.

#include "kernels/runtime/configuration.hpp"
#include "pipeline/settings/parameters.hpp"

#include <functional>
#include <map>
#include <string>
#include <vector>

namespace fastalign {

/// A member of any numeric or enumerated type, as a number.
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
  /// The names of its values from zero up, if it is a choice and not a number.
  std::vector<std::string_view> words{};

  std::string text_of(const Parameters& parameters) const;
  /// The value that one of `words` names. Throws an InputError that lists them.
  double value_of(std::string_view word) const;
};

const std::vector<ModelParameter>& model_parameters();
const ModelParameter& model_parameter(std::string_view name);

/// What was asked for on the axes.
struct Variant : Configuration {
  static constexpr int kAuto = -1;   ///< leaves a tuning parameter to choose_tuning()
  static constexpr int kGuess = -2;  ///< as b_c, has it ignore the tuning file

  int block_width = kAuto;
  int strip_height = kAuto;
  int preload = kAuto;
  int solver_width = kAuto;
  int sinkhorn_teams = kAuto;
  int team_rows = kAuto;
  int loads_in_flight = kAuto;

  /// The tuning parameters that were given a value, by name.
  std::map<std::string, int> given_tuning() const;
  /// `base`, with those values in place of its own.
  Tuning given_over(Tuning base) const;
};

struct Axis {
  std::string name;
  Field<Variant> field;
  std::vector<std::string_view> words;  ///< for the values from zero up
  int most = 0;                         ///< of the counts that it takes beyond those
  std::string help;
  /// In a benchmark's name. Without one, it goes by its own name, and only away from its default:
  /// so a new axis renames no case.
  std::string label{};
  /// The values of a tuning parameter. Its words then stand for −1, −2 and so on.
  std::vector<int> values{};

  std::string text_of(const Variant& variant) const;
  /// Throws an InputError that says what it takes.
  void set(Variant& variant, const std::string& text) const;
  /// Its values, with the default first, and its help.
  std::string meaning() const;
};

/// In the order of a benchmark's name.
const std::vector<Axis>& kernel_axes();
const Axis& kernel_axis(std::string_view name);

}  // namespace fastalign
