#include "tests/property/reference/operations.hpp"

#include <algorithm>
#include <cmath>
#include <compare>
#include <stdexcept>

#include "tests/property/reference/conversions.hpp"

namespace takt::property {
namespace {

using Bits = unsigned __int128;

Integer integer_arithmetic(Op op, Integer left, Integer right) {
  switch (op) {
    case Op::add: return left + right;
    case Op::subtract: return left - right;
    case Op::multiply: return static_cast<Integer>(static_cast<Bits>(left) * static_cast<Bits>(right));
    case Op::modulo: return right == 0 ? 0 : left % right;
    case Op::conjunction: return left & right;
    case Op::disjunction: return left | right;
    case Op::exclusive_or: return left ^ right;
    default: return right == 0 ? throw Fault{Fault::division} : left / right;
  }
}

/// Double precision is so much wider than single that rounding its result gives the single-precision result.
double real_arithmetic(Op op, double left, double right) {
  switch (op) {
    case Op::add: return left + right;
    case Op::subtract: return left - right;
    case Op::multiply: return left * right;
    default: return left / right;
  }
}

double real_function(Op op, double input) {
  switch (op) {
    case Op::negate: return -input;
    case Op::abs: return std::fabs(input);
    case Op::sqrt: return std::sqrt(input);
    case Op::ln: return std::log(input);
    case Op::log: return std::log10(input);
    case Op::exp: return std::exp(input);
    case Op::sin: return std::sin(input);
    case Op::cos: return std::cos(input);
    case Op::tan: return std::tan(input);
    case Op::asin: return std::asin(input);
    case Op::acos: return std::acos(input);
    case Op::atan: return std::atan(input);
    default: throw std::logic_error("not a function of one real");
  }
}

/// The members that a type does not use are equal, so all can be compared.
std::partial_ordering order(const Value& left, const Value& right) {
  if (left.integer != right.integer) {
    return left.integer <=> right.integer;
  }
  return left.text != right.text ? left.text <=> right.text : left.real <=> right.real;
}

bool satisfies(Op op, std::partial_ordering order) {
  switch (op) {
    case Op::less: return std::is_lt(order);
    case Op::less_equal: return std::is_lteq(order);
    case Op::greater: return std::is_gt(order);
    case Op::greater_equal: return std::is_gteq(order);
    case Op::equal: return std::is_eq(order);
    default: return std::is_neq(order);
  }
}

Value larger(const Value& first, const Value& later) { return std::is_gt(order(later, first)) ? later : first; }
Value smaller(const Value& first, const Value& later) { return std::is_lt(order(later, first)) ? later : first; }

/// The units at the positions `first` to `last`, as far as they exist.
std::u16string slice(const std::u16string& text, Integer first, Integer last) {
  std::u16string result;
  for (std::size_t position = 1; position <= text.size(); ++position) {
    if (Range{first, last}.holds(position)) {
      result += text[position - 1];
    }
  }
  return result;
}

std::u16string replaced(const std::u16string& text, const std::u16string& other, Integer length, Integer position) {
  return slice(text, 1, position - 1) + other + slice(text, position + std::max<Integer>(length, 0), text.size());
}

class Operation {
 public:
  Operation(const Expression& operation, const std::vector<Value>& values)
      : node_(operation), type_(*operation.type), values_(values) {}

  Value result() const {
    switch (node_.op) {
      case Op::add:
      case Op::subtract:
      case Op::multiply:
      case Op::divide:
      case Op::modulo: return type_.is_time() ? time_arithmetic() : combine(computing_type(type_));
      case Op::conjunction:
      case Op::disjunction:
      case Op::exclusive_or: return combine(type_);
      case Op::complement: return {wrap(~values_[0].integer, type_)};
      case Op::power: return {.real = round_to(std::pow(as(0, type_).real, as(1, named("LREAL")).real), type_)};
      case Op::atan2: return {.real = round_to(std::atan2(as(0, type_).real, as(1, type_).real), type_)};
      case Op::less:
      case Op::less_equal:
      case Op::greater:
      case Op::greater_equal:
      case Op::equal:
      case Op::unequal: return {compare() ? 1 : 0};
      case Op::move: return values_[0];
      case Op::min:
      case Op::max: return extreme();
      case Op::limit: return smaller(larger(computed(1), computed(0)), computed(2));
      case Op::sel:
      case Op::mux: return select();
      case Op::shl:
      case Op::shr:
      case Op::rol:
      case Op::ror: return {wrap(shift(), type_)};
      case Op::len: return {text(0).size()};
      case Op::find: return {text(1).empty() ? 0 : text(0).find(text(1)) + 1};
      case Op::left:
      case Op::right:
      case Op::mid:
      case Op::concat:
      case Op::insert:
      case Op::remove:
      case Op::replace: return {.text = edit()};
      case Op::convert: return convert(as(0, *node_.input), *node_.input, type_);
      case Op::truncate: return {nearest(std::trunc(as(0, *node_.input).real), type_.range)};
      case Op::through_text: return as(0, type_);
      default: return function_of_one();
    }
  }

