#pragma once

#include <map>
#include <string>
#include <unordered_map>

#include "compiler/syntax/declaration.hpp"
#include "compiler/typed/code.hpp"

/// Names, types and expressions. Declarations are resolved when they are first needed, so their order does not matter.
/// What could not be resolved is null, has been reported, and causes no further diagnostics.
namespace takt::compiler::analysis {

using source::Span;

struct Namespace;
struct Scope;
struct Unit;

enum class Progress : std::uint8_t { waiting, running, done };

/// A variable, a member of a structure, a step, or a program instance.
struct Declared {
  syntax::Name name;
  /// None where the compiler declares it, and fills in `type` and `variable` at once.
  const syntax::Declaration* declaration = nullptr;
  syntax::SectionKind section = syntax::SectionKind::local;
  const syntax::Section* qualifiers = nullptr;
  Scope* scope = nullptr;
  /// None for a global variable.
  Unit* owner = nullptr;
  bool is_step = false;

  const typed::Type* type = nullptr;
  /// For a block's VAR_IN_OUT, the member that refers to the caller's variable. None for VAR_EXTERNAL.
  typed::Variable* variable = nullptr;
  /// What the name means in the owner's body.
  typed::ExprPtr inside;
  /// Of VAR_EXTERNAL: the global, or one for each resource that has it.
  std::vector<Declared*> globals;
  /// Of a resource's global: the resource's index.
  std::optional<std::uint32_t> resource;
  /// A block instance that a task runs, and whose calls only pass values.
  bool has_own_task = false;
  Progress type_progress = Progress::waiting;
  Progress value_progress = Progress::waiting;

  bool is_constant() const { return qualifiers != nullptr && qualifiers->constant; }
};

struct TypeDefinition {
  const syntax::Declaration* declaration = nullptr;
  Scope* scope = nullptr;
  typed::Type* type = nullptr;
  Progress type_progress = Progress::waiting;
  Progress value_progress = Progress::waiting;
};

struct Definition {
  syntax::Name name;
  std::variant<TypeDefinition*, Unit*, Namespace*> entity;
  /// Of an INTERNAL definition: the namespace that may use it.
  const Namespace* private_to = nullptr;
};

/// The type that an enumerator belongs to: a declared one, which may be unresolved, or one written in place.
using EnumeratorOwner = std::variant<TypeDefinition*, const typed::Type*>;

/// Tables by name in upper case. A variable may share its name with a type, as in `timer : Timer`.
struct Namespace {
  /// With a closing dot, or empty.
  std::string prefix;
  std::unordered_map<std::string, Declared*> variables;
  std::unordered_map<std::string, Definition> definitions;
  std::multimap<std::string, EnumeratorOwner> enumerators;
};

/// A stretch of text that sees a namespace, those that it uses, and its parent's.
struct Scope {
  Namespace* names = nullptr;
  Scope* parent = nullptr;
  std::vector<const syntax::QualifiedName*> directives;
  std::vector<Namespace*> used;
};

/// A use of a global or located variable in a body.
struct Use {
  const typed::Variable* variable;
  Span span;
  /// The part of it that is written, if any.
  typed::ExprPtr written;
};

/// A program organisation unit, or a structure.
struct Unit {
  /// None for a structure or the configuration.
  const syntax::Pou* pou = nullptr;
  Namespace names;
  Scope scope;
  /// In the order of their declaration.
  std::vector<Declared*> variables;
  Declared* result = nullptr;
  Declared* enable_output = nullptr;
  /// None for a function or a test.
  typed::Type* type = nullptr;
  typed::Routine* routine = nullptr;
  bool from_library = false;
  Progress progress = Progress::waiting;

  std::optional<bool> has_open_addresses;
  std::vector<Use> uses;
  std::vector<Unit*> callees;

  bool is(syntax::PouKind kind) const { return pou != nullptr && pou->kind == kind; }
};

}  // namespace takt::compiler::analysis
