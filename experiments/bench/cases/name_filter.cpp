#include "experiments/bench/cases/name_filter.hpp"

#include "support/errors.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <cstdlib>

namespace fastalign::bench {

namespace {

/// Rejects a regular expression that would be too costly. The C library takes time and memory that
/// grow with the square of the number of operators, and with the product of the repeat counts.
/// Back-references take exponential time.
void require_modest_expression(const std::string& flag, const std::string& text) {
  constexpr double kMostOperators = 2000;
  double operators = 0;
  double copies = 1;
  for (size_t k = 0; k < text.size(); ++k) {
    if (text[k] == '\\' && ++k < text.size()) {
      if (text[k] >= '1' && text[k] <= '9') throw InputError(flag + " cannot have back-references");
    } else if (text[k] == '{') {
      const size_t last = text.find_last_of("{,", text.find('}', k));
      copies *= 1 + std::max({1.0, std::atof(&text[k + 1]), std::atof(&text[last + 1])});
    } else if (std::string_view("(|?*+").find(text[k]) != std::string_view::npos) {
      ++operators;
      if (text[k] == '+' && k > 0 &&
          std::string_view(")?*+}").find(text[k - 1]) != std::string_view::npos)
        copies *= 2;
    }
  }
  if ((operators + 1) * copies > kMostOperators) {
    throw InputError(fmt::format("{} has more than the limit of {} operators, counting each repeat",
                                 flag, kMostOperators));
  }
}

}  // namespace

NameFilter::NameFilter(const std::string& flag, std::string text) : text_(std::move(text)) {
  if (text_.empty() || text_ == "all") return;
  require_modest_expression(flag, text_);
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
