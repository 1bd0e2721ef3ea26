#include "scratch_folder.hpp"

#include "support/errors.hpp"
#include "support/files/atomic_file.hpp"

#include <fcntl.h>
#include <gmock/gmock.h>
#include <sys/stat.h>
#include <sys/wait.h>
#include <unistd.h>

#include <csignal>

namespace fastalign {
namespace {

namespace fs = std::filesystem;
using testing::HasSubstr;
using testing::ThrowsMessage;

TEST(AtomicFile, LeavesTheOldContentUntilCommit) {
  const ScratchFolder folder;
  const std::string large(200'000, 'x');
  AtomicFile file(folder.write("out", "old"));
  file.write("a");
  file.write(large);
  file.write("z");
  file.finish();
  EXPECT_EQ(folder.read("out"), "old");
  file.commit();
  EXPECT_EQ(folder.read("out"), "a" + large + "z");
  EXPECT_EQ(folder.file_count(), 1);
}

TEST(AtomicFile, LeavesNothingWithoutCommit) {
  const ScratchFolder folder;
  AtomicFile(folder.path("out")).write("new");
  check_writable(folder.path("other"));
  EXPECT_EQ(folder.file_count(), 0);
}

TEST(AtomicFile, LeavesNothingAfterAFatalSignal) {
  for (const int number : {SIGINT, SIGTERM}) {
    const ScratchFolder folder;
    const std::string path = folder.write("out", "old");
    const pid_t child = fork();
    if (child == 0) {
      static_cast<void>(std::signal(number, SIG_DFL));
      AtomicFile file(path);
      file.write("new");
      _exit(std::raise(number));
    }
    int status = 0;
    waitpid(child, &status, 0);
    EXPECT_TRUE(WIFSIGNALED(status) && WTERMSIG(status) == number);
    EXPECT_EQ(folder.read("out"), "old");
    EXPECT_EQ(folder.file_count(), 1);
  }
}

TEST(AtomicFile, KeepsModeAndLink) {
  const ScratchFolder folder;
  const auto mode = static_cast<fs::perms>(0662);
  fs::permissions(folder.write("real", "old"), mode);
  fs::create_symlink("real", folder.path("link"));
  fs::create_symlink("absent", folder.path("dangling"));
  write_file(folder.path("link"), "new");
  write_file(folder.path("dangling"), "made");
  EXPECT_TRUE(fs::is_symlink(folder.path("link")));
  EXPECT_EQ(fs::status(folder.path("real")).permissions(), mode);
  EXPECT_EQ(folder.read("real") + folder.read("absent"), "newmade");
}

TEST(AtomicFile, WritesToAFifoInPlace) {
  const ScratchFolder folder;
  const std::string path = folder.path("fifo");
  ASSERT_EQ(mkfifo(path.c_str(), S_IRWXU), 0);
  check_writable(path);
  const int reader = open(path.c_str(), O_RDONLY | O_NONBLOCK);
  write_file(path, "abc");
  std::string received(3, ' ');
  EXPECT_EQ(read(reader, received.data(), 3), 3);
  close(reader);
  EXPECT_EQ(received, "abc");
  EXPECT_TRUE(fs::is_fifo(path));
}

TEST(AtomicFile, NamesTheCauseOfAFailure) {
  const ScratchFolder folder;
  EXPECT_THAT([&] { check_writable(folder.path("no/out")); },
              ThrowsMessage<InputError>(HasSubstr("no/out: No such file")));
  EXPECT_THAT([&] { check_writable(folder.path(".")); },
              ThrowsMessage<InputError>(HasSubstr("Is a directory")));
  EXPECT_THAT([] { write_file("/dev/full", "x"); },
              ThrowsMessage<std::runtime_error>(HasSubstr("No space left")));
}

TEST(AtomicFile, KnowsOneFileUnderTwoNames) {
  const ScratchFolder folder;
  fs::create_hard_link(folder.write("a", ""), folder.path("b"));
  EXPECT_TRUE(overwrites(folder.path("a"), folder.path("b")));
  EXPECT_TRUE(overwrites(folder.path("new"), folder.path("./new")));
  EXPECT_TRUE(overwrites("-", "/dev/stdout"));
  EXPECT_FALSE(overwrites(folder.path("new"), folder.path("a")));
  EXPECT_FALSE(overwrites("/dev/null", "/dev/null"));
}

}  // namespace
}  // namespace fastalign
