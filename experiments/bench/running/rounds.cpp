#include "experiments/bench/running/rounds.hpp"

#include <nlohmann/json.hpp>

#include <algorithm>

namespace fastalign::bench {

std::vector<Batch> batches_of(const Case& benchmark, int processes, int rows_done) {
  if (benchmark.is_peer() || benchmark.ranks > 1) return {{benchmark, 0, false}};
  const std::int64_t total = benchmark.timing.repetitions;
  const auto count = static_cast<int>(std::min<std::int64_t>(processes, total));
  std::vector<Batch> batches;
  for (int round = 0; round < count; ++round) {
    const auto rows_after = static_cast<int>(total * (round + 1) / count);
    if (rows_after <= rows_done) continue;
    Batch& batch = batches.emplace_back(Batch{benchmark, round, rows_done > 0});
    batch.benchmark.timing.repetitions = rows_after - rows_done;
    batch.benchmark.timing.checked_before = rows_done > 0;
    rows_done = rows_after;
  }
  return batches;
}

void join_rows(nlohmann::json& kept, const nlohmann::json& rows) {
  for (nlohmann::json& row : kept) row["process"] = row.value("process", 0);
  const int process = kept.empty() ? 0 : kept.back()["process"].get<int>() + 1;
  for (const nlohmann::json& row : rows) {
    kept.push_back(row);
    kept.back()["process"] = process;
  }
  for (size_t index = 0; index < kept.size(); ++index) {
    kept[index].update({{"repetitions", kept.size()}, {"repetition_index", index}});
  }
}

}  // namespace fastalign::bench
