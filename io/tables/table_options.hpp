#pragma once

#include "io/files.hpp"

namespace fastalign {

inline bool takes_negative(Weights choice) {
  return choice == Weights::absolute || choice == Weights::positive || choice == Weights::none;
}

/// Sets the option `weights`, `repeats`, `absent` or `first_node`. For an invalid value, throws an
/// InputError that lists the choices.
void set_choice(TableOptions& options, std::string_view name, std::string_view value);

}  // namespace fastalign
