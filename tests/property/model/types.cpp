#include "tests/property/model/types.hpp"

#include <stdexcept>

namespace takt::property {
namespace {

constexpr Range signed_range(int bits) { return {-(Integer{1} << (bits - 1)), (Integer{1} << (bits - 1)) - 1}; }
constexpr Range unsigned_range(int bits) { return {0, (Integer{1} << bits) - 1}; }

/// From 1677-09-22 to 2262-04-11.
constexpr Range dates{-106'751 * day, 106'751 * day};
constexpr Range moments{dates.low, signed_range(64).high};
constexpr Range times_of_day{0, day - 1};

Value initial_value(const Type& type) {
  Value value{.integer = type.is_subrange() ? type.range.low : 0};
  if (type.kind == Kind::array) {
    Integer count = 1;
    for (const Range& dimension : type.dimensions) {
      count *= dimension.count();
    }
    value.parts.assign(static_cast<std::size_t>(count), initial_value(*type.element));
  }
  for (const Variable& member : type.members) {
    value.parts.push_back(property::initial_value(member));
  }
  return value;
}

}  // namespace

const Types& elementary_types() {
  static const std::vector<Type> table{
      {"BOOL", Kind::boolean, 1, unsigned_range(1)},
      {"SINT", Kind::integer, 8, signed_range(8)},
      {"USINT", Kind::integer, 8, unsigned_range(8)},
      {"UINT", Kind::integer, 16, unsigned_range(16)},
      {"INT", Kind::integer, 16, signed_range(16)},
      {"UDINT", Kind::integer, 32, unsigned_range(32)},
      {"DINT", Kind::integer, 32, signed_range(32)},
      {"ULINT", Kind::integer, 64, unsigned_range(64)},
      {"LINT", Kind::integer, 64, signed_range(64)},
      {"BYTE", Kind::bits, 8, unsigned_range(8)},
      {"WORD", Kind::bits, 16, unsigned_range(16)},
      {"DWORD", Kind::bits, 32, unsigned_range(32)},
      {"LWORD", Kind::bits, 64, unsigned_range(64)},
      {"REAL", Kind::real, 32},
      {"LREAL", Kind::real, 64},
      {"LTIME", Kind::duration, 64, signed_range(64), true},
      {"TIME", Kind::duration, 64, signed_range(64)},
      {"LDATE", Kind::date, 64, dates, true},
      {"DATE", Kind::date, 64, dates},
      {"LTOD", Kind::time_of_day, 64, times_of_day, true},
      {"TOD", Kind::time_of_day, 64, times_of_day},
      {"LDT", Kind::date_and_time, 64, moments, true},
      {"DT", Kind::date_and_time, 64, moments},
      {"CHAR", Kind::character, 8, unsigned_range(8)},
      {"WCHAR", Kind::character, 16, unsigned_range(16)},
      {"STRING", Kind::string, 8},
      {"WSTRING", Kind::string, 16},
  };
  static const Types types = [] {
    Types all;
    for (const Type& type : table) {
      all.push_back(&type);
    }
    return all;
  }();
  return types;
}

const Type& named(std::string_view name) {
  for (const Type* type : elementary_types()) {
    if (type->name.size() == name.size() && type->name == name) {
      return *type;
    }
  }
  throw std::logic_error("no such elementary type");
}

const Type& time_type(Kind kind, bool long_form) {
  for (const Type* type : elementary_types()) {
    if (type->kind == kind && type->long_form == long_form) {
      return *type;
    }
  }
  throw std::logic_error("no such time type");
}

const Type& exact_integer() {
  static const Type type{"ANY_INT", Kind::integer, 127, signed_range(127)};
  return type;
}

bool widens(const Type& from, const Type& to) {
  if (&from == &to) {
    return true;
  }
  switch (from.kind) {
    case Kind::boolean: return to.kind == Kind::bits;
    case Kind::integer:
      return to.kind == Kind::real
                 ? 2 * from.bits <= to.bits
                 : to.kind == Kind::integer && to.range.holds(from.range.low) && to.range.holds(from.range.high);
    case Kind::bits:
    case Kind::real: return to.kind == from.kind && from.bits < to.bits;
    case Kind::character: return to.kind == Kind::string && from.bits == to.bits;
    default: return from.is_time() && to.kind == from.kind;
  }
}

const Type* common_type(const Type& left, const Type& right) {
  if (&left == &right) {
    return &left;
  }
  if (left.kind == Kind::boolean || right.kind == Kind::boolean) {
    return nullptr;
  }
  for (const Type* type : elementary_types()) {
    if (widens(left, *type) && widens(right, *type)) {
      return type;
    }
  }
  return nullptr;
}

const Type& computing_type(const Type& type) {
  if (!type.is_integral() || type.bits >= 32) {
    return type.plain();
  }
  if (type.kind == Kind::bits) {
    return named("DWORD");
  }
  return named(type.is_signed() ? "DINT" : "UDINT");
}

Value initial_value(const Variable& variable) {
  return variable.initial ? *variable.initial : initial_value(*variable.type);
}

}  // namespace takt::property
