#include <fastalign/kernels/portable/kernels.hpp>

#include <fastalign/kernels/portable/kokkos/gathers.hpp>
#include <fastalign/kernels/portable/kokkos/run_pass.hpp>
#include <fastalign/kernels/portable/kokkos/scalings.hpp>

#include <algorithm>

namespace fastalign::portable {
namespace {

int asked_team_size = 1;

struct Instances {
  template <class Real, class Space>
  static Kernels on_device() {
    static const KokkosGathers<Real, Space> gathers;
    static const KokkosScalings<Real, Space> scalings;
    return {&gathers, &scalings};
  }
};

}  // namespace

Kernels kernels_for(const DenseMatrix& matrix) { return run_on_device<Instances>(matrix); }

void set_host_team_size(int threads) { asked_team_size = threads; }

int host_team_size() { return std::clamp(asked_team_size, 1, thread_count()); }

}  // namespace fastalign::portable
