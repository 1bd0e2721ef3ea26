#include "cli/verdict_output.hpp"

#include "cli/shared_flags.hpp"

#include "support/errors.hpp"
#include "support/files/atomic_file.hpp"
#include "support/text/strings.hpp"

#include <fmt/ranges.h>

#include <algorithm>
#include <csignal>
#include <iostream>

namespace fastalign::cli {

bool leave_standard_output(const std::vector<OutputFile>& files) {
  return std::none_of(files.begin(), files.end(), [](const OutputFile& file) {
    return !file.path.empty() && is_standard_output(file.path);
  });
}

void deliver(const std::string& summary, const std::vector<std::string>& warnings,
             const std::vector<OutputFile>& files) {
  // A closed pipe must not kill this process before the files are written.
  static_cast<void>(std::signal(SIGPIPE, SIG_IGN));
  std::vector<std::string> failures;
  const auto write = [&](const std::string& path, const std::string& text) {
    try {
      write_file(path, text);
    } catch (const std::runtime_error& error) {
      failures.emplace_back(error.what());
    }
  };
  if (leave_standard_output(files)) {
    write("-", printable(summary));
  } else {
    std::cerr << summary;
  }
  print_warnings(warnings);
  for (const OutputFile& file : files) {
    if (!file.path.empty()) write(file.path, file.text());
  }
  if (!failures.empty()) throw InputError(fmt::format("{}", fmt::join(failures, "; ")));
}

}  // namespace fastalign::cli
