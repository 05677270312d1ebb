#include "runtime/retain/clock_stamps.hpp"

#include <algorithm>
#include <array>

namespace takt::runtime {
namespace {

using namespace iec_lib;

/// A member of a library block whose value depends on the program's clock.
struct Stamp {
  std::string_view family;
  std::string_view member;
  /// What it gains when the clock gains 1.
  int gain;
};
constexpr std::array stamps{Stamp{"TON", "since", 1}, Stamp{"TOF", "since", 1}, Stamp{"TP", "since", 1},
                            Stamp{"__PERIOD", "before", 1}, Stamp{"RTC", "at_time_zero", -1}};

/// A description names no bases. But a block that extends one of those starts with its members, here up to the stamp.
struct Inheritance {
  std::string_view members;
  std::string_view family;
};
constexpr std::array inheritances{
    Inheritance{"IN PT Q ET started since", "TON"}, Inheritance{"IN PT Q ET was_on since", "TOF"},  // and TP
    Inheritance{"IN PDT Q CDT is_set at_time_zero", "RTC"}, Inheritance{"IN PDT Q CDT at_time_zero", "RTC"},
    Inheritance{"EN PDT Q CDT at_time_zero", "RTC"}};

/// The family of the library block from which `owner` has this stamp; empty if it is none.
std::string_view inherited_family(const TypeDescription& owner, const Symbol& member) {
  if (owner.kind != ValueKind::block ||
      std::ranges::none_of(stamps, [&](const Stamp& each) { return each.member == member.name; })) {
    return {};
  }
  std::string before;
  for (const Symbol& each : owner.members) {
    if (&each == &member) {
      break;
    }
    if (each.section != Section::internal && each.name != "ENO" && !each.name.starts_with("__")) {
      before += each.name + " ";
    }
  }
  const std::string members = before + member.name;
  const auto* found = std::ranges::find(inheritances, std::string_view(members), &Inheritance::members);
  return found == inheritances.end() ? std::string_view() : found->family;
}

}  // namespace

int gain_of_stamp(const TypeDescription& owner, std::string_view family, const Symbol& member) {
  family = family.empty() ? inherited_family(owner, member) : family;
  const auto* stamp = std::ranges::find_if(
      stamps, [&](const Stamp& each) { return each.family == family && each.member == member.name; });
  return stamp != stamps.end() ? stamp->gain : 0;
}

}  // namespace takt::runtime
