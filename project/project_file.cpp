#include "project/project_file.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <array>

#include "project/recorder_settings.hpp"
#include "project/sections.hpp"
#include "project/source_search.hpp"
#include "text/decoding.hpp"
#include "text/spelling.hpp"

namespace takt::project {
namespace {

namespace fs = std::filesystem;

/// In the order of `Dialect`.
constexpr std::array dialect_names{"iec", "codesys", "openplc"};

void set_dialect(const std::string& name, const text::Place& place, ProjectFile& file) {
  const auto* const found =
      std::ranges::find_if(dialect_names, [&](const char* each) { return text::same_name(name, each); });
  if (found == dialect_names.end()) {
    throw text::InputError({text::Code::bad_setting, place, fmt::format("the dialect '{}' is unknown", name),
                            R"(there are "iec", "codesys" (also for TwinCAT) and "openplc" (also for Beremiz))"});
  }
  file.dialect = static_cast<iec_lib::Dialect>(found - dialect_names.begin());
  file.addressing = file.dialect == iec_lib::Dialect::openplc ? iec_lib::Addressing::separate : file.addressing;
}

bool is_name(std::string_view text) {
  return !text.empty() && std::isdigit(static_cast<unsigned char>(text[0])) == 0 &&
         std::ranges::all_of(text, [](unsigned char each) { return std::isalnum(each) != 0 || each == '_'; });
}

LibrarySetting read_library(const Setting& entry, const fs::path& folder) {
  if (entry.is_text()) {
    return {existing_path(entry, folder)};
  }
  const Setting* const name = entry.table({"path", "name"}).find("name");
  if (name != nullptr && !is_name(name->text())) {
    name->refuse("a library's name is written before the names in it, so it has only letters, digits and '_'");
  }
  return {existing_path(entry.require("path", "\"../library\""), folder), name == nullptr ? "" : name->text()};
}

iec_lib::Addressing read_addressing(const Setting& setting) {
  if (text::same_name(setting.text(), "byte")) {
    return iec_lib::Addressing::byte;
  }
  if (text::same_name(setting.text(), "word")) {
    return iec_lib::Addressing::word;
  }
  if (text::same_name(setting.text(), "separate")) {
    return iec_lib::Addressing::separate;
  }
  setting.refuse(
      fmt::format("the addressing '{}' is unknown", setting.text()),
      R"(with "byte", %IW2 is the bytes 2 and 3; with "word", 4 and 5; with "separate", no two widths overlap)");
}

std::vector<fs::path> existing_paths(const Setting& list, const fs::path& folder) {
  std::vector<fs::path> paths;
  for (const Setting& item : list.list()) {
    paths.push_back(existing_path(item, folder));
  }
  return paths;
}

void read_project_table(const Setting& table, const fs::path& folder, const Overrides& overrides, ProjectFile& file) {
  table.table({"name", "sources", "tests", "libraries", "defines", "dialect", "addressing", "encoding"});
  if (const Setting* name = table.find("name")) {
    file.name = name->text();
  }
  if (const Setting* sources = table.find("sources")) {
    file.sources = existing_paths(*sources, folder);
    const fs::path tests = folder == "." ? "tests" : folder / "tests";
    if (std::error_code ignored; is_directory(tests, ignored)) {
      file.tests = {tests};
    }
  }
  if (const Setting* tests = table.find("tests")) {
    file.tests = existing_paths(*tests, folder);
  }
  if (const Setting* dialect = table.find("dialect"); dialect != nullptr && !overrides.dialect) {
    set_dialect(dialect->text(), dialect->place(), file);
  }
  if (const Setting* libraries = table.find("libraries")) {
    for (const Setting& entry : libraries->list()) {
      file.libraries.push_back(read_library(entry, folder));
    }
  }
  if (const Setting* defines = table.find("defines")) {
    for (const Setting& entry : defines->list()) {
      if (!is_name(split_define(entry.text()).first)) {
        entry.refuse("a define starts with a name", R"(write "NAME" or "NAME=value")");
      }
      file.defines.push_back(entry.text());
    }
  }
  if (const Setting* addressing = table.find("addressing")) {
    file.addressing = read_addressing(*addressing);
  }
}

ProjectFile read(const fs::path& path, const Overrides& overrides, bool only_sources) {
  ProjectFile file = default_settings(overrides);
  const Sections sections = parse_sections(path, overrides.encoding);
  const Setting& top = sections.top;
  file.encoding = sections.encoding;
  file.name = name_after(sections.folder);
  file.sources = {sections.folder};

  Refusals refusals;
  check_section_names(top, refusals);
  refusals.section(top, "project",
                   [&](const Setting& project) { read_project_table(project, sections.folder, overrides, file); });
  refusals.section(top, "simulation", [&](const Setting& simulation) {
    simulation.table({"plant"}).read("plant", file.plant,
                                     [&](const Setting& plant) { return existing_path(plant, sections.folder); });
  });
  refusals.raise();
  if (!only_sources) {
    file.tasks = read_task_tables(top);
    file.recorder = read_recorder_table(top);
    file.io = read_io_settings(top, sections.folder, file.addressing, refusals);
    refusals.raise();
  }
  return file;
}

}  // namespace

ProjectFile default_settings(const Overrides& overrides) {
  ProjectFile file;
  if (overrides.dialect) {
    set_dialect(*overrides.dialect, {}, file);
  }
  file.encoding = checked_encoding(overrides.encoding.value_or(std::string(text::default_code_page)), {});
  return file;
}

ProjectFile read_project_file(const fs::path& path, const Overrides& overrides) { return read(path, overrides, false); }

ProjectFile read_source_settings(const fs::path& path, const Overrides& overrides) {
  return read(path, overrides, true);
}

std::string name_of(iec_lib::Dialect dialect) { return dialect_names.at(static_cast<std::size_t>(dialect)); }

std::pair<std::string, std::string> split_define(std::string_view define) {
  const std::size_t sign = define.find('=');
  std::string_view value = sign == std::string_view::npos ? "" : text::trim(define.substr(sign + 1));
  if (value.size() > 1 && value.starts_with('\'') && value.ends_with('\'')) {
    value = value.substr(1, value.size() - 2);
  }
  std::string_view name = define.substr(0, sign);
  name.remove_suffix(name.ends_with(':') ? 1 : 0);
  return {std::string(text::trim(name)), std::string(value)};
}

std::string name_after(const fs::path& path) {
  std::error_code ignored;
  const fs::path whole = fs::weakly_canonical(fs::absolute(path, ignored), ignored);
  const fs::path last = whole.has_filename() ? whole.filename() : whole.parent_path().filename();
  const std::string name = is_regular_file(whole, ignored) ? last.stem() : last;
  return name.empty() ? "plc" : name;
}

}  // namespace takt::project
