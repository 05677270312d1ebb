#include "compiler/analysis/conversions.hpp"

#include <fmt/core.h>

#include "compiler/analysis/narrowing.hpp"
#include "compiler/analysis/natives.hpp"
#include "compiler/analysis/operators.hpp"
#include "compiler/analysis/standard/functions.hpp"
#include "compiler/analysis/time_units.hpp"
#include "compiler/source/limits.hpp"
#include "compiler/typed/build.hpp"
#include "iec_lib/values/short_text.hpp"
#include "iec_lib/values/times.hpp"

// IEC 61131-3, tables 22 to 27.
namespace takt::compiler::analysis::standard {
namespace {

using typed::BinaryOp;
using typed::UnaryOp;

bool is_numeric(const Type& type) { return type.kind <= Kind::real; }

bool is_convertible(const Type& from, const Type& to) {
  const auto has_text = [](const Type& type) { return is_numeric(type) || type.is_time(); };
  const auto is_text = [](const Type& type) { return type.is_string() || type.kind == Kind::character; };
  if (from.is_time() && to.is_time()) {
    const auto is_span_of_day = [](Kind kind) { return kind == Kind::duration || kind == Kind::time_of_day; };
    return from.kind == to.kind || (from.kind == Kind::date_and_time && to.kind != Kind::duration) ||
           (from.kind == Kind::date && to.kind == Kind::date_and_time) ||
           (is_span_of_day(from.kind) && is_span_of_day(to.kind));
  }
  return (has_text(from) && (has_text(to) || to.is_string())) || (from.is_string() && has_text(to)) ||
         (is_text(from) && is_text(to)) ||
         ((from.kind == Kind::character || from.kind == Kind::enumeration) && to.is_integer_or_bits()) ||
         (from.is_integer_or_bits() && to.kind == Kind::character);
}

/// How many nanoseconds count as 1 when the type is converted to or from a number.
std::int64_t unit_of(const Type& time, const Rules& rules) {
  const bool counts_milliseconds =
      !rules.counts_seconds && (time.kind == Kind::duration || time.kind == Kind::time_of_day);
  return time.long_form ? 1 : counts_milliseconds ? 1'000'000 : 1'000'000'000;
}

/// The middle of the helpers' names, as in "string_to_tod".
const char* helper_name(const Type& type) {
  switch (type.kind) {
    case Kind::boolean: return "bool";
    case Kind::real: return type.size == 4 ? "real" : "lreal";
    case Kind::duration: return "time";
    case Kind::date: return "date";
    case Kind::time_of_day: return "tod";
    case Kind::date_and_time: return "dt";
    default: return "integer";
  }
}

class Converter {
 public:
  explicit Converter(Invocation& call) : call_(call), env_(call.env), types_(call.env.types) {}

  ExprPtr convert(const ExprPtr& value, const Type* to) {
    const Type& from = *value->type;
    if (to->is_string()) {
      return to_text(value, to->kind);
    }
    if (from.is_string()) {
      return from_text(value, to);
    }
    if (is_short_time(from) || is_short_time(*to)) {
      return with_short_time(value, to);
    }
    if (to->is_time()) {
      return normalised(from.is_time() ? typed::convert(value, to) : to_nanoseconds(value, to));
    }
    if (from.is_time() && to->kind != Kind::boolean) {
      const Type* exact_type = to->kind == Kind::real ? types_.lreal : types_.lint;
      return typed::convert(typed::binary(BinaryOp::divide, typed::convert(value, exact_type),
                                          typed::number(exact_type, unit_of(from, env_.rules))),
                            to);
    }
    return from.kind == Kind::real && to->is_integer_or_bits() ? real_to_integer(env_, value, to)
                                                               : typed::convert(value, to);
  }

 private:
  /// As a number, such a time is just its ticks.
  ExprPtr with_short_time(const ExprPtr& value, const Type* to) {
    if (!value->type->is_time() || !to->is_time()) {
      return value->type->kind == Kind::real ? typed::convert(real_to_integer(env_, value, types_.udint), to)
                                             : typed::convert(value, to);
    }
    const bool takes_part = value->type->kind == Kind::date_and_time && to->kind != Kind::date_and_time;
    return rescale(types_, takes_part ? normalised(rescale(types_, value, types_.time_type(to->kind, true))) : value,
                   to);
  }

