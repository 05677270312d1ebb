#include "project/source_search.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <set>

#include "text/spelling.hpp"

namespace takt::project {
namespace {

namespace fs = std::filesystem;

constexpr std::size_t most_entries = 100'000;

class FolderWalk {
 public:
  explicit FolderWalk(const fs::path& top) : top_(top) { enter(top); }

  std::vector<fs::path> take() { return std::move(found_); }

 private:
  void enter(const fs::path& folder) {
    // Links are followed, and may lead in a circle.
    if (!visited_.insert(fs::canonical(folder)).second) {
      return;
    }
    for (const fs::path& entry : entries_of(folder)) {
      std::error_code ignored;
      const fs::file_status status = fs::status(entry, ignored);
      if (is_directory(status) && !exists(entry / project_file_name, ignored)) {
        enter(entry);
      } else if (has_source_ending(entry) && (is_regular_file(status) || !exists(status))) {
        // A broken link is kept: reading it gives the error, where leaving it out would hide a part of the program.
        found_.push_back(entry);
      }
    }
  }

  std::vector<fs::path> entries_of(const fs::path& folder) {
    std::vector<fs::path> entries;
    for (const fs::directory_entry& entry : fs::directory_iterator(folder)) {
      if (++entries_seen_ > most_entries) {
        throw text::InputError({text::Code::limit_exceeded,
                                {top_},
                                fmt::format("this folder holds more than the limit of {} entries", most_entries),
                                "name the project's own folder, or list its 'sources' in takt.toml"});
      }
      if (const fs::path name = entry.path().filename(); !name.string().starts_with('.')) {
        entries.push_back(folder == "." ? name : entry.path());
      }
    }
    std::ranges::sort(entries);
    return entries;
  }

  fs::path top_;
  std::set<fs::path> visited_;
  std::size_t entries_seen_ = 0;
  std::vector<fs::path> found_;
};

}  // namespace

bool has_source_ending(const fs::path& path) {
  constexpr std::array endings{".st", ".il", ".sfc", ".iec"};
  return std::ranges::any_of(endings,
                             [&](const char* ending) { return text::same_name(path.extension().string(), ending); });
}

std::vector<fs::path> find_sources(const fs::path& path) {
  try {
    return is_directory(path) ? FolderWalk(path).take() : std::vector{path};
  } catch (const fs::filesystem_error& error) {
    throw text::InputError({text::Code::file_unreadable,
                            {error.path1().empty() ? path : error.path1()},
                            "cannot read this folder: " + error.code().message()});
  }
}

fs::path existing_path(const Setting& setting, const fs::path& folder) {
  std::string written = setting.text();
  std::ranges::replace(written, '\\', '/');
  const fs::path relative = fs::path(written).lexically_normal();
  fs::path path = folder == "." ? relative : relative == "." ? folder : folder / relative;
  if (std::error_code error; !exists(path, error)) {
    setting.refuse(fmt::format("cannot find '{}'{}", path.string(), error ? ": " + error.message() : ""),
                   similar_path_hint(path), text::Code::file_unreadable);
  }
  return path;
}

std::string similar_path_hint(const fs::path& missing) {
  text::Suggestion suggestion(missing.filename().string());
  std::error_code error;
  fs::directory_iterator entry(missing.has_parent_path() ? missing.parent_path() : ".", error);
  for (std::size_t seen = 0; !error && entry != fs::directory_iterator() && seen < most_entries; ++seen) {
    if (entry->path().filename() != missing.filename()) {
      suggestion.consider(entry->path().filename().string());
    }
    entry.increment(error);
  }
  return suggestion.hint();
}

}  // namespace takt::project
