#pragma once

#include "kernels/operations/gemm.hpp"
#include "kernels/operations/products.hpp"
#include "kernels/operations/transport.hpp"
#include "kernels/runtime/device.hpp"

namespace fastalign {

/// The optional features of a back end. Every back end has the products and the transport step.
struct Capabilities {
  bool team_kernels = false;  ///< Passes run as Kokkos team kernels, and not as SIMD loops.
  bool panel_maps = false;    ///< It runs a PanelMap, whose sweeps take the rows in order.
  bool preload = false;       ///< Tuning::preload has an effect.
  bool sparse_plan = false;
  bool compression = false;
  bool ranks = false;  ///< Its blocked products can be spread over MPI ranks.
};

/// The interface to everything that differs between devices. The default implementations suit
/// devices that use the host's memory and threads. Passes, which are written once for all devices,
/// go through run_pass() instead.
class Backend {
 public:
  Backend() = default;
  Backend(const Backend&) = delete;
  Backend& operator=(const Backend&) = delete;
  virtual ~Backend() = default;

  // The queries below do not start the device, and work even if it is absent.
  virtual std::string why_absent() const { return {}; }
  virtual std::optional<Gpu> gpu() const { return {}; }
  /// Names the hardware that the kernels run on, for a summary.
  virtual std::string hardware() const = 0;
  virtual Capabilities capabilities() const = 0;
  virtual bool has_own_memory() const { return false; }
  /// Estimates the device's speed in CPU cores, to predict how long a benchmark takes.
  virtual double nominal_cores(int threads) const = 0;
  /// Returns how many units run teams concurrently. On the host, those are the threads.
  virtual int multiprocessors(int threads) const { return threads; }
  /// Returns why the device has no Products::library, or an empty string.
  virtual std::string why_no_library() const;
  virtual std::string why_no_dense() const { return {}; }
  /// Returns the work of a two-sided library product beyond its two sparse products.
  virtual Work library_overhead(const Shape& shape, Element real) const;
  virtual Work blocked_two_sided_work(const Shape& shape, const Configuration& configuration,
                                      int threads) const = 0;
  virtual TransportWork transport_work(const Shape& shape, Start start,
                                       const Configuration& configuration, int threads) const = 0;

  /// Starts the device. This and all the methods below throw an InputError if the device is absent.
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
  /// Calls `callback`, on any thread, when the work submitted so far is done. It does not wait.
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
