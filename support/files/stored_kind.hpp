#pragma once

#include <string>
#include <string_view>

namespace fastalign {

/// Benchmark results have no `kind` of their own, since they keep Google Benchmark's layout.
inline constexpr std::string_view kResultsKind = "benchmark results";

/// Throws an InputError if the path holds one of FastAlign's JSON files with a different `kind`.
/// Pass an empty kind for an output that is not such a file.
void require_same_kind(const std::string& path, std::string_view kind);

}  // namespace fastalign
