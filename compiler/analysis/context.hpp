#pragma once

#include <deque>
#include <functional>
#include <set>

#include "compiler/analysis/scope.hpp"
#include "compiler/source/sources.hpp"
#include "compiler/typed/program.hpp"

namespace takt::compiler::analysis {

using source::Code;
using typed::ExprPtr;
using typed::Kind;
using typed::Type;
using typed::WideInteger;

class Environment;
struct Operand;

/// A routine that chooses by an instance's class: among the methods of one name, the bodies, or TRUE and FALSE.
struct Dispatcher {
  /// The class or interface that the instance is known to be of.
  Unit* family = nullptr;
  /// Its member, itself for its body, or null to ask whether an instance is of the family.
  Unit* called = nullptr;
  /// Has the routine, and the members that it may call.
  Unit unit;
  std::set<const Unit*> classes;
  /// The index among the routine's choices.
  std::map<const Unit*, std::size_t> choices;
};

/// The room for the copy of an ARRAY[*] that is passed on to an input.
struct ArrayCopy {
  /// An array that is empty until all calls are known.
  Type* room = nullptr;
  /// Set if no copy is needed, should this turn out to be unable to change the array.
  const Unit* callee = nullptr;
};

/// A BOOL that stands for an action of a chart.
struct ChartVariable {
  Span span;
  /// As it is written, in upper case, if the chart only stores and resets it; else empty.
  std::string stored_as;
};

/// All that is known about the program being compiled.
struct Context {
  Context(source::Sources& all_sources, typed::Program& result)
      : sources(all_sources), program(result), types(result.types) {}
  Context(const Context&) = delete;
  Context& operator=(const Context&) = delete;

  source::Sources& sources;
  typed::Program& program;
  typed::TypeTable& types;

  /// Parses the library's item with that name, in upper case, and gives its dialect. Null if there is none, or it has
  /// been given.
  std::function<const syntax::File*(const std::string&, iec_lib::Dialect&)> load_from_library;
  /// Lowers a list of IL instructions that stands for a value.
  Operand (*evaluate_instructions)(Environment&, const syntax::InstructionList&, Span) = nullptr;

  /// Whether all of the project is looked at, and not only what its tasks and tests reach.
  bool is_eager = true;
  /// Whether units keep their `mentions`, for the outline.
  bool notes_mentions = false;
  std::vector<std::string> missing_libraries;

  const Home project_home{rules_of(types.dialect)};
  const Home library_home{project_home.rules, true};
  const Home standard_home{{}, true, true};
  const Home dialect_home{project_home.rules, true, true};

  /// The built-in library; the second scope is for the part that is written in the project's dialect.
  Namespace library;
  Scope library_scope{.names = &library, .own_home = &standard_home};
  Scope dialect_scope{.names = &library, .own_home = &dialect_home};
  Namespace root;
  /// Resources and program instances, which only the configuration and tests can name.
  Namespace instances;
  std::multimap<std::string, Declared*> resource_globals;

  const syntax::Configuration* configuration = nullptr;
  Scope* configuration_scope = nullptr;
  /// One for each of the configuration's resources.
  std::vector<Scope*> resource_scopes;

  std::deque<Namespace> namespaces;
  std::deque<Scope> scopes;
  std::deque<Declared> declared;
  std::deque<TypeDefinition> type_definitions;
  std::deque<Unit> units;

  std::unordered_map<const typed::Record*, Unit*> unit_of_record;
  std::unordered_map<const Type*, TypeDefinition*> definition_of_type;
  /// `a, b : (x, y)` declares one type.
  std::unordered_map<const syntax::Type*, const Type*> written_types;
  std::map<std::string, const typed::Variable*> direct_addresses;
  /// Constants in an order in which each comes after those that it needs.
  std::vector<const typed::Variable*> constants;
  const Type* step_type = nullptr;
  /// Each in the order in which they came to be so.
  std::deque<Declared*> resolved;
  std::deque<Unit*> wanted;
  std::map<std::pair<const Unit*, const Unit*>, Dispatcher*> dispatcher_index;
  std::deque<Dispatcher> dispatchers;
  std::set<std::uint32_t> class_ids;
  /// Records what initial values call.
  Unit start_up;
  /// The names of the variables that VAR_CONFIG gives an address, in upper case.
  std::set<std::string> configured_names;
  /// The fixed arrays that are passed as an ARRAY[*].
  std::set<const Type*> opened_arrays;
  std::vector<ArrayCopy> array_copies;
  /// By the POU of the first chart that names it, and by what it lies in and its bit there.
  std::map<std::pair<const Unit*, std::pair<std::string, std::uint64_t>>, ChartVariable> chart_variables;

