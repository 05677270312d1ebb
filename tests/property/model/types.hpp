#pragma once

#include <cstddef>
#include <cstdint>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

/// The test's own model of the language. It follows docs/language.md and shares nothing with the compiler.
namespace takt::property {

/// Holds every value of every integer type, and the sum of any two.
using Integer = __int128;

inline constexpr Integer second = 1'000'000'000;
inline constexpr Integer day = 86'400 * second;

/// Its type says which member counts.
struct Value {
  /// Also BOOL, bit strings, characters, enumerations, and times in nanoseconds.
  Integer integer = 0;
  double real = 0;
  /// Bytes or UTF-16 units.
  std::u16string text;
  /// Elements, with the last index running fastest, or members.
  std::vector<Value> parts;
};

enum class Kind : std::uint8_t {
  boolean,
  integer,
  bits,
  real,
  duration,
  date,
  time_of_day,
  date_and_time,
  character,
  string,
  enumeration,
  array,
  structure,
  block,
};

struct Range {
  Integer low = 0;
  Integer high = 0;
  bool holds(Integer value) const { return low <= value && value <= high; }
  Integer count() const { return high - low + 1; }
};

enum class Section : std::uint8_t { input, in_out, output, local, constant, result };

struct Type;

/// A variable, or a member of a structure.
struct Variable {
  std::string name;
  const Type* type = nullptr;
  Section section = Section::local;
  std::optional<Value> initial;
  /// Its position among its siblings.
  std::size_t slot = 0;
};

/// Types are the same if their addresses are.
struct Type {
  std::string name;
  Kind kind = Kind::boolean;
  /// The width of the value, or of a string's units.
  int bits = 0;
  Range range;
  bool long_form = false;
  /// What a subrange, or a string with a capacity, is in expressions.
  const Type* base = nullptr;
  std::size_t capacity = 0;
  const Type* element = nullptr;
  std::vector<Range> dimensions;
  std::vector<Variable> members;

  const Type& plain() const { return base != nullptr ? *base : *this; }
  bool is_signed() const { return plain().range.low < 0; }
  bool is_subrange() const { return kind == Kind::integer && base != nullptr; }
  bool is_integral() const { return kind == Kind::integer || kind == Kind::bits; }
  bool is_time() const { return kind >= Kind::duration && kind <= Kind::date_and_time; }
  bool is_elementary() const { return kind < Kind::enumeration; }
  bool is_composite() const { return kind > Kind::enumeration; }
};

using Types = std::vector<const Type*>;

/// In the order in which `common_type` prefers them.
const Types& elementary_types();
const Type& named(std::string_view name);
const Type& time_type(Kind kind, bool long_form);

/// The type of expressions that hold nothing but integer literals without a type.
const Type& exact_integer();

/// Whether a conversion happens by itself.
bool widens(const Type& from, const Type& to);

/// The smallest type that holds both, or null.
const Type* common_type(const Type& left, const Type& right);

/// The type itself, or the 32-bit type that it computes in.
const Type& computing_type(const Type& type);

Value initial_value(const Variable& variable);

}  // namespace takt::property
