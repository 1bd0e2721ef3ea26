#include "kernels/devices/portable/default_space.hpp"

#include "kernels/devices/portable/kernels.hpp"
#include "kernels/devices/portable/kokkos/vendor.hpp"
#include "support/errors.hpp"

#include <fmt/format.h>
#include <unistd.h>
#include <Kokkos_Core.hpp>

#include <algorithm>
#include <mutex>
#include <new>

namespace fastalign::portable {
namespace {

#if defined(KOKKOS_ENABLE_HIP)
std::optional<Device> served_device = Device::hip;
#elif defined(KOKKOS_ENABLE_SYCL)
std::optional<Device> served_device = Device::sycl;
#else
std::optional<Device> served_device;
#endif

int asked_team_size = 1;

class DefaultSpaceBackend final : public Backend {
 public:
  explicit DefaultSpaceBackend(Device device) : device_(device) {}

  std::string why_absent() const override {
    if (served_device == device_) {
      static const bool is_found = vendor::has_device();
      return is_found ? "" : fmt::format("the {} runtime found no device", name_of(device_));
    }
    return fmt::format("this build has no {} device: it needs a Kokkos with Kokkos_ENABLE_{}",
                       name_of(device_), device_ == Device::hip ? "HIP" : "SYCL");
  }

  /// Describes the GPU by name alone, since Kokkos reports nothing more about it.
  std::optional<Gpu> gpu() const override {
    if (!why_absent().empty()) return {};
    return Gpu{hardware(), 0, 0, 0, {}};
  }

  std::string hardware() const override { return fmt::format("Kokkos {} device", Space::name()); }
  bool has_own_memory() const override { return true; }
  double nominal_cores(int /*threads*/) const override { return 100; }
  /// Returns the GPU's count of multiprocessors. Before Kokkos has started, the GPU cannot be
  /// queried, so this assumes the count of the largest current GPU.
  int multiprocessors(int /*threads*/) const override {
    return why_absent().empty() && Kokkos::is_initialized() ? vendor::multiprocessors() : 304;
  }
  std::string why_no_library() const override { return why_no_dense(); }
  std::string why_no_dense() const override {
    return fmt::format(
        "the {} device supports only blocked products: it uses no library of its vendor",
        name_of(device_));
  }

  void start() override {
    if (!why_absent().empty()) throw InputError(why_absent());
    start_runtime();
    std::call_once(compiled_, vendor::compile_kernels);
  }

  Block allocate(const std::string& label, std::size_t bytes) override {
    start();
    bytes += kCacheLine;
    void* raw = nullptr;
    try {
      raw = Memory().allocate(label.c_str(), bytes);
    } catch (const std::exception&) {
      throw std::bad_alloc();
    }
    const std::size_t gap = -reinterpret_cast<std::uintptr_t>(raw) % kCacheLine;
    return {static_cast<std::byte*>(raw) + gap, [label, raw, bytes](std::byte*) {
              if (!Kokkos::is_initialized()) return;  // A matrix may outlive Kokkos.
              Space().fence();                        // Kernels may still be using the memory.
              Memory().deallocate(label.c_str(), raw, bytes);
            }};
  }

  /// Kokkos cannot report free memory, so this returns the host's total. An allocation may still
  /// fail.
  double free_bytes() override {
    start();
    return static_cast<double>(sysconf(_SC_PHYS_PAGES)) *
           static_cast<double>(sysconf(_SC_PAGESIZE));
  }

  void upload(void* to, const void* from, std::size_t bytes) override {
    if (kStandsIn) return Backend::upload(to, from, bytes);
    copy<Memory, Kokkos::HostSpace>(to, from, bytes);
  }

  void download(void* to, const void* from, std::size_t bytes) override {
    if (kStandsIn) return Backend::download(to, from, bytes);
    copy<Kokkos::HostSpace, Memory>(to, from, bytes);
  }

  void fence() override { kStandsIn ? Backend::fence() : Space().fence(); }

  void when_done(const std::function<void()>& callback) override { vendor::when_done(callback); }

  void overlap(const std::function<void()>& first, const std::function<void()>& second) override {
    Backend::overlap(first, second);
    fence();
  }

  void gemm(const DenseMatrix& a, const DenseMatrix& b, library::Second second,
            const DenseMatrix& out) override {
    multiply_by_tiles(a, b, second == library::Second::transposed, out);
  }

 private:
  using Space = Kokkos::DefaultExecutionSpace;
  using Memory = Space::memory_space;
  static constexpr bool kStandsIn = std::is_same<Memory, Kokkos::HostSpace>::value;

  /// Copies on the device's own queue. A deep_copy without an execution space would also fence the
  /// host's worker threads, and the caller may be one of them.
  template <class To, class From>
  void copy(void* to, const void* from, std::size_t bytes) {
    if (bytes == 0) return;
    using Unmanaged = Kokkos::MemoryUnmanaged;
    const std::lock_guard<std::mutex> lock(copying_);
    Kokkos::deep_copy(
        Space(), Kokkos::View<char*, To, Unmanaged>(static_cast<char*>(to), bytes),
        Kokkos::View<const char*, From, Unmanaged>(static_cast<const char*>(from), bytes));
    fence();
  }

  Device device_;
  std::mutex copying_;
  std::once_flag compiled_;
};

}  // namespace

fastalign::Backend& default_space_backend(Device device) {
  static DefaultSpaceBackend hip(Device::hip);
  static DefaultSpaceBackend sycl(Device::sycl);
  return device == Device::hip ? hip : sycl;
}

void stand_in_for(Device device) { served_device = device; }

void set_host_team_size(int threads) { asked_team_size = threads; }

int host_team_size() { return std::clamp(asked_team_size, 1, thread_count()); }

}  // namespace fastalign::portable
