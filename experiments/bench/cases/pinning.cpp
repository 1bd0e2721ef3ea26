#include "experiments/bench/cases/pinning.hpp"

#include "support/system.hpp"

namespace fastalign::bench {

std::map<std::string, std::string> pinning() {
  std::map<std::string, std::string> variables;
  for (const char* name : {"OMP_PROC_BIND", "OMP_PLACES", "GOMP_CPU_AFFINITY", "KMP_AFFINITY",
                           "OMP_WAIT_POLICY", "GOMP_SPINCOUNT", "KMP_BLOCKTIME"}) {
    if (const std::string value = environment_variable(name); !value.empty())
      variables[name] = value;
  }
  // The default placement is left out if the user has set GOMP_CPU_AFFINITY or KMP_AFFINITY, which
  // it would override.
  if (variables.count("GOMP_CPU_AFFINITY") + variables.count("KMP_AFFINITY") == 0) {
    variables.emplace("OMP_PROC_BIND", "spread");
    variables.emplace("OMP_PLACES", "threads");
  }
  return variables;
}

}  // namespace fastalign::bench
