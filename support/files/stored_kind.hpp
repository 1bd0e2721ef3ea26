#pragma once

#include <string>
#include <string_view>

namespace fastalign {

/// FastAlign's JSON files state their type in a `kind` field. Benchmark results keep Google
/// Benchmark's layout, which has no such field, so this name is used for them.
inline constexpr std::string_view kResultsKind = "benchmark results";

/// Keeps an output from overwriting a FastAlign JSON file of another type, such as saved autotuning
/// results. Throws an InputError if the existing file's `kind` field differs from `kind`. Pass an
/// empty `kind` for an output that is not one of those JSON files.
void require_same_kind(const std::string& path, std::string_view kind);

}  // namespace fastalign
