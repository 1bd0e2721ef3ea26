#pragma once

#include <array>
#include <string>
#include <string_view>
#include <vector>

#pragma GCC visibility push(default)
namespace fastalign {

enum class Products { blocked, library, dense };
enum class Precision { f32, f64, mixed };
/// `portable` runs the GPU kernels' source on the host's threads. The others are back ends of
/// Kokkos.
enum class Device { cpu, portable, cuda, hip, sycl };
/// Whether nodes that the model cannot tell apart share one row or column. The plan is the same.
enum class Classes { automatic, on, off };
/// Whether the fixed cost and the left products are stored in 16 bits, and Sinkhorn skips the
/// negligible entries of K. docs/model.md gives the bounds on the error.
enum class Compression { automatic, on, off };

// Each array of names is indexed by the value that it names.
inline constexpr std::array<std::string_view, 3> kProductNames{"blocked", "library", "dense"};
inline constexpr std::array<std::string_view, 3> kPrecisionNames{"f32", "f64", "mixed"};
inline constexpr std::array<std::string_view, 5> kDeviceNames{"cpu", "portable", "cuda", "hip",
                                                              "sycl"};
inline constexpr std::array<std::string_view, 2> kSwitchNames{"off", "on"};
inline constexpr std::array<std::string_view, 3> kAutomaticSwitchNames{"auto", "on", "off"};

/// The machine-dependent parameters of Products::blocked, which `fastalign tune` searches.
struct Tuning {
  int block_width = 64;   ///< b_c: columns in a panel of a left product, A X
  int strip_height = 32;  ///< rows in a strip of a right product, X Aᵀ
  int preload = 0;        ///< 1 prefetches the next strip during the gather from this one
  int solver_width = 64;  ///< columns in a panel of the position solver; 0 is twice b_c

  // These apply only to the GPU kernels, and 0 selects the kernels' default.
  int sinkhorn_teams = 0;   ///< Sinkhorn's teams for each multiprocessor
  int team_rows = 0;        ///< rows that a Sinkhorn team reads at a time
  int loads_in_flight = 0;  ///< non-zeros that a thread loads before it uses the first
};

bool operator==(const Tuning& a, const Tuning& b);

/// One field of Tuning, so that searches, files and checks need no list of their own.
struct TuningParameter {
  std::string_view name;
  int Tuning::*field;
  std::vector<int> values;  ///< ascending
  bool is_for_gpu_kernels = false;
};

const std::vector<TuningParameter>& tuning_parameters();

/// Returns the parameters to search, check and record. Those of the GPU kernels are included only
/// if they are set.
std::vector<TuningParameter> parameters_in(const Tuning& tuning);

/// Returns the tuning with a solver_width of 0 replaced by the width that 0 stands for.
Tuning with_solver_width(Tuning tuning);

class Network;

/// Which kernels compute the model. The thread count belongs to the process: see start_runtime().
struct Configuration {
  Products products = Products::blocked;
  bool fusion = true;
  Precision precision = Precision::f32;
  Device device = Device::cpu;
  Tuning tuning;
  /// K, the entries kept in each row of the approximate, sparse plan. Zero is the exact model.
  int candidates = 0;
  Classes classes = Classes::automatic;
  /// The MPI ranks over which the command distributes an alignment, or null for a single process.
  Network* network = nullptr;
  Compression compression = Compression::automatic;
};

/// Starts Kokkos, unless the program has done so itself. Zero asks for the cores available to the
/// process, or OMP_NUM_THREADS. Kokkos takes its thread count once, so asking later for another
/// count throws an InputError. Anything that needs threads calls this with zero.
void start_runtime(int threads = 0);

/// Returns the thread count that start_runtime(0) would choose, without starting the runtime.
int default_thread_count();

int thread_count();

/// Returns true if twins share a row or column. With Classes::automatic, the exact model merges
/// them for fused, blocked products, and not for a baseline.
bool uses_classes(const Configuration& configuration);

inline constexpr int kMostCandidates = 4096;
/// The count of candidates that messages suggest, and that the sparse plan's kernels use by
/// default.
inline constexpr int kUsualCandidates = 32;

std::string_view name_of(Products products);
std::string_view name_of(Precision precision);
std::string_view name_of(Device device);
std::string_view name_of_fusion(bool fusion);

/// Returns the device with this name, or throws an InputError that lists the valid names.
Device parse_device(std::string_view name);

}  // namespace fastalign
#pragma GCC visibility pop
