#pragma once

#include "kernels/operations/gemm.hpp"
#include "kernels/operations/products.hpp"
#include "kernels/operations/transport.hpp"
#include "kernels/runtime/device.hpp"

namespace fastalign {

/// What a back end can do beyond the products and the transport step, which all have.
struct Capabilities {
  bool team_kernels = false;  ///< Passes run as Kokkos team kernels, and not as SIMD loops.
  bool panel_maps = false;    ///< It runs a PanelMap, whose sweeps take the rows in order.
  bool preload = false;       ///< Tuning::preload has an effect.
  bool sparse_plan = false;
  bool ranks = false;  ///< Its blocked products can be spread over MPI ranks.
};

/// All that differs between devices. What is defined here holds for those that use the host's
/// memory and threads. Passes, which are written once for all devices, go through run_pass().
class Backend {
 public:
  Backend() = default;
  Backend(const Backend&) = delete;
  Backend& operator=(const Backend&) = delete;
  virtual ~Backend() = default;

  // These start nothing, and work for a device that is absent.
  virtual std::string why_absent() const { return {}; }
  virtual std::optional<Gpu> gpu() const { return {}; }
  /// What the kernels run on, for a summary.
  virtual std::string hardware() const = 0;
  virtual Capabilities capabilities() const = 0;
  virtual bool has_own_memory() const { return false; }
  /// Roughly how many cores of the cpu device it is worth, to foresee a benchmark's time.
  virtual double nominal_cores(int threads) const = 0;
  /// How many units run teams side by side. On the host, those are the threads.
  virtual int multiprocessors(int threads) const { return threads; }
  /// Why it has no Products::library, or an empty string.
  virtual std::string why_no_library() const;
  virtual std::string why_no_dense() const { return {}; }
  /// For a library product: what it needs beside the two sparse products themselves.
  virtual Work library_overhead(const Shape& shape, Element real) const;
  virtual Work blocked_two_sided_work(const Shape& shape, const Configuration& configuration,
                                      int threads) const = 0;
  virtual TransportWork transport_work(const Shape& shape, Start start,
                                       const Configuration& configuration, int threads) const = 0;

  /// This and all below throw an InputError for a device that is absent.
  virtual void start() {}
  /// Uninitialised, and aligned to a cache line. Throws std::bad_alloc.
  virtual Block allocate(const std::string& label, std::size_t bytes);
  /// Of its own memory.
  virtual double free_bytes() { return 0; }
  // Each waits for the work given so far, and then for the copy. Several threads may copy at once.
  virtual void upload(void* to, const void* from, std::size_t bytes);
  virtual void download(void* to, const void* from, std::size_t bytes) { upload(to, from, bytes); }
  virtual void fence() {}
  /// Calls `callback`, on any thread, when the work given so far is done. It does not wait.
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

/// The one place that asks which device it is. Starts nothing.
Backend& backend_of(Device device);

inline Capabilities capabilities_of(Device device) { return backend_of(device).capabilities(); }

std::vector<Device> all_devices();

/// The one kind of GPU that this build has. That is cuda where it has none.
Device gpu_device();

}  // namespace fastalign
