#include "runtime/bundle/manifest.hpp"

#include <algorithm>
#include <array>
#include <concepts>
#include <nlohmann/json.hpp>
#include <utility>

#include "iec_lib/contract/outline.hpp"
#include "runtime/bundle/bus_lines.hpp"
#include "runtime/bundle/consistency.hpp"

namespace takt::runtime {
namespace {

using namespace iec_lib;
using Json = nlohmann::json;

// Stored bundles depend on every key and name below. A key that is absent reads as its field's default, so that
// fields can be added; a change that an older release must not overlook needs a new `bundle_format`.

template <typename... Names>
constexpr auto name_list(Names... each) {
  return std::array{std::string_view(each)...};
}

/// In the order of each enumeration.
constexpr auto names(ValueKind /*type*/) {
  return name_list("boolean", "signed_integer", "unsigned_integer", "bit_string", "real", "duration", "date",
                   "time_of_day", "date_and_time", "character", "string", "wide_string", "enumeration", "array",
                   "structure", "block", "reference");
}
constexpr auto names(Section /*type*/) {
  return name_list("input", "output", "in_out", "local", "global", "field", "step", "internal");
}
constexpr auto names(Storage /*type*/) { return name_list("inside", "absolute", "placed", "bound"); }
constexpr auto names(Addressing /*type*/) { return name_list("byte", "word", "separate"); }
constexpr auto names(PouKind /*type*/) {
  return name_list("program", "function_block", "class", "function", "method", "property", "action");
}
constexpr auto names(Dialect /*type*/) { return name_list("iec", "codesys", "openplc"); }

/// Lists a record's fields for both directions: `Record` is `Plain`, const or not.
template <typename Record, typename Plain>
concept Is = std::same_as<std::remove_const_t<Record>, Plain>;

void fields(Is<Location> auto& location, auto field) {
  field("offset", location.offset);
  field("bit", location.bit);
}

void fields(Is<Symbol> auto& symbol, auto field) {
  field("name", symbol.name);
  field("type", symbol.type);
  fields(symbol.location, field);
  field("storage", symbol.storage);
  field("section", symbol.section);
  field("constant", symbol.constant);
  field("retain", symbol.retain);
  field("non_retain", symbol.non_retain);
}

void fields(Is<Bounds> auto& bounds, auto field) {
  field("low", bounds.low);
  field("high", bounds.high);
}

void fields(Is<Enumerator> auto& enumerator, auto field) {
  field("name", enumerator.name);
  field("value", enumerator.value);
}

void fields(Is<TypeDescription> auto& type, auto field) {
  field("name", type.name);
  field("kind", type.kind);
  field("size", type.size);
  field("long_form", type.long_form);
  field("range", type.range);
  field("enumerators", type.enumerators);
  field("element", type.element);
  field("dimensions", type.dimensions);
  field("members", type.members);
  field("windows_1252", type.is_windows_1252);
  field("pointer", type.is_pointer);
}

void fields(Is<LocatedVariable> auto& located, auto field) {
  field("name", located.name);
  field("address", located.address);
  field("type", located.type);
  fields(located.location, field);
  field("site", located.site);
  field("simulation_only", located.simulation_only);
}

void fields(Is<AccessPath> auto& access, auto field) {
  field("name", access.name);
  field("type", access.type);
  fields(access.location, field);
  field("writable", access.writable);
}

void fields(Is<Site> auto& site, auto field) {
  field("file", site.file);
  field("line", site.line);
  field("column", site.column);
  field("message", site.message);
}

void fields(Is<Region> auto& region, auto field) {
  field("offset", region.offset);
  field("size", region.size);
}

void fields(Is<TaskDescription> auto& task, auto field) {
  field("name", task.name);
  field("entry", task.entry);
  field("interval_ns", task.interval);
  field("priority", task.priority);
  field("trigger", task.trigger);
  field("written_outputs", task.written_outputs);
  field("mappings", task.mappings);
}

void fields(Is<TaskSettings> auto& settings, auto field) {
  field("name", settings.name);
  field("watchdog_ns", settings.watchdog);
  field("cpu", settings.cpu);
}

void fields(Is<RecorderSettings> auto& settings, auto field) {
  field("memory", settings.memory);
  field("keep_ns", settings.keep);
}

void fields(Is<Recipe::Library> auto& library, auto field) {
  field("name", library.name);
  field("sources", library.sources);
}

void fields(Is<Recipe::Define> auto& define, auto field) {
  field("name", define.name);
  field("value", define.value);
}

void fields(Is<Recipe> auto& recipe, auto field) {
  field("dialect", recipe.dialect);
  field("plant", recipe.plant);
  field("libraries", recipe.libraries);
  field("missing_libraries", recipe.missing_libraries);
  field("defines", recipe.defines);
}

void fields(Is<ProgramDescription> auto& program, auto field) {
  field("architecture", program.architecture);
  field("state_size", program.state_size);
  field("inputs", program.areas[0]);
  field("outputs", program.areas[1]);
  field("memory", program.areas[2]);
  field("addressing", program.addressing);
  field("types", program.symbols.types);
  field("roots", program.symbols.roots);
  field("located", program.symbols.located);
  field("access_paths", program.symbols.access_paths);
  field("tasks", program.tasks);
  field("plant_entry", program.plant_entry);
  field("plant_instance", program.plant_instance);
  field("exit_entry", program.exit_entry);
  field("files", program.files);
  field("sites", program.sites);
  field("imports", program.imports);
}

void fields(Is<ActionOutline> auto& action, auto field) {
  field("name", action.name);
  field("qualifier", action.qualifier);
  field("duration", action.duration);
}

void fields(Is<StepOutline> auto& step, auto field) {
  field("name", step.name);
  field("member", step.member);
  field("initial", step.initial);
  field("offset", step.offset);
  field("actions", step.actions);
}

void fields(Is<TransitionOutline> auto& transition, auto field) {
  field("name", transition.name);
  field("from", transition.from);
  field("to", transition.to);
  field("priority", transition.priority);
  fields(transition.condition, field);
}

void fields(Is<ChartOutline> auto& chart, auto field) {
  field("steps", chart.steps);
  field("transitions", chart.transitions);
}

void fields(Is<PouOutline> auto& pou, auto field) {
  field("name", pou.name);
  field("kind", pou.kind);
  field("owner", pou.owner);
  field("file", pou.file);
  fields(pou.text, field);
  field("types", pou.types);
  field("variables", pou.variables);
  field("uses", pou.uses);
  field("chart", pou.chart);
}

void fields(Is<TranslationOutline> auto& translation, auto field) {
  field("file", translation.file);
  field("text", translation.text);
  field("origins", translation.origins);
}

void fields(Is<Outline> auto& outline, auto field) {
  field("pous", outline.pous);
  field("translations", outline.translations);
}

/// The keys that a manifest may lack.
void additions(Is<Bundle> auto& bundle, auto field) {
  field("task_settings", bundle.task_settings);
  field("recorder", bundle.recorder);
  field("task_results", bundle.task_results);
  field("recipe", bundle.recipe);
}

template <typename Value>
constexpr bool is_optional = false;
template <typename Value>
constexpr bool is_optional<std::optional<Value>> = true;

/// The first keys were written even if their text was empty, and stay so.
bool is_unset(std::string_view key, const Json& json) {
  return key == "exit_entry" && json.get_ref<const std::string&>().empty();
}

template <typename Value>
Json write(const Value& value) {
  if constexpr (std::integral<Value> || std::same_as<Value, std::string>) {
    return value;
  } else if constexpr (std::is_enum_v<Value>) {
    return names(value).at(static_cast<std::size_t>(value));
  } else if constexpr (std::same_as<Value, std::chrono::nanoseconds>) {
    return value.count();
  } else if constexpr (is_optional<Value>) {
    return value ? write(*value) : Json();
  } else if constexpr (std::ranges::range<Value>) {
    Json list = Json::array();
    for (const auto& each : value) {
      list.push_back(write(each));
    }
    return list;
  } else {
    Json record = Json::object();
    fields(value, [&](const char* key, const auto& field) {
      // Every flag, list and option defaults to false or empty.
      if (Json json = write(field); !json.empty() && json != false && !is_unset(key, json)) {
        record[key] = std::move(json);
      }
    });
    return record;
  }
}

void expect(bool holds, const char* key) {
  if (!holds) {
    throw Inconsistency(std::string("'") + key + "' has a wrong value");
  }
}

template <typename Value>
void read(const Json& json, const char* key, Value& value) {
  if constexpr (std::same_as<Value, bool>) {
    expect(json.is_boolean(), key);
    value = json.get<bool>();
  } else if constexpr (std::integral<Value>) {
    // The library would cut a number to fit.
    expect(json.is_number_unsigned() ? std::in_range<Value>(json.get<std::uint64_t>())
                                     : json.is_number_integer() && std::in_range<Value>(json.get<std::int64_t>()),
           key);
    value = json.get<Value>();
  } else if constexpr (std::same_as<Value, std::string>) {
    expect(json.is_string(), key);
    value = json.get<std::string>();
  } else if constexpr (std::is_enum_v<Value>) {
    constexpr auto known = names(Value{});
    expect(json.is_string(), key);
    const auto found = std::ranges::find(known, json.get<std::string>());
    expect(found != known.end(), key);
    value = static_cast<Value>(found - known.begin());
  } else if constexpr (std::same_as<Value, std::chrono::nanoseconds>) {
    std::int64_t count = 0;
    read(json, key, count);
    value = Value(count);
  } else if constexpr (is_optional<Value>) {
    read(json, key, value.emplace());
  } else if constexpr (std::ranges::range<Value>) {
    expect(json.is_array(), key);
    for (const Json& each : json) {
      read(each, key, value.emplace_back());
    }
  } else {
    expect(json.is_object(), key);
    fields(value, [&](const char* inner_key, auto& field) {
      if (const auto found = json.find(inner_key); found != json.end()) {
        read(*found, inner_key, field);
      }
    });
  }
}

}  // namespace

std::string write_manifest(const Bundle& bundle) {
  Json manifest;
  manifest["name"] = bundle.name;
  manifest["program"] = write(bundle.program.description);
  manifest["io"] = io::write_configuration(bundle.io);
  if (bundle.outline) {
    manifest["outline"] = write(*bundle.outline);
  }
  additions(bundle, [&](const char* key, const auto& value) {
    if (Json json = write(value); !json.empty()) {
      manifest[key] = std::move(json);
    }
  });
  Json& sources = manifest["sources"] = Json::array();
  for (const text::SourceFile& source : bundle.sources) {
    sources.push_back(source.content());
  }
  // Only the name of a file can be invalid UTF-8.
  return manifest.dump(-1, ' ', false, Json::error_handler_t::replace);
}

Bundle read_manifest(std::string_view manifest) {
  Json json = Json::parse(manifest, nullptr, false);
  if (!json.is_object()) {
    throw Inconsistency("its description is not a JSON object");
  }
  Bundle bundle;
  read(json["name"], "name", bundle.name);
  read(json["program"], "program", bundle.program.description);
  bundle.io = io::read_configuration(json["io"]);
  bundle.program.description.lines = lines_of(bundle.io);
  if (json.contains("outline")) {
    const auto outline = std::make_shared<Outline>();
    read(json["outline"], "outline", *outline);
    bundle.outline = outline;
  }
  additions(bundle, [&](const char* key, auto& value) {
    if (json.contains(key)) {
      read(json[key], key, value);
    }
  });

  std::vector<std::string> sources;
  read(json["sources"], "sources", sources);
  const std::vector<std::string>& files = bundle.program.description.files;
  expect(sources.size() <= files.size(), "sources");
  for (std::size_t index = 0; index < sources.size(); ++index) {
    bundle.sources.emplace_back(files[index], std::move(sources[index]));
  }
  return bundle;
}

std::string write_description(const ProgramDescription& description) {
  return write(description).dump(-1, ' ', false, Json::error_handler_t::replace);
}

ProgramDescription read_description(std::string_view written) {
  ProgramDescription description;
  read(Json::parse(written, nullptr, false), "program", description);
  return description;
}

}  // namespace takt::runtime
