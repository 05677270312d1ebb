#pragma once

#include <span>

#include "compiler/analysis/context.hpp"
#include "iec_lib/contract/outline.hpp"

namespace takt::compiler::lowering {

/// Of a program that has been lowered without errors, and with `notes_mentions`. `described` are the types of its
/// symbol table, in their order.
iec_lib::Outline outline_program(analysis::Context& context, const Request& request,
                                 std::span<const typed::Type* const> described);

/// Nothing unless the unit is a chart that has been lowered.
std::optional<iec_lib::ChartOutline> outline_chart(analysis::Context& context, analysis::Unit& unit);

}  // namespace takt::compiler::lowering
