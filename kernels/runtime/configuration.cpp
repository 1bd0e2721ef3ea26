#include "kernels/runtime/configuration.hpp"

#include "support/names.hpp"

#include <algorithm>

namespace fastalign {

const std::vector<TuningParameter>& tuning_parameters() {
  static const std::vector<TuningParameter> parameters{
      {"block_width", &Tuning::block_width, {8, 16, 32, 64, 128, 256}},
      {"strip_height", &Tuning::strip_height, {8, 16, 32, 64, 128}},
      {"preload", &Tuning::preload, {0, 1}},
      {"solver_width", &Tuning::solver_width, {16, 32, 64, 128, 256}},
      {"sinkhorn_teams", &Tuning::sinkhorn_teams, {1, 2, 4, 8}, true},
      {"team_rows", &Tuning::team_rows, {1, 2, 4}, true},
      {"loads_in_flight", &Tuning::loads_in_flight, {1, 2, 4}, true}};
  return parameters;
}

std::vector<TuningParameter> parameters_in(const Tuning& tuning) {
  std::vector<TuningParameter> parameters;
  for (const TuningParameter& parameter : tuning_parameters()) {
    if (!parameter.is_for_gpu_kernels || tuning.*parameter.field != 0)
      parameters.push_back(parameter);
  }
  return parameters;
}

bool operator==(const Tuning& a, const Tuning& b) {
  const auto& parameters = tuning_parameters();
  return std::all_of(parameters.begin(), parameters.end(),
                     [&](const TuningParameter& p) { return a.*p.field == b.*p.field; });
}

Tuning with_solver_width(Tuning tuning) {
  if (tuning.solver_width == 0) tuning.solver_width = 2 * std::min(tuning.block_width, 128);
  return tuning;
}

bool uses_classes(const Configuration& c) {
  if (c.classes != Classes::automatic) return c.classes == Classes::on;
  return c.products == Products::blocked && c.fusion && c.candidates == 0;
}

std::string_view name_of(Products products) { return kProductNames.at(size_t(products)); }
std::string_view name_of(Precision precision) { return kPrecisionNames.at(size_t(precision)); }
std::string_view name_of(Device device) { return kDeviceNames.at(size_t(device)); }
std::string_view name_of_fusion(bool fusion) { return kSwitchNames.at(fusion ? 1 : 0); }

Device parse_device(std::string_view name) {
  return static_cast<Device>(find_name(name, kDeviceNames, "device"));
}

}  // namespace fastalign
