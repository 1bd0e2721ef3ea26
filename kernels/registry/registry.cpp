#include "kernels/registry/registry.hpp"

#include "support/errors.hpp"
#include "support/names.hpp"

namespace fastalign {
namespace registry {

// Each of these functions is defined in the source file of the same name.
std::vector<KernelEntry> product_entries();
std::vector<KernelEntry> feature_entries();
std::vector<KernelEntry> transport_entries();
std::vector<KernelEntry> sparse_feature_entries();
std::vector<KernelEntry> sparse_plan_entries();

}  // namespace registry

const std::vector<KernelEntry>& kernel_registry() {
  static const std::vector<KernelEntry> entries = [] {
    std::vector<KernelEntry> all;
    for (const auto& group :
         {registry::product_entries(), registry::feature_entries(), registry::transport_entries(),
          registry::sparse_feature_entries(), registry::sparse_plan_entries()}) {
      all.insert(all.end(), group.begin(), group.end());
    }
    return all;
  }();
  return entries;
}

const KernelEntry& find_kernel(std::string_view name) {
  return kernel_among(kernel_registry(), name);
}

const KernelEntry& kernel_among(const std::vector<KernelEntry>& kernels, std::string_view name) {
  return kernels[find_name(name, kernels, "kernel")];
}

}  // namespace fastalign
