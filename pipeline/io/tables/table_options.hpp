#pragma once

#include <optional>
#include <string>
#include <vector>

namespace fastalign {

/// A row of graph_formats(). A format without a name here is given by parse_format().
enum class Format { table, matrix_market, graphml, leda, sif };

/// Throws an InputError that lists the names.
Format parse_format(const std::string& name);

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
  /// The same option, as the program's caller would write it.
  std::string advice(const std::string& name, const std::string& value) const;
};

}  // namespace fastalign
