#pragma once

#include <cstdint>
#include <optional>
#include <string_view>

#include "iec_lib/contract/symbol_table.hpp"
#include "iec_lib/parsed.hpp"
#include "iec_lib/values/short_text.hpp"

namespace takt::iec_lib {

inline constexpr std::int64_t nanoseconds_per_day = 86'400'000'000'000;

/// Reads a duration, date, time of day or date and time, as `kind` says, into nanoseconds. The prefix (`T#`, `LTIME#`,
/// `DT#`, ...) is optional, so "1m30s" and "2024-02-29" are read too.
Parsed<std::int64_t> parse_time(ValueKind kind, std::string_view written);

/// The same for a duration in the range of CODESYS's LTIME.
std::optional<std::uint64_t> parse_unsigned_duration(std::string_view written);

/// The nanoseconds in one count of a time of this type.
constexpr std::int64_t time_unit(const TypeDescription& type) {
  const bool has_date = type.kind == ValueKind::date || type.kind == ValueKind::date_and_time;
  return type.size == sizeof(std::int64_t) ? 1 : has_date ? 1'000'000'000 : 1'000'000;
}

/// What a variable of this type holds for a time. It fails if the type cannot hold it exactly.
Parsed<std::int64_t> time_count(const TypeDescription& type, std::int64_t nanoseconds);

/// The IEC literal: `T#1s500ms`, `T#0s`, `D#2024-02-29`, `TOD#08:00:00.5`; with `long_form`, `LT#`, `LD#` and so on.
ShortText format_time(ValueKind kind, std::int64_t nanoseconds, bool long_form = false);

}  // namespace takt::iec_lib
