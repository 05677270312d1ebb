#include "runtime/bundle/stored_outline.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <charconv>

#include "runtime/bundle/consistency.hpp"

namespace takt::runtime {
namespace {

using namespace iec_lib;

void require(bool holds, std::string_view subject, std::string_view problem) {
  if (!holds) {
    throw Inconsistency(fmt::format("the outline of '{}' {}", subject, problem));
  }
}

bool lies_in(const Region& part, const Region& whole) {
  return part.offset >= whole.offset &&
         std::uint64_t{part.offset} + part.size <= std::uint64_t{whole.offset} + whole.size;
}

void check_uses(const PouOutline& pou, const SymbolTable& symbols) {
  const std::vector<std::string_view> variables = split_variables(pou.variables);
  for (const std::string_view variable : variables) {
    std::size_t root = SIZE_MAX;
    std::from_chars(variable.data(), variable.data() + variable.size(), root);
    require(variable.starts_with('.') || variable.starts_with('%') || root < symbols.roots.size(), pou.name,
            "has an unknown variable");
  }
  const auto uses = decode_uses(pou.uses);
  const auto fits = [&](const VariableMention& use) {
    return use.variable < variables.size() && lies_in(use.text, pou.text);
  };
  require(uses && std::ranges::all_of(*uses, fits), pou.name, "has a wrong use of a variable");
}

void check_chart(const PouOutline& pou, const ChartOutline& chart) {
  for (const StepOutline& step : chart.steps) {
    require(lies_in({step.offset, 0}, pou.text), pou.name, "has a step outside its text");
  }
  const auto is_step = [&](std::uint32_t index) { return index < chart.steps.size(); };
  for (const TransitionOutline& transition : chart.transitions) {
    require(std::ranges::all_of(transition.from, is_step) && std::ranges::all_of(transition.to, is_step) &&
                lies_in(transition.condition, pou.text),
            pou.name, "has a wrong transition");
  }
}

}  // namespace

const TranslationOutline* translation_of(const Bundle& bundle, std::uint32_t file) {
  if (!bundle.outline) {
    return nullptr;
  }
  const std::vector<TranslationOutline>& all = bundle.outline->translations;
  const auto found = std::ranges::lower_bound(all, file, {}, &TranslationOutline::file);
  return found != all.end() && found->file == file ? &*found : nullptr;
}

void check_outline(const Bundle& bundle) {
  if (!bundle.outline) {
    return;
  }
  const SymbolTable& symbols = bundle.program.description.symbols;
  std::size_t least_file = 0;
  for (const TranslationOutline& translation : bundle.outline->translations) {
    require(translation.file >= least_file && translation.file < bundle.sources.size(), bundle.name,
            "has a translation of an unknown file");
    least_file = translation.file + 1;
  }
  const std::vector<PouOutline>& pous = bundle.outline->pous;
  for (std::size_t index = 0; index < pous.size(); ++index) {
    const PouOutline& pou = pous[index];
    require(pou.file < bundle.sources.size(), pou.name, "is of an unknown file");
    const TranslationOutline* const translation = translation_of(bundle, pou.file);
    const std::string& listing = translation != nullptr ? translation->text : bundle.sources[pou.file].content();
    require(lies_in(pou.text, {0, static_cast<std::uint32_t>(listing.size())}), pou.name, "lies outside its file");
    require(!pou.owner || *pou.owner < index, pou.name, "has an unknown owner");
    require(std::ranges::all_of(pou.types, [&](std::uint32_t type) { return type < symbols.types.size(); }), pou.name,
            "has an unknown type");
    check_uses(pou, symbols);
    if (pou.chart) {
      check_chart(pou, *pou.chart);
    }
  }
}

}  // namespace takt::runtime
