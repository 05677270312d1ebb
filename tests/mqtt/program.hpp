#pragma once

#include <gmock/gmock.h>

#include <memory>
#include <string>
#include <vector>

#include "project/build.hpp"
#include "runtime/mqtt/publisher.hpp"
#include "runtime/variables/value_reading.hpp"
#include "runtime/variables/variable_path.hpp"
#include "tests/support/scratch_folder.hpp"

namespace takt::mqtt_tests {

inline const std::string heading = "[project]\nname = 'press'\n[mqtt]\nbroker = '127.0.0.1'\n";

inline std::string publish(const std::string& variable, const std::string& keys = "") {
  return "[[mqtt.publish]]\nvariable = '" + variable + "'\n" + keys + "\n";
}

inline std::string subscribe(const std::string& variable, const std::string& topic, const std::string& keys = "") {
  return "[[mqtt.subscribe]]\nvariable = '" + variable + "'\ntopic = '" + topic + "'\nwritable = true\n" + keys + "\n";
}

/// A moment of virtual time.
inline io::mqtt::Instant at(std::chrono::milliseconds time) { return io::mqtt::Instant(std::chrono::hours(1) + time); }

inline project::Build build_project(const std::string& source, const std::string& settings,
                                    compiler::Goal goal = compiler::Goal::check) {
  const support::ScratchFolder folder;
  folder.write("main.st", source);
  folder.write("takt.toml", settings);
  return project::build({{folder.path()}}, goal);
}

inline std::string messages_of(const project::Build& built) {
  std::string messages;
  for (const text::Diagnostic& diagnostic : built.diagnostics) {
    messages += text::render(diagnostic);
  }
  return messages;
}

/// A program's variables without its code. They start as zeros.
class Program {
 public:
  Program(const std::string& source, const std::string& settings) {
    project::Build built = build_project(source, settings);
    if (!built.bundle) {
      throw std::runtime_error(messages_of(built));
    }
    bundle = std::move(*built.bundle);
    state.resize(description().state_size);
  }

  const iec_lib::ProgramDescription& description() const { return bundle.program.description; }
  runtime::Variable variable(const std::string& path) const { return runtime::find_variable(description(), path); }

  std::vector<runtime::Store> stores(const std::string& path, const std::string& literal) const {
    return parse_value(description(), variable(path), literal);
  }
  void apply(const std::vector<runtime::Store>& all) {
    std::ranges::for_each(all, [this](const runtime::Store& store) { store.apply(state); });
  }
  void set(const std::string& path, const std::string& literal) { apply(stores(path, literal)); }
  std::string get(const std::string& path) const { return format_value(description(), variable(path), state); }

  /// While it runs with all devices online, at 2026-01-02T03:04:05.006Z.
  runtime::mqtt::Sample sample(const runtime::mqtt::Publisher& publisher) const {
    using namespace std::chrono_literals;
    runtime::mqtt::Sample taken{.time = std::chrono::sys_days(2026y / 1 / 2) + 3h + 4min + 5s + 6ms,
                                .is_running = true};
    for (const iec_lib::Region& region : publisher.regions()) {
      taken.bytes.insert(taken.bytes.end(), &state[region.offset], &state[region.offset] + region.size);
    }
    taken.notes.assign(description().tasks.size() + 1,
                       std::vector<io::DeviceNote>(io::devices_of(bundle.io).size(), {io::Condition::online}));
    return taken;
  }

  runtime::Bundle bundle;
  std::vector<std::byte> state;
};

/// The text of a payload's value, and its quality.
inline std::string value_in(const std::string& payload) {
  constexpr std::size_t start = std::string_view(R"({"value":)").size();
  return payload.substr(start, payload.rfind(R"(,"time":)") - start);
}

inline std::string quality_in(const std::string& payload) {
  constexpr std::string_view key = R"("quality":")";
  const std::size_t start = payload.rfind(key) + key.size();
  return payload.substr(start, payload.find('"', start) - start);
}

}  // namespace takt::mqtt_tests