 private:
  const Type& type_of(std::size_t index) const { return node_.operands[index].type->plain(); }
  Value as(std::size_t index, const Type& type) const { return convert(values_[index], type_of(index), type); }
  Value computed(std::size_t index) const { return as(index, computing_type(type_)); }
  std::u16string text(std::size_t index) const {
    return as(index, named(type_of(index).bits == 8 ? "STRING" : "WSTRING")).text;
  }
  Integer count(std::size_t index) const { return values_[index].integer; }

  Value combine(const Type& type) const {
    Value result = as(0, type);
    for (std::size_t index = 1; index < values_.size(); ++index) {
      const Value next = as(index, type);
      if (type.kind == Kind::real) {
        result.real = round_to(real_arithmetic(node_.op, result.real, next.real), type);
      } else {
        result.integer = wrap(integer_arithmetic(node_.op, result.integer, next.integer), type);
      }
    }
    return result;
  }

  Value time_arithmetic() const {
    if (type_of(1).kind != Kind::real) {
      return {wrap(integer_arithmetic(node_.op, values_[0].integer, values_[1].integer), type_)};
    }
    if (node_.op == Op::divide && values_[1].real == 0) {
      throw Fault{Fault::division};
    }
    return {nearest(real_arithmetic(node_.op, static_cast<double>(values_[0].integer), values_[1].real), type_.range)};
  }

  Value function_of_one() const {
    const Value input = computed(0);
    if (type_.kind == Kind::real) {
      return {.real = round_to(real_function(node_.op, input.real), type_)};
    }
    return {wrap(node_.op == Op::negate || input.integer < 0 ? -input.integer : input.integer, computing_type(type_))};
  }

  bool compare() const {
    const auto operand = [&](std::size_t index) {
      return node_.input == nullptr ? values_[index] : as(index, computing_type(*node_.input));
    };
    for (std::size_t index = 1; index < values_.size(); ++index) {
      if (!satisfies(node_.op, order(operand(index - 1), operand(index)))) {
        return false;
      }
    }
    return true;
  }

  Value extreme() const {
    Value result = computed(0);
    for (std::size_t index = 1; index < values_.size(); ++index) {
      result = node_.op == Op::min ? smaller(result, computed(index)) : larger(result, computed(index));
    }
    return result;
  }

  Value select() const {
    if (!Range{0, values_.size() - 2}.holds(values_[0].integer)) {
      throw Fault{Fault::mux};
    }
    return computed(static_cast<std::size_t>(values_[0].integer) + 1);
  }

  Integer shift() const {
    const auto bits = static_cast<Bits>(floor_modulo(values_[0].integer, Integer{1} << type_.bits));
    if (node_.op == Op::rol || node_.op == Op::ror) {
      const auto left = static_cast<int>(floor_modulo(node_.op == Op::rol ? count(1) : -count(1), type_.bits));
      return static_cast<Integer>(bits << left | bits >> (type_.bits - left));
    }
    if (count(1) < 0 || count(1) >= type_.bits) {
      return 0;
    }
    return static_cast<Integer>(node_.op == Op::shl ? bits << count(1) : bits >> count(1));
  }

  std::u16string edit() const {
    std::u16string first = text(0);
    const Integer length = first.size();
    switch (node_.op) {
      case Op::left: return slice(first, 1, count(1));
      case Op::right: return slice(first, length - count(1) + 1, length);
      case Op::mid: return slice(first, count(2), count(2) + count(1) - 1);
      case Op::insert: return replaced(first, text(1), 0, count(2) + 1);
      case Op::remove: return replaced(first, {}, count(1), count(2));
      case Op::replace: return replaced(first, text(1), count(2), count(3));
      default:
        for (std::size_t index = 1; index < values_.size(); ++index) {
          first += text(index);
        }
        return first;
    }
  }

  const Expression& node_;
  const Type& type_;
  const std::vector<Value>& values_;
};

}  // namespace

Value operate(const Expression& operation, const std::vector<Value>& values) {
  return Operation(operation, values).result();
}

}  // namespace takt::property
