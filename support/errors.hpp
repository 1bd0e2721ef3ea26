#pragma once

#include <stdexcept>

#pragma GCC visibility push(default)
namespace fastalign {

/// Reports bad usage or input, including a problem that is too large for memory. The command then
/// exits with status 2.
class InputError : public std::runtime_error {
 public:
  using std::runtime_error::runtime_error;
};

}  // namespace fastalign
#pragma GCC visibility pop
