#include "runtime/retain/retain_file.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cstring>

#include "runtime/bundle/checksum.hpp"
#include "runtime/bundle/consistency.hpp"
#include "runtime/bundle/manifest.hpp"

namespace takt::runtime {
namespace {

using iec_lib::Region;

/// As in PNG, the bytes around the name do not survive a transfer that treats the file as text.
constexpr std::string_view magic = "\x89TRET\r\n\x1A";

/// Follows the magic. Its first three fields, and the checksum at the end, stay as they are in every format, so that
/// any release can tell a newer file from a damaged one.
struct Header {
  std::uint32_t format = retain_format;
  std::uint32_t description_size = 0;
  std::uint64_t file_size = 0;
  std::int64_t clock = 0;
};
static_assert(sizeof(Header) == 24 && sizeof(Region) == 8);

constexpr std::size_t frame_size = magic.size() + sizeof(Header) + checksum_size;

/// Twice what the compiler allows.
constexpr std::uint32_t largest_state = std::uint32_t{512} << 20U;

struct Parts {
  Header header;
  std::string_view description;
  std::string_view values;
};

void require(bool holds, std::string_view problem) {
  if (!holds) {
    throw UnusableRetainFile(fmt::format("is damaged: {}", problem));
  }
}

template <typename Value>
void append(std::string& bytes, std::span<const Value> values) {
  bytes.append(reinterpret_cast<const char*>(values.data()), values.size_bytes());
}

template <typename Value>
Value take(std::string_view& bytes) {
  require(bytes.size() >= sizeof(Value), "its description is cut short");
  Value value{};
  bytes.copy(reinterpret_cast<char*>(&value), sizeof value);
  bytes.remove_prefix(sizeof value);
  return value;
}

Parts split(std::string_view bytes) {
  require(bytes.size() >= frame_size, fmt::format("it has only {} bytes", bytes.size()));
  require(bytes.starts_with(magic), "it does not start as retained data does");
  std::string_view content = bytes.substr(magic.size(), bytes.size() - magic.size() - checksum_size);
  const auto header = take<Header>(content);
  require(bytes.size() == header.file_size, fmt::format("it has {} bytes, not {}", bytes.size(), header.file_size));
  require(bytes.ends_with(checksum(bytes.substr(0, bytes.size() - checksum_size))), "its checksum is wrong");
  if (header.format > retain_format) {
    throw UnusableRetainFile(
        fmt::format("has format {}, and this version of Takt reads up to {}", header.format, retain_format), true);
  }
  require(header.format > 0 && header.description_size <= content.size() && header.clock >= 0,
          "its header does not fit its content");
  return {header, content.substr(0, header.description_size), content.substr(header.description_size)};
}

StoredValues decode(Parts parts) {
  std::vector<Region> regions;
  for (auto left = take<std::uint32_t>(parts.description); left > 0; --left) {
    regions.push_back(take<Region>(parts.description));
  }
  StoredValues stored{.clock = std::chrono::nanoseconds(parts.header.clock)};
  try {
    stored.description = read_description(parts.description);
    check_variables(stored.description);
  } catch (const Inconsistency& inconsistency) {
    require(false, inconsistency.what());
  }
  require(stored.description.state_size <= largest_state, "its variables are too large");

  stored.state.resize(stored.description.state_size);
  std::uint64_t end = 0;
  for (const Region& region : regions) {
    require(region.offset >= end && region.size > 0 && region.size <= parts.values.size() &&
                std::uint64_t{region.offset} + region.size <= stored.state.size(),
            "its regions do not fit its values");
    std::memcpy(&stored.state[region.offset], parts.values.data(), region.size);
    parts.values.remove_prefix(region.size);
    // Regions do not touch.
    end = std::uint64_t{region.offset} + region.size + 1;
  }
  require(parts.values.empty(), "its regions do not fit its values");
  for (const Region& needed : RetainedLayout(stored.description).regions) {
    require(lies_in(regions, needed.offset, needed.size), "it lacks the values of some of its variables");
  }
  return stored;
}

}  // namespace

std::string encode_retained_description(const iec_lib::ProgramDescription& description, const RetainedLayout& layout) {
  const auto count = static_cast<std::uint32_t>(layout.regions.size());
  std::string bytes;
  append(bytes, std::span(&count, 1));
  append(bytes, std::span(layout.regions));
  return bytes + write_description(describe_retained(description, layout));
}

std::string encode_retain_file(std::string_view description, std::span<const std::byte> values,
                               std::chrono::nanoseconds clock) {
  const Header header{.description_size = static_cast<std::uint32_t>(description.size()),
                      .file_size = frame_size + description.size() + values.size(),
                      .clock = clock.count()};
  std::string bytes(magic);
  bytes.reserve(header.file_size);
  append(bytes, std::span(&header, 1));
  bytes += description;
  append(bytes, values);
  bytes += checksum(bytes);
  return bytes;
}

StoredValues decode_retain_file(std::string_view bytes) { return decode(split(bytes)); }

void check_retain_file(std::string_view bytes, std::string_view known_description) {
  if (const Parts parts = split(bytes); parts.description != known_description) {
    decode(parts);
  }
}

}  // namespace takt::runtime
