#pragma once

#include <deque>
#include <functional>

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

/// All that is known about the program being compiled.
struct Context {
  Context(source::Sources& all_sources, typed::Program& result)
      : sources(all_sources), program(result), types(result.types) {}
  Context(const Context&) = delete;
  Context& operator=(const Context&) = delete;

  source::Sources& sources;
  typed::Program& program;
  typed::TypeTable& types;

  /// Parses the library's POU of that name, in upper case; null if there is none.
  std::function<const syntax::File*(const std::string&)> load_from_library;
  /// Lowers a list of IL instructions that stands for a value.
  Operand (*evaluate_instructions)(Environment&, const syntax::InstructionList&, Span) = nullptr;

  Namespace library;
  Scope library_scope{&library};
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
      : context(whole), types(whole.types), scope(place), unit(owner) {}

  Context& context;
  typed::TypeTable& types;
  Scope& scope;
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
