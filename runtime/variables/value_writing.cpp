#include "runtime/variables/value_writing.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cstring>
#include <iterator>

#include "iec_lib/values/numbers.hpp"
#include "iec_lib/values/strings.hpp"
#include "iec_lib/values/times.hpp"
#include "runtime/variables/variable_path.hpp"
#include "text/spelling.hpp"

namespace takt::runtime {
namespace {

using iec_lib::ProgramDescription;
using iec_lib::TypeDescription;
using iec_lib::ValueKind;
using iec_lib::WideInteger;

/// One value on its way into one variable.
class Literal {
 public:
  Literal(const ProgramDescription& description, const Variable& variable, std::string_view written)
      : description_(description), variable_(variable), type_(*variable.type), written_(text::trim(written)) {}

  std::vector<Store> stores() const {
    require_writable(variable_);
    switch (type_.kind) {
      case ValueKind::boolean: return store(take(iec_lib::parse_boolean(untyped())));
      case ValueKind::signed_integer:
      case ValueKind::unsigned_integer:
      case ValueKind::bit_string: return store(integer());
      case ValueKind::real:
        return type_.size == sizeof(float) ? store(take(iec_lib::parse_real<float>(untyped())))
                                           : store(take(iec_lib::parse_real<double>(untyped())));
      case ValueKind::duration:
      case ValueKind::date:
      case ValueKind::time_of_day:
      case ValueKind::date_and_time:
        return store(take(iec_lib::time_count(type_, take(iec_lib::parse_time(type_.kind, written_)))));
      case ValueKind::character:
        return type_.size == 1 ? character(narrow_text()) : character(take(iec_lib::parse_wide_string(untyped())));
      case ValueKind::string: return string(narrow_text());
      case ValueKind::wide_string: return string(take(iec_lib::parse_wide_string(untyped())));
      case ValueKind::enumeration: return store(enumerator());
      case ValueKind::array: return elements();
      case ValueKind::structure:
      case ValueKind::block: return members();
      case ValueKind::reference: break;
    }
    return {};
  }

 private:
  [[noreturn]] void refuse(std::string_view reason, std::string hint = {}) const {
    constexpr std::size_t longest_quoted = 80;
    const std::string value = written_.size() > longest_quoted ? "this" : fmt::format("'{}'", written_);
    throw VariableError(
        fmt::format("{} is not a value for '{}', of type {}: {}", value, variable_.path, type_.name, reason),
        std::move(hint));
  }

  template <typename Value>
  Value take(iec_lib::Parsed<Value> parsed) const {
    if (!parsed.value) {
      refuse(parsed.problem);
    }
    return std::move(*parsed.value);
  }

  /// Without the type's name, as in `INT#5`.
  std::string_view untyped() const {
    const std::size_t mark = written_.find('#');
    return mark != std::string_view::npos && text::same_name(written_.substr(0, mark), type_.name)
               ? written_.substr(mark + 1)
               : written_;
  }

  std::string narrow_text() const {
    return take(type_.is_windows_1252 ? iec_lib::parse_windows_1252_string(untyped())
                                      : iec_lib::parse_string(untyped()));
  }

  std::vector<Store> store_bytes(const void* bytes, std::size_t size) const {
    return {{variable_.location, std::string(static_cast<const char*>(bytes), size), ChartMarks(variable_)}};
  }

  /// The state block is little-endian, so a narrower type takes the first bytes.
  template <typename Value>
  std::vector<Store> store(Value value) const {
    return store_bytes(&value, std::min<std::size_t>(type_.size, sizeof value));
  }

  const iec_lib::Enumerator* named_value() const {
    const auto found = std::ranges::find_if(
        type_.enumerators, [&](const iec_lib::Enumerator& each) { return text::same_name(each.name, untyped()); });
    return found == type_.enumerators.end() ? nullptr : &*found;
  }

  std::int64_t enumerator() const {
    if (const iec_lib::Enumerator* found = named_value()) {
      return found->value;
    }
    text::Suggestion suggestion(untyped());
    for (const iec_lib::Enumerator& each : type_.enumerators) {
      suggestion.consider(each.name);
    }
    const bool has_example = suggestion.best().empty() && !type_.enumerators.empty();
    refuse("the type has no value of that name",
           has_example ? fmt::format("write a name, such as '{}'", type_.enumerators.front().name) : suggestion.hint());
  }

