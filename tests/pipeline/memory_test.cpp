#include "pipeline/align.hpp"
#include "support/memory_limit.hpp"

#include <gmock/gmock.h>
#include <unistd.h>

#include <filesystem>
#include <fstream>

namespace fastalign {
namespace {

namespace fs = std::filesystem;

class MemoryLimits : public ::testing::Test {
 protected:
  void SetUp() override { write("proc/meminfo", "MemTotal: 900 kB\nMemAvailable:    800 kB\n"); }
  void TearDown() override { fs::remove_all(root_); }

  void write(const std::string& path, const std::string& text) const {
    fs::create_directories((root_ / path).parent_path());
    std::ofstream(root_ / path) << text;
  }
  MemoryLimit limit() const { return available_memory(root_); }

 private:
  fs::path root_ =
      fs::path(::testing::TempDir()) / ("fastalign-memory-" + std::to_string(getpid()));
};

TEST_F(MemoryLimits, AreFreeRamWithoutACgroup) { EXPECT_EQ(limit().bytes, 800 * 1024); }

TEST_F(MemoryLimits, FollowTheTightestAncestorOfACgroupLessItsPageCache) {
  write("proc/self/cgroup", "0::/job/step\n");
  write("sys/fs/cgroup/job/step/memory.max", "max\n");
  write("sys/fs/cgroup/job/memory.max", "5000\n");
  write("sys/fs/cgroup/job/memory.current", "3000\n");
  write("sys/fs/cgroup/job/memory.stat", "anon 1000\ninactive_file 1500\nactive_file 500\n");
  EXPECT_EQ(limit().bytes, 4000);
  EXPECT_THAT(limit().source, ::testing::HasSubstr("cgroup"));
}

TEST_F(MemoryLimits, ReadCgroupVersionOne) {
  write("proc/self/cgroup", "5:cpu:/other\n4:memory:/job\n");
  write("sys/fs/cgroup/memory/job/memory.limit_in_bytes", "7000\n");
  write("sys/fs/cgroup/memory/job/memory.usage_in_bytes", "1000\n");
  EXPECT_EQ(limit().bytes, 6000);
}

TEST(MemoryEstimate, IsFourMatricesAndALittleMore) {
  const ProblemSize size{50'000, 50'000, 500'000, 500'000, 10'000, 0};
  const auto bytes_per_pair = [&](Precision precision) {
    return estimate_memory(size, {Products::blocked, true, precision, Device::cpu, {}}, 2) / 25e8;
  };
  EXPECT_NEAR(bytes_per_pair(Precision::f64), 32.2, 0.2);
  EXPECT_NEAR(bytes_per_pair(Precision::f32), 16.2, 0.2);
  EXPECT_NEAR(bytes_per_pair(Precision::mixed), 8.2, 0.2);
}

}  // namespace
}  // namespace fastalign
