#include "runtime/live/lossy_output.hpp"

#include <fcntl.h>
#include <gtest/gtest.h>
#include <pty.h>

#include <array>
#include <climits>

#include "io/file_descriptor.hpp"

namespace takt::runtime {
namespace {

TEST(LossyOutput, ATerminalThatIsNotReadHoldsNobodyUpAndKeepsItsFlags) {
  std::array<int, 2> ends{};
  ASSERT_EQ(openpty(ends.data(), &ends[1], nullptr, nullptr, nullptr), 0);
  const io::FileDescriptor window(ends[0]);
  const io::FileDescriptor terminal(ends[1]);
  const std::string line(3001, 'x');
  int taken = 0;
  while (taken < 1000 && offer(terminal.number(), line)) {
    ++taken;
  }
  EXPECT_GT(taken, 0);
  EXPECT_LT(taken, 1000);
  EXPECT_EQ(fcntl(terminal.number(), F_GETFL) & O_NONBLOCK, 0);
}

TEST(LossyOutput, APipeGetsAllThatItHasRoomFor) {
  std::array<int, 2> ends{};
  ASSERT_EQ(pipe2(ends.data(), O_CLOEXEC), 0);
  const io::FileDescriptor reader(ends[0]);
  const io::FileDescriptor writer(ends[1]);
  const std::string line(PIPE_BUF + 100, 'x');
  EXPECT_TRUE(offer(writer.number(), line));
  std::string received(line.size() + 1, 0);
  EXPECT_EQ(read(reader.number(), received.data(), received.size()), std::ssize(line));
  EXPECT_FALSE(offer(writer.number(), std::string(fcntl(writer.number(), F_GETPIPE_SZ) + 1, 'x')));
}

}  // namespace
}  // namespace takt::runtime
