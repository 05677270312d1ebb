#pragma once

#include <functional>
#include <initializer_list>
#include <vector>

#include "tests/property/generation/random.hpp"
#include "tests/property/model/tree.hpp"

namespace takt::property {

/// Writes the body of one unit, and declares variables, types and further units as it comes to need them.
/// `depth` is how many more levels a tree may have.
class Generator {
 public:
  /// Adds the unit to the program. `result` is for functions.
  Generator(Random& random, Program& program, UnitKind kind, const Type* result = nullptr);

  const Unit& finish();

 private:
  using Filter = std::function<bool(const Type&)>;
  enum class Access : std::uint8_t { read, write };

  // declarations.cpp
  const Type& elementary(const Filter& filter);
  const Type& elementary(std::initializer_list<Kind> kinds);
  const Type& any_type();
  const Type& narrower(const Type& type);
  const Type& declare(Type type);
  const Type& storage_for(const Type& type);
  const Type& container_of(const Type& type);
  const Variable& declare(const Type& type, Section section);
  Expression fresh_variable(const Type& type);
  Expression place(const Type& type, Access access, int depth, bool exactly = false);
  Expression descend(Expression whole, const Filter& wanted, int depth);
  Expression access(const Type& type, Access access, int depth);
  Expression function_call(const Type& type, int depth);
  Expression block_call(int depth);
  Expression call_of(const Unit& callee, int depth);

  // operands.cpp
  Expression node(Op op, const Type& type, std::vector<Expression> operands = {});
  Expression literal(const Type& type, Value value, bool untyped = false);
  Expression leaf(const Type& type, int depth);
  Expression untyped(const Type& use, int depth);
  Expression exact(const Type& use);
  Expression fitting(const Type& type, int depth);
  Expression value_for(const Type& variable_type, int depth);
  std::vector<Expression> meeting_in(const Type& type, std::size_t count, int depth);
  std::vector<Expression> chain_in(const Type& type, bool may_be_longer, int depth);
  Expression within(const Type& type, const Range& range, int depth);
  Expression index(const Range& range, int depth);
  Expression count(int depth);
  Expression bit_count(int depth);
  Expression divisor(Expression candidate);

  // expressions.cpp
  Expression typed(const Type& type, int depth);
  Expression operation(const Type& type, int depth);
  Expression extensible(Op op, const Type& type, int depth);
  Expression arithmetic(const Type& type, int depth);
  Expression signed_operation(const Type& type, int depth);
  Expression real_function(const Type& type, int depth);
  Expression logic(const Type& type, int depth);
  Expression comparison(int depth);
  Expression selection(const Type& type, int depth);
  Expression conversion(const Type& type, int depth);
  Expression time_operation(const Type& type, int depth);
  Expression string_function(const Type& type, int depth);

  // statements.cpp
  Statements statements(std::size_t count, int depth);
  void add_statement(Statements& list, int depth);
  Statement assignment();
  Statement if_then(int depth);
  Statement case_of(int depth);
  Statement for_loop(Statements& before, int depth);
  Statement conditional_loop(Statements& before, int depth);
  Statement jump();
  Expression count_passes(Statements& before, Statements& body);
  void add_loop_body(Statements& body, int depth);
  Expression condition();

  Random& random_;
  Program& program_;
  Unit& unit_;
  /// Inside an expression that the compiler is to fold.
  bool constant_ = false;
  int loop_depth_ = 0;
  /// Counters of the loops around the statement at hand, which must not be written.
  std::vector<const Variable*> reserved_;
};

}  // namespace takt::property
