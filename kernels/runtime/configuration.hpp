#pragma once

#include <array>
#include <string>
#include <string_view>
#include <vector>

#pragma GCC visibility push(default)
namespace fastalign {

enum class Products { blocked, library, dense };
enum class Precision { f32, f64, mixed };
/// Where the kernels run. `cpu` uses SIMD loops, and `portable` runs the GPU kernels' source on the
/// host's threads. The others are the GPU back ends of Kokkos.
enum class Device { cpu, portable, cuda, hip, sycl };
/// Whether nodes that the model cannot tell apart share one row or column of the transport plan.
/// The result is the same either way.
enum class Classes { automatic, on, off };
/// Whether the constant part of the cost and the intermediate sparse products are stored in 16
/// bits, and Sinkhorn skips the negligible entries of the Gibbs kernel exp(−cost/ε). docs/model.md
/// gives the bounds on the error.
enum class Compression { automatic, on, off };

// These arrays hold the names of the settings' values, in the order of the enumerators.
inline constexpr std::array<std::string_view, 3> kProductNames{"blocked", "library", "dense"};
inline constexpr std::array<std::string_view, 3> kPrecisionNames{"f32", "f64", "mixed"};
inline constexpr std::array<std::string_view, 5> kDeviceNames{"cpu", "portable", "cuda", "hip",
                                                              "sycl"};
inline constexpr std::array<std::string_view, 2> kSwitchNames{"off", "on"};
inline constexpr std::array<std::string_view, 3> kAutomaticSwitchNames{"auto", "on", "off"};

/// The machine-dependent parameters of the cache-blocked SpMM kernels, which the autotuner
/// searches.
struct Tuning {
  /// The columns in each block of the dense X in the sparse product A X (the paper's b_c).
  int block_width = 64;
  /// The rows in each block, or strip, of the dense X in the sparse product X Aᵀ.
  int strip_height = 32;
  /// If 1, the product X Aᵀ prefetches the next strip of X while it multiplies the current one.
  int preload = 0;
  /// The columns of the positional encodings solved for at a time. Zero means twice block_width.
  int solver_width = 64;

  // The remaining parameters apply only to the GPU kernels, and 0 selects a default.
  int sinkhorn_teams = 0;  ///< Sinkhorn's thread blocks for each multiprocessor
  int team_rows = 0;       ///< rows that a Sinkhorn thread block reads at a time
  /// How many non-zeros a GPU thread of the SpMM loads ahead, to hide memory latency.
  int loads_in_flight = 0;
};

bool operator==(const Tuning& a, const Tuning& b);

/// Describes one field of Tuning, so that the tuner, the tuning file and the validation can all
/// loop over the fields.
struct TuningParameter {
  std::string_view name;
  int Tuning::*field;
  std::vector<int> values;  ///< the allowed values, in ascending order
  bool is_for_gpu_kernels = false;
};

const std::vector<TuningParameter>& tuning_parameters();

/// Returns the tuning parameters that the autotuner searches, validates and records. Those of the
/// GPU kernels are included only if they are non-zero in `tuning`.
std::vector<TuningParameter> parameters_in(const Tuning& tuning);

/// Returns the tuning with a solver_width of 0 replaced by its default: twice block_width, up to
/// 256.
Tuning with_solver_width(Tuning tuning);

class Network;

/// Selects the kernels that compute an alignment. The thread count is not here, because
/// start_runtime() sets it once for the whole process.
struct Configuration {
  Products products = Products::blocked;
  bool fusion = true;
  Precision precision = Precision::f32;
  Device device = Device::cpu;
  Tuning tuning;
  /// How many entries each row of the approximate, sparse transport plan keeps. Zero selects the
  /// exact, dense plan.
  int candidates = 0;
  Classes classes = Classes::automatic;
  /// The MPI ranks over which an alignment is distributed, or null for a single process.
  Network* network = nullptr;
  Compression compression = Compression::automatic;
};

/// Starts Kokkos with this many threads, unless the calling program has already started it. Zero
/// means the cores available to the process, or OMP_NUM_THREADS. The count is fixed once Kokkos has
/// started, so asking later for another throws an InputError. Code that needs threads calls this
/// with zero.
void start_runtime(int threads = 0);

/// Returns the thread count that start_runtime(0) would choose, without starting the runtime.
int default_thread_count();

int thread_count();

/// Returns true if indistinguishable nodes share a row or column of the transport plan. By default
/// they do so only if the plan is dense and the kernels are the fused, cache-blocked ones.
bool uses_classes(const Configuration& configuration);

inline constexpr int kMostCandidates = 4096;
/// The default number of entries that each row of the approximate, sparse transport plan keeps.
inline constexpr int kUsualCandidates = 32;

std::string_view name_of(Products products);
std::string_view name_of(Precision precision);
std::string_view name_of(Device device);
std::string_view name_of_fusion(bool fusion);

/// Returns the device with this name, or throws an InputError that lists the valid names.
Device parse_device(std::string_view name);

}  // namespace fastalign
#pragma GCC visibility pop