  std::uint64_t integer() const {
    if (const iec_lib::Enumerator* found = named_value()) {
      return found->value;
    }
    const bool is_signed = type_.kind == ValueKind::signed_integer;
    const WideInteger count = WideInteger{1} << (type_.size * 8);
    WideInteger low = is_signed ? -count / 2 : 0;
    WideInteger high = low + count - 1;
    if (type_.range) {
      const auto widen = [&](std::int64_t bound) {
        return is_signed || bound >= 0 ? WideInteger{bound} : bound + count;
      };
      low = widen(type_.range->low);
      high = widen(type_.range->high);
    }
    const WideInteger value = take(iec_lib::parse_integer(untyped()));
    if (value < low || value > high) {
      refuse(fmt::format("its range is {} to {}", iec_lib::format_integer(low).view(),
                         iec_lib::format_integer(high).view()));
    }
    return static_cast<std::uint64_t>(value);
  }

  template <typename Text>
  std::vector<Store> character(const Text& text) const {
    if (text.size() != 1) {
      refuse(type_.size == 1 ? "it holds exactly one byte" : "it holds exactly one UTF-16 unit");
    }
    return store(text.front());
  }

  template <typename Text>
  std::vector<Store> string(const Text& text) const {
    constexpr std::size_t unit = sizeof(typename Text::value_type);
    const std::size_t capacity = type_.size / unit - 1;
    if (text.size() > capacity) {
      refuse(fmt::format("it holds {} {}, not {}", capacity, unit == 1 ? "bytes" : "UTF-16 units", text.size()));
    }
    if (text.find(typename Text::value_type{}) != Text::npos) {
      refuse("a zero character would end the string");
    }
    return store_bytes(text.c_str(), (text.size() + 1) * unit);
  }

  std::vector<std::string_view> items(char open, char close, std::string_view form) const {
    if (!written_.starts_with(open) || !written_.ends_with(close)) {
      refuse(fmt::format("it is written as {}", form));
    }
    return split_list(written_.substr(1, written_.size() - 2));
  }

  void append(std::vector<Store>& stores, const Variable& part, std::string_view written) const {
    std::ranges::move(Literal(description_, part, written).stores(), std::back_inserter(stores));
  }

  std::vector<Store> elements() const {
    const std::vector<std::string_view> values = items('[', ']', "[1, 2, 3]");
    if (values.size() != element_count(type_)) {
      refuse(fmt::format("it has {} elements, not {}", element_count(type_), values.size()));
    }
    std::vector<Store> stores;
    for (std::size_t index = 0; index < values.size(); ++index) {
      append(stores, element_of(description_, variable_, index), values[index]);
    }
    return stores;
  }

  std::vector<Store> members() const {
    constexpr std::string_view form = "(name := value, name := value)";
    std::vector<Store> stores;
    for (const std::string_view item : items('(', ')', form)) {
      const std::size_t mark = item.find(":=");
      if (mark == std::string_view::npos) {
        refuse(fmt::format("it is written as {}", form));
      }
      append(stores, find_variable(description_, fmt::format("{}.{}", variable_.path, item.substr(0, mark))),
             item.substr(mark + 2));
    }
    return stores;
  }

  const ProgramDescription& description_;
  const Variable& variable_;
  const TypeDescription& type_;
  std::string_view written_;
};

}  // namespace

void Store::apply(std::span<std::byte> state) const {
  std::byte& first = state[location.offset];
  if (location.bit) {
    const std::byte mask = std::byte{1} << *location.bit;
    first = bytes.front() != 0 ? first | mask : first & ~mask;
  } else {
    std::memcpy(&first, bytes.data(), bytes.size());
  }
  marks.apply(state);
}

Store present_value(const Variable& variable, std::span<const std::byte> state) {
  return {variable.location,
          variable.location.bit
              ? std::string(1, read_boolean(state, variable.location) ? 1 : 0)
              : std::string(reinterpret_cast<const char*>(&state[variable.location.offset]), variable.type->size),
          ChartMarks(variable)};
}

void require_writable(const Variable& variable) {
  const char* const reason = variable.type->kind == ValueKind::reference ? "is a reference" : variable.read_only;
  if (reason != nullptr) {
    throw VariableError(fmt::format("'{}' {}, and cannot be written", variable.path, reason));
  }
}

std::vector<Store> parse_value(const ProgramDescription& description, const Variable& variable,
                               std::string_view written) {
  return Literal(description, variable, written).stores();
}

}  // namespace takt::runtime
