#pragma once

#include <cstdint>

namespace takt::compiler::source {

/// Bytes of one source file; `file` is an index of `Sources`.
struct Span {
  std::uint32_t file = 0;
  std::uint32_t offset = 0;
  std::uint32_t length = 0;

  std::uint32_t end() const { return offset + length; }

  /// From the start of this span to the end of a later one.
  Span through(Span last) const { return {file, offset, last.end() > offset ? last.end() - offset : 0}; }
};

}  // namespace takt::compiler::source
