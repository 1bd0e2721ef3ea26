#include "cli/commands.hpp"

#include "experiments/data/catalogue.hpp"
#include "kernels/operations/backend.hpp"
#include "kernels/runtime/runtime.hpp"
#include "kernels/runtime/simd_target.hpp"
#include "support/files/atomic_file.hpp"
#include "support/json_text.hpp"
#include "support/memory_limit.hpp"
#include "support/optional_parts.hpp"
#include "support/text/strings.hpp"
#include "tuning/machine/topology.hpp"
#include "tuning/search/guess.hpp"
#include "tuning/stored/entry_json.hpp"
#include "tuning/stored/tuning_file.hpp"

#include <fmt/ranges.h>
#include <CLI/CLI.hpp>
#include <nlohmann/json.hpp>

#include <array>
#include <iostream>
#include <memory>
#include <optional>

namespace fastalign::cli {
namespace {

using Json = nlohmann::ordered_json;

constexpr int kInfoSchema = 1;
constexpr std::array<Index, 3> kGuessedSizes{1000, 10000, 100000};

struct Facts {
  Machine machine = this_machine();
  KernelLibraries libraries = kernel_libraries();
  std::vector<std::string> simd_targets = cpu::simd_targets();
  int threads = threads_on_cores(this_topology(), openmp_wishes());
  MemoryLimit memory = available_memory();
  std::string data = data_folder();
  TuningFile tuning = read_tuning_file(tuning_file_path());

