#pragma once

#include <regex.h>

#include <memory>
#include <string>

namespace fastalign::bench {

/// Chooses cases as Google Benchmark's filter does: by a regular expression that matches a part of
/// the name, or after a `-` by one that does not.
class NameFilter {
 public:
  /// Creates a filter that accepts every name.
  NameFilter() = default;
  /// Throws an InputError that names `flag` if `text` is not an acceptable expression.
  NameFilter(const std::string& flag, std::string text);

  bool takes(const std::string& name) const;
  const std::string& text() const { return text_; }

 private:
  std::string text_;
  std::shared_ptr<regex_t> pattern_;
};

}  // namespace fastalign::bench
