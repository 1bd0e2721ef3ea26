#pragma once

// Flags that mean the same in every command.

#include "pipeline/settings/tables.hpp"
#include "support/files/stored_kind.hpp"

#include <cstdint>
#include <string>
#include <vector>

namespace CLI {
class App;
class Option;
}  // namespace CLI

namespace fastalign::cli {

/// A decimal whole number in [least, most], or an InputError that names the flag.
std::int64_t parse_count(const std::string& flag, const std::string& text, std::int64_t least,
                         std::int64_t most);

/// --threads. `threads` stays zero without it, for start_on_cores().
void add_threads_flag(CLI::App& app, int& threads);

/// The flag of one of kernel_axes().
CLI::Option* add_axis_flag(CLI::App& app, const Axis& axis, Variant& variant);

/// On standard error, each on a line that begins with "warning:".
void print_warnings(const std::vector<std::string>& warnings);

struct Output {
  std::string path;         ///< This is empty for an output that was not asked for.
  std::string_view kind{};  ///< See require_same_kind().
};

/// Throws an InputError for an output that is another output, an input, or a file of another kind.
void require_distinct_outputs(std::vector<Output> outputs, const std::vector<std::string>& inputs);

/// The same, and also for an output that cannot be written.
void check_outputs(const std::vector<Output>& outputs, const std::vector<std::string>& inputs);

}  // namespace fastalign::cli
