#pragma once

// Messages name an argument as its caller would write it: in C++, as a flag, or in Python.

#include <string>
#include <string_view>

namespace fastalign {

struct Argument {
  std::string name;     ///< as a keyword, such as top_k
  std::string value{};  ///< as the command takes it, with LIST or NAME for any; or empty
  std::string file{};   ///< for a reader's option, the file's role, such as graph1; or empty
};

std::string as_flag(const Argument& argument);

/// For the whole process, before any other thread starts. Until then, arguments are those of C++.
void spell_arguments_with(std::string (*speller)(const Argument&));

std::string spelled(std::string_view name, std::string_view value = {}, std::string_view file = {});

}  // namespace fastalign
