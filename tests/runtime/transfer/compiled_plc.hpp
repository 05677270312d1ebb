#pragma once

#include <chrono>
#include <memory>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "compiler/compiler.hpp"
#include "runtime/machine/machine.hpp"
#include "runtime/transfer/change.hpp"

namespace takt::runtime {

/// A program from its source, with a state block.
class CompiledPlc {
 public:
  /// With `Goal::check` it cannot scan, and its state starts as zeros.
  explicit CompiledPlc(std::string source, compiler::Goal goal = compiler::Goal::program, std::string plant = {},
                       iec_lib::Dialect dialect = iec_lib::Dialect::iec);

  const iec_lib::ProgramDescription& description() const { return program_.description; }
  std::span<std::byte> state() { return machine_ ? machine_->state() : std::span(zeros_); }

  /// Each scan runs every task, and takes 10 ms.
  void scan(int count = 1);
  std::string read(std::string_view path);
  void write(std::string_view path, std::string_view value);

  std::chrono::nanoseconds clock{};

 private:
  iec_lib::CompiledProgram program_;
  std::unique_ptr<LoadedCode> code_;
  std::unique_ptr<Machine> machine_;
  std::vector<std::byte> zeros_;
};

/// `PROGRAM main` with these VAR sections.
std::string program(std::string_view sections, std::string_view body = "");

/// "changed main.a: INT to DINT", and so on.
std::vector<std::string> listed(const std::vector<Change>& changes);

}  // namespace takt::runtime
