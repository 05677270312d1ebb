#include <algorithm>
#include <utility>

#include "tests/property/generation/generator.hpp"

namespace takt::property {
namespace {

bool is_number(const Type& type) { return type.is_integral() || type.kind == Kind::real; }

bool times_convert(Kind from, Kind to) {
  return from == to || (from == Kind::date_and_time && to != Kind::duration) ||
         (from == Kind::date && to == Kind::date_and_time) || (from == Kind::duration && to == Kind::time_of_day) ||
         (from == Kind::time_of_day && to == Kind::duration);
}

/// The conversions that the reference evaluator knows.
bool converts(const Type& from, const Type& to) {
  const auto either_way = [&](auto allowed) { return allowed(from, to) || allowed(to, from); };
  if (from.is_time() && to.is_time()) {
    return times_convert(from.kind, to.kind);
  }
  return (from.kind == Kind::boolean && to.kind == Kind::string) || either_way([](const Type& one, const Type& other) {
           switch (one.kind) {
             case Kind::character:
               return other.is_integral() || other.kind == Kind::character || other.kind == Kind::string;
             case Kind::string: return other.is_integral() || other.kind == Kind::string;
             default: return is_number(other);
           }
         });
}

}  // namespace

/// An expression that says by itself that it is of just this type.
Expression Generator::typed(const Type& type, int depth) {
  if (depth <= 0 || random_.one_in(8)) {
    return leaf(type, depth);
  }
  const bool outer = std::exchange(constant_, constant_ || random_.one_in(12));
  Expression result = operation(type, depth - 1);
  constant_ = outer;
  return result;
}

Expression Generator::operation(const Type& type, int depth) {
  if (!constant_ && !unit_.prefers_instructions && random_.one_in(unit_.kind == UnitKind::program ? 12 : 60)) {
    return function_call(type, depth);
  }
  if (!type.is_elementary() || random_.one_in(7)) {
    return selection(type, depth);
  }
  if (random_.one_in(6)) {
    return conversion(type, depth);
  }
  switch (type.kind) {
    case Kind::boolean: return random_.one_in(2) ? logic(type, depth) : comparison(depth);
    case Kind::integer: return random_.one_in(8) ? logic(type, depth) : arithmetic(type, depth);
    case Kind::bits: return random_.one_in(8) ? arithmetic(type, depth) : logic(type, depth);
    case Kind::real: return random_.one_in(4) ? real_function(type, depth) : arithmetic(type, depth);
    case Kind::string: return string_function(type, depth);
    case Kind::character:
    case Kind::date: return random_.one_in(2) ? conversion(type, depth) : leaf(type, depth);
    default: return time_operation(type, depth);
  }
}

Expression Generator::extensible(Op op, const Type& type, int depth) {
  return node(op, type, chain_in(type, true, depth));
}

Expression Generator::arithmetic(const Type& type, int depth) {
  if (type.kind != Kind::bits && random_.one_in(6)) {
    return signed_operation(type, depth);
  }
  const Op op =
      random_.pick({Op::add, Op::subtract, Op::multiply, Op::divide, type.is_integral() ? Op::modulo : Op::add});
  Expression result = node(op, type, chain_in(type, op == Op::add || op == Op::multiply, depth));
  if (op == Op::divide && type.is_integral()) {
    result.operands[1] = divisor(std::move(result.operands[1]));
  }
  return result;
}

Expression Generator::signed_operation(const Type& type, int depth) {
  if ((type.kind == Kind::integer && !type.is_signed()) || unit_.prefers_instructions || random_.one_in(3)) {
    return node(Op::abs, type, {typed(type, depth)});
  }
  const bool from_unsigned = type.kind == Kind::integer && type.bits > 8 && random_.one_in(3);
  const auto is_next_smaller = [&](const Type& other) {
    return other.kind == Kind::integer && !other.is_signed() && 2 * other.bits == type.bits;
  };
  return node(Op::negate, type, {typed(from_unsigned ? elementary(is_next_smaller) : type, depth)});
}

Expression Generator::real_function(const Type& type, int depth) {
  if (random_.one_in(2)) {
    return node(Op::power, type,
                {typed(type, depth), random_.one_in(2) ? count(depth) : typed(elementary({Kind::real}), depth)});
  }
  if (random_.one_in(8)) {
    return node(Op::atan2, type, {typed(type, depth), typed(narrower(named("REAL")), depth)});
  }
  const Op op = random_.pick(
      {Op::sqrt, Op::sqrt, Op::ln, Op::log, Op::exp, Op::sin, Op::cos, Op::tan, Op::asin, Op::acos, Op::atan});
  return node(op, type, {typed(type, depth)});
}

Expression Generator::logic(const Type& type, int depth) {
  if (type.kind != Kind::boolean && random_.one_in(2)) {
    return node(random_.pick({Op::shl, Op::shr, Op::rol, Op::ror}), type, {typed(type, depth), bit_count(depth)});
  }
  if (random_.one_in(4)) {
    return node(Op::complement, type, {typed(type, depth)});
  }
  return extensible(random_.pick({Op::conjunction, Op::disjunction, Op::exclusive_or}), type, depth);
}

Expression Generator::comparison(int depth) {
  const Type* type = &any_type();
  type = type->is_composite() ? &named("INT") : type;
  const Op op = type->kind == Kind::enumeration
                    ? random_.pick({Op::equal, Op::unequal})
                    : random_.pick({Op::equal, Op::unequal, Op::less, Op::less_equal, Op::greater, Op::greater_equal});
  if (type->kind == Kind::integer && random_.one_in(3)) {
    return node(op, named("BOOL"), {typed(*type, depth), typed(elementary({Kind::integer}), depth)});
  }
  Expression result = node(op, named("BOOL"), chain_in(*type, op != Op::unequal, depth));
  result.input = type->kind == Kind::integer ? nullptr : type;
  return result;
}

Expression Generator::selection(const Type& type, int depth) {
  const Op op = type.is_elementary()
                    ? random_.pick({Op::sel, Op::sel, Op::mux, Op::mux, Op::min, Op::max, Op::limit, Op::move})
                    : random_.pick({Op::sel, Op::mux, Op::move});
  const int levels = unit_.prefers_instructions ? -1 : depth;
  switch (op) {
    case Op::move: return node(op, type, {typed(type, depth)});
    case Op::min:
    case Op::max: return extensible(op, type, levels);
    case Op::limit: return node(op, type, meeting_in(type, 3, depth));
    default: break;
  }
  const std::size_t inputs = op == Op::mux ? 2 + random_.below(2) : 2;
  Expression result = node(op, type, meeting_in(type, inputs, levels));
  result.operands.insert(result.operands.begin(),
                         op == Op::sel ? typed(named("BOOL"), depth) : index({0, inputs - 1}, depth));
  return result;
}

Expression Generator::conversion(const Type& type, int depth) {
  Expression result = node(Op::convert, type);
  if ((is_number(type) || type.kind == Kind::boolean || type.is_time()) && random_.one_in(12)) {
    result.op = Op::through_text;
    result.input = &elementary({Kind::string});
    // A time that was computed may lie outside the range of literals.
    result.operands = {type.is_time() ? leaf(type, depth) : typed(type, depth)};
    return result;
  }
  if (type.kind == Kind::integer && random_.one_in(6)) {
    result.op = Op::truncate;
    result.input = &elementary({Kind::real});
  } else if (const Type& used = any_type(); type.kind == Kind::integer && used.kind == Kind::enumeration) {
    result.input = &used;
  } else {
    result.input = &elementary([&](const Type& from) { return &from != &type && converts(from, type); });
  }
  result.operands = {random_.one_in(3) ? fitting(*result.input, depth) : typed(*result.input, depth)};
  return result;
}

Expression Generator::time_operation(const Type& type, int depth) {
  if (type.kind != Kind::duration) {
    const Type& offset = type.long_form ? elementary({Kind::duration}) : named("TIME");
    return node(random_.pick({Op::add, Op::subtract}), type, {typed(type, depth), typed(offset, depth)});
  }
  switch (random_.below(7)) {
    case 0: return node(random_.pick({Op::negate, Op::abs}), type, {typed(type, depth)});
    case 1: {
      const Type& moment =
          time_type(random_.pick({Kind::date, Kind::time_of_day, Kind::date_and_time}), type.long_form);
      return node(Op::subtract, type, {typed(moment, depth), typed(moment, depth)});
    }
    case 2:
    case 3:
      return node(Op::multiply, type, {typed(type, depth), typed(elementary({Kind::integer, Kind::real}), depth)});
    case 4:
      return node(Op::divide, type,
                  {typed(type, depth), divisor(typed(elementary({Kind::integer, Kind::real}), depth))});
    default: return node(random_.pick({Op::add, Op::subtract}), type, meeting_in(type, 2, depth));
  }
}

Expression Generator::string_function(const Type& type, int depth) {
  const Op op =
      random_.pick({Op::left, Op::right, Op::mid, Op::concat, Op::concat, Op::insert, Op::remove, Op::replace});
  if (op == Op::concat) {
    return extensible(op, type, depth);
  }
  Expression result = node(op, type, {typed(type, depth)});
  if (op == Op::insert || op == Op::replace) {
    result.operands.push_back(fitting(type, unit_.prefers_instructions ? -1 : depth));
  }
  result.operands.push_back(count(depth));
  if (op == Op::mid || op == Op::remove || op == Op::replace) {
    result.operands.push_back(count(depth));
  }
  return result;
}

}  // namespace takt::property
