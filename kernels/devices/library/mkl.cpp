#include "kernels/devices/library/mkl.hpp"

#include "kernels/runtime/flush_denormals.hpp"
#include "kernels/runtime/runtime.hpp"
#include "support/system.hpp"

#include <dlfcn.h>
#include <fmt/format.h>

#include <limits>
#include <stdexcept>

namespace fastalign::library {
namespace {

// The values of MKL's enumerations, which are part of its binary interface.
constexpr int kLp64Interface = 0;
constexpr int kGnuThreading = 3;  // makes MKL use the same OpenMP threads as Kokkos
constexpr int kZeroBased = 0;
constexpr int kNoTranspose = 10;
constexpr int kAggressiveMemory = 81;
constexpr int kRowMajor = 101;

struct Description {
  int type = 20;  // a general matrix, for which the other two fields are ignored
  int fill = 42;
  int diagonal = 50;
};

constexpr int kExpectedCalls = 1000;

void* open_mkl() {
  const std::string prefix = environment_variable("MKLROOT");
  for (const std::string& folder : {prefix + "/lib/", prefix + "/lib/intel64/", std::string()}) {
    for (const char* name : {"libmkl_rt.so", "libmkl_rt.so.3", "libmkl_rt.so.2"}) {
      // MKL is loaded with RTLD_LOCAL, since it defines the same BLAS symbols as OpenBLAS.
      if (void* handle = dlopen((folder + name).c_str(), RTLD_LAZY | RTLD_LOCAL)) return handle;
    }
  }
  return nullptr;
}

void* mkl() {
  static void* const handle = open_mkl();
  return handle;
}

template <class Result = int, class... Arguments>
Result call(const char* name, Arguments... arguments) {
  void* function = dlsym(mkl(), name);
  if (function == nullptr) throw std::runtime_error(fmt::format("MKL has no {}", name));
  return reinterpret_cast<Result (*)(Arguments...)>(function)(arguments...);
}

template <class... Arguments>
void checked_call(const char* name, Arguments... arguments) {
  if (const int status = call(name, arguments...); status != 0) {
    throw std::runtime_error(fmt::format("{} failed with status {}", name, status));
  }
}

template <class Real>
class MklProduct final : public SparseProduct {
 public:
  MklProduct(const SparseMatrix& a, Index width)
      : offsets_(a.offsets.begin(), a.offsets.end()),
        columns_(a.columns),
        values_(a.values.begin(), a.values.end()) {
    // MKL rejects null arrays, so an extra element keeps the vectors from being empty.
    columns_.push_back(0);
    values_.push_back(0);
    void* handle = nullptr;
    checked_call(kSingle ? "mkl_sparse_s_create_csr" : "mkl_sparse_d_create_csr", &handle,
                 kZeroBased, a.rows, a.cols, offsets_.data(), offsets_.data() + 1, columns_.data(),
                 values_.data());
    matrix_.reset(handle, [](void* matrix) { call("mkl_sparse_destroy", matrix); });
    // The statuses of these calls are ignored, since MKL may decline a hint that it has no use for.
    call("mkl_sparse_set_mm_hint", handle, kNoTranspose, Description{}, kRowMajor, width,
         kExpectedCalls);
    call("mkl_sparse_set_memory_hint", handle, kAggressiveMemory);
    call("mkl_sparse_optimize", handle);
  }

  void apply(const DenseMatrix& x, const DenseMatrix& out) override {
    const FlushDenormalsOnWorkers flush;
    checked_call(kSingle ? "mkl_sparse_s_mm" : "mkl_sparse_d_mm", kNoTranspose, Real{1},
                 matrix_.get(), Description{}, kRowMajor, x.row<Real>(0), x.cols(),
                 static_cast<int>(x.stride()), Real{0}, out.row<Real>(0),
                 static_cast<int>(out.stride()));
  }

 private:
  static constexpr bool kSingle = std::is_same_v<Real, float>;

  std::vector<int> offsets_;
  std::vector<int> columns_;
  std::vector<Real> values_;
  std::shared_ptr<void> matrix_;
};

}  // namespace

std::string why_mkl_unavailable() {
  return mkl() != nullptr ? ""
                          : "Intel MKL was not found: install it (pip install mkl-devel), and set "
                            "MKLROOT to the prefix that holds its lib folder";
}

std::unique_ptr<SparseProduct> make_mkl_product(const SparseMatrix& a, Index width, Element real) {
  if (mkl() == nullptr) throw std::runtime_error(why_mkl_unavailable());
  if (a.nonzeros() > std::numeric_limits<int>::max()) {
    throw std::runtime_error("the graph has more edges than MKL's 32-bit interface holds");
  }
  call("MKL_Set_Interface_Layer", kLp64Interface);
  call("MKL_Set_Threading_Layer", kGnuThreading);
  call<void>("MKL_Set_Num_Threads", thread_count());
  if (real == Element::f64) return std::make_unique<MklProduct<double>>(a, width);
  return std::make_unique<MklProduct<float>>(a, width);
}

}  // namespace fastalign::library
