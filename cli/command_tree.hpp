#pragma once

// These types describe the commands and their flags, for the manual and the shell's completion.

#include <string>
#include <vector>

namespace CLI {
class App;
}

namespace fastalign::cli {

struct Flag {
  /// The flag's names with their dashes, or none for a positional argument.
  std::vector<std::string> names;
  std::string usage;  ///< the names and the value, such as "-o, --out FILE"
  std::string help;

  bool operator==(const Flag& other) const { return usage == other.usage && help == other.help; }
};

struct FlagGroup {
  std::string title;  ///< empty for a command's general flags
  std::vector<Flag> flags;

  bool operator==(const FlagGroup& other) const { return flags == other.flags; }
};

struct CommandHelp {
  std::string path;  ///< the words that run the command, such as "fastalign history add"
  std::string summary;
  std::string footer;
  std::vector<std::string> subcommands;
  std::vector<FlagGroup> groups;
};

/// Lists the commands below `app`, each before its own subcommands.
std::vector<CommandHelp> commands_under(const CLI::App& app);

}  // namespace fastalign::cli