  ExprPtr to_nanoseconds(const ExprPtr& value, const Type* to) {
    const Type* exact_type = value->type->kind == Kind::real ? types_.lreal : types_.lint;
    ExprPtr count = value;
    if (to->kind == Kind::time_of_day && value->type->is_integer_or_bits() && value->type->size == 8) {
      // Whole days are dropped first, or the product could overflow.
      count = typed::binary(BinaryOp::modulo, value,
                            typed::number(value->type, iec_lib::nanoseconds_per_day / unit_of(*to, env_.rules)));
    }
    const ExprPtr scaled = typed::binary(BinaryOp::multiply, typed::convert(count, exact_type),
                                         typed::number(exact_type, unit_of(*to, env_.rules)));
    return typed::convert(exact_type == types_.lreal ? typed::unary(UnaryOp::round_to_even, scaled) : scaled, to);
  }

  ExprPtr normalised(const ExprPtr& time) {
    if (time->type->kind == Kind::date) {
      // The midnight before the earliest moments lies outside the range.
      constexpr std::int64_t first_date = INT64_MIN / iec_lib::nanoseconds_per_day * iec_lib::nanoseconds_per_day;
      const ExprPtr moment = call_.keep(typed::binary(BinaryOp::maximum, time, typed::number(time->type, first_date)));
      return typed::binary(BinaryOp::subtract, moment, time_of_day(moment));
    }
    return time->type->kind == Kind::time_of_day ? time_of_day(time) : time;
  }

  ExprPtr recoded(const ExprPtr& text, Kind kind) {
    if (text->type->kind == kind) {
      return text;
    }
    // One UTF-16 unit takes up to three bytes.
    const std::string narrow = types_.dialect == iec_lib::Dialect::codesys ? "cp1252" : "string";
    return kind == Kind::string ? native_text(env_, "wstring_to_" + narrow, kind, 3 * text->type->capacity(), {text})
                                : native_text(env_, narrow + "_to_wstring", kind, text->type->capacity(), {text});
  }

  ExprPtr to_text(const ExprPtr& value, Kind kind) {
    const Type& from = *value->type;
    if (from.is_string()) {
      return recoded(value, kind);
    }
    if (from.kind == Kind::character) {
      const Type* own = types_.string(from.size == 1 ? Kind::string : Kind::wide_string, 1);
      return recoded(coerce(env_, call_.result(value), own), kind);
    }
    if (from.kind == Kind::boolean) {
      const auto word = [&](const std::string& text) {
        return typed::make(types_.string(Kind::string, 5), typed::Constant{text});
      };
      return recoded(typed::select(value, word("TRUE"), word("FALSE")), kind);
    }
    std::vector<ExprPtr> arguments{in_nanoseconds(types_, value)};
    if (from.is_time()) {
      arguments.push_back(typed::number(types_.boolean, from.long_form ? 1 : 0));
    }
    const bool is_openplc = env_.rules.dialect == iec_lib::Dialect::openplc;
    const std::string helper = is_openplc && from.kind == Kind::bit_string ? "hex"
                               : is_openplc && from.kind == Kind::real     ? "rounded"
                               : from.is_integer_or_bits()                 ? (from.is_signed() ? "signed" : "unsigned")
                                                                           : helper_name(from);
    return recoded(
        native_text(env_, helper + "_to_string", Kind::string, iec_lib::ShortText::capacity, std::move(arguments)),
        kind);
  }

