#include "emulated_gpu/emulator.hpp"
#include "pipeline/problems.hpp"

#include "kernels/operations/products.hpp"
#include "kernels/registry/registry.hpp"
#include "pipeline/align.hpp"
#include "pipeline/matches/dense_plan.hpp"
#include "support/errors.hpp"

#include <gmock/gmock.h>

namespace fastalign::testing {
namespace {

using ::testing::HasSubstr;
using ::testing::ThrowsMessage;

class EmulatedGpu : public ::testing::Test {
 protected:
  void SetUp() override {
    start_device(Device::cuda);
    forget();
  }
  void TearDown() override {
    gpu.free_bytes = Emulator::kMemoryBytes;
    gpu.computes = true;
    EXPECT_EQ(gpu.allocations(), 0U);
  }

  void forget() {
    gpu.calls.clear();
    for (cudaStream_t stream : gpu.streams) stream->launches.clear();
  }

  static Configuration with(Products products) {
    return {products, true, Precision::f32, Device::cuda, {}};
  }

  Alignment run(Products products, int outer = 2, const Observer& observer = {}) const {
    Parameters parameters;
    parameters.outer = outer;
    return align(problem, parameters, with(products), observer);
  }

  Emulator& gpu = Emulator::instance();
  Problem problem = awkward_problem(21, 34, 1);
};

TEST_F(EmulatedGpu, ItsMemoryIsOutOfTheHostsReach) {
  GTEST_FLAG_SET(death_test_style, "threadsafe");
  const DenseMatrix matrix("matrix", 2, 2, Element::f32, 1, Device::cuda);
  matrix.fill(3);
  EXPECT_EQ(matrix.at(1, 1), 3);
  EXPECT_DEATH(*static_cast<volatile float*>(matrix.row<float>(1)) = 4, "");
}

TEST_F(EmulatedGpu, EachGraphHasAStreamOfItsOwn) {
  for (const auto& [products, label] : {std::pair(Products::blocked, "portable_spmm"),
                                        {Products::library, "cusparseSpMM"},
                                        {Products::dense, "gemm"}}) {
    forget();
    run(products);
    ASSERT_EQ(gpu.streams.size(), 2U);
    for (cudaStream_t stream : gpu.streams) {
      EXPECT_GT(stream->launches[label], 5) << label;
      EXPECT_EQ(stream->launches["portable_normalize_rows"], 1);
      EXPECT_EQ(stream->launches["portable_sddmm"], 1);
    }
  }
}

TEST_F(EmulatedGpu, AnIterationAllocatesAndPlansNothingAndWaitsOnce) {
  for (const Products products : {Products::blocked, Products::library, Products::dense}) {
    forget();
    // The calls in a longer run are compared with those in this short one. It needs two outer
    // iterations, because the first computes no SpMM.
    run(products, 2);
    std::map<std::string, int> calls = gpu.calls;
    const int transfers = gpu.streams[0]->launches["transfer"];
    forget();
    run(products, 5);
    for (const char* call : {"cudaMalloc", "cusparseCreateCsr", "cusparseCreateDnMat",
                             "cusparseSpMM_bufferSize", "cusparseSpMM_preprocess"}) {
      EXPECT_EQ(gpu.calls[call], calls[call]) << call;
    }
    EXPECT_EQ(gpu.streams[0]->launches["transfer"], transfers + 3);
    EXPECT_EQ(gpu.calls["cudaStreamSynchronize"], calls["cudaStreamSynchronize"] + 3);
  }
}

TEST_F(EmulatedGpu, CusparseTransposesByViewsAlone) {
  run(Products::library, 3);
  EXPECT_EQ(gpu.streams[0]->launches["portable_transpose"], 0);
}

TEST_F(EmulatedGpu, IsIdleWhenAnAlignmentOrATimedKernelEnds) {
  const Alignment alignment = run(Products::blocked);
  EXPECT_FALSE(gpu.is_busy());
  EXPECT_GT(alignment.seconds.sinkhorn, 0);
  const Workload workload{problem.graph1.adjacency, problem.graph2.adjacency};
  const auto kernel = find_kernel("spmm").prepare(workload, with(Products::blocked));
  kernel->run();
  EXPECT_FALSE(gpu.is_busy());
}

TEST_F(EmulatedGpu, AFailedCallIsNamedAndTheNextAlignmentWorks) {
  const double expected = run(Products::library).plan.at(3, 3);
  const std::map<std::string, int> calls = gpu.calls;
  ASSERT_GE(calls.size(), 12U);
  for (const auto& [call, count] : calls) {
    gpu.failing_call = call;
    if (call == "cudaMalloc") {
      EXPECT_THROW(run(Products::library), std::bad_alloc);
    } else {
      EXPECT_THAT([&] { run(Products::library); },
                  ThrowsMessage<std::runtime_error>(
                      HasSubstr(call == "cudaGetLastError" ? "a kernel launch" : call)));
    }
    EXPECT_EQ(run(Products::library).plan.at(3, 3), expected) << call;
  }
}

TEST_F(EmulatedGpu, AProblemTooLargeForItIsRefusedBeforeAnyAllocation) {
  gpu.free_bytes = 1000;
  EXPECT_THAT([&] { run(Products::blocked); },
              ThrowsMessage<InputError>(HasSubstr("only 1 kB is available (free on the emulated")));
  EXPECT_EQ(gpu.calls["cudaMalloc"], 0);
}

TEST_F(EmulatedGpu, CusparseGetsWideIndicesForMoreThanTwoToThe31Entries) {
  gpu.computes = false;
  for (const auto& [nodes, bits] : {std::pair(46'000, 32), {46'400, 64}}) {
    const DenseMatrix x("x", nodes, nodes, Element::f32, 1, Device::cuda);
    const DenseMatrix out("out", nodes, nodes, Element::f32, 1, Device::cuda);
    Workspace workspace;
    make_sparse_product(grid(1, nodes), with(Products::library), workspace)->apply(x, out);
    EXPECT_EQ(gpu.index_bits, bits);
  }
}

TEST_F(EmulatedGpu, CusparseIsGivenValidPiecesOfATwoSidedProductOfThePapersLargestSize) {
  constexpr Index kNodes = 50'000;
  gpu.computes = false;
  const DenseMatrix x("x", kNodes, kNodes, Element::f32, 1, Device::cuda);
  Workspace workspace;
  make_two_sided_product(grid(1, kNodes), grid(1, kNodes), with(Products::library), workspace)
      ->apply(x, nullptr, x);
  EXPECT_EQ(gpu.streams[0]->launches["cusparseSpMM"], 3) << "one on the left, and two on the right";
}

TEST_F(EmulatedGpu, KeepsThePlanUntilItIsAskedFor) {
  const Plan plan = run(Products::blocked).plan;
  EXPECT_EQ(plan.dense()->matrix.device(), Device::cuda);
  const Plan copy = plan.on_host();
  forget();
  EXPECT_EQ(copy.at(3, 3), plan.at(3, 3));
  EXPECT_EQ(gpu.streams[0]->launches["transfer"], 1);
}

TEST_F(EmulatedGpu, IsDescribed) {
  EXPECT_EQ(why_absent(Device::cuda), "");
  EXPECT_EQ(this_gpu().value().architecture, 80);
  EXPECT_EQ(this_gpu().value().cuda_version, "12.8");
}

}  // namespace
}  // namespace fastalign::testing
