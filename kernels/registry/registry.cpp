#include <fastalign/kernels/registry/registry.hpp>

#include <fastalign/kernels/base/errors.hpp>
#include <fastalign/kernels/registry/cases.hpp>

#include <fmt/format.h>
#include <fmt/ranges.h>

namespace fastalign {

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
  std::vector<std::string_view> names;
  for (const KernelEntry& entry : kernel_registry()) {
    if (entry.name == name) return entry;
    names.emplace_back(entry.name);
  }
  throw InputError(
      fmt::format("unknown kernel '{}': choose from {}", name, fmt::join(names, ", ")));
}

}  // namespace fastalign