  ExprPtr from_text(const ExprPtr& text, const Type* to) {
    if (to->kind == Kind::character) {
      const ExprPtr own = recoded(text, to->size == 1 ? Kind::string : Kind::wide_string);
      return native_value(env_, string_native(*own->type, "first"), to, {own});
    }
    std::vector<ExprPtr> arguments{call_.keep(recoded(text, Kind::string))};
    if (env_.rules.is_codesys() && is_numeric(*to) && to->kind != Kind::boolean) {
      return native_value(env_, to->kind == Kind::real ? "string_leading_real" : "string_leading_integer", to,
                          arguments);
    }
    if (to->is_integer_or_bits()) {
      arguments.push_back(typed::number(types_.lint, to->limits().low));
      arguments.push_back(typed::number(types_.lint, to->limits().high));
    }
    // Text comes from operators and devices, and a slip of theirs must not stop the machine.
    call_.succeeded = native_value(env_, fmt::format("string_is_{}", helper_name(*to)), types_.boolean, arguments);
    call_.tolerates_failure = true;
    const ExprPtr value = native_value(env_, fmt::format("string_to_{}", helper_name(*to)),
                                       is_short_time(*to) ? types_.time_type(to->kind, true) : to, arguments);
    return is_short_time(*to) ? shortened(call_.keep(value), to) : value;
  }

  /// The call fails, and gives 0, if four bytes cannot hold this time. Without its sign, a negative one is too large.
  ExprPtr shortened(const ExprPtr& time, const Type* to) {
    const WideInteger end = (WideInteger{UINT32_MAX} + 1) * tick_of(*to);
    const ExprPtr fits =
        typed::compare(types_, BinaryOp::less, typed::convert(time, types_.ulint), typed::number(types_.ulint, end));
    call_.succeeded = typed::binary(BinaryOp::conjunction, call_.succeeded, fits);
    return typed::select(fits, rescale(types_, time, to), typed::number(to, 0));
  }

