#pragma once

// Error messages name an option as the user would write it: in C++, as a flag, or in Python.

#include <string>
#include <string_view>

namespace fastalign {

struct Argument {
  std::string name;     ///< the name in keyword form, such as top_k
  std::string value{};  ///< the option's value, if any, or a placeholder such as LIST or NAME
  std::string file{};   ///< the input file that the option applies to, such as graph1, if any
};

std::string as_flag(const Argument& argument);

/// Sets how messages spell arguments in the whole process. Call it before any other thread starts.
/// The default is the C++ spelling.
void spell_arguments_with(std::string (*speller)(const Argument&));

std::string spelled(std::string_view name, std::string_view value = {}, std::string_view file = {});

}  // namespace fastalign
