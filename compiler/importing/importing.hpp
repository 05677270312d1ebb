#pragma once

#include <map>
#include <memory>
#include <optional>
#include <set>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "compiler/source/translation.hpp"
#include "iec_lib/dialect.hpp"
#include "text/source_file.hpp"

/// Translates other systems' files to ST. It reads no files itself.
namespace takt::compiler::importing {

/// The limits that docs/limits.md states.
inline constexpr std::size_t max_xml_depth = 200;
inline constexpr std::size_t max_xml_tags = 2'000'000;
inline constexpr std::size_t max_xml_attributes = 100;
/// Elements of a diagram that each feed the next.
inline constexpr std::size_t max_wire_depth = 500;
inline constexpr std::size_t max_project_items = 10'000;
/// Of one file.
inline constexpr std::size_t max_translation_size = std::size_t{32} << 20U;

/// A library that a project needs.
struct Reference {
  std::string name;
  /// What the sources write before the library's names; may be empty.
  std::string qualifier;
};

struct Import {
  /// By the file's index. Files in the textual languages have none.
  std::map<std::size_t, std::shared_ptr<const source::Translation>> translations;
  text::Diagnostics diagnostics;
  std::vector<Reference> references;
};

/// Wrong input gives diagnostics, never an exception. The tasks and warnings of `library_files` do not count.
Import import_files(std::span<const text::SourceFile> files, const std::set<std::size_t>& library_files);

/// The dialect that the kind of file stands for; nothing for the textual languages and for XML of an unknown producer.
std::optional<iec_lib::Dialect> dialect_of(const text::SourceFile& file);

/// Whether a text starts as PLCopen XML does, or as an export of CoDeSys 2.
bool starts_like_plcopen(std::string_view start);
bool starts_like_export(std::string_view start);

/// Whether ST has the configuration that Beremiz and the OpenPLC Editor write.
bool is_openplc_export(const text::SourceFile& file);

/// What an XML declaration at the start of these bytes names, if anything.
std::string declared_encoding(std::string_view bytes);

/// A .plcproj file.
struct TwincatProject {
  struct Member {
    /// Counted from the project's folder, with forward slashes.
    std::string path;
    /// In the project's file.
    source::Span span;
  };

  /// Those that it can be referred to by; the first is what its users write before its names.
  std::vector<std::string> names;
  /// Without those that are excluded from the build.
  std::vector<Member> members;
  std::vector<Reference> references;
  std::vector<std::string> defines;
};

/// Throws InputError.
TwincatProject read_twincat_project(const text::SourceFile& file);

}  // namespace takt::compiler::importing
