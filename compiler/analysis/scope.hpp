#pragma once

#include <map>
#include <string>
#include <unordered_map>

#include "compiler/analysis/rules.hpp"
#include "compiler/syntax/declaration.hpp"
#include "compiler/typed/code.hpp"

/// Names, types and expressions. Declarations are resolved when they are first needed, so their order does not matter.
/// What could not be resolved is null, has been reported, and causes no further diagnostics.
namespace takt::compiler::analysis {

using source::Span;

struct Namespace;
struct Operand;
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
  /// Declared as `__AUTO`, which importers use, or as `__WIRE`, which also keeps the 32 bits in which a small integer
  /// was computed; and what its name means once a store has given it a type.
  bool is_automatic = false;
  std::shared_ptr<const Operand> inferred;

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
  /// That of the class or structure which this one extends.
  const Namespace* base = nullptr;
  /// The lists of globals and the libraries in it whose names need no qualifier.
  std::vector<Namespace*> open;
  /// Its base could not be found, so a name that is missing may be inherited.
  bool is_incomplete = false;
};

/// What a source is a part of.
struct Home {
  Rules rules;
  /// Only what the program reaches is looked at.
  bool is_library = false;
  bool is_built_in = false;
};

/// A stretch of text that sees a namespace, those that it uses, and its parent's.
struct Scope {
  Namespace* names = nullptr;
  Scope* parent = nullptr;
  std::vector<const syntax::QualifiedName*> directives;
  std::vector<Namespace*> used;
  /// Each is null where it is the parent's.
  const Home* own_home = nullptr;
  Unit* unit = nullptr;

  const Home& home() const { return own_home != nullptr ? *own_home : parent->home(); }
};

/// A use of a global or located variable in a body.
struct Use {
  const typed::Variable* variable;
  Span span;
  /// The part of it that is written, if any.
  typed::ExprPtr written;
};

/// A place that a body names.
struct Mention {
  Span span;
  typed::ExprPtr place;
};

/// A program organisation unit, one of its members, or a structure.
struct Unit {
  /// None for a structure or the configuration.
  const syntax::Pou* pou = nullptr;
  Namespace names;
  Scope scope;
  /// In the order of their declaration.
  std::vector<Declared*> variables;
  Declared* result = nullptr;
  Declared* enable_output = nullptr;
  /// None for a function, a method or a test.
  typed::Type* type = nullptr;
  typed::Routine* routine = nullptr;
  bool from_library = false;
  Progress progress = Progress::waiting;

  /// Of a member.
  Unit* owner = nullptr;
  /// Its own methods and actions by name in upper case, and the accessors of its properties as "GET NAME" and "SET
  /// NAME".
  std::map<std::string, Unit*> members;
  Unit* base = nullptr;
  /// Those that it implements; of an interface, those that it extends.
  std::vector<Unit*> interfaces;
  /// Those that have it as their base or among their interfaces.
  std::vector<Unit*> heirs;
  /// Of an interface: the type of its variables. `type` stands for any instance.
  const typed::Type* reference_type = nullptr;
  bool has_instances = false;
  /// Of a program that is named in the code.
  Declared* instance = nullptr;
  bool has_several_instances = false;
  /// Its body is to be lowered.
  bool is_wanted = false;

  std::optional<bool> has_open_addresses;
  std::vector<Use> uses;
  std::vector<Unit*> callees;
  std::vector<Mention> mentions;

  bool is(syntax::PouKind kind) const { return pou != nullptr && pou->kind == kind; }
  /// One of the standard's functions and blocks, which change nothing but their outputs.
  bool is_standard() const { return from_library && scope.home().rules.dialect == iec_lib::Dialect::iec; }
};

}  // namespace takt::compiler::analysis
