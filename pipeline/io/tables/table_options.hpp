#pragma once

#include <optional>
#include <string>
#include <vector>

namespace fastalign {

enum class Format { table, matrix_market, graphml, leda, sif };

/// Overrides for what the readers would detect.
struct TableOptions {
  std::string encoding;
  std::optional<char> delimiter;  ///< ' ' for any run of spaces and tabs, '\n' for none
  std::optional<char> decimal;
  std::optional<bool> header;
  std::optional<bool> comments;
  bool quotes = true;
  size_t skip_lines = 0;
  std::vector<std::string> columns;  ///< labels, then values; by name, or by number from 1
  std::optional<Format> format;
};

struct TableFile {
  std::string path;
  std::string role;  ///< such as graph1, so that a message can spell out the flag for this file
  TableOptions options;

  /// Such as "--header graph1=no".
  std::string flag(const std::string& name, const std::string& value) const {
    return "--" + name + " " + (role.empty() ? "" : role + "=") + value;
  }
};

}  // namespace fastalign
