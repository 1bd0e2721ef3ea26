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
  int quota() const { return cpu_quota(root_); }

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

TEST_F(MemoryLimits, StopWhereACgroupIsThrottled) {
  write("proc/self/cgroup", "0::/job\n");
  write("sys/fs/cgroup/job/memory.max", "max\n");
  write("sys/fs/cgroup/job/memory.high", "5000\n");
  EXPECT_EQ(limit().bytes, 5000);
}

TEST_F(MemoryLimits, CountOnlyTheAllowedNumaNodes) {
  write("sys/devices/system/node/has_memory", "0-3\n");
  write("proc/self/status", "Mems_allowed_list:\t0,2-3\n");
  for (const std::string node : {"0", "1", "2", "3"})
    write("sys/devices/system/node/node" + node + "/meminfo",
          "Node " + node + " MemFree: 100 kB\n");
  EXPECT_EQ(limit().bytes, 300 * 1024);
}

TEST_F(MemoryLimits, ComeWithTheCpuQuotaOfEitherVersion) {
  write("proc/self/cgroup", "0::/job/step\n3:cpu,cpuacct:/old\n");
  write("sys/fs/cgroup/job/step/cpu.max", "max 100000\n");
  EXPECT_GT(quota(), 1'000'000);
  write("sys/fs/cgroup/job/cpu.max", "450000 100000\n");
  EXPECT_EQ(quota(), 4);
  write("sys/fs/cgroup/cpu/old/cpu.cfs_quota_us", "50000\n");
  write("sys/fs/cgroup/cpu/old/cpu.cfs_period_us", "100000\n");
  EXPECT_EQ(quota(), 1);
}

TEST_F(MemoryLimits, ReadCgroupVersionOne) {
  write("proc/self/cgroup", "5:cpu:/other\n4:memory:/job\n");
  write("sys/fs/cgroup/memory/job/memory.limit_in_bytes", "7000\n");
  write("sys/fs/cgroup/memory/job/memory.usage_in_bytes", "1000\n");
  EXPECT_EQ(limit().bytes, 6000);
}

TEST(MemoryEstimate, IsAtMostFourMatricesAndALittleMore) {
  const ProblemSize size{50'000, 50'000, 500'000, 500'000, 10'000, 0};
  const auto bytes_per_pair = [&](Precision precision,
                                  Compression compression = Compression::automatic) {
    Configuration configuration;
    configuration.precision = precision;
    configuration.compression = compression;
    return estimate_memory(size, configuration, 2) / 25e8;
  };
  EXPECT_NEAR(bytes_per_pair(Precision::f64), 32.2, 0.2);
  EXPECT_NEAR(bytes_per_pair(Precision::f32), 16.2, 0.2);
  EXPECT_NEAR(bytes_per_pair(Precision::f32, Compression::on), 11.8, 0.2);
  EXPECT_NEAR(bytes_per_pair(Precision::mixed), 8.2, 0.2);
}

}  // namespace
}  // namespace fastalign
