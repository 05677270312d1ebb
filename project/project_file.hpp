#pragma once

#include <filesystem>
#include <optional>
#include <string>
#include <vector>

#include "iec_lib/contract/address.hpp"
#include "iec_lib/dialect.hpp"
#include "project/io_settings.hpp"
#include "project/task_settings.hpp"

namespace takt::project {

/// Settings from the command line, which go before those of takt.toml.
struct Overrides {
  std::optional<std::string> dialect;
  std::optional<std::string> encoding;
};

/// An entry of `libraries`.
struct LibrarySetting {
  std::filesystem::path path;
  /// Empty if none is given.
  std::string name;
};

/// What a takt.toml says, with defaults filled in. Every path exists.
struct ProjectFile {
  std::string name;
  std::vector<std::filesystem::path> sources;
  /// Compiled only for checking and testing, even where they lie among the sources.
  std::vector<std::filesystem::path> tests;
  std::optional<std::filesystem::path> plant;
  std::vector<LibrarySetting> libraries;
  /// Each is a name, or a name and its value.
  std::vector<std::string> defines;
  /// None if it is left to the kind of the files.
  std::optional<iec_lib::Dialect> dialect;
  iec_lib::Addressing addressing = iec_lib::Addressing::byte;
  std::string encoding;
  IoSettings io;
  std::vector<TaskTable> tasks;
  runtime::RecorderSettings recorder;
};

/// Throws InputError.
ProjectFile read_project_file(const std::filesystem::path& path, const Overrides& overrides);

/// The same without the tasks and the I/O, whose addresses can depend on the dialect that the sources choose.
ProjectFile read_source_settings(const std::filesystem::path& path, const Overrides& overrides);

std::string name_of(iec_lib::Dialect dialect);

/// The two parts of "NAME", "NAME=value" or "NAME := 'value'".
std::pair<std::string, std::string> split_define(std::string_view define);

/// What holds without a takt.toml. Throws InputError if an override is wrong.
ProjectFile default_settings(const Overrides& overrides);

/// The name that a project takes from its folder or file.
std::string name_after(const std::filesystem::path& path);

}  // namespace takt::project
