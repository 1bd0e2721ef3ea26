#pragma once

// `compare`, `gate` and `history` print and save their verdicts through these functions.

#include <functional>
#include <string>
#include <vector>

namespace fastalign::cli {

struct OutputFile {
  std::string path;  ///< the file to write, or empty if it was not requested
  std::function<std::string()> text;
};

/// True if none of the files goes to standard output, which leaves it free for the summary.
bool leave_standard_output(const std::vector<OutputFile>& files);

/// Prints the summary and the warnings, and only then writes the files, so that a full disk cannot
/// lose the verdict. Every output is tried. Throws an InputError, for exit status 2, if any failed.
void deliver(const std::string& summary, const std::vector<std::string>& warnings,
             const std::vector<OutputFile>& files);

}  // namespace fastalign::cli
