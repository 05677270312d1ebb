#include "tests/runtime/transfer/compiled_plc.hpp"

#include <fmt/core.h>

#include <cstdlib>
#include <stdexcept>

#include "runtime/variables/value_reading.hpp"
#include "runtime/variables/value_writing.hpp"
#include "runtime/variables/variable_path.hpp"
#include "tests/compiler/compile_text.hpp"

namespace takt::runtime {

CompiledPlc::CompiledPlc(std::string source, compiler::Goal goal, std::string plant, iec_lib::Dialect dialect) {
  compiler::Request request{.sources = {text::SourceFile("test.st", std::move(source))}, .goal = goal};
  request.dialect = dialect;
  if (!plant.empty()) {
    request.sources.emplace_back("plant.st", std::move(plant));
    request.plant = 1;
  }
  compiler::Compilation compilation = compiler::compile(request);
  if (!compilation.program) {
    throw std::runtime_error(compiler::rendered(compilation));
  }
  program_ = std::move(*compilation.program);
  if (goal == compiler::Goal::check) {
    zeros_.resize(description().state_size);
    return;
  }
  code_ = std::make_unique<LoadedCode>(program_, "test");
  machine_ = std::make_unique<Machine>(description(), *code_);
  if (machine_->guard([&] { machine_->initialise(); })) {
    throw std::runtime_error("the program faulted at its start");
  }
}

void CompiledPlc::scan(int count) {
  for (; count > 0; --count, clock += std::chrono::milliseconds(10)) {
    for (const iec_lib::TaskDescription& task : description().tasks) {
      const iec_lib::Entry entry = code_->entry(task.entry);
      if (machine_->guard([&] { machine_->call(entry, clock.count()); })) {
        throw std::runtime_error("the program faulted");
      }
    }
  }
}

std::string CompiledPlc::read(std::string_view path) {
  return format_value(description(), find_variable(description(), path), state());
}

void CompiledPlc::write(std::string_view path, std::string_view value) {
  for (const Store& store : parse_value(description(), find_variable(description(), path), value)) {
    store.apply(state());
  }
}

std::string program(std::string_view sections, std::string_view body) {
  return fmt::format("\nPROGRAM main\n{}\n{}\nEND_PROGRAM\n", sections, body);
}

std::vector<std::string> listed(const std::vector<Change>& changes) {
  std::vector<std::string> lines;
  lines.reserve(changes.size());
  for (const Change& change : changes) {
    lines.push_back(fmt::format("{} {}: {}", to_string(change.kind), change.subject, change.detail));
  }
  return lines;
}

}  // namespace takt::runtime
