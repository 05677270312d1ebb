#include <fmt/core.h>

#include <algorithm>

#include "compiler/importing/plcopen.hpp"
#include "compiler/importing/st_text.hpp"
#include "text/spelling.hpp"

namespace takt::compiler::importing {
namespace {

constexpr std::string_view digits = "0123456789.";

/// A task's interval as an IEC literal. Version 1.0 has "00:00:00.02", and CODESYS "PT0.02S".
MappedText interval_of(const Input& input, const Element& task) {
  const Element settings = task.addition("TaskSettings");
  MappedText written =
      trimmed(settings.value("Interval").empty() ? task.attribute("interval") : settings.attribute("Interval"));
  std::string text = text::upper(written.text());
  const auto literal = [&](const std::string& amount) {
    return checked_expression(input, MappedText::at(written.origin(), "LTIME#" + amount));
  };
  if (text.empty()) {
    return written;
  }
  if (text.find_first_not_of(digits) == std::string::npos) {
    const std::string unit = settings.value("IntervalUnit");
    return literal(text + (unit.empty() || unit == "ms" ? "ms" : "us"));
  }
  if (text.starts_with("PT") && text.find_first_not_of("0123456789.HMS", 2) == std::string::npos) {
    return literal(text.substr(2));
  }
  if (std::ranges::count(text, ':') == 2 && text.find_first_not_of("0123456789.:") == std::string::npos) {
    text[text.find(':')] = 'H';
    text[text.find(':')] = 'M';
    return literal(text + "S");
  }
  return checked_expression(input, written);
}

class ProjectReader {
 public:
  ProjectReader(Input& input, Producer producer)
      : file_{input, producer}, input_(input), out_(input.translation.text) {}

  void run(const Element& root) {
    file_.may_run_as_drawn =
        file_.producer == Producer::beremiz && root.child("contentHeader").value("modificationDateTime") >= "2023";
    collect(root.child("types").child("dataTypes").children());
    collect(root.child("types").child("pous").children());
    collect(root.additions());
    const std::vector<Element> configurations =
        root.child("instances").child("configurations").children("configuration");
    if (file_.producer == Producer::codesys) {
      for (const Element& configuration : configurations) {
        collect(configuration.children());
        collect(configuration.additions());
      }
    }
    for (const Element& object : objects_) {
      input_.attempt([&] { write(object); });
      // The file holds many objects, and a {define} belongs to one.
      out_ += MappedText(file_.producer == Producer::codesys ? "{__end_of_object}\n" : "");
    }
    for (const Element& each : file_.producer == Producer::codesys ? std::vector<Element>() : configurations) {
      input_.attempt([&] { configuration(each); });
    }
  }

 private:
  /// CODESYS has its objects at any level from the project down to an application, which is a resource.
  void collect(const std::vector<Element>& objects) {
    for (const Element& object : objects) {
      const std::string_view tag = object.tag();
      if (is_true(object.addition("BuildProperties").child("ExcludeFromBuild").text().text())) {
        continue;
      }
      if (tag == "resource" && std::exchange(has_application_, true)) {
        input_.leave_out(object.span(), "this application is left out, as only the first is read",
                         "export it on its own");
      } else if (tag == "resource") {
        collect(object.children());
        collect(object.additions());
      } else {
        objects_.push_back(object);
      }
      if (tag == "pou" || tag == "dataType") {
        (tag == "pou" ? file_.pous : file_.data_types).emplace(text::upper(object.value("name")), object);
      }
    }
  }

  void write(const Element& object) {
    const std::string_view tag = object.tag();
    if (tag == "pou" || tag == "Interface") {
      out_ += unit(file_, object);
    } else if (tag == "dataType" || tag == "union") {
      out_ += data_type(file_, object);
    } else if (tag == "globalVars" || tag == "configVars") {
      const MappedText declarations =
          plain_declaration(file_, object).value_or(attributes(object) + section(file_, object));
      out_ += object.value("name").empty() && tag == "globalVars"
                  ? declarations
                  : global_list(input_, tag == "globalVars" ? name_of(object) : "", declarations);
    } else if (tag == "task" && !input_.is_library) {
      application_task(object);
    } else if (tag == "Libraries") {
      for (const Element& library : object.children("Library")) {
        const std::string name = library.value("Name");
        const std::size_t start = name.starts_with('#') ? 1 : 0;
        if (!library.flag("SystemLibrary")) {
          input_.findings.references.push_back(
              {name.substr(start, name.find(',') - start), library.value("Namespace")});
        }
      }
    } else if (tag == "Device") {
      input_.leave_out(object.span(), "the device tree is left out", "describe the I/O in takt.toml");
    }
  }

