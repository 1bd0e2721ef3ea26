#pragma once

#include <filesystem>
#include <functional>

namespace CLI {
class App;
}

namespace fastalign::cli {

/// What a command does once its flags are parsed. Returns the exit status, or throws: an
/// InputError gives status 2, and any other exception status 1.
using Action = std::function<int()>;

// Each declares its flags on a subcommand that main() has made.
Action declare_align(CLI::App& app);
Action declare_datasets(CLI::App& app);
Action declare_tune(CLI::App& app);
Action declare_info(CLI::App& app);
Action declare_compare(CLI::App& app);
Action declare_gate(CLI::App& app);
Action declare_history(CLI::App& app);
Action declare_merge(CLI::App& app);
Action declare_bench(CLI::App& app);
Action declare_report(CLI::App& app);

/// The folder under which `file`, a path in the source, lies: an installation's share/fastalign,
/// the checkout round build/bin, or the source of a build that was made elsewhere. Throws an
/// InputError that starts with `complaint`.
std::filesystem::path root_holding(const std::filesystem::path& file, const std::string& complaint);

}  // namespace fastalign::cli
