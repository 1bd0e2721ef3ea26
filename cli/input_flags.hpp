#pragma once

// These flags tell `align`, `bench` and `tune` where a problem's files are and how to read them.

#include "cli/align_request.hpp"

#include "support/errors.hpp"

#include <CLI/CLI.hpp>

#include <functional>

namespace fastalign::cli {

using Store = std::function<void(const std::string&)>;

/// Declares flags under one heading of the help.
struct Group {
  CLI::App& app;
  const char* heading;

  CLI::Option* add(const std::string& flag, const char* type, const Store& store,
                   const char* meaning) const {
    return app.add_option_function<std::string>(flag, store, meaning)
        ->type_name(type)
        ->group(heading);
  }

  CLI::Option* add_file(const std::string& flag, std::string& path, const char* meaning) const {
    // An empty name, as from an unset shell variable, must not be treated as an absent flag.
    const auto store = [flag, &path](const std::string& text) {
      if (text.empty()) throw InputError("the file name after " + flag + " is empty");
      path = text;
    };
    return add(flag, "FILE", store, meaning);
  }
};

/// Declares --anchor-ratio and the flags for the files that accompany the two graphs.
void add_file_flags(const Group& input, AlignRequest& request);

void add_table_flags(CLI::App& app, AlignRequest& request);

}  // namespace fastalign::cli
