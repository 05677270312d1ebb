#pragma once

#include <cstdint>
#include <memory>
#include <optional>
#include <string_view>
#include <variant>
#include <vector>

#include "compiler/source/span.hpp"

/// The syntax tree. Its texts point into the source files, and keep the letter case that was written.
namespace takt::compiler::syntax {

using source::Span;

struct Name {
  std::string_view text;
  Span span;
};

/// `outer.inner.name`; never empty unless it stands for something left out.
using QualifiedName = std::vector<Name>;

inline Span span_of(const QualifiedName& name) { return name.front().span.through(name.back().span); }

struct Expression;
using ExpressionPtr = std::unique_ptr<Expression>;

enum class LiteralKind : std::uint8_t {
  boolean,
  integer,
  real,
  string,
  wide_string,
  duration,
  date,
  time_of_day,
  date_and_time,
  null,
  enumerator,
};

struct Literal {
  LiteralKind kind;
  std::string_view text;
  /// What stands before `#` in `INT#-5` or `Colour#red`.
  QualifiedName type;
  bool negative = false;
};

/// `%IX0.1`; the text is that of the span.
struct DirectAddress {};

struct MemberAccess {
  ExpressionPtr object;
  Name member;
};

/// `word.3` or `word.%B1`.
struct PartialAccess {
  ExpressionPtr object;
  Name part;
};

struct Subscript {
  ExpressionPtr object;
  std::vector<ExpressionPtr> indices;
};

struct Dereference {
  ExpressionPtr reference;
};

struct Argument {
  std::optional<Name> name;
  /// `name => value`, or with `negated`, `NOT name => value`.
  bool output = false;
  bool negated = false;
  ExpressionPtr value;
};

/// Also the repetition `3(0)` in an array's initial value.
struct Call {
  ExpressionPtr callee;
  std::vector<Argument> arguments;
};

enum class UnaryOperator : std::uint8_t { plus, minus, complement };

struct Unary {
  UnaryOperator op;
  ExpressionPtr operand;
};

enum class BinaryOperator : std::uint8_t {
  power,
  multiply,
  divide,
  modulo,
  add,
  subtract,
  less,
  greater,
  less_or_equal,
  greater_or_equal,
  equal,
  unequal,
  conjunction,
  exclusive_or,
  disjunction,
  and_then,
  or_else,
};

struct Binary {
  BinaryOperator op;
  ExpressionPtr left;
  ExpressionPtr right;
};

/// `:=`, `REF=`, `S=`, `R=` and `?=`.
enum class AssignmentKind : std::uint8_t { plain, reference, set, reset, attempt };

/// A statement, or a value as in `a := b := 0`.
struct Assignment {
  ExpressionPtr target;
  ExpressionPtr value;
  AssignmentKind kind = AssignmentKind::plain;
};

struct ArrayLiteral {
  std::vector<ExpressionPtr> elements;
};

struct StructureLiteral {
  std::vector<Argument> members;
};

/// One line of an instruction list, or the label before it.
struct Instruction {
  enum class Form : std::uint8_t {
    label,
    plain,     ///< `LD x`, `LIMIT 0, 9`
    deferred,  ///< `AND( x`
    close,     ///< `)`
    formal,    ///< `LIMIT(MN := 0, IN := x, MX := 9)`
  };
  Form form;
  /// The label, the operator or the function.
  QualifiedName name;
  std::vector<Argument> operands;
  Span span;
};

/// A body in IL; as an expression, its final result.
struct InstructionList {
  std::vector<Instruction> instructions;
};

struct Expression {
  Span span;
  std::variant<Literal, Name, DirectAddress, MemberAccess, PartialAccess, Subscript, Dereference, Call, Unary, Binary,
               ArrayLiteral, StructureLiteral, InstructionList, Assignment>
      node;
  /// The longest way from here to a leaf.
  std::uint32_t depth = 0;

  template <typename Node>
  const Node* as() const {
    return std::get_if<Node>(&node);
  }
};

/// `low..high`, or a single value with no `high`.
struct Range {
  ExpressionPtr low;
  ExpressionPtr high;
};

}  // namespace takt::compiler::syntax
