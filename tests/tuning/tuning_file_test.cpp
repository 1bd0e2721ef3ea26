#include "example_entry.hpp"

#include "kernels/devices/cpu/panel_maps.hpp"
#include "kernels/operations/availability.hpp"
#include "support/errors.hpp"
#include "support/files/file_lock.hpp"
#include "tuning/choice.hpp"
#include "tuning/stored/tuning_file.hpp"
#include "tuning/stored_choice.hpp"

#include <gmock/gmock.h>
#include <sys/resource.h>
#include <sys/wait.h>
#include <unistd.h>

#include <csignal>
#include <filesystem>
#include <fstream>
#include <functional>
#include <set>
#include <sstream>

namespace fastalign {
namespace {

namespace fs = std::filesystem;
using testing::HasSubstr;

const std::string kFixture = FASTALIGN_FIXTURES "/tuning-v1.json";

std::string text_of(const std::string& path) {
  std::ostringstream text;
  text << std::ifstream(path).rdbuf();
  return text.str();
}

std::string fixture_with(const std::string& old_text, const std::string& new_text) {
  std::string text = text_of(kFixture);
  return text.replace(text.find(old_text), old_text.size(), new_text);
}

/// Runs `body` in a forked child and returns its pid. The child exits with 1 if `body` throws.
pid_t in_child(const std::function<void()>& body) {
  const pid_t child = fork();
  if (child != 0) return child;
  try {
    body();
  } catch (const std::exception&) {
    _exit(1);
  }
  _exit(0);
}

int status_of(pid_t child) {
  int status = -1;
  waitpid(child, &status, 0);
  return status;
}

class StoredTuning : public testing::Test {
 protected:
  void SetUp() override {
    folder_ = testing::TempDir() + "fastalign-tuning-XXXXXX";
    ASSERT_NE(mkdtemp(folder_.data()), nullptr);
    path_ = folder_ + "/tuning.json";
  }
  void TearDown() override { fs::remove_all(folder_); }

  void write(const std::string& text) const { std::ofstream(path_) << text; }
  std::vector<TuningEntry> entries() const {
    const TuningFile file = read_tuning_file(path_);
    EXPECT_EQ(file.fault, "");
    return file.entries;
  }

  /// Stores a tuning entry from a child process that may write only 100 bytes, and returns its wait
  /// status. `on_signal` handles the resulting SIGXFSZ.
  int status_of_cut_write(void (*on_signal)(int)) const {
    return status_of(in_child([&] {
      std::signal(SIGXFSZ, on_signal);
      const rlimit limit{100, 100};
      setrlimit(RLIMIT_FSIZE, &limit);
      store_entry(path_, example_entry(100, 8));
    }));
  }

  std::vector<std::uintmax_t> sizes_of_temporaries() const {
    std::vector<std::uintmax_t> sizes;
    for (const fs::directory_entry& file : fs::directory_iterator(folder_)) {
      if (file.path().extension() == ".tmp") sizes.push_back(file.file_size());
    }
    return sizes;
  }

  void expect_refused(const std::string& text, const std::string& reason) const {
    SCOPED_TRACE(text.substr(0, 200));
    write(text);
    const TuningChoice choice =
        choose_tuning_from(read_tuning_file(path_), example_machine(), {4000, 3000, 10, 10}, {}, 2);
    EXPECT_EQ(choice.source, "heuristic");
    EXPECT_THAT(choice.explanation, HasSubstr(path_ + " " + reason));
    EXPECT_THROW(check_storable(path_), InputError);
    EXPECT_THROW(store_entry(path_, example_entry(100, 8)), InputError);
    EXPECT_EQ(text_of(path_), text);
  }

