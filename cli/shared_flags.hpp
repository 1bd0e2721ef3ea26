#pragma once

// These flags mean the same in every command.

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

/// Parses a decimal integer in [least, most], or throws an InputError that names the flag.
std::int64_t parse_count(const std::string& flag, const std::string& text, std::int64_t least,
                         std::int64_t most);

/// Declares --threads. Without the flag `threads` stays zero, so that start_on_cores() chooses.
void add_threads_flag(CLI::App& app, int& threads);

/// Declares the flag for a setting that selects kernels, such as --precision.
CLI::Option* add_axis_flag(CLI::App& app, const Axis& axis, Variant& variant);

/// Prints each warning to standard error, on a line that begins with "warning:".
void print_warnings(const std::vector<std::string>& warnings);

struct Output {
  std::string path;  ///< This is empty for an output that was not asked for.
  /// The `kind` field of an output that is one of FastAlign's JSON files, and otherwise empty.
  std::string_view kind{};
};

/// Throws an InputError if an output would overwrite another output, an input, or one of
/// FastAlign's JSON files of another kind.
void require_distinct_outputs(std::vector<Output> outputs, const std::vector<std::string>& inputs);

/// Calls require_distinct_outputs(), and also throws for an output that cannot be written.
void check_outputs(const std::vector<Output>& outputs, const std::vector<std::string>& inputs);

}  // namespace fastalign::cli
