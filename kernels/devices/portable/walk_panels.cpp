#include "kernels/devices/portable/walk_panels.hpp"

#include "kernels/devices/portable/kernels.hpp"
#include "kernels/operations/passes.hpp"

namespace fastalign::portable {

std::function<void()> iterate_in_panels(const RestartWalk& system,
                                        const std::vector<SparseEntry>& restarts,
                                        const std::vector<double>& weights, Index width,
                                        const DenseMatrix& out) {
  const Device device = out.device();
  width = round_up(width, kTile);
  const Csr walk(device, system.walk, out.element());
  std::vector<EntryAdder> add_restarts;
  for (Index first = 0; first < out.cols(); first += width) {
    std::vector<SparseEntry> own(restarts.begin() + first,
                                 restarts.begin() + std::min(first + width, out.cols()));
    for (SparseEntry& entry : own) entry.column -= first;
    add_restarts.push_back(make_entry_adder(own, device));
  }
  const std::size_t bytes =
      DenseMatrix::footprint(out.rows(), std::min(width, out.cols()), out.element());
  const Block one = allocate_on(device, "walk_panel", bytes);
  const Block other = allocate_on(device, "walk_panel", bytes);

  return [=, kept = 1 - system.restart] {
    for (Index first = 0; first < out.cols(); first += width) {
      const Index cols = std::min(width, out.cols() - first);
      const EntryAdder& add_restart = add_restarts[first / width];
      DenseMatrix x(one, out.rows(), cols, out.element(), 1, device);
      DenseMatrix earlier(other, out.rows(), cols, out.element(), 1, device);
      x.fill(0);
      earlier.fill(0);
      add_restart(1, x);
      for (const double weight : weights) {
        multiply_and_add(weight * kept, walk, x, 1 - weight, earlier);
        add_restart(weight, earlier);
        std::swap(x, earlier);
      }
      copy_columns(x, first, out);
    }
  };
}

}  // namespace fastalign::portable
