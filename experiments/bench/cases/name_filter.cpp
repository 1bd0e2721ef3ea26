#include "experiments/bench/cases/name_filter.hpp"

#include "support/errors.hpp"

#include <fmt/format.h>

#include <array>

namespace fastalign::bench {

NameFilter::NameFilter(const std::string& flag, std::string text) : text_(std::move(text)) {
  if (text_.empty() || text_ == "all") return;
  auto compiled = std::make_unique<regex_t>();
  const char* expression = text_.c_str() + (text_.front() == '-' ? 1 : 0);
  if (const int error = regcomp(compiled.get(), expression, REG_EXTENDED | REG_NOSUB); error != 0) {
    std::array<char, 128> cause{};
    regerror(error, compiled.get(), cause.data(), cause.size());
    throw InputError(fmt::format("{} '{}': {}", flag, text_, cause.data()));
  }
  pattern_.reset(compiled.release(), [](regex_t* pattern) {
    const std::unique_ptr<regex_t> owner(pattern);
    regfree(pattern);
  });
}

bool NameFilter::takes(const std::string& name) const {
  if (!pattern_) return true;
  return (regexec(pattern_.get(), name.c_str(), 0, nullptr, 0) == 0) != (text_.front() == '-');
}

}  // namespace fastalign::bench
