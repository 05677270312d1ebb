#pragma once

#include <cstdint>
#include <functional>
#include <optional>
#include <string>
#include <vector>

#include "io/profibus/fms/configuration.hpp"
#include "io/profibus/fms/node.hpp"

namespace takt::io::profibus::fms {

/// The bits of an object's access rights. Each right to write is the bit below that to read.
namespace rights {
inline constexpr std::uint16_t read_password = 0x0080, write_password = 0x0040;
inline constexpr std::uint16_t read_groups = 0x0008;
inline constexpr std::uint16_t read_all = 0x8000, write_all = 0x4000;
}  // namespace rights

/// An entry of an object dictionary, as GetOD carries it. Each kind has only some of the fields.
struct Description {
  std::uint16_t index = 0;
  ObjectCode code = ObjectCode::null;
  /// Of a type, its symbol.
  std::string name;
  /// The type of a simple variable, of an array's elements, or of a record or an event's data.
  std::uint16_t type_index = 0;
  std::uint8_t length = 0;
  std::uint8_t count = 0;
  std::uint8_t groups = 0;
  std::uint16_t rights = 0;
  /// Of a structure type.
  std::vector<Simple> elements;
  /// Of a list.
  std::vector<std::uint16_t> members;

  bool operator==(const Description&) const = default;
};

/// A password is never given away: its place holds zero.
Bytes encode(const Description& description, bool long_form = true);
/// Of the long form. Of a kind that Takt does not have, only index and code are read.
std::optional<Description> decode_description(ByteView bytes);

/// What is known of an object's values.
struct Resolution {
  std::vector<Simple> shape;
  /// If so, `shape` is of no use before the description with this index has been read.
  std::optional<std::uint16_t> missing;
};

/// `find` gives the description at an index, or null. None for an object without values or without that element.
std::optional<Resolution> resolve(const Description& object, std::uint8_t subindex,
                                  const std::function<const Description*(std::uint16_t)>& find);

}  // namespace takt::io::profibus::fms