  std::size_t definition_depth = 0;
  std::size_t expression_depth = 0;
  std::uint32_t label_count = 0;

  void report(Code code, Span span, std::string message, std::string hint = "") {
    sources.report(code, span, std::move(message), std::move(hint));
  }
  typed::Variable* add(typed::Variable variable) { return &program.variables.emplace_back(std::move(variable)); }
  const typed::Initializer* add(typed::Initializer initializer) {
    return &program.initializers.emplace_back(std::move(initializer));
  }
  void want(Unit& unit) { wanted.insert(wanted.end(), std::exchange(unit.is_wanted, true) ? 0 : 1, &unit); }
  typed::Label new_label() { return typed::Label{label_count++}; }
};

/// Marks a declaration as being resolved, and finds definitions that need themselves.
class Resolving {
 public:
  Resolving(Context& context, Progress& progress, const syntax::Name& name);
  Resolving(const Resolving&) = delete;
  Resolving& operator=(const Resolving&) = delete;
  ~Resolving();

  /// False if the work is done, or under way further out.
  bool is_needed() const { return needed_; }

 private:
  Context& context_;
  Progress& progress_;
  bool needed_;
  bool was_muted_ = false;
};

/// Where an expression or statement stands.
class Environment {
 public:
  Environment(Context& whole, Scope& place, Unit* owner = nullptr)
      : context(whole), types(whole.types), scope(place), rules(place.home().rules), unit(owner) {}

  Context& context;
  typed::TypeTable& types;
  Scope& scope;
  const Rules& rules;
  /// The POU whose body this is, which records what it uses.
  Unit* unit;
  /// Tests and the configuration name program instances, and reach all variables inside instances.
  bool sees_instances = false;
  /// False in an initial value that is stored once for all instances and calls, and so cannot refer to their variables.
  bool has_instance = true;
  /// Set when an expression reads a variable or calls the user's code, so that it is no constant.
  bool varies = false;
  /// For each call with EN since the statement began, whether it ran.
  std::vector<ExprPtr> enabled;
  /// Of the expression that is being analysed to be stored in.
  Span target;

  bool is_target(Span span) const {
    return span.length > 0 && span.offset == target.offset && span.length == target.length;
  }
  void note_call(Unit& callee) {
    (unit != nullptr ? *unit : context.start_up).callees.push_back(&callee);
    context.want(callee);
  }

  void report(Code code, Span span, std::string message, std::string hint = "") {
    context.report(code, span, std::move(message), std::move(hint));
  }
  std::string quote(Span span) const { return context.sources.quote(span); }

  /// A local variable that is needed until the current `TemporaryScope` ends.
  ExprPtr temporary(const Type* type);
  /// Stores a value in a temporary, unless it is constant.
  ExprPtr keep(const ExprPtr& value, typed::Statements& out);
  /// Another name for the place, so that its indices are evaluated once.
  ExprPtr bind(const ExprPtr& place, typed::Statements& out);

 private:
  friend class TemporaryScope;
  std::vector<ExprPtr> aggregates_in_use_;
  std::multimap<const Type*, ExprPtr> free_aggregates_;
};

/// Lets later statements reuse the strings, arrays and structures that one statement needed for a moment.
class TemporaryScope {
 public:
  explicit TemporaryScope(Environment& env) : env_(env), mark_(env.aggregates_in_use_.size()) {}
  TemporaryScope(const TemporaryScope&) = delete;
  TemporaryScope& operator=(const TemporaryScope&) = delete;
  ~TemporaryScope();

 private:
  Environment& env_;
  std::size_t mark_;
};

}  // namespace takt::compiler::analysis
