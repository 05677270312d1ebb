#include "compiler/lowering/outline.hpp"

#include "compiler/lowering/place_paths.hpp"

namespace takt::compiler::lowering {
namespace {

using analysis::Mention;
using analysis::Unit;
using iec_lib::PouKind;
using source::Span;

std::optional<PouKind> kind_of(const Unit& unit) {
  switch (unit.pou->kind) {
    case syntax::PouKind::program: return PouKind::program;
    case syntax::PouKind::function_block: return PouKind::function_block;
    case syntax::PouKind::plain_class: return PouKind::plain_class;
    case syntax::PouKind::function: return PouKind::function;
    case syntax::PouKind::method: return PouKind::method;
    case syntax::PouKind::getter:
    case syntax::PouKind::setter: return PouKind::property;
    case syntax::PouKind::action: return PouKind::action;
    case syntax::PouKind::test:
    case syntax::PouKind::interface: break;
  }
  return std::nullopt;
}

/// Its declarations and what its code names, in the order of the text, and the longer of two at one place first.
std::vector<Mention> take_mentions(Unit& unit) {
  std::vector<Mention> mentions = std::move(unit.mentions);
  for (const analysis::Declared* declared : unit.variables) {
    if (declared->declaration != nullptr && declared->inside) {
      mentions.push_back({declared->name.span, declared->inside});
    }
  }
  std::ranges::stable_sort(mentions, [](const Mention& left, const Mention& right) {
    return std::pair(left.span.offset, right.span.length) < std::pair(right.span.offset, left.span.length);
  });
  return mentions;
}

void add_uses(const source::Sources& sources, const PlacePaths& paths, Unit& unit, iec_lib::PouOutline& outline) {
  const typed::Type* const instance = (unit.owner != nullptr ? *unit.owner : unit).type;
  const Span whole = unit.pou->span;
  std::vector<iec_lib::VariableMention> uses;
  std::unordered_map<std::string, std::uint32_t> numbers;
  std::uint32_t end = whole.offset;
  for (const auto& [span, place] : take_mentions(unit)) {
    if (span.file != whole.file || span.offset < end || span.end() > whole.end() || span.length == 0 ||
        sources.text_of(span).find('\n') != std::string_view::npos) {
      continue;
    }
    std::string path = paths.path_of(*place, instance != nullptr ? instance->record : nullptr);
    if (path.empty()) {
      continue;
    }
    const auto [entry, added] = numbers.try_emplace(std::move(path), numbers.size());
    if (added) {
      outline.variables += entry->first + " ";
    }
    uses.push_back({{span.offset, span.length}, entry->second});
    end = span.end();
  }
  outline.uses = encode_uses(uses);
}

iec_lib::TranslationOutline outline_translation(const source::Sources& sources, std::uint32_t file) {
  iec_lib::TranslationOutline outline{file, sources.file(file).content()};
  const std::string& text = outline.text;
  for (std::size_t start = 0; start < text.size();) {
    const std::size_t end = std::min(text.find('\n', start), text.size());
    const Span word{file, static_cast<std::uint32_t>(std::min(text.find_first_not_of(" \t", start), end)), 1};
    outline.origins.push_back(word.offset < end && sources.origin(word).file == file ? sources.line_of(word) : 0);
    start = end + 1;
  }
  return outline;
}

}  // namespace

iec_lib::Outline outline_program(analysis::Context& context, const Request& request,
                                 std::span<const typed::Type* const> described) {
  iec_lib::Outline outline;
  const PlacePaths paths(context.program);
  std::unordered_map<const Unit*, std::uint32_t> numbers;
  for (Unit& unit : context.units) {
    const std::optional<PouKind> kind = unit.pou != nullptr ? kind_of(unit) : std::nullopt;
    if (!kind || unit.pou->span.file >= request.sources.size() ||
        (unit.owner != nullptr && !numbers.contains(unit.owner))) {
      continue;
    }
    const Span span = unit.pou->span;
    numbers.emplace(&unit, outline.pous.size());
    iec_lib::PouOutline& pou = outline.pous.emplace_back(
        iec_lib::PouOutline{.name = unit.routine->name,
                            .kind = *kind,
                            .owner = unit.owner != nullptr ? std::optional(numbers.at(unit.owner)) : std::nullopt,
                            .file = span.file,
                            .text = {span.offset, span.length},
                            .chart = outline_chart(context, unit)});
    // The plant model runs on a state block of its own, which nothing can read.
    if (request.plant != span.file) {
      add_uses(context.sources, paths, unit, pou);
    }
  }
  for (std::uint32_t index = 0; index < described.size(); ++index) {
    const auto own = context.unit_of_record.find(described[index]->record);
    for (const Unit* unit = own != context.unit_of_record.end() ? own->second : nullptr; unit != nullptr;
         unit = unit->base) {
      if (const auto number = numbers.find(unit); number != numbers.end()) {
        outline.pous[number->second].types.push_back(index);
      }
    }
  }
  for (const auto& [file, translation] : request.translations) {
    outline.translations.push_back(outline_translation(context.sources, static_cast<std::uint32_t>(file)));
  }
  return outline;
}

}  // namespace takt::compiler::lowering
