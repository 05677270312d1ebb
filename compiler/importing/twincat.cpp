#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <charconv>

#include "compiler/importing/st_text.hpp"
#include "compiler/importing/xml.hpp"
#include "text/spelling.hpp"

namespace takt::compiler::importing {
namespace {

class ObjectReader {
 public:
  explicit ObjectReader(Input& input) : input_(input), out_(input.translation.text) {}

  void read(const Element& object) {
    const std::string_view tag = object.tag();
    if (tag == "POU" || tag == "Itf") {
      unit(object);
    } else if (tag == "DUT" || tag == "EnumerationTextList") {
      out_ += declaration(object);
    } else if (tag == "GVL") {
      out_ += global_list(input_, name(object), declaration(object));
    } else if (tag == "Task") {
      task(object);
    } else {
      input_.leave_out(object.span(), "this kind of object is left out");
    }
  }

 private:
  MappedText name(const Element& object) const { return checked_name(input_, object.attribute("Name")); }

  MappedText declaration(const Element& object) const {
    const Element written = object.child("Declaration");
    if (!written && object.tag() != "Get" && object.tag() != "Set") {
      input_.fail(Code::bad_import, object.span(), "this object has no Declaration");
    }
    return checked_code(input_, written.text()) + "\n";
  }

  /// The semicolon parts it from a heading, and keeps it from being taken for IL.
  MappedText body(const Element& object) const {
    const Element code = object.child("Implementation").child();
    if (!code || code.tag() == "ST") {
      const MappedText statements = checked_code(input_, code.text());
      return trimmed(statements).empty() ? MappedText() : ";\n" + statements + "\n";
    }
    return unsupported(code.span(), code.tag() == "NWL"   ? "a body in the TwinCAT form of FBD, LD or IL"
                                    : code.tag() == "CFC" ? "a body in the TwinCAT form of CFC"
                                    : code.tag() == "SFC" ? "a body in the TwinCAT form of SFC"
                                                          : "a body in a language that is not known");
  }

  void unit(const Element& object) {
    constexpr std::array<std::string_view, 4> keywords{"PROGRAM", "FUNCTION", "FUNCTION_BLOCK", "INTERFACE"};
    const MappedText heading = declaration(object);
    std::string keyword(first_word(outline(heading.text())));
    if (std::ranges::count(keywords, keyword) == 0) {
      input_.fail(Code::bad_import, trimmed(heading).origin(),
                  "this declaration does not start with PROGRAM, FUNCTION, FUNCTION_BLOCK or INTERFACE");
    }
    out_ += heading + body(object);
    members(object);
    out_ += object.at("END_" + keyword + "\n");
  }

  void members(const Element& owner) {
    for (const Element& each : owner.children()) {
      if (each.tag() == "Method") {
        out_ += declaration(each) + body(each) + "END_METHOD\n";
      } else if (each.tag() == "Action") {
        out_ += each.at("ACTION ") + name(each) + ":\n" + body(each) + "END_ACTION\n";
      } else if (each.tag() == "Property") {
        out_ += declaration(each);
        accessor(each.child("Get"), "GET");
        accessor(each.child("Set"), "SET");
        out_ += "END_PROPERTY\n";
      } else if (each.tag() == "Folder") {
        members(each);
      }
    }
  }

  void accessor(const Element& written, const std::string& keyword) {
    if (written) {
      out_ += written.at(keyword + "\n") + declaration(written) + body(written) + "END_" + keyword + "\n";
    }
  }

  MappedText number(const Element& task, std::string_view tag) const {
    MappedText digits = trimmed(task.child(tag).text());
    if (digits.empty() || digits.text().find_first_not_of("0123456789") != std::string::npos) {
      input_.fail(Code::bad_import, digits.empty() ? task.span() : digits.origin(),
                  fmt::format("a task needs a whole number as its {}", tag));
    }
    return digits;
  }

  void task(const Element& written) {
    const MappedText microseconds = number(written, "CycleTime");
    Task task{name(written), MappedText::at(microseconds.origin(), "INTERVAL := LTIME#" + microseconds.text() + "us") +
                                 ", PRIORITY := " + number(written, "Priority")};
    for (const Element& call : written.children("PouCall")) {
      task.programs.push_back(checked_name(input_, call.child("Name").text()));
    }
    if (!input_.is_library) {
      input_.findings.tasks.push_back(std::move(task));
    }
  }

