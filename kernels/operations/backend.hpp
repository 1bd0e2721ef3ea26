#pragma once

#include "kernels/operations/gemm.hpp"
#include "kernels/operations/products.hpp"
#include "kernels/operations/transport.hpp"
#include "kernels/runtime/device.hpp"

namespace fastalign {

/// The optional features of a device's back end. Matrix products and Sinkhorn are not listed, since
/// every back end has them.
struct Capabilities {
  /// Whether elementwise operations and scans run as Kokkos team kernels instead of SIMD loops.
  bool team_kernels = false;
  /// Whether the device can solve for the positional encodings by Gauss–Seidel sweeps, which must
  /// take the rows in order.
  bool panel_maps = false;
  /// Whether the sparse products can prefetch their next block of rows (see Tuning::preload).
  bool preload = false;
  bool sparse_plan = false;
  bool compression = false;
  /// Whether the blocked products can be distributed over MPI ranks.
  bool ranks = false;
};

/// The interface to everything that differs between devices. The default implementations suit
/// devices that use the host's memory and threads. Simple operations such as add() and transpose()
/// are not here: run_pass() dispatches them.
class Backend {
 public:
  Backend() = default;
  Backend(const Backend&) = delete;
  Backend& operator=(const Backend&) = delete;
  virtual ~Backend() = default;

  // The const methods do not start the device, and work even if it is absent.
  virtual std::string why_absent() const { return {}; }
  virtual std::optional<Gpu> gpu() const { return {}; }
  /// Names the hardware that the kernels run on, for the summary that a run prints.
  virtual std::string hardware() const = 0;
  virtual Capabilities capabilities() const = 0;
  virtual bool has_own_memory() const { return false; }
  /// Estimates how many CPU cores would match the device's speed, to predict a benchmark's
  /// duration.
  virtual double nominal_cores(int threads) const = 0;
  /// Returns the GPU's count of multiprocessors. On the host, each thread counts as one.
  virtual int multiprocessors(int threads) const { return threads; }
  /// Returns why the device has no library SpMM, such as cuSPARSE's, or an empty string if it has.
  virtual std::string why_no_library() const;
  virtual std::string why_no_dense() const { return {}; }
  /// Returns the extra work, such as transposes, that a library needs for A X Bᵀ beyond its two
  /// sparse products.
  virtual Work library_overhead(const Shape& shape, Element real) const;
  virtual Work blocked_two_sided_work(const Shape& shape, const Configuration& configuration,
                                      int threads) const = 0;
  virtual TransportWork transport_work(const Shape& shape, Start start,
                                       const Configuration& configuration, int threads) const = 0;

  /// Starts the device. Like every non-const method, it throws an InputError if the device is
  /// absent.
  virtual void start() {}
  /// Returns uninitialised memory that is aligned to a cache line, or throws std::bad_alloc.
  virtual Block allocate(const std::string& label, std::size_t bytes);
  /// Returns the free bytes of the device's own memory, or zero if it uses the host's.
  virtual double free_bytes() { return 0; }
  // Each copy waits for the work submitted so far, and returns when the copy is done. Several
  // threads may copy at once.
  virtual void upload(void* to, const void* from, std::size_t bytes);
  virtual void download(void* to, const void* from, std::size_t bytes) { upload(to, from, bytes); }
  virtual void fence() {}
  /// Calls `callback`, on any thread, when the work submitted so far is done. It returns without
  /// waiting for that work, except on the sycl device.
  virtual void when_done(const std::function<void()>& callback) { callback(); }
  virtual std::unique_ptr<Stopwatch> stopwatch();
  virtual void overlap(const std::function<void()>& first, const std::function<void()>& second);

  virtual void gemm(const DenseMatrix& a, const DenseMatrix& b, library::Second second,
                    const DenseMatrix& out);
  virtual std::unique_ptr<SparseProduct> library_product(const SparseMatrix& a, Element real);
  virtual std::unique_ptr<TwoSidedProduct> library_two_sided(const SparseMatrix& a,
                                                             const SparseMatrix& b, Element real,
                                                             Workspace& workspace);
  virtual std::unique_ptr<SparseProduct> blocked_product(const SparseMatrix& a,
                                                         const Configuration& configuration,
                                                         Workspace& workspace) = 0;
  virtual std::unique_ptr<TwoSidedProduct> blocked_two_sided(const SparseMatrix& a,
                                                             const SparseMatrix& b,
                                                             const Configuration& configuration,
                                                             Workspace& workspace) = 0;
  virtual std::unique_ptr<Transport> transport(const TransportCost& cost, const DenseMatrix& plan,
                                               Start start, const Configuration& configuration,
                                               Workspace& workspace) = 0;
};

/// Returns a device's back end without starting it. No other code branches on the kind of device.
Backend& backend_of(Device device);

inline Capabilities capabilities_of(Device device) { return backend_of(device).capabilities(); }

std::vector<Device> all_devices();

/// Returns the one kind of GPU that this build supports, or cuda if it supports none.
Device gpu_device();

}  // namespace fastalign
