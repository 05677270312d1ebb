#pragma once

#include <cstdint>
#include <optional>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "iec_lib/contract/address.hpp"

/// What the compiler knows of the sources, for showing them with live values. No program needs it to run.
///
/// Offsets and regions count bytes of a file's listing: its translation if it has one, and else its own text.
namespace takt::iec_lib {

struct ActionOutline {
  std::string name;
  std::string qualifier;
  /// As written, or empty.
  std::string duration;
};

struct StepOutline {
  std::string name;
  /// The member of the instance that it is.
  std::string member;
  bool initial = false;
  std::uint32_t offset = 0;
  std::vector<ActionOutline> actions;
};

struct TransitionOutline {
  /// May be empty.
  std::string name;
  /// Indices of the steps.
  std::vector<std::uint32_t> from;
  std::vector<std::uint32_t> to;
  std::optional<std::uint32_t> priority;
  Region condition;
};

struct ChartOutline {
  std::vector<StepOutline> steps;
  /// In the order in which they are tried.
  std::vector<TransitionOutline> transitions;
};

enum class PouKind : std::uint8_t { program, function_block, plain_class, function, method, property, action };

struct PouOutline {
  std::string name;
  PouKind kind = PouKind::program;
  /// Of a method, a property or an action: the index of an earlier POU.
  std::optional<std::uint32_t> owner;
  /// Index of `ProgramDescription::files`.
  std::uint32_t file = 0;
  Region text;
  /// The types of its instances, those of its heirs included, as indices of `SymbolTable::types`.
  std::vector<std::uint32_t> types;
  /// Each is followed by a blank, and is a direct address, or a path below the instance such as ".pump.Q", or the index
  /// of a root and a path below that, such as "12[3].speed". These two are text because they can be very many.
  std::string variables;
  /// As `encode_uses` gives them.
  std::string uses;
  std::optional<ChartOutline> chart;
};

/// The ST that was compiled in place of another system's file.
struct TranslationOutline {
  std::uint32_t file = 0;
  std::string text;
  /// For each line of `text`, the line of that file that it stands for, or 0.
  std::vector<std::uint32_t> origins;
};

struct Outline {
  std::vector<PouOutline> pous;
  std::vector<TranslationOutline> translations;
};

struct VariableMention {
  Region text;
  /// Index of `PouOutline::variables`.
  std::uint32_t variable = 0;
};

/// They must be in ascending order, and not overlap. Each gives three numbers, each followed by a blank: its distance
/// from the end of the one before, its length, and its variable.
std::string encode_uses(std::span<const VariableMention> uses);

/// Nothing if the text is not of that form.
std::optional<std::vector<VariableMention>> decode_uses(std::string_view text);

/// The items of `PouOutline::variables`.
std::vector<std::string_view> split_variables(std::string_view text);

}  // namespace takt::iec_lib