  Tuning guess(Index nodes) const { return guess_tuning(machine, nodes, nodes, Precision::f32); }
};

std::string cache_text(std::int64_t bytes) {
  return bytes > 0 ? fmt::format("{} KiB", bytes / 1024) : "unknown";
}

/// Returns why a tuning entry does not fit this machine and these kernels, or an empty string.
std::string why_foreign(const TuningKey& key, const Machine& machine) {
  if (!same_machine(key.machine, machine)) {
    return fmt::format("for another machine: {}, {}", key.machine.cpu, key.machine.simd_target);
  }
  for (const Device device : all_devices()) {
    if (starts_with(key.device, name_of(device)) && key.device != device_key(device))
      return "for another GPU";
  }
  if (key.kernel_version == kernel_version()) return {};
  return fmt::format("for kernel version {}", key.kernel_version);
}

std::string entry_text(const TuningEntry& entry, const Machine& machine) {
  std::string text = fmt::format("{}; {}: {} ({:.2f}x the guess, {})", describe(entry.problem),
                                 describe_setting(entry.key), describe(entry.tuning), entry.speedup,
                                 entry.date.substr(0, entry.date.find('T')));
  if (!entry.complete) text += "; cut short";
  if (entry.busy) text += "; measured on a busy machine";
  if (const std::string why = why_foreign(entry.key, machine); !why.empty()) text += "; " + why;
  return text;
}

std::string gpu_text_of(const Backend& backend) {
  const std::optional<Gpu> gpu = backend.gpu();
  if (!gpu) return fmt::format("none ({})", backend.why_absent());
  if (gpu->cuda_version.empty()) return gpu->name;
  return fmt::format("{}, sm_{}, {}, L2 {}, CUDA {}", gpu->name, gpu->architecture,
                     format_bytes(static_cast<double>(gpu->memory_bytes)),
                     cache_text(gpu->l2_bytes), gpu->cuda_version);
}

void print(const Facts& facts, std::ostream& out) {
  const auto line = [&](std::string_view label, const std::string& value) {
    out << fmt::format("{:<13}{}\n", label, value);
  };
  const Machine& machine = facts.machine;
  const KernelLibraries& libraries = facts.libraries;
  line("FastAlign", fmt::format("{}, kernel version {}", FASTALIGN_VERSION, kernel_version()));
  line("Processor", fmt::format("{}, {} cores available", machine.cpu, machine.cores));
  line("Caches", fmt::format("L1 {}, L2 {}, L3 {}", cache_text(machine.l1_bytes),
                             cache_text(machine.l2_bytes), cache_text(machine.l3_bytes)));
  line("SIMD", fmt::format("{}, of {}", machine.simd_target, fmt::join(facts.simd_targets, ", ")));
  line("BLAS kernel", libraries.blas_kernel);
  line("Libraries", fmt::format("Kokkos {}, Highway {}, {}", libraries.kokkos, libraries.highway,
                                libraries.blas));
  for (const OptionalPart& part : optional_parts()) {
    if (!part.built) line("Left out", why_left_out(part.name));
  }
  std::vector<std::string_view> present;
  for (const Device device : all_devices()) {
    if (why_absent(device).empty()) present.push_back(name_of(device));
  }
  line("Devices", fmt::to_string(fmt::join(present, ", ")));
  line("GPU", gpu_text_of(backend_of(gpu_device())));
  line("Threads", std::to_string(facts.threads));
  line("Memory",
       fmt::format("{} available ({}), of {}", format_bytes(facts.memory.bytes),
                   facts.memory.source, format_bytes(static_cast<double>(machine.memory_bytes))));
  line("Data folder", facts.data);
  for (const Index nodes : kGuessedSizes) {
    line(nodes == kGuessedSizes.front() ? "Guess (f32)" : "",
         fmt::format("{} nodes: {}", nodes, describe(facts.guess(nodes))));
  }
  const auto list = [&](std::string_view label, const TuningFile& file) {
    line(label, file.path);
    if (!file.fault.empty()) {
      line("", "not used: " + file.fault);
    } else if (file.entries.empty()) {
      line("", "no entries yet (run 'fastalign tune')");
    }
    for (const TuningEntry& entry : file.entries) line("", entry_text(entry, machine));
  };
  list("Tuning file", facts.tuning);
  if (!site_tuning_path().empty()) list("Site's file", read_tuning_file(site_tuning_path()));
}

Json devices_json() {
  Json devices;
  for (const Device device : all_devices()) {
    const std::string why = why_absent(device);
    Json& entry = devices[std::string(name_of(device))];
    entry = {{"present", why.empty()}, {"why_absent", why.empty() ? Json() : Json(why)}};
    if (const std::optional<Gpu> gpu = backend_of(device).gpu()) {
      entry.update({{"name", gpu->name},
                    {"architecture", gpu->architecture},
                    {"memory_bytes", gpu->memory_bytes},
                    {"l2_bytes", gpu->l2_bytes},
                    {"cuda_version", gpu->cuda_version}});
    }
  }
  return devices;
}

Json document_of(const Facts& facts) {
  Json machine = json_of(facts.machine);
  machine["cores"] = facts.machine.cores;
  machine["memory_bytes"] = facts.machine.memory_bytes;
  machine["simd_targets"] = facts.simd_targets;
  Json guesses = Json::array();
  for (const Index nodes : kGuessedSizes) {
    guesses.push_back(
        {{"nodes", nodes}, {"precision", "f32"}, {"tuning", json_of(facts.guess(nodes))}});
  }
  Json entries = Json::array();
  for (const TuningEntry& entry : facts.tuning.entries) {
    entries.push_back(json_of(entry));
    entries.back()["applies_here"] = why_foreign(entry.key, facts.machine).empty();
  }
  Json parts;
  for (const OptionalPart& part : optional_parts()) parts[std::string(part.name)] = part.built;
  return {{"kind", "info"},
          {"schema", kInfoSchema},
          {"version", FASTALIGN_VERSION},
          {"kernel_version", kernel_version()},
          {"machine", machine},
          {"libraries",
           {{"kokkos", facts.libraries.kokkos},
            {"highway", facts.libraries.highway},
            {"blas", facts.libraries.blas},
            {"blas_kernel", facts.libraries.blas_kernel}}},
          {"optional_parts", parts},
          {"devices", devices_json()},
          {"threads", facts.threads},
          {"available_memory", {{"bytes", facts.memory.bytes}, {"source", facts.memory.source}}},
          {"data_folder", facts.data},
          {"guesses", guesses},
          {"tuning_file",
           {{"path", facts.tuning.path},
            {"fault", facts.tuning.fault.empty() ? Json() : Json(facts.tuning.fault)},
            {"entries", entries}}}};
}

}  // namespace

Action declare_info(CLI::App& app) {
  const auto json = std::make_shared<std::optional<std::string>>();
  app.add_option("--json", *json, "Also write the description as JSON; - is standard output")
      ->type_name("FILE");
  return [json] {
    if (*json) check_report_path(**json, "info");
    const Facts facts;
    print(facts, *json && is_standard_output(**json) ? std::cerr : std::cout);
    if (*json) write_file(**json, json_text(document_of(facts)));
    return 0;
  };
}

}  // namespace fastalign::cli
