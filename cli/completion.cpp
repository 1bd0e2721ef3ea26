#include "cli/command_tree.hpp"
#include "cli/commands.hpp"

#include "support/text/records.hpp"

#include <fmt/ranges.h>
#include <CLI/CLI.hpp>

#include <algorithm>
#include <iostream>

namespace fastalign::cli {
namespace {

/// Returns the values that a help text lists at its start, as in "f32, f64, mixed: how ...".
Cells listed_values(std::string_view help) {
  const std::string_view list = help.substr(0, help.find(':'));
  const Cells values = split_at_any(list, ", ");
  const auto commas = static_cast<size_t>(std::count(list.begin(), list.end(), ','));
  return commas > 0 && values.size() == commas + 1 ? values : Cells{};
}

std::string completion_script(const std::vector<CommandHelp>& commands) {
  std::vector<std::string> first_words;
  std::string cases;
  // A shell takes the first pattern that matches, so a subcommand must precede its parent.
  for (auto command = commands.rbegin(); command != commands.rend(); ++command) {
    const std::string words = command->path.substr(command->path.find(' ') + 1);
    if (words.find(' ') == std::string::npos) first_words.push_back(words);
    std::vector<std::string> names{"--help"};
    for (const FlagGroup& group : command->groups) {
      for (const Flag& flag : group.flags) {
        names.insert(names.end(), flag.names.begin(), flag.names.end());
        const Cells values = listed_values(flag.help);
        if (values.empty() || flag.names.empty()) continue;
        cases += fmt::format("    '{} '*'{} ') words='{}' ;;\n", words, flag.names.back(),
                             fmt::join(values, " "));
      }
    }
    cases += fmt::format("    '{} '*) words='{}' flags='{}' ;;\n", words,
                         fmt::join(command->subcommands, " "), fmt::join(names, " "));
  }
  return fmt::format(R"script(# shellcheck shell=bash
# Bash completion for fastalign, as 'fastalign completion' prints it.
_fastalign() {{
  local words flags typed=${{COMP_WORDS[COMP_CWORD]}}
  case "${{COMP_WORDS[*]:1:COMP_CWORD-1}} " in
{}    *) words='{}' flags='--help --version' ;;
  esac
  [[ $typed != -* ]] || words=$flags
  mapfile -t COMPREPLY < <(compgen -W "$words" -- "$typed")
}}
complete -o default -F _fastalign fastalign
)script",
                     cases, fmt::join(first_words, " "));
}

}  // namespace

Action declare_completion(CLI::App& app) {
  return [&app] {
    std::cout << completion_script(commands_under(*app.get_parent()));
    return 0;
  };
}

}  // namespace fastalign::cli
