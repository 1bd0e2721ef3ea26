#include "kernels/operations/availability.hpp"

#include "kernels/operations/backend.hpp"

#include <fmt/ranges.h>

#include <algorithm>

namespace fastalign {
namespace {

AxisConflict conflict(std::string_view axis, std::string_view value, std::string_view reason = {}) {
  return {axis, std::string(value), reason};
}

std::string why_not_sparse(const Configuration& c) {
  if (c.candidates < 1 || c.candidates > kMostCandidates) {
    return fmt::format("candidates is {}, but must be all, or from 1 to {}", c.candidates,
                       kMostCandidates);
  }
  const std::optional<AxisConflict> found = conflict_with_sparse_plan(c);
  return found ? fmt::format("candidates does not go with {} {}: {}", found->axis, found->value,
                             found->reason)
               : "";
}

}  // namespace

std::optional<AxisConflict> conflict_with_sparse_plan(const Configuration& c) {
  if (!capabilities_of(c.device).sparse_plan)
    return conflict("device", name_of(c.device), "the sparse plan runs only on the cpu device");
  if (c.precision != Precision::f32)
    return conflict("precision", name_of(c.precision), "the sparse plan is in f32");
  if (c.products != Products::blocked) {
    return conflict("products", name_of(c.products),
                    "the sparse plan has no dense matrix to multiply");
  }
  if (c.classes == Classes::on)
    return conflict("classes", "on", "the sparse plan keeps a row for each node");
  if (!c.fusion) return conflict("fusion", "off", "the sparse plan has no unfused kernels");
  return std::nullopt;
}

std::optional<AxisConflict> conflict_with_ranks(const Configuration& c) {
  if (c.candidates > 0) return conflict("candidates", std::to_string(c.candidates));
  if (!capabilities_of(c.device).ranks) return conflict("device", name_of(c.device));
  if (c.products != Products::blocked) return conflict("products", name_of(c.products));
  return std::nullopt;
}

std::optional<AxisConflict> conflict_with_compression(const Configuration& c) {
  if (c.candidates > 0)
    return conflict("candidates", std::to_string(c.candidates),
                    "the sparse plan has no dense matrix");
  if (!capabilities_of(c.device).compression)
    return conflict("device", name_of(c.device), "only the cpu device compresses");
  if (c.precision != Precision::f32)
    return conflict("precision", name_of(c.precision), "only f32 is compressed");
  if (c.products != Products::blocked)
    return conflict("products", name_of(c.products), "the libraries have no 16-bit product");
  if (!c.fusion) return conflict("fusion", "off", "only the fused kernels compress");
  return std::nullopt;
}

Configuration with_compression_for(Index rows, Index cols, Configuration c) {
  if (c.compression != Compression::automatic) return c;
  const bool gains = Offset{rows} * cols >= kLeastPairsForRounding && uses_classes(c) &&
                     !conflict_with_compression(c);
  c.compression = gains ? Compression::on : Compression::off;
  return c;
}

std::string why_unsupported(const Configuration& configuration) {
  if (const auto found = conflict_with_compression(configuration);
      found && configuration.compression == Compression::on) {
    return fmt::format("compression on does not go with {} {}: {}", found->axis, found->value,
                       found->reason);
  }
  if (configuration.candidates != 0) return why_not_sparse(configuration);
  if (configuration.precision == Precision::mixed && configuration.products != Products::blocked) {
    return fmt::format("mixed precision needs blocked products: there is no 16-bit {} product",
                       name_of(configuration.products));
  }
  for (const TuningParameter& parameter : parameters_in(configuration.tuning)) {
    const int value = with_solver_width(configuration.tuning).*parameter.field;
    if (!std::binary_search(parameter.values.begin(), parameter.values.end(), value)) {
      std::string words(parameter.name);
      std::replace(words.begin(), words.end(), '_', ' ');
      return fmt::format("{} {} is not one of {}", words, value, fmt::join(parameter.values, ", "));
    }
  }
  const Backend& backend = backend_of(configuration.device);
  std::string why = backend.why_absent();
  if (!why.empty() || configuration.products == Products::blocked) return why;
  return configuration.products == Products::library ? backend.why_no_library()
                                                     : backend.why_no_dense();
}

}  // namespace fastalign