  Input& input_;
  MappedText& out_;
};

std::string text_of(const Element& element) { return std::string(text::trim(element.text().text())); }

/// MSBuild writes the signs that mean something to it as %XX.
std::string included_path(const Element& item) {
  const std::string written = item.value("Include");
  std::string path;
  for (std::size_t at = 0; at < written.size(); ++at) {
    const char* const digits = written.data() + at + 1;
    if (unsigned char byte = 0; written[at] == '%' && at + 2 < written.size() &&
                                std::from_chars(digits, digits + 2, byte, 16).ptr == digits + 2 && byte != 0) {
      path += static_cast<char>(byte);
      at += 2;
    } else {
      path += written[at] == '\\' ? '/' : written[at];
    }
  }
  return path;
}

/// Each is `NAME` or `NAME := 'value'`.
std::vector<std::string> defines_of(const Element& owner) {
  std::vector<std::string> defines;
  std::string define;
  bool is_quoted = false;
  for (const char each : text_of(owner.child("CompilerDefines")) + ",") {
    is_quoted = is_quoted != (each == '\'');
    if (each != ',' || is_quoted) {
      define += each;
    } else if (!text::trim(define).empty()) {
      defines.push_back(std::exchange(define, ""));
    }
  }
  return defines;
}

void read_properties(const Element& group, TwincatProject& project) {
  for (const char* const tag : {"DefaultNamespace", "Placeholder", "Title", "Name"}) {
    if (std::string name = text_of(group.child(tag)); !name.empty()) {
      project.names.push_back(std::move(name));
    }
  }
  std::ranges::move(defines_of(group), std::back_inserter(project.defines));
}

/// Empty if a pragma cannot hold it.
std::string define_pragma(std::string_view define) {
  const std::size_t sign = std::min(define.find(":="), define.size());
  const std::string_view name = text::trim(define.substr(0, sign));
  std::string_view value = text::trim(define.substr(std::min(sign + 2, define.size())));
  if (value.size() > 1 && value.starts_with('\'') && value.ends_with('\'')) {
    value = value.substr(1, value.size() - 2);
  }
  return is_name(name) && value.find_first_of("'{}") == std::string_view::npos
             ? fmt::format("{{define {} '{}'}}\n", name, value)
             : std::string();
}

bool lies_in(const std::string& path, const std::set<std::string, std::less<>>& folders) {
  const std::string key = text::upper(path);
  for (std::size_t end = 0; (end = key.find('/', end + 1)) != std::string::npos;) {
    if (folders.contains(std::string_view(key).substr(0, end))) {
      return true;
    }
  }
  return false;
}

}  // namespace

void translate_twincat(Input& input, const Element& root) {
  for (const Element& object : root.children()) {
    ObjectReader(input).read(object);
  }
}

void find_object_defines(Input& input, const Element& project) {
  const std::filesystem::path folder = std::filesystem::path(input.file.name()).parent_path();
  for (const Element& group : project.children("ItemGroup")) {
    for (const Element& item : group.children("Compile")) {
      for (const std::string& define : defines_of(item)) {
        const std::string pragma = define_pragma(define);
        if (pragma.empty()) {
          input.leave_out(item.child("CompilerDefines").span(), "a define is left out here",
                          "write NAME or NAME := 'value', without braces");
        }
        input.findings.object_defines[path_key(folder / included_path(item))] += pragma;
      }
    }
  }
}

std::string path_key(const std::filesystem::path& path) { return text::upper(path.lexically_normal().string()); }

TwincatProject read_twincat_project(const text::SourceFile& file) {
  Findings findings;
  const Input input(file, 0, false, findings);
  const Document document(input);
  if (document.root().tag() != "Project") {
    input.fail(Code::bad_import, document.root().span(), "this is not a TwinCAT PLC project");
  }
  TwincatProject project;
  for (const Element& group : document.root().children("PropertyGroup")) {
    read_properties(group, project);
  }
  std::set<std::string, std::less<>> excluded_folders;
  for (const Element& group : document.root().children("ItemGroup")) {
    for (const Element& item : group.children()) {
      const bool is_excluded = is_true(text_of(item.child("ExcludeFromBuild")));
      if (item.tag() == "Compile" && !is_excluded) {
        project.members.push_back({included_path(item), item.attribute("Include").origin()});
      } else if (item.tag() == "Folder" && is_excluded) {
        excluded_folders.insert(text::upper(included_path(item)));
      } else if (item.tag() == "PlaceholderReference" || item.tag() == "LibraryReference") {
        const std::string name = item.value("Include");
        project.references.push_back({name.substr(0, name.find(',')), text_of(item.child("Namespace"))});
      }
    }
  }
  if (project.members.size() + project.references.size() > max_project_items) {
    input.fail(Code::limit_exceeded, document.root().span(),
               fmt::format("a project lists at most {} files and libraries", max_project_items));
  }
  std::erase_if(project.members, [&](const auto& member) { return lies_in(member.path, excluded_folders); });
  return project;
}

}  // namespace takt::compiler::importing
