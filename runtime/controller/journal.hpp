#pragma once

#include <chrono>
#include <cstdint>
#include <deque>
#include <filesystem>
#include <functional>
#include <mutex>
#include <optional>
#include <string>
#include <vector>

namespace takt::runtime {

enum class Severity : std::uint8_t { info, warning, error };

/// "info", "warning" or "error".
std::string_view to_string(Severity severity);

struct JournalEntry {
  /// Counts up from 1, also across restarts.
  std::uint64_t number = 0;
  /// UTC, as 2024-02-29T08:30:00.000Z.
  std::string time;
  Severity severity = Severity::info;
  /// Who asked for it; empty for what happened by itself.
  std::string who;
  std::string message;
};

/// As an entry has it.
std::string time_now();

/// One line without its end: time, severity, who and message, with nothing in it that a terminal would act on.
std::string to_string(const JournalEntry& entry);

/// The controller's log. The newest entries are kept in memory, and in files of bounded size. For any thread but a
/// task's.
class Journal {
 public:
  /// Without a file, entries are kept only in memory.
  Journal(std::optional<std::filesystem::path> file, std::function<void(const JournalEntry&)> on_entry);

  /// `announce` passes it to `on_entry` too.
  void add(Severity severity, const std::string& who, const std::string& message, bool announce = true);

  /// Up to `most` entries, oldest first: those just after `after` if it is given, else the newest.
  std::vector<JournalEntry> entries(std::optional<std::uint64_t> after, std::size_t most) const;

  /// Why the last entry could not be stored, if it could not.
  std::optional<std::string> problem() const;

 private:
  void remember(JournalEntry entry);
  std::optional<std::string> store(const JournalEntry& entry) const;

  std::optional<std::filesystem::path> file_;
  std::function<void(const JournalEntry&)> on_entry_;
  /// Keeps the file in order. Readers take only `mutex_`, and so never wait for the disk.
  std::mutex writing_;
  mutable std::mutex mutex_;
  std::deque<JournalEntry> entries_;
  std::optional<std::string> problem_;
};

}  // namespace takt::runtime
