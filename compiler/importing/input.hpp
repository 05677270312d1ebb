#pragma once

#include <filesystem>
#include <functional>
#include <utility>

#include "compiler/importing/importing.hpp"

namespace takt::compiler::importing {

using source::MappedText;
using source::Span;
using text::Code;

/// A task of a system whose programs are single instances.
struct Task {
  MappedText name;
  /// The arguments of TASK.
  MappedText settings;
  std::vector<MappedText> programs;
};

/// What the files of a project add up to.
struct Findings {
  text::Diagnostics diagnostics;
  std::size_t errors = 0;
  std::vector<Reference> references;
  std::vector<Task> tasks;
  /// Whole VAR_CONFIG sections.
  MappedText instance_settings;
  /// The defines that a .plcproj gives to single files, as pragmas, by `path_key`.
  std::map<std::string, std::string> object_defines;
};

/// One file while it is translated.
class Input {
 public:
  Input(const text::SourceFile& file, std::uint32_t index, bool is_library, Findings& findings)
      : file(file), index(index), is_library(is_library), findings(findings) {}

  /// Throws InputError.
  [[noreturn]] void fail(Code code, Span span, std::string message, std::string hint = "") const;
  void leave_out(Span span, std::string message, std::string hint = "") const;
  /// Notes the error of one part of the file, so that the others are still looked at.
  void attempt(const std::function<void()>& job) const;

  /// Counts bytes written and steps taken. Wires can multiply both, so past a limit the file is refused.
  void spend(std::size_t amount, Span span) const;

  const text::SourceFile& file;
  const std::uint32_t index;
  const bool is_library;
  Findings& findings;
  source::Translation translation;

 private:
  text::Diagnostic diagnostic(Code code, Span span, std::string message, std::string hint) const;

  mutable std::size_t spent_ = 0;
};

/// Each appends to the input's translation, and throws InputError.
void translate_export(Input& input);
class Element;
void translate_twincat(Input& input, const Element& root);
void translate_plcopen(Input& input, const Element& root);

/// Adds those of a .plcproj to the findings.
void find_object_defines(Input& input, const Element& project);
/// The same for all ways in which Windows can spell the path.
std::string path_key(const std::filesystem::path& path);

/// In place of a body that cannot be read; `what` is the translation's own text.
MappedText unsupported(Span span, std::string_view what);

/// A global list of CODESYS or TwinCAT. Instance settings go to the findings instead.
MappedText global_list(Input& input, const MappedText& name, const MappedText& declarations);

}  // namespace takt::compiler::importing