  Invocation& call_;
  Environment& env_;
  typed::TypeTable& types_;
};

/// The name of a value, or else its number.
ExprPtr spelled(Invocation& call, const Type& type, const ExprPtr& value) {
  const ExprPtr result = call.env.temporary(call.env.types.string(Kind::string, source::max_name_length));
  typed::Switch choice{value, {}, {typed::assign(result, Converter(call).convert(value, result->type))}};
  std::set<std::int64_t> seen;
  for (const auto& [name, number] : type.enumerators) {
    if (seen.insert(number).second) {
      choice.choices.push_back(
          {{{number, number}}, {typed::assign(result, typed::make(result->type, typed::Constant{name}))}});
    }
  }
  call.steps.push_back({std::move(choice)});
  return result;
}

Operand convert(Invocation& call, const Type* to) {
  Operand in = call.inputs[0];
  if (in.type->spells_values && to->is_string() && call.env.rules.is_codesys()) {
    in = call.result(spelled(call, *in.type, call.keep(exact(call.env, in))));
  } else if (in.type->is_pointer()) {
    in = call.result(typed::convert(in.value, call.env.types.udint));
  }
  if (!is_convertible(*in.type, *to)) {
    return call.refuse(in, fmt::format("a type that converts to {}", to->name));
  }
  const ExprPtr value = exact(call.env, in);
  return value ? call.result(Converter(call).convert(value, to)) : Operand{};
}

/// Without a type, the result takes that of its use.
Operand truncate(Invocation& call, const Type* to) {
  const Operand& in = call.inputs[0];
  if (in.type->kind != Kind::real && in.type != call.env.types.any_int &&
      !(call.env.rules.converts_freely && in.type->is_integer_or_bits())) {
    return call.refuse(in, "a real number");
  }
  const ExprPtr real = real_value(call.env, in, call.name);
  if (to != nullptr) {
    return call.result(real_to_integer(call.env, real, to, false));
  }
  if (call.env.rules.wraps_reals) {
    return untyped_integer(
        call.env,
        real_to_integer(call.env, real, call.env.rules.is_codesys() ? call.env.types.dint : call.env.types.lint, false),
        call.span, std::nullopt);
  }
  const bool is_constant = real->as<typed::Constant>() != nullptr;
  const typed::TypeTable& types = call.env.types;
  Operand result = untyped_integer(call.env, typed::convert(real, is_constant ? types.any_int : types.lint), call.span,
                                   std::nullopt);
  result.saturates = true;
  return result;
}

Operand from_bcd(Invocation& call, const Type* to) {
  const Operand& in = call.inputs[0];
  if (in.type->kind != Kind::bit_string && in.type != call.env.types.any_int) {
    return call.refuse(in, "a bit string");
  }
  const typed::TypeTable& types = call.env.types;
  const ExprPtr bits =
      call.keep(typed::convert(in.type == types.any_int ? in.value : exact(call.env, in), types.ulint));
  const ExprPtr value = call.keep(native_value(call.env, "from_bcd", types.ulint, {bits}));
  call.succeeded = call.keep(typed::binary(
      BinaryOp::conjunction, native_value(call.env, "is_bcd", types.boolean, {bits}),
      typed::compare(types, BinaryOp::less_or_equal, value, typed::number(types.ulint, to->limits().high))));
  return call.result(typed::select(call.succeeded, typed::convert(value, to), typed::number(to, 0)));
}

/// Without a type, the result is as wide as its use wants, or else as the input.
Operand to_bcd(Invocation& call, const Type* to) {
  const Operand& in = call.inputs[0];
  if (!in.type->is_integer()) {
    return call.refuse(in, "an integer");
  }
  const typed::TypeTable& types = call.env.types;
  if (to == nullptr) {
    to = call.hint != nullptr && call.hint->kind == Kind::bit_string
             ? call.hint->origin
             : types.sized(Kind::bit_string, std::min(in.type->size, 8U));
  }
  WideInteger limit = 1;
  for (std::uint32_t byte = 0; byte < to->size; ++byte) {
    limit *= 100;
  }
  const ExprPtr value = call.keep(typed::convert(in.value, types.ulint));
  call.succeeded = typed::compare(types, BinaryOp::less, value, typed::number(types.ulint, limit));
  return call.result(
      typed::select(call.succeeded, native_value(call.env, "to_bcd", to, {value}), typed::number(to, 0)));
}

/// A name of the form [FROM_]WORD[_TO].
struct Form {
  std::string_view word;
  Operand (*build)(Invocation&, const Type*);
  bool needs_target;
  bool (*suits)(const Type* from, const Type* to);
};

constexpr std::array forms{
    Form{"BCD_TO", from_bcd, true,
         [](const Type* from, const Type* to) {
           return (from == nullptr || from->kind == Kind::bit_string) && to->is_integer();
         }},
    Form{"TO_BCD", to_bcd, false,
         [](const Type* from, const Type* to) {
           return (from == nullptr || from->is_integer()) && (to == nullptr || to->kind == Kind::bit_string);
         }},
    Form{"TRUNC", truncate, false,
         [](const Type* from, const Type* to) {
           return (from == nullptr || from->kind == Kind::real) && (to == nullptr || to->is_integer());
         }},
    Form{"TO", convert, true,
         [](const Type* from, const Type* to) { return from == nullptr || is_convertible(*from, *to); }},
};

}  // namespace

std::optional<Function> find_conversion(const typed::TypeTable& types, const std::string& name) {
  const std::string padded = "_" + name + "_";
  for (const Form& form : forms) {
    const std::size_t start = padded.find(fmt::format("_{}_", form.word));
    if (start == std::string::npos) {
      continue;
    }
    const std::string before = start == 0 ? "" : name.substr(0, start - 1);
    const std::string after = name.substr(std::min(start + form.word.size() + 1, name.size()));
    const Type* from = types.elementary(before);
    const Type* to = types.elementary(after);
    const bool is_complete = (from != nullptr || start == 0 || before == "ANY" || before == "ANY_NUM") &&
                             (to != nullptr || (name.ends_with(form.word) && !form.needs_target));
    if (is_complete && form.suits(from, to)) {
      return Function{.name = name,
                      .parameters = {"IN"},
                      .build = [to, build = form.build](Invocation& call) { return build(call, to); },
                      .input_types = {before},
                      .passes_hint = false};
    }
  }
  return std::nullopt;
}

}  // namespace takt::compiler::analysis::standard
