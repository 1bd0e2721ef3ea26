#include "cli/command_tree.hpp"

#include <fmt/ranges.h>
#include <CLI/CLI.hpp>

#include <algorithm>

namespace fastalign::cli {
namespace {

Flag flag_of(const CLI::Option& option) {
  Flag flag{{}, option.get_name(true), option.get_description()};
  for (const std::string& name : option.get_snames()) flag.names.push_back("-" + name);
  for (const std::string& name : option.get_lnames()) flag.names.push_back("--" + name);
  if (!flag.names.empty()) flag.usage = fmt::to_string(fmt::join(flag.names, ", "));
  if (option.get_expected_max() == 0) return flag;
  // CLI11 appends a colon and the option's validators to the type name, so that part is cut off.
  const std::string type = option.get_type_name();
  if (!flag.names.empty()) flag.usage += " " + type.substr(0, type.find(':'));
  if (const std::string value = option.get_default_str(); !value.empty())
    flag.help += fmt::format(" (default: {})", value);
  if (const std::string variable = option.get_envname(); !variable.empty())
    flag.help += fmt::format("; {} also sets it", variable);
  return flag;
}

std::vector<FlagGroup> groups_of(const CLI::App& app) {
  std::vector<FlagGroup> groups;
  for (const CLI::Option* option : app.get_options()) {
    if (option == app.get_help_ptr() || option->get_group().empty()) continue;
    const bool is_general = option->get_group() == app.get_help_ptr()->get_group();
    const std::string title = is_general ? "" : option->get_group();
    auto group = std::find_if(groups.begin(), groups.end(),
                              [&](const FlagGroup& known) { return known.title == title; });
    if (group == groups.end())
      group = groups.insert(is_general ? groups.begin() : group, {title, {}});
    group->flags.push_back(flag_of(*option));
  }
  return groups;
}

std::vector<const CLI::App*> subcommands_of(const CLI::App& app) {
  return app.get_subcommands([](const CLI::App*) { return true; });
}

CommandHelp command_of(const CLI::App& app, const std::string& parent) {
  CommandHelp command{
      parent + " " + app.get_name(), app.get_description(), app.get_footer(), {}, groups_of(app)};
  for (const CLI::App* below : subcommands_of(app))
    command.subcommands.push_back(below->get_name());
  return command;
}

}  // namespace

std::vector<CommandHelp> commands_under(const CLI::App& app) {
  std::vector<CommandHelp> commands;
  for (const CLI::App* first : subcommands_of(app)) {
    const CommandHelp command = command_of(*first, app.get_name());
    commands.push_back(command);
    for (const CLI::App* second : subcommands_of(*first))
      commands.push_back(command_of(*second, command.path));
  }
  return commands;
}

}  // namespace fastalign::cli
