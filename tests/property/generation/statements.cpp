#include <algorithm>
#include <set>

#include "tests/property/generation/generate.hpp"
#include "tests/property/generation/generator.hpp"

namespace takt::property {
namespace {

/// Running costs little beside compiling.
constexpr std::size_t scans_per_program = 8;

std::vector<Scan> choose_inputs(Random& random, const Unit& main) {
  std::vector<Scan> scans(scans_per_program);
  // The first scan runs on the initial values.
  for (std::size_t scan = 1; scan < scans.size(); ++scan) {
    for (const Variable& variable : main.variables) {
      if (variable.section == Section::local && variable.type->kind != Kind::block && !random.one_in(4)) {
        scans[scan].inputs.push_back({&variable, random.value(*variable.type)});
      }
    }
  }
  return scans;
}

}  // namespace

Sample generate(std::uint64_t seed) {
  Random random(seed);
  while (true) {
    Sample sample;
    sample.program.seed = seed;
    sample.scans = choose_inputs(random, Generator(random, sample.program, UnitKind::program).finish());
    if (evaluate(sample.program, sample.scans)) {
      return sample;
    }
  }
}

const Unit& Generator::finish() {
  const bool is_main = unit_.kind == UnitKind::program;
  unit_.prefers_instructions = random_.one_in(8);
  Statements body = is_main ? statements(2 + random_.below(2), 2) : statements(1, random_.pick({0, 0, 1}));
  if (unit_.kind == UnitKind::function) {
    const Variable& result = unit_.variables[0];
    body.push_back({Form::assignment,
                    {{.op = Op::variable, .type = result.type, .variable = &result}, value_for(*result.type, 1)}});
  }
  unit_.body = std::move(body);
  return unit_;
}

Statements Generator::statements(std::size_t count, int depth) {
  Statements list;
  for (; count > 0; --count) {
    add_statement(list, depth);
  }
  return list;
}

void Generator::add_statement(Statements& list, int depth) {
  const std::size_t choice = depth <= 0 || unit_.prefers_instructions ? 0 : random_.below(depth == 1 ? 40 : 18);
  Statement statement;
  switch (choice) {
    case 1:
    case 2: statement = if_then(depth - 1); break;
    case 3: statement = case_of(depth - 1); break;
    case 4:
    case 5: statement = for_loop(list, depth - 1); break;
    case 6: statement = conditional_loop(list, depth - 1); break;
    case 7: statement = unit_.kind == UnitKind::program ? Statement{Form::call, {block_call(1)}} : jump(); break;
    default: statement = assignment(); break;
  }
  list.push_back(std::move(statement));
}

Statement Generator::assignment() {
  const int depth = unit_.kind == UnitKind::program ? random_.pick({1, 2, 2, 3}) : random_.pick({1, 1, 2});
  Expression target = access(any_type(), Access::write, 1);
  Expression value = value_for(*target.type, depth);
  return {Form::assignment, {std::move(target), std::move(value)}};
}

Expression Generator::condition() { return typed(named("BOOL"), random_.pick({1, 1, 2})); }

Statement Generator::if_then(int depth) {
  Statement statement{Form::if_then};
  for (int conditions = random_.pick({1, 1, 1, 2}); conditions > 0; --conditions) {
    statement.expressions.push_back(condition());
    statement.branches.push_back(random_.one_in(8) ? Statements{jump()} : statements(1, depth));
  }
  if (random_.one_in(3)) {
    statement.branches.push_back(statements(1, depth));
  }
  return statement;
}

Statement Generator::case_of(int depth) {
  const Type* type = &any_type();
  type = type->is_integral() || type->kind == Kind::enumeration ? type : &elementary({Kind::integer});
  Statement statement{Form::case_of, {typed(*type, random_.pick({0, 1}))}};
  // Neighbours in the sorted set make ranges that cannot overlap.
  std::set<Integer> values;
  for (int count = 0; count < 5; ++count) {
    values.insert(random_.value(*statement.expressions[0].type).integer);
  }
  statement.labels.resize(2);
  for (auto value = values.begin(); value != values.end(); ++value) {
    const Integer low = *value;
    if (type->kind != Kind::enumeration && std::next(value) != values.end() && random_.one_in(2)) {
      ++value;
    }
    statement.labels[random_.below(2)].push_back({low, *value});
  }
  std::erase_if(statement.labels, [](const std::vector<Range>& labels) { return labels.empty(); });
  for (std::size_t count = statement.labels.size() + random_.below(2); count > 0; --count) {
    statement.branches.push_back(random_.one_in(8) ? Statements{jump()} : statements(1, depth - 1));
  }
  return statement;
}

/// Counts a loop's passes in a variable of their own, and gives the condition that they have been enough.
Expression Generator::count_passes(Statements& before, Statements& body) {
  const Type& type = named("INT");
  const Expression passes = fresh_variable(type);
  reserved_.push_back(passes.variable);
  before.push_back({Form::assignment, {passes, literal(type, {0}, true)}});
  body.push_back({Form::assignment, {passes, node(Op::add, type, {passes, literal(type, {1}, true)})}});
  return node(Op::greater, named("BOOL"), {passes, literal(type, {random_.between(1, 4)}, true)});
}

void Generator::add_loop_body(Statements& body, int depth) {
  ++loop_depth_;
  if (random_.one_in(3)) {
    body.push_back({Form::if_then, {condition()}, {{jump()}}});
  }
  add_statement(body, depth);
  --loop_depth_;
}

Statement Generator::for_loop(Statements& before, int depth) {
  const std::size_t reserved = reserved_.size();
  const Type& type = storage_for(elementary({Kind::integer}));
  const Type& plain = type.plain();
  const Expression counter = fresh_variable(type);
  Statement loop{Form::for_loop, {counter}, {{}}};
  Statements& body = loop.branches[0];
  const Expression enough = count_passes(before, body);

  const Integer step = random_.pick({1, 1, 1, -1, -1, 2, -2, 3, 100, -100});
  // A few steps from the type's limit, or from any other value.
  const Integer bound = random_.one_in(2) ? random_.value(type).integer : step > 0 ? type.range.high : type.range.low;
  const Integer start =
      std::clamp(bound - random_.between(-1, 4) * step / random_.pick({1, 2}), type.range.low, type.range.high);
  bool is_short = true;
  for (const Integer value : {start, bound}) {
    const bool is_variable = !type.is_subrange() && random_.one_in(3);
    loop.expressions.push_back(is_variable ? fitting(plain, random_.pick({0, 0, 1})) : literal(plain, {value}, true));
    is_short = is_short && !is_variable;
  }
  if (random_.one_in(3)) {
    loop.expressions.push_back(divisor(typed(narrower(plain), random_.pick({0, 0, 1}))));
  } else if (step != 1) {
    loop.expressions.push_back(literal(named("LINT"), {step}, true));
  }
  if (!is_short && (type.bits > 8 || random_.one_in(2))) {
    body.push_back({Form::if_then, {enough}, {{{Form::exit_loop}}}});
  }
  if (type.is_subrange() || !random_.one_in(8)) {
    reserved_.push_back(counter.variable);
  }
  add_loop_body(body, depth);
  reserved_.resize(reserved);
  return loop;
}

Statement Generator::conditional_loop(Statements& before, int depth) {
  const Type& boolean = named("BOOL");
  Statement loop{random_.pick({Form::while_loop, Form::repeat_loop}), {}, {{}}};
  const Expression enough = count_passes(before, loop.branches[0]);
  loop.expressions = {loop.form == Form::repeat_loop
                          ? node(Op::disjunction, boolean, {condition(), enough})
                          : node(Op::conjunction, boolean, {node(Op::complement, boolean, {enough}), condition()})};
  add_loop_body(loop.branches[0], depth);
  reserved_.pop_back();
  return loop;
}

Statement Generator::jump() {
  return {loop_depth_ == 0 || random_.one_in(6) ? Form::return_now
                                                : random_.pick({Form::exit_loop, Form::continue_loop})};
}

}  // namespace takt::property
