#pragma once

#include <stdexcept>

#pragma GCC visibility push(default)
namespace fastalign {

/// Bad usage or input, a problem too large for memory included. The command exits with status 2.
class InputError : public std::runtime_error {
 public:
  using std::runtime_error::runtime_error;
};

}  // namespace fastalign
#pragma GCC visibility pop
