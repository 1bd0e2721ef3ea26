#pragma once

// Flags that mean the same in every command.

#include <fastalign/pipeline/settings/parameters.hpp>

#include <cstdint>
#include <functional>
#include <optional>
#include <string>
#include <vector>

namespace CLI {
class App;
}

namespace fastalign::cli {

/// A decimal whole number in [least, most], or an InputError that names the flag.
std::int64_t parse_count(const std::string& flag, const std::string& text, std::int64_t least,
                         std::int64_t most);

/// Nothing for "auto".
std::optional<int> parse_block_width(const std::string& text);

/// --threads. `threads` starts as default_thread_count().
void add_threads_flag(CLI::App& app, int& threads);

/// --preset, and --alpha to --position-tolerance, which override it in any order.
class ModelFlags {
 public:
  void add_to(CLI::App& app);

  /// A preset may depend on the graphs' sizes. Throws an InputError for a value out of range.
  Parameters parameters(Index nodes1, Index nodes2) const;

  const std::string& preset_name() const { return preset_; }

 private:
  std::string preset_ = "default";
  std::vector<std::function<void(Parameters&)>> overrides_;
};

}  // namespace fastalign::cli
