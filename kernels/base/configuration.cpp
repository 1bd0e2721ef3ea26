#include <fastalign/kernels/base/configuration.hpp>

#include <fastalign/kernels/base/errors.hpp>
#include <fastalign/kernels/base/optional_parts.hpp>
#include <fastalign/kernels/runtime/device.hpp>

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <array>

namespace fastalign {
namespace {

// Indexed by the value that each names.
constexpr std::array<std::string_view, 3> kProducts{"blocked", "library", "dense"};
constexpr std::array<std::string_view, 3> kPrecisions{"f32", "f64", "mixed"};
constexpr std::array<std::string_view, 3> kDevices{"cpu", "portable", "cuda"};
constexpr std::array<std::string_view, 2> kFusion{"off", "on"};

template <class Value, class Names>
Value parse(std::string_view axis, const Names& names, std::string_view name) {
  const auto found = std::find(names.begin(), names.end(), name);
  if (found == names.end()) {
    throw InputError(
        fmt::format("unknown {} '{}': choose from {}", axis, name, fmt::join(names, ", ")));
  }
  return static_cast<Value>(found - names.begin());
}

std::string why_not_sparse(const Configuration& c) {
  if (c.candidates < 1 || c.candidates > kMostCandidates) {
    return fmt::format("candidates is {}, but must be all, or from 1 to {}", c.candidates,
                       kMostCandidates);
  }
  const auto refuse = [](std::string_view axis, std::string_view value, const char* reason) {
    return fmt::format("--candidates does not go with --{} {}: the sparse plan {}", axis, value,
                       reason);
  };
  if (c.device != Device::cpu) return refuse("device", name_of(c.device), "runs on cpu alone");
  if (c.precision != Precision::f32) return refuse("precision", name_of(c.precision), "is in f32");
  if (c.products != Products::blocked) {
    return refuse("products", name_of(c.products), "has no dense matrix to multiply");
  }
  return c.fusion ? "" : refuse("fusion", "off", "has no unfused kernels");
}

}  // namespace

const std::vector<TuningParameter>& tuning_parameters() {
  static const std::vector<TuningParameter> parameters{
      {"block_width", &Tuning::block_width, {8, 16, 32, 64, 128, 256}},
      {"strip_height", &Tuning::strip_height, {8, 16, 32, 64, 128}},
      {"preload", &Tuning::preload, {0, 1}}};
  return parameters;
}

bool operator==(const Tuning& a, const Tuning& b) {
  const auto& parameters = tuning_parameters();
  return std::all_of(parameters.begin(), parameters.end(),
                     [&](const TuningParameter& p) { return a.*p.field == b.*p.field; });
}

Tuning tuning_for_block_width(int block_width, Precision precision) {
  // A strip holds two products, so half the rows take the same cache. Below 16, a strip of mixed
  // precision would use half of each cache line.
  const int least = precision == Precision::mixed && block_width >= 16 ? 16 : 8;
  return {block_width, std::max(least, block_width / 2), Tuning().preload};
}

std::string why_unsupported(const Configuration& configuration) {
  if (configuration.candidates != 0) return why_not_sparse(configuration);
  if (configuration.precision == Precision::mixed && configuration.products != Products::blocked) {
    return fmt::format("mixed precision needs blocked products: there is no 16-bit {} product",
                       name_of(configuration.products));
  }
  for (const TuningParameter& parameter : tuning_parameters()) {
    const int value = configuration.tuning.*parameter.field;
    if (!std::binary_search(parameter.values.begin(), parameter.values.end(), value)) {
      std::string words(parameter.name);
      std::replace(words.begin(), words.end(), '_', ' ');
      return fmt::format("{} {} is not one of {}", words, value, fmt::join(parameter.values, ", "));
    }
  }
  if (configuration.products == Products::library && configuration.device != Device::cuda) {
    return why_left_out("kokkos_kernels");
  }
  return why_absent(configuration.device);
}

std::string_view name_of(Products products) { return kProducts.at(static_cast<size_t>(products)); }
std::string_view name_of(Precision precision) {
  return kPrecisions.at(static_cast<size_t>(precision));
}
std::string_view name_of(Device device) { return kDevices.at(static_cast<size_t>(device)); }
std::string_view name_of_fusion(bool fusion) { return kFusion.at(static_cast<size_t>(fusion)); }

Products parse_products(std::string_view name) {
  return parse<Products>("products", kProducts, name);
}
Precision parse_precision(std::string_view name) {
  return parse<Precision>("precision", kPrecisions, name);
}
Device parse_device(std::string_view name) { return parse<Device>("device", kDevices, name); }
bool parse_fusion(std::string_view name) { return parse<bool>("fusion", kFusion, name); }

}  // namespace fastalign
