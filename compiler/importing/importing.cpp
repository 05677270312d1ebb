#include "compiler/importing/importing.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <array>

#include "compiler/importing/st_text.hpp"
#include "compiler/importing/xml.hpp"
#include "text/spelling.hpp"

namespace takt::compiler::importing {
namespace {

enum class Format : std::uint8_t { textual, xml, codesys_export, openplc_upload };

bool has(std::string_view text, std::string_view part) { return text.find(part) != std::string_view::npos; }

/// The OpenPLC Editor adds files in C to its export, each line as a comment. Its runtime takes these lines out.
std::vector<std::string_view> attached_lines(std::string_view content) {
  std::vector<std::string_view> lines;
  for (std::size_t at = 0; (at = content.find("\n(*", at)) != std::string_view::npos; ++at) {
    if (const std::string_view rest = content.substr(at + 1);
        rest.starts_with("(*DBG:") || rest.starts_with("(*FILE:")) {
      lines.push_back(rest.substr(0, rest.find('\n')));
    }
  }
  return lines;
}

void translate_upload(Input& input) {
  const std::string& content = input.file.content();
  input.translation.text = MappedText::copy(content, input.index, 0);
  for (const std::string_view line : attached_lines(content)) {
    const auto start = static_cast<std::size_t>(line.data() - content.data());
    input.translation.text.blank(start, start + line.size());
  }
}

Format format_of(const text::SourceFile& file) {
  const std::string name = text::upper(file.name());
  constexpr std::array xml_endings{".PLCPROJ", ".TCPOU", ".TCDUT", ".TCGVL", ".TCIO", ".TCTTO", ".TCTLEO"};
  // No program in the textual languages starts with this sign.
  if (text::trim(file.content()).starts_with('<') ||
      std::ranges::any_of(xml_endings, [&](const char* ending) { return name.ends_with(ending); })) {
    return Format::xml;
  }
  // A cast in C ends such a comment early, so this is no program of the standard.
  if (std::ranges::any_of(attached_lines(file.content()), [](std::string_view line) { return has(line, "*)&"); })) {
    return Format::openplc_upload;
  }
  return name.ends_with(".EXP") ? Format::codesys_export : Format::textual;
}

void translate_xml(Input& input) {
  const Document document(input);
  const Element root = document.root();
  if (root.tag() == "TcPlcObject") {
    translate_twincat(input, root);
  } else if (root.tag() == "project" && (root.child("types") || root.child("fileHeader"))) {
    translate_plcopen(input, root);
  } else if (root.tag() != "Project" || !text::upper(input.file.name()).ends_with(".PLCPROJ")) {
    input.fail(Code::bad_import, root.span(), "this is neither PLCopen XML nor a file of a TwinCAT PLC project");
  } else {
    find_object_defines(input, root);
  }
}

MappedText configuration_of(const Findings& findings) {
  MappedText tasks;
  MappedText programs;
  for (const Task& task : findings.tasks) {
    tasks += "TASK " + task.name + "(" + task.settings + ");\n";
    for (const MappedText& program : task.programs) {
      programs += "PROGRAM " + program + " WITH " + task.name + " : " + program + ";\n";
    }
  }
  return MappedText::at(findings.tasks.front().name.origin(), "\nCONFIGURATION __tasks\n") + tasks + programs +
         findings.instance_settings + "END_CONFIGURATION\n";
}

}  // namespace

Import import_files(std::span<const text::SourceFile> files, const std::set<std::size_t>& library_files) {
  Findings findings;
  std::map<std::size_t, std::shared_ptr<source::Translation>> translations;
  for (std::uint32_t index = 0; index < files.size(); ++index) {
    if (const Format format = format_of(files[index]); format != Format::textual) {
      Input input(files[index], index, library_files.contains(index), findings);
      input.translation.text = MappedText::at({index});
      input.attempt([&] {
        format == Format::xml              ? translate_xml(input)
        : format == Format::codesys_export ? translate_export(input)
                                           : translate_upload(input);
      });
      translations[index] = std::make_shared<source::Translation>(std::move(input.translation));
    }
  }
  for (const auto& [index, translation] : translations) {
    if (const auto own = findings.object_defines.find(path_key(files[index].name()));
        own != findings.object_defines.end()) {
      translation->text = MappedText::at({static_cast<std::uint32_t>(index)}, own->second) + translation->text;
    }
  }
  std::erase_if(findings.tasks, [](const Task& task) { return task.programs.empty(); });
  if (!findings.tasks.empty()) {
    // It goes last, so that all the files that it points into are known by the time it is read.
    translations.rbegin()->second->text += configuration_of(findings);
  } else if (!findings.instance_settings.empty()) {
    const Span span = trimmed(findings.instance_settings).origin();
    findings.diagnostics.push_back({Code::left_out, files[span.file].place(span.offset, span.length),
                                    "VAR_CONFIG is left out, as there is no task",
                                    "export the task configuration too"});
  }
  return {{translations.begin(), translations.end()}, std::move(findings.diagnostics), std::move(findings.references)};
}

std::optional<iec_lib::Dialect> dialect_of(const text::SourceFile& file) {
  const Format format = format_of(file);
  if (format == Format::textual || format == Format::openplc_upload) {
    return format == Format::textual ? std::nullopt : std::optional(iec_lib::Dialect::openplc);
  }
  const std::string_view content = file.content();
  if (format == Format::codesys_export || !starts_like_plcopen(content)) {
    return iec_lib::Dialect::codesys;
  }
  const std::string header = text::upper(content.substr(0, content.find("contentHeader")));
  if (has(content, "3s-software.com/plcopenxml") || has(header, "CODESYS") || has(header, "TWINCAT")) {
    return iec_lib::Dialect::codesys;
  }
  // Beremiz and the OpenPLC Editor leave the product's name to the user, and are known by how they write XHTML.
  if (has(header, "XMLNS:XHTML") || has(content, "<xhtml:p") || has(header, "BEREMIZ") || has(header, "OPENPLC")) {
    return iec_lib::Dialect::openplc;
  }
  return std::nullopt;
}

bool starts_like_plcopen(std::string_view start) {
  for (std::size_t at = 0; (at = start.find('<', at)) != std::string_view::npos; ++at) {
    const std::string_view rest = start.substr(at + 1);
    if (rest.starts_with("!--")) {
      at = std::min(start.find("-->", at), start.size());
    } else if (!rest.starts_with('?') && !rest.starts_with('!')) {
      const std::string_view tag = rest.substr(0, rest.find_first_of(" \t\r\n>/"));
      return tag.substr(tag.find(':') + 1) == "project" && (has(rest, "plcopen.org/xml") || has(rest, "<fileHeader"));
    }
  }
  return false;
}

bool starts_like_export(std::string_view start) {
  constexpr std::array<std::string_view, 8> keywords{"FUNCTION",   "FUNCTION_BLOCK", "PROGRAM",  "TYPE",
                                                     "VAR_GLOBAL", "LIBRARY",        "RESOURCE", "PLC_CONFIGURATION"};
  return text::trim(start).starts_with("(*") || std::ranges::count(keywords, first_word(text::trim(start))) > 0;
}

bool is_openplc_export(const text::SourceFile& file) {
  const std::string outlined = format_of(file) == Format::textual ? outline(file.content()) : "";
  return (has(outlined, "CONFIGURATION CONFIG0\n") && has(outlined, "RESOURCE RES0 ON PLC\n")) ||
         (has(outlined, "CONFIGURATION CONFIG\n") && has(outlined, "RESOURCE RESOURCE1 ON PLC\n"));
}

std::string declared_encoding(std::string_view bytes) {
  const std::string_view declaration = bytes.starts_with("<?xml") ? bytes.substr(0, bytes.find('>')) : "";
  const std::size_t quote = declaration.find_first_of("'\"", declaration.find("encoding"));
  if (quote == std::string_view::npos) {
    return "";
  }
  return std::string(declaration.substr(quote + 1, declaration.find(declaration[quote], quote + 1) - quote - 1));
}

}  // namespace takt::compiler::importing
