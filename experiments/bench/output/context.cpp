#include "experiments/bench/output/result_file.hpp"

#include "experiments/bench/cases/pinning.hpp"
#include "experiments/bench/output/build_info.hpp"
#include "kernels/devices/library/blas_threading.hpp"
#include "kernels/runtime/device.hpp"
#include "kernels/runtime/runtime.hpp"
#include "support/process/process.hpp"
#include "tuning/machine/machine.hpp"

#include <benchmark/benchmark.h>
#include <fmt/chrono.h>
#include <fmt/ranges.h>
#include <link.h>
#include <nlohmann/json.hpp>

#include <ctime>
#include <filesystem>

namespace fastalign::bench {
namespace {

using nlohmann::json;

/// Returns the linker's hash of this program, which unlike the commit reflects uncommitted changes.
std::string build_id() {
  std::string id = "unknown";
  const auto read_notes = [](dl_phdr_info* program, size_t /*size*/, void* result) {
    for (int index = 0; index < program->dlpi_phnum; ++index) {
      const ElfW(Phdr)& segment = program->dlpi_phdr[index];
      if (segment.p_type != PT_NOTE) continue;
      const auto padded = [](size_t size) { return (size + 3) / 4 * 4; };
      // NOLINTNEXTLINE(performance-no-int-to-ptr): the loader gives addresses as integers
      const auto* at = reinterpret_cast<const unsigned char*>(program->dlpi_addr + segment.p_vaddr);
      for (const unsigned char* end = at + segment.p_memsz; at + sizeof(ElfW(Nhdr)) <= end;) {
        const auto* note = reinterpret_cast<const ElfW(Nhdr)*>(at);
        const unsigned char* body = at + sizeof *note + padded(note->n_namesz);
        if (note->n_type == NT_GNU_BUILD_ID) {
          *static_cast<std::string*>(result) =
              fmt::format("{:02x}", fmt::join(body, body + note->n_descsz, ""));
        }
        at = body + padded(note->n_descsz);
      }
    }
    return 1;  // Stops after the first loaded object, which is the program itself.
  };
  dl_iterate_phdr(read_notes, &id);
  return id;
}

json google_benchmark_context() {
  const benchmark::CPUInfo& cpu = benchmark::CPUInfo::Get();
  std::error_code unreadable;
  json context{
      {"date", fmt::format("{:%FT%T}+00:00", fmt::gmtime(std::time(nullptr)))},
      {"host_name", benchmark::SystemInfo::Get().name},
      {"executable",
       std::filesystem::read_symlink("/proc/self/exe", unreadable).filename().string()},
      {"num_cpus", cpu.num_cpus},
      {"mhz_per_cpu", std::round(cpu.cycles_per_second / 1e6)},
      {"caches", json::array()},
      {"load_avg", cpu.load_avg},
      {"library_build_type", build_info().type == std::string("Debug") ? "debug" : "release"}};
  if (cpu.scaling != benchmark::CPUInfo::UNKNOWN) {
    context["cpu_scaling_enabled"] = cpu.scaling == benchmark::CPUInfo::ENABLED;
  }
  for (const benchmark::CPUInfo::CacheInfo& cache : cpu.caches) {
    context["caches"].push_back({{"type", cache.type},
                                 {"level", cache.level},
                                 {"size", cache.size},
                                 {"num_sharing", cache.num_sharing}});
  }
  return context;
}

}  // namespace

json describe_context() {
  const Machine& machine = this_machine();
  const KernelLibraries libraries = kernel_libraries();
  const BuildInfo& build = build_info();
  json context = google_benchmark_context();
  context["schema"] = kResultSchema;
  context["machine"] = {{"cpu", machine.cpu},
                        {"cores", machine.cores},
                        {"l1_bytes", machine.l1_bytes},
                        {"l2_bytes", machine.l2_bytes},
                        {"l3_bytes", machine.l3_bytes},
                        {"memory_bytes", machine.memory_bytes},
                        {"simd_target", machine.simd_target},
                        {"blas_kernel", libraries.blas_kernel}};
  const std::optional<Gpu> gpu = this_gpu();
  if (gpu) {
    context["machine"].update({{"gpu", gpu->name},
                               {"gpu_l2_bytes", gpu->l2_bytes},
                               {"gpu_memory_bytes", gpu->memory_bytes}});
  }
  context["build"] = {{"version", build.version},
                      {"commit", build.commit},
                      {"dirty", build.dirty},
                      {"id", build_id()},
                      {"compiler", build.compiler},
                      {"flags", build.flags},
                      {"type", build.type},
                      {"libraries",
                       {{"kokkos", libraries.kokkos},
                        {"highway", libraries.highway},
                        {"blas", libraries.blas},
                        {"google_benchmark", build.google_benchmark}}}};
  context["pinning"] = pinning();
  const BlasThreading blas = blas_threading();
  context["blas_threading"] = {{"model", blas.model}, {"most_threads", blas.most_threads}};
  if (gpu && !gpu->cuda_version.empty()) context["build"]["libraries"]["cuda"] = gpu->cuda_version;
  return context;
}

}  // namespace fastalign::bench
