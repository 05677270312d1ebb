#include "runtime/controller/journal.hpp"

#include <fcntl.h>
#include <fmt/chrono.h>
#include <sys/stat.h>

#include <algorithm>
#include <array>
#include <fstream>
#include <nlohmann/json.hpp>
#include <system_error>

#include "io/file_descriptor.hpp"
#include "runtime/folders.hpp"
#include "text/diagnostic.hpp"

namespace takt::runtime {
namespace {

constexpr std::array<std::string_view, 3> severity_names{"info", "warning", "error"};
constexpr std::size_t entries_in_memory = 5000;
constexpr std::size_t longest_message = 2000;
/// A file of this size is renamed, and replaces the one before it.
constexpr off_t largest_file = off_t{1} << 20U;

std::filesystem::path older(std::filesystem::path file) { return file.concat(".1"); }

/// Nothing for a line that a power failure has cut short.
std::optional<JournalEntry> read_entry(const std::string& line) {
  try {
    const nlohmann::json stored = nlohmann::json::parse(line);
    const auto* severity = std::ranges::find(severity_names, stored.at("severity").get<std::string>());
    return JournalEntry{stored.at("number"), stored.at("time"),
                        static_cast<Severity>((severity - severity_names.begin()) % severity_names.size()),
                        stored.at("who"), stored.at("message")};
  } catch (const nlohmann::json::exception&) {
    return std::nullopt;
  }
}

/// The first scan waits for this, so lines beyond what memory holds are not parsed.
void read_backwards(const std::filesystem::path& path, std::deque<JournalEntry>& entries) {
  std::vector<std::string> lines;
  std::ifstream stream(path);
  for (std::string line; entries.size() < entries_in_memory && std::getline(stream, line);) {
    lines.push_back(std::move(line));
  }
  for (; !lines.empty() && entries.size() < entries_in_memory; lines.pop_back()) {
    if (std::optional<JournalEntry> entry = read_entry(lines.back())) {
      entries.push_front(std::move(*entry));
    }
  }
}

}  // namespace

std::string time_now() {
  const auto now = std::chrono::system_clock::now();
  const auto milliseconds = std::chrono::duration_cast<std::chrono::milliseconds>(now.time_since_epoch()).count();
  return fmt::format("{:%FT%T}.{:03}Z", fmt::gmtime(static_cast<std::time_t>(milliseconds / 1000)),
                     milliseconds % 1000);
}

std::string_view to_string(Severity severity) { return severity_names.at(static_cast<std::size_t>(severity)); }

std::string to_string(const JournalEntry& entry) {
  return text::printable(fmt::format("{} {:<7} {}{}{}", entry.time, to_string(entry.severity), entry.who,
                                     entry.who.empty() ? "" : ": ", entry.message));
}

Journal::Journal(std::optional<std::filesystem::path> file, std::function<void(const JournalEntry&)> on_entry)
    : file_(std::move(file)), on_entry_(std::move(on_entry)) {
  if (!file_) {
    return;
  }
  std::deque<JournalEntry> stored;
  read_backwards(*file_, stored);
  read_backwards(older(*file_), stored);
  for (JournalEntry& entry : stored) {
    if (entries_.empty() || entry.number > entries_.back().number) {
      remember(std::move(entry));
    }
  }
}

void Journal::remember(JournalEntry entry) {
  entries_.push_back(std::move(entry));
  if (entries_.size() > entries_in_memory) {
    entries_.pop_front();
  }
}

void Journal::add(Severity severity, const std::string& who, const std::string& message, bool announce) {
  const std::scoped_lock turn(writing_);
  JournalEntry entry{0, time_now(), severity, who,
                     message.size() > longest_message ? message.substr(0, longest_message) + "..." : message};
  {
    const std::scoped_lock lock(mutex_);
    entry.number = entries_.empty() ? 1 : entries_.back().number + 1;
    remember(entry);
  }
  if (file_) {
    std::optional<std::string> problem = store(entry);
    const std::scoped_lock lock(mutex_);
    problem_ = std::move(problem);
  }
  if (on_entry_ && announce) {
    on_entry_(entry);
  }
}

std::optional<std::string> Journal::store(const JournalEntry& entry) const {
  struct stat status {};
  if (stat(file_->c_str(), &status) == 0 && status.st_size >= largest_file &&
      rename(file_->c_str(), older(*file_).c_str()) == 0) {
    status.st_size = 0;
  }
  const io::FileDescriptor file(open(file_->c_str(), O_RDWR | O_APPEND | O_CREAT | O_CLOEXEC, 0660));
  const auto failure = [&](int error) {
    return fmt::format("the log cannot be written to {}: {}", file_->string(), std::generic_category().message(error));
  };
  if (!file.is_open()) {
    return failure(errno);
  }
  // Whatever this entry is, as a later one may have to last.
  if (const std::error_code error = status.st_size == 0 ? sync_folder(file_->parent_path()) : std::error_code()) {
    return failure(error.value());
  }
  char last = '\n';
  const bool was_cut_short =
      status.st_size > 0 && pread(file.number(), &last, 1, status.st_size - 1) == 1 && last != '\n';
  const nlohmann::ordered_json stored{{"number", entry.number},
                                      {"time", entry.time},
                                      {"severity", to_string(entry.severity)},
                                      {"who", entry.who},
                                      {"message", entry.message}};
  const std::string line =
      (was_cut_short ? "\n" : "") + stored.dump(-1, ' ', false, nlohmann::json::error_handler_t::replace) + "\n";
  // A device on a bad cable comes and goes all day, which must not wear the disk out.
  const bool must_last = !entry.who.empty() || entry.severity == Severity::error;
  if (io::write_all(file.number(), line) && (!must_last || fdatasync(file.number()) == 0)) {
    return std::nullopt;
  }
  return failure(errno);
}

std::vector<JournalEntry> Journal::entries(std::optional<std::uint64_t> after, std::size_t most) const {
  const std::scoped_lock lock(mutex_);
  const auto count = static_cast<std::ptrdiff_t>(std::min(most, entries_.size()));
  const auto first =
      after ? std::ranges::upper_bound(entries_, *after, {}, &JournalEntry::number) : entries_.end() - count;
  return {first, first + std::min(count, entries_.end() - first)};
}

std::optional<std::string> Journal::problem() const {
  const std::scoped_lock lock(mutex_);
  return problem_;
}

}  // namespace takt::runtime
