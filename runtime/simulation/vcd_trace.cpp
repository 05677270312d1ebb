#include "runtime/simulation/vcd_trace.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <cctype>
#include <set>

#include "runtime/variables/value_reading.hpp"
#include "text/diagnostic.hpp"

namespace takt::runtime {
namespace {

using iec_lib::ValueKind;

struct Timescale {
  std::int64_t nanoseconds;
  std::string_view name;
};

/// The coarsest that holds every scan's time; some viewers make one sample of every tick.
Timescale timescale_of(const iec_lib::ProgramDescription& description) {
  constexpr std::array<Timescale, 3> scales{{{1'000'000, "1 ms"}, {1'000, "1 us"}, {1, "1 ns"}}};
  return *std::ranges::find_if(scales, [&](const Timescale& scale) {
    return std::ranges::all_of(description.tasks,
                               [&](const auto& task) { return task.interval.count() % scale.nanoseconds == 0; });
  });
}

void add_leaves(const iec_lib::ProgramDescription& description, const Variable& variable,
                std::vector<Variable>& leaves) {
  if (variable.type->kind == ValueKind::array) {
    for (std::uint64_t index = 0; index < element_count(*variable.type); ++index) {
      add_leaves(description, element_of(description, variable, index), leaves);
    }
  } else if (is_composite(*variable.type)) {
    for (const Variable& member : visible_members(description, variable)) {
      add_leaves(description, member, leaves);
    }
  } else if (leaves.size() < VcdTrace::most_signals) {
    leaves.push_back(variable);
  } else {
    throw text::InputError({text::Code::limit_exceeded,
                            {},
                            fmt::format("--vcd takes at most {} elementary values", VcdTrace::most_signals),
                            "name fewer in --watch"});
  }
}

/// Letters only, so that no identifier reads as a keyword or a time.
std::string identifier_of(std::size_t index) {
  constexpr std::size_t letters = 26;
  std::string identifier;
  do {
    identifier += static_cast<char>('A' + index % letters);
    index /= letters;
  } while (index > 0);
  return identifier;
}

/// The scopes and, last, the name. Square brackets would be read as a choice of bits.
std::vector<std::string> parts_of(std::string_view path) {
  std::vector<std::string> parts(1);
  for (const char letter : path) {
    if (letter == '.' && !path.starts_with('%')) {
      parts.emplace_back();
    } else if (letter == '[' || letter == ']') {
      parts.back() += letter == '[' ? '(' : ')';
    } else {
      const bool plain = std::isalnum(static_cast<unsigned char>(letter)) != 0;
      parts.back() += plain || letter == '%' || letter == ',' || letter == '-' ? letter : '_';
    }
  }
  return parts;
}

/// A value ends at the first blank, so blanks are escaped as in C.
std::string escaped(std::string_view text) {
  std::string result;
  for (const unsigned char byte : text) {
    result += byte <= ' ' || byte > '~' || byte == '\\' ? fmt::format("\\{:03o}", byte)
                                                        : std::string(1, static_cast<char>(byte));
  }
  return result;
}

std::string declaration_of(const iec_lib::TypeDescription& type) {
  switch (type.kind) {
    case ValueKind::boolean: return "wire 1";
    case ValueKind::signed_integer: return fmt::format("integer {}", type.size * 8);
    case ValueKind::unsigned_integer:
    case ValueKind::bit_string: return fmt::format("wire {}", type.size * 8);
    case ValueKind::real: return "real 64";
    default: return "string 1";
  }
}

}  // namespace

VcdTrace::VcdTrace(const iec_lib::ProgramDescription& description, std::span<const Watched> watched,
                   const std::filesystem::path& path, bool in_real_time)
    : description_(description), signals_(signals_of(description, watched)), output_(path) {
  const Timescale scale = in_real_time ? Timescale{.nanoseconds = 1, .name = "1 ns"} : timescale_of(description);
  tick_ = scale.nanoseconds;
  output_.write(fmt::format("$version Takt $end\n$timescale {} $end\n$scope module plc $end\n", scale.name));
  define_signals();
  output_.write("$upscope $end\n$enddefinitions $end\n");
}

std::vector<VcdTrace::Signal> VcdTrace::signals_of(const iec_lib::ProgramDescription& description,
                                                   std::span<const Watched> watched) {
  std::vector<Variable> leaves;
  for (const Watched& each : watched) {
    add_leaves(description, each.variable, leaves);
  }
  // Each scope is opened only once, so its signals must be neighbours.
  std::ranges::stable_sort(leaves, {}, [](const Variable& leaf) {
    std::vector<std::string> scopes = parts_of(leaf.path);
    scopes.pop_back();
    return scopes;
  });
  std::vector<Signal> signals;
  std::set<std::string_view> paths;
  for (const Variable& leaf : leaves) {
    if (paths.insert(leaf.path).second) {
      signals.push_back({leaf, identifier_of(signals.size())});
    }
  }
  return signals;
}

void VcdTrace::define_signals() {
  std::vector<std::string> open;
  const auto enter = [&](const std::vector<std::string>& scopes) {
    for (const auto shared = std::ranges::mismatch(open, scopes).in1 - open.begin(); std::ssize(open) > shared;) {
      output_.write("$upscope $end\n");
      open.pop_back();
    }
    while (open.size() < scopes.size()) {
      open.push_back(scopes[open.size()]);
      output_.write(fmt::format("$scope module {} $end\n", open.back()));
    }
  };
  for (const Signal& signal : signals_) {
    const std::vector<std::string> parts = parts_of(signal.variable.path);
    enter({parts.begin(), parts.end() - 1});
    output_.write(
        fmt::format("$var {} {} {} $end\n", declaration_of(*signal.variable.type), signal.identifier, parts.back()));
  }
  enter({});
}

std::string VcdTrace::change_of(const Signal& signal, std::span<const std::byte> state) const {
  const Variable& variable = signal.variable;
  switch (variable.type->kind) {
    case ValueKind::boolean: return fmt::format("{}{}\n", read_bits(variable, state), signal.identifier);
    case ValueKind::signed_integer:
    case ValueKind::unsigned_integer:
    case ValueKind::bit_string: return fmt::format("b{:b} {}\n", read_bits(variable, state), signal.identifier);
    case ValueKind::real:
      return fmt::format("r{} {}\n", format_value(description_, variable, state), signal.identifier);
    default: return fmt::format("s{} {}\n", escaped(format_value(description_, variable, state)), signal.identifier);
  }
}

void VcdTrace::record(std::int64_t time, std::span<const std::byte> state) {
  std::string changes;
  for (Signal& signal : signals_) {
    if (std::string change = change_of(signal, state); change != signal.last_change) {
      changes += change;
      signal.last_change = std::move(change);
    }
  }
  if (!std::exchange(has_begun_, true)) {
    output_.write(fmt::format("#{}\n$dumpvars\n{}$end\n", time / tick_, changes));
  } else if (!changes.empty()) {
    output_.write(fmt::format("#{}\n{}", time / tick_, changes));
  }
}

void VcdTrace::finish(std::int64_t time) {
  output_.write(fmt::format("#{}\n", time / tick_));
  output_.close();
}

}  // namespace takt::runtime
