#pragma once

#include <algorithm>
#include <string>

#include "compiler/syntax/body.hpp"

namespace takt::compiler::syntax {

struct Type;
using TypePtr = std::unique_ptr<Type>;

/// From `{attribute 'name' := 'value'}`; the name is in upper case.
struct Attribute {
  std::string name;
  std::string value;
};
using Attributes = std::vector<Attribute>;

inline const std::string* find_attribute(const Attributes& attributes, std::string_view name) {
  const auto found = std::ranges::find(attributes, name, &Attribute::name);
  return found == attributes.end() ? nullptr : &found->value;
}

enum class Access : std::uint8_t { unspecified, everyone, own_namespace, family, own_class };

/// The words between a keyword and a name.
struct Specifiers {
  Access access = Access::unspecified;
  bool is_abstract = false;
  bool is_final = false;
  bool overrides = false;
};

struct NamedType {
  QualifiedName name;
  /// Of a string.
  ExpressionPtr length;
};

struct SubrangeType {
  QualifiedName base;
  Range range;
};

struct Enumerator {
  Name name;
  ExpressionPtr value;
};

struct EnumerationType {
  /// Given for a type with named values.
  QualifiedName base;
  std::vector<Enumerator> enumerators;
};

struct ArrayType {
  /// A range without bounds stands for `*`.
  std::vector<Range> dimensions;
  TypePtr element;
};

/// REF_TO, POINTER TO and REFERENCE TO.
enum class Indirection : std::uint8_t { standard, pointer, automatic };

struct ReferenceType {
  TypePtr target;
  Indirection indirection = Indirection::standard;
};

enum class Edge : std::uint8_t { none, rising, falling };

/// `a, b AT %IX0.0 : type := initial;` for variables, members and types.
struct Declaration {
  std::vector<Name> names;
  std::optional<Name> address;
  TypePtr type;
  Edge edge = Edge::none;
  ExpressionPtr initial;
  Attributes attributes;
};

struct StructureType {
  bool overlap = false;
  std::vector<Declaration> members;
  QualifiedName base;
  Attributes attributes;
};

struct Type {
  Span span;
  std::variant<NamedType, SubrangeType, EnumerationType, ArrayType, ReferenceType, StructureType> node;
  /// What stands in brackets behind its name, in case that is a block's: the inputs of FB_init, for all elements of an
  /// array or for each.
  std::vector<std::vector<Argument>> constructions;
};

/// The last two are VAR_STAT and VAR_INST.
enum class SectionKind : std::uint8_t {
  local,
  input,
  output,
  in_out,
  temporary,
  external,
  global,
  shared,
  of_instance
};

struct Section {
  SectionKind kind;
  Span span;
  bool constant = false;
  bool retain = false;
  bool non_retain = false;
  std::vector<Declaration> declarations;
  Access access = Access::unspecified;
  Attributes attributes;
};

/// A line of VAR_ACCESS.
struct AccessPath {
  Name name;
  ExpressionPtr path;
  TypePtr type;
  bool writable = false;
};

/// A line of VAR_CONFIG; the declaration has no names.
struct InstanceSetting {
  ExpressionPtr path;
  Declaration declaration;
};

/// From `method` on they are members of another. A property is its getter and its setter, whose input has its name.
enum class PouKind : std::uint8_t {
  function,
  function_block,
  program,
  test,
  plain_class,
  interface,
  method,
  action,
  getter,
  setter
};

/// A program organisation unit.
struct Pou {
  PouKind kind;
  Name name;
  Specifiers specifiers;
  TypePtr result;
  /// The word after WITH in a test's heading.
  std::optional<Name> with;
  std::vector<QualifiedName> used_namespaces;
  std::vector<Section> sections;
  std::vector<AccessPath> access_paths;
  Body body;
  std::vector<QualifiedName> bases;
  std::vector<QualifiedName> interfaces;
  std::vector<Pou> members;
  Attributes attributes;
  /// Pragmas that hold code in another language.
  std::vector<Span> embedded_code;
  /// From its first word to its last.
  Span span;
};

struct Task {
  Name name;
  std::vector<Argument> settings;
};

/// `block WITH task` among a program's connections.
struct BlockTask {
  Name block;
  Name task;
};

struct ProgramInstance {
  Name name;
  std::optional<Name> task;
  QualifiedName type;
  bool retain = false;
  bool non_retain = false;
  std::vector<Argument> connections;
  std::vector<BlockTask> block_tasks;
};

struct Resource {
  /// None for the tasks and programs that stand directly in the configuration.
  std::optional<Name> name;
  std::vector<Section> sections;
  std::vector<Task> tasks;
  std::vector<ProgramInstance> programs;
};

struct Configuration {
  Name name;
  std::vector<QualifiedName> used_namespaces;
  std::vector<Section> sections;
  std::vector<Resource> resources;
  std::vector<AccessPath> access_paths;
  std::vector<InstanceSetting> settings;
};

struct TypeBlock {
  bool internal = false;
  std::vector<Declaration> declarations;
};

struct NamespaceStart {
  QualifiedName name;
  bool internal = false;
  Attributes attributes;
};

struct NamespaceEnd {
  Span span;
};

struct Using {
  std::vector<QualifiedName> names;
};

/// Namespaces stay flat, as their start and their end, so that each item can be parsed on its own.
using Item = std::variant<Pou, TypeBlock, Section, Configuration, NamespaceStart, NamespaceEnd, Using>;

struct File {
  std::vector<Item> items;
  /// False if syntax errors may have changed what the file declares, so that analysis would only mislead.
  bool declarations_intact = true;
  /// The names that stand before a parenthesis.
  std::vector<std::string_view> called;
};

}  // namespace takt::compiler::syntax