  MappedText name_of(const Element& object) const { return checked_name(input_, object.attribute("name")); }

  MappedText priority(const Element& task) const {
    const MappedText written = checked_expression(input_, task.attribute("priority"));
    return "PRIORITY := " + (written.empty() ? "0" : written);
  }

  /// Version 1.0 has another attribute, and CODESYS only the name.
  MappedText program_of(const Element& instance) const {
    const char* const attribute = !instance.value("typeName").empty() ? "typeName"
                                  : instance.has("type")              ? "type"
                                                                      : "name";
    return checked_type(input_, instance.attribute(attribute));
  }

  void application_task(const Element& written) {
    const Element settings = written.addition("TaskSettings");
    const std::string kind = settings.value("KindOfTask");
    const MappedText event = checked_expression(
        input_, kind == "Event" && settings.has("Event") ? settings.attribute("Event") : written.attribute("single"));
    const MappedText interval = interval_of(input_, written);
    Task task{name_of(written), priority(written)};
    if ((kind.empty() || kind == "Event") && !event.empty()) {
      task.settings += ", SINGLE := " + event;
    } else if (kind.empty() || kind == "Cyclic" || kind == "Freewheeling") {
      task.settings += ", INTERVAL := " + (kind == "Freewheeling" || interval.empty() ? "T#10ms" : interval);
    } else {
      input_.fail(Code::unsupported, settings.span(), "a task is cyclic, freewheeling or started by a variable's edge");
    }
    for (const Element& instance : written.children("pouInstance")) {
      task.programs.push_back(program_of(instance));
    }
    input_.findings.tasks.push_back(std::move(task));
  }

  MappedText sections(const Element& owner) const {
    MappedText result;
    for (const Element& list : owner.children()) {
      result += section(file_, list);
    }
    return result;
  }

  MappedText instances(const Element& owner, const MappedText& with) const {
    MappedText result;
    for (const Element& instance : owner.children("pouInstance")) {
      result += instance.at("PROGRAM ") + name_of(instance) + with + " : " + program_of(instance) + ";\n";
    }
    return result;
  }

  void configuration(const Element& written) {
    MappedText resources;
    bool runs_program = false;
    for (const Element& resource : written.children("resource")) {
      resources += resource.at("RESOURCE ") + name_of(resource) + " ON PLC\n" + sections(resource);
      MappedText programs;
      for (const Element& task : resource.children("task")) {
        const MappedText single = checked_expression(input_, task.attribute("single"));
        const MappedText interval = interval_of(input_, task);
        resources += task.at("TASK ") + name_of(task) + "(" + (single.empty() ? single : "SINGLE := " + single + ", ") +
                     (interval.empty() ? interval : "INTERVAL := " + interval + ", ") + priority(task) + ");\n";
        programs += instances(task, " WITH " + name_of(task));
      }
      programs += instances(resource, "");
      runs_program = runs_program || !programs.empty();
      resources += programs + "END_RESOURCE\n";
    }
    if (runs_program && !input_.is_library) {
      out_ += written.at("CONFIGURATION ") + name_of(written) + "\n" + sections(written) + resources +
              "END_CONFIGURATION\n";
      return;
    }
    // Editors always write a configuration, even if all that it has is globals.
    std::vector<Element> owners = written.children("resource");
    owners.push_back(written);
    for (const Element& owner : owners) {
      for (const Element& list : owner.children("globalVars")) {
        out_ += section(file_, list);
      }
    }
  }

  PlcopenFile file_;
  Input& input_;
  MappedText& out_;
  std::vector<Element> objects_;
  bool has_application_ = false;
};

}  // namespace

void translate_plcopen(Input& input, const Element& root) {
  const std::optional<iec_lib::Dialect> dialect = dialect_of(input.file);
  ProjectReader(input, !dialect                                ? Producer::other
                       : *dialect == iec_lib::Dialect::codesys ? Producer::codesys
                                                               : Producer::beremiz)
      .run(root);
}

}  // namespace takt::compiler::importing
