#include "cli/shared_flags.hpp"

#include "kernels/runtime/runtime.hpp"
#include "support/arguments.hpp"
#include "support/errors.hpp"
#include "support/files/atomic_file.hpp"
#include "support/text/numbers.hpp"
#include "support/text/strings.hpp"

#include <fmt/format.h>
#include <CLI/CLI.hpp>

#include <algorithm>
#include <cctype>
#include <iostream>

namespace fastalign::cli {

std::int64_t parse_count(const std::string& flag, const std::string& text, std::int64_t least,
                         std::int64_t most) {
  const std::optional<std::int64_t> value = parse_integer(text);
  if (value && *value >= least && *value <= most) return *value;
  throw InputError(fmt::format("{} is {}, but must be a whole number from {} to {}", flag,
                               shown(text), least, most));
}

void add_threads_flag(CLI::App& app, int& threads) {
  const auto store = [&threads](const std::string& text) {
    threads = static_cast<int>(parse_count("--threads", text, 1, kMostThreads));
  };
  app.add_option_function<std::string>(
         "--threads", store,
         "The number of threads (default: one for each physical core available)")
      ->type_name("N");
}

CLI::Option* add_axis_flag(CLI::App& app, const Axis& axis, Variant& variant) {
  const auto store = [&axis, &variant](const std::string& text) { axis.set(variant, text); };
  return app.add_option_function<std::string>(spelled(axis.name), store, axis.meaning())
      ->type_name("VALUE");
}

void print_warnings(const std::vector<std::string>& warnings) {
  for (std::string warning : warnings) {
    std::replace_if(
        warning.begin(), warning.end(), [](unsigned char c) { return std::iscntrl(c); }, ' ');
    std::cerr << "warning: " + warning + '\n';
  }
}

void require_distinct_outputs(std::vector<Output> outputs, const std::vector<std::string>& inputs) {
  const auto is_unasked = [](const Output& output) { return output.path.empty(); };
  outputs.erase(std::remove_if(outputs.begin(), outputs.end(), is_unasked), outputs.end());
  for (auto output = outputs.begin(); output != outputs.end(); ++output) {
    for (const std::string& input : inputs) {
      if (overwrites(output->path, input)) {
        throw InputError(
            fmt::format("output {} would overwrite the input {}", output->path, input));
      }
    }
    for (auto other = outputs.begin(); other != output; ++other) {
      if (overwrites(output->path, other->path)) {
        throw InputError(
            fmt::format("outputs {} and {} are the same file", other->path, output->path));
      }
    }
    require_same_kind(output->path, output->kind);
  }
}

void check_outputs(const std::vector<Output>& outputs, const std::vector<std::string>& inputs) {
  require_distinct_outputs(outputs, inputs);
  for (const Output& output : outputs) {
    if (!output.path.empty()) check_writable(output.path);
  }
}

}  // namespace fastalign::cli
