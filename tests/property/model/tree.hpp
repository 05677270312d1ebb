#pragma once

#include <cstdint>
#include <deque>
#include <string>
#include <string_view>
#include <vector>

#include "tests/property/model/types.hpp"

namespace takt::property {

enum class Op : std::uint8_t {
  literal,
  // Places
  variable,
  element,
  member,
  part,       ///< a bit, byte, word or double word; `value` is its number
  character,  ///< of a string
  // Of a generated function or block
  call,
  // Operators, most of which are also functions
  negate,
  complement,
  power,
  multiply,
  divide,
  modulo,
  add,
  subtract,
  less,
  less_equal,
  greater,
  greater_equal,
  equal,
  unequal,
  conjunction,
  exclusive_or,
  disjunction,
  // Functions
  abs,
  sqrt,
  ln,
  log,
  exp,
  sin,
  cos,
  tan,
  asin,
  acos,
  atan,
  atan2,
  move,
  min,
  max,
  limit,
  sel,
  mux,
  shl,
  shr,
  rol,
  ror,
  len,
  find,
  left,
  right,
  mid,
  concat,
  insert,
  remove,
  replace,
  convert,
  truncate,
  through_text,  ///< to a string and back
};

inline constexpr int unary_precedence = 9;
inline constexpr int primary_precedence = 10;

struct Notation {
  std::string_view function;
  /// Empty if there is no operator.
  std::string_view symbol;
  int precedence = primary_precedence;
};

Notation notation_of(Op op);

struct Unit;

struct Expression {
  Op op = Op::literal;
  const Type* type = nullptr;
  std::vector<Expression> operands;
  Value value;
  /// The type that a conversion takes, or in which a comparison's operands meet; null if they are compared by value.
  const Type* input = nullptr;
  /// The variable, the member, or the instance that is called.
  const Variable* variable = nullptr;
  const Unit* callee = nullptr;
  /// Of a call, one for each operand.
  std::vector<const Variable*> parameters;
  /// The text does not say the type; it comes from the use.
  bool untyped = false;
  /// Chooses among spellings that mean the same.
  std::uint32_t spelling = 0;
};

enum class Form : std::uint8_t {
  assignment,  ///< target, value
  call,
  if_then,   ///< a branch for each expression, and perhaps one for ELSE
  case_of,   ///< the selector; a branch for each list of labels, and perhaps one for ELSE
  for_loop,  ///< counter, start, bound and perhaps step
  while_loop,
  repeat_loop,
  exit_loop,
  continue_loop,
  return_now,
};

struct Statement;
using Statements = std::vector<Statement>;

struct Statement {
  Form form = Form::assignment;
  std::vector<Expression> expressions;
  std::vector<Statements> branches;
  std::vector<std::vector<Range>> labels;
};

enum class UnitKind : std::uint8_t { program, function, block };

struct Unit {
  UnitKind kind = UnitKind::program;
  std::string name;
  /// A function's first is its result.
  std::deque<Variable> variables;
  Statements body;
  /// It is printed as an instruction list if it can be.
  bool prefers_instructions = false;
};

/// Its parts point at each other, so it can be moved but not copied. All its global names hold the seed.
struct Program {
  Program() = default;
  Program(Program&&) noexcept = default;
  Program& operator=(Program&&) noexcept = default;

  std::uint64_t seed = 0;
  /// Each after those that it uses.
  std::deque<Type> types;
  /// The first is the PROGRAM.
  std::deque<Unit> units;
};

/// A value that is written into a variable of the PROGRAM before a scan.
struct Input {
  const Variable* variable = nullptr;
  Value value;
};

}  // namespace takt::property
