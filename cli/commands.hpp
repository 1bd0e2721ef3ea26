#pragma once

#include <filesystem>
#include <functional>

namespace CLI {
class App;
}

namespace fastalign::cli {

/// An action runs a command once its flags are parsed. It returns the exit status, or throws: an
/// InputError gives status 2, and any other exception status 1.
using Action = std::function<int()>;

// Each function declares a command's flags on the subcommand that main() has created for it.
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
Action declare_manual(CLI::App& app);
Action declare_completion(CLI::App& app);

/// Returns the root folder that contains `file`, a path relative to the source tree. The root is an
/// installation's share/fastalign, the checkout that contains build/bin, or the source folder of an
/// out-of-tree build. Otherwise throws an InputError that starts with `complaint`.
std::filesystem::path root_holding(const std::filesystem::path& file, const std::string& complaint);

}  // namespace fastalign::cli
