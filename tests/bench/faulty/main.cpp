// Runs the benchmark harness on kernels that misbehave.
// Usage: faulty_bench OUT TIMEOUT [--resume] KERNEL...

#include "experiments/bench/running/run.hpp"
#include "experiments/bench/running/worker.hpp"

#include <unistd.h>

#include <csignal>
#include <filesystem>
#include <fstream>
#include <iostream>

namespace fastalign::bench {
namespace {

/// Sums a matrix's rows, and misbehaves if `name` is "crashing", "throwing", "hanging" or "wrong".
/// Each instance appends its process id to NAME.log.
class RowSums : public KernelCase {
 public:
  RowSums(const SparseMatrix& matrix, std::string name) : matrix_(matrix), name_(std::move(name)) {
    std::ofstream(name_ + ".log", std::ios::app) << getpid() << '\n';
    std::cout << "noise on standard output" << std::endl;
  }

  void run() override {
    if (name_ == "crashing") static_cast<void>(std::raise(SIGKILL));
    if (name_ == "throwing") throw std::runtime_error("not UTF-8: \xff");
    while (name_ == "hanging" && !std::filesystem::exists("go-on")) usleep(10000);
    sums_.assign(matrix_.rows, 0);
    const Offset dropped = name_ == "wrong" ? 1 : 0;
    for (Index row = 0; row < matrix_.rows; ++row) {
      for (Offset k = matrix_.offsets[row] + dropped; k < matrix_.offsets[row + 1]; ++k) {
        sums_[row] += matrix_.values[k];
      }
    }
  }

  std::string check() override {
    run();
    return sums_ == row_sums(matrix_) ? "" : "the sums differ";
  }

 private:
  const SparseMatrix& matrix_;
  std::string name_;
  std::vector<double> sums_;
};

Kernels faulty_kernels() {
  Kernels kernels;
  for (const std::string name :
       {"right", "wrong", "crashing", "throwing", "hanging", "huge", "absent"}) {
    KernelEntry& entry = kernels.emplace_back();
    entry.name = name;
    entry.is_tuned = [](const Configuration&) { return false; };
    entry.why_unavailable = [=](const Configuration&) {
      return name == "absent" ? "its library is missing" : "";
    };
    entry.work = [=](const Workload&, const Configuration&) {
      return Work{1000, 500, name == "huge" ? 1e18 : 1000};
    };
    entry.prepare = [=](const Workload& workload, const Configuration&) {
      return std::make_unique<RowSums>(workload.graph1, name);
    };
  }
  return kernels;
}

int run(const std::vector<std::string>& words) {
  if (words.at(1) == "--worker") return run_worker(faulty_kernels());
  BenchOptions options;
  options.out = words.at(0);
  options.timeout_seconds = std::stod(words.at(1));
  options.calibrate = false;
  if (words.at(2) == "--resume") options.existing = Existing::resume;
  Selection& selection = options.selection;
  selection.studies = {load_study("kernels", false)};
  selection.axes.kernels.assign(words.begin() + (words.at(2) == "--resume" ? 3 : 2), words.end());
  selection.axes.sizes = {"100"};
  selection.repetitions = 2;
  selection.iterations = 3;
  return run_benchmarks(options, faulty_kernels());
}

}  // namespace
}  // namespace fastalign::bench

int main(int argc, char** argv) {
  try {
    return fastalign::bench::run({argv + 1, argv + argc});
  } catch (const std::exception& error) {
    std::cerr << error.what() << '\n';
    return 2;
  }
}
