#pragma once

#include <chrono>
#include <filesystem>
#include <fstream>
#include <optional>
#include <string>

#include "commissioning/hex.hpp"

// What was heard on a line, and the file that keeps it. docs/formats.md describes the format, which every later
// release must read.
namespace takt::commissioning {

struct Heard {
  enum class Kind : std::uint8_t {
    bytes,
    /// A character with a parity or framing error.
    damaged,
    /// The line has been idle for so long that no frame can be under way.
    pause
  };

  std::chrono::microseconds time{};
  Kind kind = Kind::bytes;
  Bytes bytes;
};

/// Lines of the file, with their ends.
std::string capture_header(std::uint32_t baud);
std::string capture_line(const Heard& heard);

/// Seconds with six decimals.
std::string in_seconds(std::chrono::microseconds time);

/// Reads a file of any size line by line. Throws text::InputError (Code::file_unreadable).
class CaptureReader {
 public:
  explicit CaptureReader(const std::filesystem::path& path);

  std::optional<Heard> next();
  /// Whether the last line had no end, and was therefore left out.
  bool is_cut_short() const { return is_cut_short_; }

 private:
  std::optional<std::string> next_line();
  [[noreturn]] void refuse(std::string message, std::string hint = {}) const;

  std::string name_;
  std::ifstream file_;
  std::uint32_t line_ = 0;
  bool is_cut_short_ = false;
};

}  // namespace takt::commissioning
