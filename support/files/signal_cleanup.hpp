#pragma once

#include <string>

namespace fastalign {

/// Registers the file for removal if a signal such as SIGINT or SIGTERM ends this process. Signals
/// that the program already handles or ignores are left alone.
void remove_on_signal(const std::string& path);

/// Undoes remove_on_signal().
void keep_on_signal(const std::string& path) noexcept;

}  // namespace fastalign
