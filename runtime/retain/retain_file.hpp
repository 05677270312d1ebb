#pragma once

#include <chrono>
#include <cstddef>
#include <cstdint>
#include <span>
#include <stdexcept>
#include <string>
#include <string_view>
#include <vector>

#include "iec_lib/contract/program_description.hpp"
#include "runtime/retain/retained_layout.hpp"

namespace takt::runtime {

/// The newest format that this release reads, and the one that it writes. docs/formats.md describes it.
inline constexpr std::uint32_t retain_format = 1;
inline constexpr std::size_t max_retain_file_size = std::size_t{1} << 30U;

/// What a retain file holds.
struct StoredValues {
  iec_lib::ProgramDescription description;
  /// A state block for that description; only what is retained has a value.
  std::vector<std::byte> state;
  std::chrono::nanoseconds clock{};
};

/// `what()` follows the file's name: "is damaged: ...".
class UnusableRetainFile : public std::runtime_error {
 public:
  explicit UnusableRetainFile(const std::string& problem, bool is_newer = false)
      : std::runtime_error(problem), is_newer_(is_newer) {}
  /// It is whole, and a later release wrote it.
  bool is_newer() const { return is_newer_; }

 private:
  bool is_newer_;
};

/// The part of the file that does not depend on the values.
std::string encode_retained_description(const iec_lib::ProgramDescription& description, const RetainedLayout& layout);

/// `values` are the bytes of the layout's regions.
std::string encode_retain_file(std::string_view description, std::span<const std::byte> values,
                               std::chrono::nanoseconds clock);

/// Throws UnusableRetainFile unless the file is whole and consistent, and of a format that this release reads.
StoredValues decode_retain_file(std::string_view bytes);

/// Throws like `decode_retain_file`, but does not decode a description that equals `known_description`.
void check_retain_file(std::string_view bytes, std::string_view known_description);

}  // namespace takt::runtime
