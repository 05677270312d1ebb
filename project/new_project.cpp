#include "project/new_project.hpp"

#include <fcntl.h>

#include <algorithm>
#include <span>

#include "io/file_descriptor.hpp"
#include "text/diagnostic.hpp"
#include "text/embedded_file.hpp"

namespace takt::project {

/// The files of project/template/.
std::span<const text::EmbeddedFile> template_files();

namespace {

namespace fs = std::filesystem;

bool has_visible_entries(const fs::path& folder) {
  return exists(folder) &&
         std::any_of(fs::directory_iterator(folder), fs::directory_iterator(), [](const fs::directory_entry& entry) {
           return !entry.path().filename().string().starts_with('.');
         });
}

void create_file(const fs::path& path, std::string_view content) {
  create_directories(path.parent_path());
  const io::FileDescriptor file(open(path.c_str(), O_WRONLY | O_CREAT | O_EXCL | O_CLOEXEC, 0666));
  if (!file.is_open() || !io::write_all(file.number(), content)) {
    throw std::system_error(errno, std::generic_category());
  }
}

}  // namespace

std::vector<fs::path> create_project(const fs::path& folder) {
  std::vector<fs::path> created;
  try {
    if (has_visible_entries(folder)) {
      throw text::InputError(
          {text::Code::file_unwritable, {folder}, "this folder is not empty", "name a new or an empty folder"});
    }
    for (const text::EmbeddedFile& file : template_files()) {
      create_file(created.emplace_back(folder / fs::path(file.name).lexically_relative("template")), file.content);
    }
  } catch (const std::system_error& error) {
    throw text::InputError(
        {text::Code::file_unwritable, {folder}, "cannot create a project here: " + error.code().message()});
  }
  return created;
}

}  // namespace takt::project
