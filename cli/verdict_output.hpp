#pragma once

// How `compare`, `gate` and `history` deliver a verdict.

#include <functional>
#include <string>
#include <vector>

namespace fastalign::cli {

struct OutputFile {
  std::string path;  ///< none if empty
  std::function<std::string()> text;
};

/// Whether the summary can have standard output to itself.
bool leave_standard_output(const std::vector<OutputFile>& files);

/// Prints the summary and the warnings, and only then writes the files, so that a full disk cannot
/// lose the verdict. Every output is tried. Throws an InputError, for status 2, if any failed.
void deliver(const std::string& summary, const std::vector<std::string>& warnings,
             const std::vector<OutputFile>& files);

}  // namespace fastalign::cli
