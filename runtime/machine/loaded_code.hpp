#pragma once

#include <memory>
#include <string>

#include "iec_lib/contract/abi.hpp"
#include "iec_lib/contract/program_description.hpp"
#include "io/file_descriptor.hpp"

namespace takt::runtime {

/// Compiled code, mapped into the process and bound to the native helpers. It holds no state, so any number of
/// machines can share it.
class LoadedCode {
 public:
  /// `origin` names the program in messages. Throws InputError if the code cannot be loaded.
  LoadedCode(const iec_lib::CompiledProgram& program, std::string origin);

  /// Throws InputError if the code has no such symbol.
  iec_lib::Entry entry(const std::string& symbol) const;

 private:
  void* find(const std::string& symbol) const;
  [[noreturn]] void refuse(const std::string& reason, const std::string& hint = {}) const;

  std::string origin_;
  /// The loader knows a library by its path, which holds this descriptor's number. Were it closed early, the next
  /// program would get the same number and, silently, this program's code.
  io::FileDescriptor file_;
  std::unique_ptr<void, int (*)(void*)> library_;
};

}  // namespace takt::runtime
