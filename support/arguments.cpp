#include "support/arguments.hpp"

#include <algorithm>
#include <map>

namespace fastalign {
namespace {

std::string as_field(const Argument& argument) {
  // clang-format off
  static const std::map<std::string, std::string> in_cpp{
      {"yes", "true"}, {"no", "false"}, {"off", "false"}, {"LIST", "..."}, {"NAME", "..."},
      {"point", "'.'"}, {"comma", "','"}, {"space", "' '"}, {"tab", "'\\t'"},
      {"attrs1", "graph1.attributes"}, {"attrs2", "graph2.attributes"},
      {"nodes1", "graph1.nodes"}, {"nodes2", "graph2.nodes"}};
  // clang-format on
  const auto word = [](const std::string& text) {
    return in_cpp.count(text) > 0 ? in_cpp.at(text) : text;
  };
  const auto& [name, value, file] = argument;
  const std::string text = word(name) + (value.empty() ? "" : " = " + word(value));
  return file.empty() ? text : word(file) + " with options." + text;
}

std::string (*chosen_speller)(const Argument&) = as_field;

}  // namespace

std::string as_flag(const Argument& argument) {
  std::string flag = "--" + argument.name;
  std::replace(flag.begin(), flag.end(), '_', '-');
  if (argument.value.empty()) return flag;
  return flag + ' ' + (argument.file.empty() ? "" : argument.file + '=') + argument.value;
}

void spell_arguments_with(std::string (*speller)(const Argument&)) { chosen_speller = speller; }

std::string spelled(std::string_view name, std::string_view value, std::string_view file) {
  return chosen_speller({std::string(name), std::string(value), std::string(file)});
}

}  // namespace fastalign
