#include "cli/commands.hpp"

#include "support/errors.hpp"
#include "support/process/process.hpp"
#include "support/system.hpp"

#include <fmt/ranges.h>
#include <CLI/CLI.hpp>

#include <unistd.h>

#include <cerrno>
#include <cstdlib>
#include <filesystem>
#include <memory>
#include <optional>
#include <system_error>

namespace fastalign::cli {
namespace {

namespace fs = std::filesystem;

// Both Python snippets take the working folder off the module path, so that no file there is
// imported by accident.
constexpr const char* kProbe =
    "import sys; sys.path = [p for p in sys.path if p]; import matplotlib as m; "
    "sys.exit(sys.version_info < (3, 10) or m.__version_info__ < (3, 6))";
constexpr const char* kStart =
    "import sys; sys.path = [sys.argv.pop(1)] + [p for p in sys.path if p]; "
    "from plots.main import main; sys.exit(main())";

struct ReportFlags {
  std::vector<std::string> files;
  std::string out = "report";
  std::optional<std::string> baseline;
  std::optional<double> column_width;
};

bool has_matplotlib(const std::string& python) {
  Command command{{python, "-c", kProbe}, {}, ""};
  command.capture_errors = true;
  return run_child(command).failure.empty();
}

std::string find_python(const fs::path& program) {
  const std::string chosen = environment_variable("FASTALIGN_PYTHON");
  std::vector<std::string> candidates{"python3", "/usr/bin/python3"};
  // pip installs fastalign in a virtual environment that need not be active, so the Python beside
  // the program is tried first.
  std::error_code ignored;
  const fs::path beside = program.parent_path() / "python3";
  if (beside != candidates.back() && fs::exists(beside, ignored)) {
    candidates.insert(candidates.begin(), beside.string());
  }
  if (!chosen.empty()) candidates = {chosen};
  for (const std::string& python : candidates) {
    if (has_matplotlib(python)) return python;
  }
  throw InputError(fmt::format(
      "report needs Python 3.10 or later with matplotlib 3.6 or later, and tried {}. Run "
      "'apt-get install python3-matplotlib' or 'python3 -m pip install matplotlib', or set "
      "FASTALIGN_PYTHON to a Python that has it",
      fmt::join(candidates, " and ")));
}

int report(const ReportFlags& flags) {
  const fs::path program = fs::read_symlink("/proc/self/exe");
  std::vector<std::string> words{
      find_python(program), "-B", "-c", kStart,
      root_holding("plots/ablation.py", "report cannot find its Python package").string()};
  if (flags.baseline) words.push_back("--baseline=" + *flags.baseline);
  if (flags.column_width) words.push_back(fmt::format("--column-width={}", *flags.column_width));
  words.insert(words.end(), {"--program=" + program.string(), "--out=" + flags.out, "--"});
  words.insert(words.end(), flags.files.begin(), flags.files.end());
  execvp(words[0].c_str(), pointers_to(words).data());
  throw std::system_error(errno, std::generic_category(), "cannot start " + words[0]);
}

}  // namespace

Action declare_report(CLI::App& app) {
  auto flags = std::make_shared<ReportFlags>();
  app.add_option(
         "RESULTS", flags->files,
         "Files of bench or Google Benchmark, the JSON of compare, tune or history show, or a "
         "history store")
      ->required();
  app.add_option("-o,--out", flags->out, "The folder for index.html, the figures and the tables")
      ->type_name("DIR")
      ->capture_default_str();
  app.add_option("--baseline", flags->baseline,
                 "The file among RESULTS with which the others are compared (default: the first)")
      ->type_name("FILE");
  app.add_option("--column-width", flags->column_width,
                 "The width of the untitled copies of the figures, which are meant for a paper "
                 "(default: 3.33)")
      ->type_name("INCHES");
  return [=] { return report(*flags); };
}

}  // namespace fastalign::cli
