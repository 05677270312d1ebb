#include "runtime/retain/retain_store.hpp"

#include <fcntl.h>
#include <fmt/chrono.h>
#include <sys/stat.h>

#include <algorithm>
#include <array>
#include <system_error>

#include "io/file_descriptor.hpp"
#include "runtime/folders.hpp"
#include "runtime/output_file.hpp"
#include "runtime/retain/retain_file.hpp"
#include "runtime/retain/retained_text.hpp"
#include "runtime/transfer/matcher.hpp"
#include "text/decoding.hpp"

namespace takt::runtime {
namespace {

using std::filesystem::path;

// A save writes the draft, renames the current file to the previous, and then the draft to the current. So a draft
// counts only while there is no current file, and only if it is whole.
constexpr std::string_view current_name = "retained.dat";
constexpr std::string_view draft_name = "retained.new";
constexpr std::string_view previous_name = "retained.old";

[[noreturn]] void refuse(const path& file, std::string message, std::string hint = {}) {
  throw text::InputError({text::Code::bad_retained_data, {file}, std::move(message), std::move(hint)});
}

[[noreturn]] void refuse_writing(const path& file, int error = errno) {
  throw text::InputError({text::Code::file_unwritable,
                          {file},
                          "cannot save the retained data: " + std::generic_category().message(error)});
}

/// Only a file that is known to be missing is not there.
bool is_there(const path& file) {
  struct stat status {};
  return lstat(file.c_str(), &status) == 0 || errno != ENOENT;
}

void move_file(const path& from, const path& to) {
  if (rename(from.c_str(), to.c_str()) != 0) {
    refuse_writing(to);
  }
}

void sync_names(const path& folder) {
  if (const std::error_code error = sync_folder(folder)) {
    refuse_writing(folder, error.value());
  }
}

void write_synced(const path& file, std::string_view content) {
  const io::FileDescriptor descriptor(open(file.c_str(), O_WRONLY | O_CREAT | O_TRUNC | O_CLOEXEC, 0666));
  if (!descriptor.is_open() || !io::write_all(descriptor.number(), content) || fsync(descriptor.number()) != 0) {
    const int cause = errno;
    unlink(file.c_str());
    refuse_writing(file, cause);
  }
}

/// Hands the file's content to `use`, and gives what is wrong with it, or nothing. A newer format is no reason to turn
/// to another file, and throws.
template <typename Use>
std::string problem_with(const path& file, Use use) {
  if (!is_there(file)) {
    return "is missing";
  }
  try {
    use(text::read_bytes(file, max_retain_file_size));
    return {};
  } catch (const text::InputError& error) {
    return "is unreadable: " + error.diagnostic().message;
  } catch (const UnusableRetainFile& error) {
    if (error.is_newer()) {
      refuse(file, fmt::format("this retained data is too new: it {}", error.what()),
             "update Takt; a cold start would set the data aside");
    }
    return error.what();
  }
}

/// Nothing if the folder has never had retained data.
std::optional<StoredValues> newest_good_copy(const path& folder, std::vector<std::string>& warnings) {
  std::optional<StoredValues> stored;
  const auto read = [&](std::string_view name) {
    return problem_with(folder / name, [&](std::string_view bytes) { stored = decode_retain_file(bytes); });
  };
  const bool has_current = is_there(folder / current_name);
  const std::string problem = read(current_name);
  if (stored || (!has_current && (read(draft_name).empty() || !is_there(folder / previous_name)))) {
    return stored;
  }
  const std::string previous_problem = read(previous_name);
  if (!stored) {
    refuse(folder / current_name,
           fmt::format("there is no good copy of the retained data: {} {}, and {} {}", current_name, problem,
                       previous_name, previous_problem),
           fmt::format("put a good copy of {} back, or make a cold start", current_name));
  }
  warnings.push_back(fmt::format("{} {}; the retained values are those of the save before it, in {}",
                                 (folder / current_name).string(), problem, previous_name));
  return stored;
}

/// `retained-20260131-080000`, in UTC, and with a number if a file has that name with any ending.
path unused_stem(const path& folder, std::string_view purpose) {
  const std::string stem = fmt::format("{}-{:%Y%m%d-%H%M%S}", purpose, fmt::gmtime(std::time(nullptr)));
  for (unsigned number = 1;; ++number) {
    const path candidate = folder / (number == 1 ? stem : fmt::format("{}-{}", stem, number));
    constexpr std::array endings{".dat", ".new", ".old", ".txt"};
    std::error_code ignored;
    if (std::ranges::none_of(endings, [&](const char* ending) { return exists(path(candidate) += ending, ignored); })) {
      return candidate;
    }
  }
}

/// One change for each variable, however many of its elements failed.
void add_losses(const transfer::Plan& plan, std::span<const transfer::Failure> failures, std::vector<Change>& changes) {
  while (!failures.empty()) {
    const transfer::Failure& first = failures.front();
    const auto count =
        std::ranges::find_if(failures, [&](const auto& each) { return each.move != first.move; }) - failures.begin();
    Change change = plan.describe(first);
    if (count > 1) {
      change.detail = fmt::format("{} elements, such as {}: {}", count, change.subject, change.detail);
      change.subject = first.move->path;
    }
    changes.push_back(std::move(change));
    failures = failures.subspan(count);
  }
}

}  // namespace

RetainStore::Restored RetainStore::restore(const iec_lib::ProgramDescription& description,
                                           std::span<std::byte> state) const {
  Restored restored;
  if (const std::optional<StoredValues> stored = newest_good_copy(folder_, restored.warnings)) {
    const transfer::Plan plan = transfer::match(stored->description, description, transfer::Scope::retained);
    std::vector<transfer::Failure> failures;
    plan.run(stored->state, state, &failures);
    restored.clock = stored->clock;
    restored.changes = plan.changes;
    add_losses(plan, failures, restored.changes);
  }
  return restored;
}

std::string RetainStore::keep_what_is_lost(const iec_lib::ProgramDescription& description) {
  std::vector<std::string> warnings;
  const std::optional<StoredValues> stored = newest_good_copy(folder_, warnings);
  if (!stored) {
    return {};
  }
  const transfer::Plan plan = transfer::match(stored->description, description, transfer::Scope::retained);
  std::vector<transfer::Failure> failures;
  std::vector<std::byte> scratch(description.state_size);
  plan.run(stored->state, scratch, &failures);
  const std::string lost =
      format_retained(stored->description, stored->state, stored->clock, plan.carried_bits(failures));
  if (lost.empty()) {
    return {};
  }
  const path file = unused_stem(folder_, "lost") += ".txt";
  write_file(file, "// Retained values that the next program had no place for.\n" + lost);
  return file;
}

std::string RetainStore::set_aside() {
  const path stem = unused_stem(folder_, "retained");
  // The newest goes last, so that an older copy never takes its place if this is broken off.
  path chief;
  for (const std::string_view name : {previous_name, draft_name, current_name}) {
    if (is_there(folder_ / name)) {
      chief = path(stem) += path(name).extension();
      move_file(folder_ / name, chief);
      sync_names(folder_);
    }
  }
  return chief;
}

void RetainStore::save(const RetainedImage& image) {
  const path current = folder_ / current_name;
  const path draft = folder_ / draft_name;
  const auto is_good = [&](const path& file) {
    return problem_with(file, [&](std::string_view bytes) { check_retain_file(bytes, image.encoded_description()); })
        .empty();
  };
  const std::string content = image.to_file();
  if (content.size() > max_retain_file_size) {
    refuse_writing(current, EFBIG);
  }
  if (!is_there(current) && is_good(draft)) {
    move_file(draft, current);
    sync_names(folder_);
  }
  const bool current_is_good = is_good(current);
  write_synced(draft, content);
  if (is_there(current)) {
    move_file(current, current_is_good ? folder_ / previous_name : unused_stem(folder_, "damaged") += ".dat");
  }
  move_file(draft, current);
  sync_names(folder_);
}

std::string RetainStore::to_text() const {
  std::vector<std::string> warnings;
  const std::optional<StoredValues> stored = newest_good_copy(folder_, warnings);
  std::string text;
  for (const std::string& warning : warnings) {
    text += fmt::format("// {}\n", text::printable(warning));
  }
  return stored ? text + format_retained(stored->description, stored->state, stored->clock) : text;
}

}  // namespace takt::runtime
