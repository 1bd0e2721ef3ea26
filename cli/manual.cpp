// This file prints the flags of every command as a man page, or as docs/reference.md.

#include "cli/command_tree.hpp"
#include "cli/commands.hpp"

#include <fmt/format.h>
#include <CLI/CLI.hpp>

#include <algorithm>
#include <iostream>
#include <memory>

namespace fastalign::cli {
namespace {

/// Puts a backslash before each character that is in `special`.
std::string escaped(std::string_view text, std::string_view special) {
  std::string result;
  for (const char c : text) {
    if (special.find(c) != std::string_view::npos) result += '\\';
    result += c;
  }
  return result;
}

/// Returns the earlier command that has the same group of flags, or null.
const CommandHelp* first_with(const FlagGroup& group, const std::vector<CommandHelp>& commands,
                              const CommandHelp& command) {
  for (const CommandHelp* earlier = commands.data(); earlier != &command; ++earlier) {
    if (!group.title.empty() &&
        std::count(earlier->groups.begin(), earlier->groups.end(), group) > 0)
      return earlier;
  }
  return nullptr;
}

std::string markdown(const std::vector<CommandHelp>& commands) {
  const auto plain = [](std::string_view text) { return escaped(text, "\\|*<`["); };
  std::string page =
      "# Command reference\n\n"
      "This page lists every command and flag, as `--help` and `man fastalign` do. `make "
      "reference` writes it from the program.\n";
  for (const CommandHelp& command : commands) {
    page += fmt::format("\n## {}\n\n{}.\n", command.path, command.summary);
    for (const FlagGroup& group : command.groups) {
      if (const CommandHelp* earlier = first_with(group, commands, command)) {
        page += fmt::format("\n**{}:** as for `{}`.\n", group.title, earlier->path);
        continue;
      }
      if (!group.title.empty()) page += fmt::format("\n**{}**\n", group.title);
      page += "\n| Argument | Meaning |\n|---|---|\n";
      for (const Flag& flag : group.flags)
        page += fmt::format("| `{}` | {} |\n", flag.usage, plain(flag.help));
    }
    if (!command.footer.empty()) page += fmt::format("\n{}\n", plain(command.footer));
  }
  return page;
}

std::string man_page(const std::vector<CommandHelp>& commands) {
  // \& keeps a line that begins with a full stop or a quote from being read as a request.
  const auto line = [](std::string_view text) { return "\\&" + escaped(text, "\\-") + '\n'; };
  std::string page =
      ".\\\" -*- coding: utf-8 -*-\n"
      ".TH FASTALIGN 1 \"\" \"FastAlign " FASTALIGN_VERSION
      "\"\n"
      ".SH NAME\nfastalign \\- optimal\\-transport network alignment, and its benchmarks\n"
      ".SH SYNOPSIS\n.B fastalign\n.I COMMAND\n.RI [ ARGUMENT ]...\n"
      ".SH DESCRIPTION\n"
      "FastAlign finds which node of one graph is which node of another.\n"
      "It also runs benchmarks of its kernels, tunes them, and catches regressions.\n"
      "The full manual is installed in share/doc/fastalign.\n";
  for (const CommandHelp& command : commands) {
    page += fmt::format(".SH \"{}\"\n{}", command.path, line(command.summary + '.'));
    for (const FlagGroup& group : command.groups) {
      if (!group.title.empty()) page += ".SS\n" + line(group.title);
      if (const CommandHelp* earlier = first_with(group, commands, command)) {
        page += line(fmt::format("These are the same as for {}.", earlier->path));
        continue;
      }
      for (const Flag& flag : group.flags) page += ".TP\n.B " + line(flag.usage) + line(flag.help);
    }
    if (!command.footer.empty()) page += ".PP\n" + line(command.footer);
  }
  return page +
         ".SH \"EXIT STATUS\"\nThe status is 0 on success, 2 for bad input, and 1 for any other "
         "failure.\n";
}

}  // namespace

Action declare_manual(CLI::App& app) {
  const auto as_markdown = std::make_shared<bool>();
  app.add_flag("--markdown", *as_markdown, "Print Markdown instead");
  return [&app, as_markdown] {
    const std::vector<CommandHelp> commands = commands_under(*app.get_parent());
    std::cout << (*as_markdown ? markdown(commands) : man_page(commands));
    return 0;
  };
}

}  // namespace fastalign::cli