  std::string folder_;
  std::string path_;
};

TEST(TuningFixture, Version1Opens) {
  const TuningFile file = read_tuning_file(kFixture);
  ASSERT_EQ(file.entries.size(), 1U) << file.fault;
  const TuningEntry& entry = file.entries.front();
  EXPECT_TRUE(same_machine(entry.key.machine, example_machine()));
  EXPECT_EQ(describe_setting(entry.key), "cpu, f32, 2 threads");
  EXPECT_EQ(describe(entry.problem), "4000 x 3000 nodes of degree 11.0 and 8.5");
  EXPECT_EQ(entry.tuning.block_width, 128);
  EXPECT_EQ(entry.tuning.strip_height, 8);
  Configuration configuration;
  configuration.tuning = entry.tuning;
  EXPECT_EQ(why_unsupported(configuration), "");
  EXPECT_EQ(cpu::mapper_width(configuration), 256);
}

TEST_F(StoredTuning, AnEntryReplacesOnlyThatOfItsClass) {
  path_ = folder_ + "/new/folder/tuning.json";
  for (const TuningEntry& entry : {example_entry(4000, 8), example_entry(8000, 16),
                                   example_entry(4000, 32, 50), example_entry(4100, 64)}) {
    EXPECT_TRUE(store_entry(path_, entry));
  }
  std::set<int> widths;
  for (const TuningEntry& entry : entries()) widths.insert(entry.tuning.block_width);
  EXPECT_EQ(widths, (std::set<int>{16, 32, 64}));
}

TEST_F(StoredTuning, ASearchCutShortDoesNotReplaceAWholeOne) {
  TuningEntry hasty = example_entry(4000, 8);
  hasty.complete = false;
  EXPECT_TRUE(store_entry(path_, hasty));
  EXPECT_TRUE(store_entry(path_, example_entry(4000, 64)));
  EXPECT_FALSE(store_entry(path_, hasty));
  ASSERT_EQ(entries().size(), 1U);
  EXPECT_EQ(entries().front().tuning.block_width, 64);
}

TEST_F(StoredTuning, EightWritersLoseNothing) {
  constexpr int kWriters = 8;
  constexpr int kEach = 5;
  std::vector<pid_t> writers;
  writers.reserve(kWriters);
  for (int writer = 0; writer < kWriters; ++writer) {
    writers.push_back(in_child([&] {
      for (int i = 0; i < kEach; ++i) {
        TuningEntry entry = example_entry(100 << i, 8);
        entry.key.threads = writer + 1;
        store_entry(path_, entry);
        if (read_tuning_file(path_).entries.empty()) _exit(2);
      }
    }));
  }
  for (const pid_t writer : writers) EXPECT_EQ(status_of(writer), 0);
  EXPECT_EQ(entries().size(), size_t{kWriters} * kEach);
}

TEST_F(StoredTuning, AKillInMidWriteLeavesTheOldFileAndNoLock) {
  write(text_of(kFixture));
  const int status = status_of_cut_write([](int) { std::raise(SIGKILL); });
  ASSERT_TRUE(WIFSIGNALED(status) && WTERMSIG(status) == SIGKILL);
  EXPECT_THAT(sizes_of_temporaries(), testing::ElementsAre(100));
  EXPECT_EQ(text_of(path_), text_of(kFixture));
  EXPECT_TRUE(store_entry(path_, example_entry(100, 8)));
  EXPECT_EQ(entries().size(), 2U);
}

// A limit on file size fails a write part-way as a full disk does, and needs no privileges.
TEST_F(StoredTuning, AFullDiskIsAnErrorAndLeavesTheOldFile) {
  write(text_of(kFixture));
  const int status = status_of_cut_write(SIG_IGN);
  EXPECT_TRUE(WIFEXITED(status) && WEXITSTATUS(status) == 1);
  EXPECT_EQ(text_of(path_), text_of(kFixture));
  EXPECT_THAT(sizes_of_temporaries(), testing::IsEmpty());
}

TEST_F(StoredTuning, ACorruptFileIsReportedAndKept) {
  for (const std::string& text :
       {text_of(kFixture).substr(0, 200), std::string(64, '\0'), std::string(100000, '['),
        std::string(R"({"kind": "tuning", "schema": 1})"), fixture_with("\"threads\"", "\"x\""),
        fixture_with("128", "\"128\""), fixture_with("128", "32.5"),
        fixture_with("128", "4294967328"), fixture_with("8.5", "-8.5")}) {
    expect_refused(text, "is corrupt");
  }
}

TEST_F(StoredTuning, AnotherProgramsFileIsReportedAndKept) {
  for (const char* text :
       {"[1, 2]", "{}", "7", R"({"kind": "tune", "schema": 1, "entries": []})"}) {
    expect_refused(text, "holds something other");
  }
}

TEST_F(StoredTuning, ANewerFileIsReportedAndKept) {
  expect_refused(fixture_with("\"schema\": 1", "\"schema\": 2"), "is from a newer release");
  expect_refused(R"({"kind": "tuning", "schema": 2})", "is from a newer release");
}

TEST_F(StoredTuning, AnotherMachinesEntryIsKeptWithAllItsFields) {
  write(fixture_with("\"strip_height\": 8", "\"warps\": 4"));
  TuningEntry ours = entries().at(0);
  ours.key.machine.cpu = "Another";
  EXPECT_TRUE(store_entry(path_, ours));
  EXPECT_EQ(entries().size(), 2U);
  EXPECT_THAT(text_of(path_), HasSubstr("\"warps\": 4"));
}

TEST_F(StoredTuning, AnEmptyFileTakesEntriesButAFolderDoesNot) {
  write("");
  EXPECT_TRUE(store_entry(path_, example_entry(100, 8)));
  EXPECT_THAT(read_tuning_file(folder_).fault, HasSubstr("not a regular file"));
  EXPECT_THROW(check_storable(folder_), InputError);
  EXPECT_THROW(check_storable(path_ + "/below-a-file"), InputError);
}

TEST_F(StoredTuning, ALockHoldsUnderEveryNameUntilItIsDestroyed) {
  write("");
  const std::string link = folder_ + "/link.json";
  fs::create_symlink(path_, link);
  constexpr std::chrono::milliseconds kNoPatience{0};
  {
    const FileLock held(path_);
    EXPECT_THROW(FileLock(link, kNoPatience), std::runtime_error);
  }
  EXPECT_NO_THROW(FileLock(link, kNoPatience));
}

}  // namespace
}  // namespace fastalign
