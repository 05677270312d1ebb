#pragma once

#include <cstddef>
#include <memory>

#include "iec_lib/contract/program_description.hpp"
#include "io/file_descriptor.hpp"

namespace takt::runtime {

/// A state block that can be mapped many times. All views share the variables, but each has a %I and a %Q of its own.
/// References are offsets, so compiled code cannot tell.
class StateBlock {
 public:
  struct Unmap {
    std::size_t lead;
    std::size_t size;
    void operator()(std::byte* state) const;
  };
  /// Points to the start of the block.
  using View = std::unique_ptr<std::byte, Unmap>;

  /// All zeros. This and `map` throw std::system_error.
  explicit StateBlock(const iec_lib::ProgramDescription& description);

  View map() const;

 private:
  /// The bytes before the block that make %I start a page.
  std::size_t lead_;
  std::size_t size_;
  std::size_t image_offset_;
  io::FileDescriptor memory_;
};

}  // namespace takt::runtime
