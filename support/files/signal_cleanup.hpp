#pragma once

#include <string>

namespace fastalign {

/// Has the file removed if a signal such as SIGINT or SIGTERM ends this process. A signal that the
/// program handles or ignores is left to the program.
void remove_on_signal(const std::string& path);

/// Undoes remove_on_signal().
void keep_on_signal(const std::string& path) noexcept;

}  // namespace fastalign
