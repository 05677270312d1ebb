#include "runtime/retain/retained_text.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cstring>

#include "iec_lib/values/numbers.hpp"
#include "iec_lib/values/times.hpp"
#include "runtime/retain/assignments.hpp"
#include "runtime/retain/clock_stamps.hpp"
#include "runtime/retain/namesakes.hpp"
#include "runtime/retain/retained_image.hpp"
#include "runtime/retain/retained_layout.hpp"
#include "runtime/transfer/chart_transfer.hpp"
#include "runtime/transfer/survey.hpp"
#include "runtime/variables/value_reading.hpp"
#include "runtime/variables/variable_path.hpp"
#include "text/source_file.hpp"
#include "text/spelling.hpp"

namespace takt::runtime {
namespace {

using namespace iec_lib;
using std::chrono::nanoseconds;

constexpr std::string_view clock_name = "__clock";

/// Answers what both directions ask about a program's variables.
class Variables {
 public:
  explicit Variables(const ProgramDescription& description) : survey_(description, shapes_) {}

  const transfer::TypeFacts& facts(const TypeDescription& type) {
    return survey_.facts(static_cast<std::uint32_t>(&type - survey_.description().symbols.types.data()));
  }

  Namesakes& namesakes() { return namesakes_; }

  /// What the member gains when the clock gains 1.
  int gain_of(const TypeDescription& owner, const Symbol& member) {
    if (member.section == Section::internal) {
      const TypeDescription& type = survey_.type(member.type);
      // A step is a structure. The hidden times of diagrams and methods are plain values.
      const bool in_chart =
          owner.kind == ValueKind::structure || (transfer::belongs_to_chart(member) && transfer::is_chart(owner));
      return in_chart && type.kind == ValueKind::duration && type.size == sizeof(std::int64_t) ? 1 : 0;
    }
    return survey_.type(member.type).size == sizeof(std::int64_t) ? gain_of_stamp(owner, facts(owner).family, member)
                                                                  : 0;
  }

  /// Calls `visit` with each elementary retained variable and its gain.
  template <typename Visit>
  void for_each_retained(const Visit& visit) {
    const ProgramDescription& description = survey_.description();
    for (const Symbol& root : description.symbols.roots) {
      if (root.name != description.plant_instance && survey_.holds_retained(root, false)) {
        Variable variable = root_variable(description, root);
        variable.path += namesakes_.mark_of(description.symbols.roots, root, false);
        walk(variable, is_retained(root, false), 0, visit);
      }
    }
  }

 private:
  template <typename Visit>
  void walk(const Variable& variable, bool retained, int gain, const Visit& visit) {
    const TypeDescription& type = *variable.type;
    if (!is_composite(type)) {
      return visit(variable, gain);
    }
    for (std::uint64_t index = 0; type.kind == ValueKind::array && index < element_count(type); ++index) {
      walk(element_of(survey_.description(), variable, index), retained, 0, visit);
    }
    for (const Symbol& member : type.members) {
      if (!survey_.holds_retained(member, retained)) {
        continue;
      }
      std::string path = variable.path + "." + member.name;
      if (const std::optional<Location> location = survey_.location_of(member, variable.location.offset, path)) {
        path += namesakes_.mark_of(type.members, member, retained);
        walk({std::move(path), &survey_.type(member.type), *location}, is_retained(member, retained),
             gain_of(type, member), visit);
      }
    }
  }

  transfer::Shapes shapes_;
  transfer::Survey survey_;
  Namesakes namesakes_{survey_};
};

bool holds(const Store& store, std::span<const std::byte> state) {
  return store.location.bit ? read_boolean(state, store.location) == (store.bytes.front() != 0)
                            : std::memcmp(&state[store.location.offset], store.bytes.data(), store.bytes.size()) == 0;
}

/// Not every pattern of bits has a literal: a NaN's sign and payload do not, nor does a number outside a subrange.
bool reads_back(const ProgramDescription& description, const Variable& variable, std::string_view written,
                std::span<const std::byte> state) {
  try {
    return holds(parse_value(description, variable, written).front(), state);
  } catch (const VariableError&) {
    return false;
  }
}

/// The path of a reference's target is of no use if it leads to a namesake.
bool has_path(const ProgramDescription& description, const Variable& reference, std::span<const std::byte> state) {
  std::uint32_t offset = 0;
  std::memcpy(&offset, &state[reference.location.offset], sizeof offset);
  if (offset == 0) {
    return true;
  }
  const auto [path, distance] = target_at(description, offset, *reference.type);
  try {
    return !path.empty() && find_variable(description, path).location.offset + distance == offset;
  } catch (const VariableError&) {
    return false;
  }
}

/// A named value goes by its name, as the program that imports it may have other numbers for them.
std::string literal_for(const ProgramDescription& description, const Variable& variable,
                        std::span<const std::byte> state) {
  const std::size_t size = std::min<std::size_t>(variable.type->size, sizeof(std::int64_t));
  for (const Enumerator& each : variable.type->enumerators) {
    if (std::memcmp(&each.value, &state[variable.location.offset], size) == 0) {
      return each.name;
    }
  }
  return format_value(description, variable, state);
}

std::string line_for(const ProgramDescription& description, const Variable& variable,
                     std::span<const std::byte> state) {
  const ValueKind kind = variable.type->kind;
  const std::string value = literal_for(description, variable, state);
  if (kind == ValueKind::reference && !has_path(description, variable, state)) {
    return fmt::format("// {} is left out: there is no path to what it refers to.\n", variable.path);
  }
  if (kind == ValueKind::reference || reads_back(description, variable, value, state)) {
    return fmt::format("{} := {};\n", variable.path, value);
  }
  if (kind == ValueKind::string || kind == ValueKind::wide_string) {
    return fmt::format("{} := BITS({});\n", variable.path, value);
  }
  std::uint64_t bits = 0;
  std::memcpy(&bits, &state[variable.location.offset], variable.type->size);
  return fmt::format("{} := BITS(16#{:X});  // {}\n", variable.path, bits, value);
}

/// What stands between the brackets of `name(...)`.
std::optional<std::string_view> argument_of(std::string_view name, std::string_view written) {
  const std::size_t open = written.find('(');
  if (open == std::string_view::npos || !written.ends_with(')') ||
      !text::same_name(text::trim(written.substr(0, open)), name)) {
    return std::nullopt;
  }
  return text::trim(written.substr(open + 1, written.size() - open - 2));
}

Store store_of(const Variable& variable, std::uint64_t bits) {
  return {variable.location, std::string(reinterpret_cast<const char*>(&bits), variable.type->size),
          ChartMarks(variable)};
}

class Reader {
 public:
  Reader(const ProgramDescription& description, std::string_view text, const std::string& origin)
      : description_(description), variables_(description), layout_(description), file_(origin, std::string(text)) {}

  std::vector<Store> run(nanoseconds clock) {
    for (const Assignment& assignment : read_assignments(file_)) {
      try {
        read(assignment);
      } catch (const VariableError& error) {
        refuse(assignment.offset, error.what(), error.hint());
      }
      offsets_.resize(stores_.size(), assignment.offset);
    }
    check_agreement();
    if (written_clock_) {
      move_stamps(static_cast<std::uint64_t>(clock.count()) - static_cast<std::uint64_t>(*written_clock_));
    }
    return std::move(stores_);
  }

 private:
  [[noreturn]] void refuse(std::size_t offset, std::string message, std::string hint) const {
    throw text::InputError({text::Code::bad_retained_data, file_.place(offset), std::move(message), std::move(hint)});
  }

  void read(const Assignment& assignment) {
    if (text::same_name(assignment.name, clock_name)) {
      const Parsed<std::int64_t> clock = parse_time(ValueKind::duration, assignment.value);
      if (!clock.value || written_clock_.value_or(*clock.value) != *clock.value) {
        throw VariableError(fmt::format("'{}' is one duration for the whole text", clock_name));
      }
      written_clock_ = clock.value;
      return;
    }
    const Variable variable = variables_.namesakes().find(assignment.name);
    if (!is_composite(*variable.type) && !layout_.covers(variable.location, variable.type->size)) {
      throw VariableError(fmt::format("'{}' is not a retained variable", variable.path));
    }
    for (Store& store : stores_for(variable, assignment.value)) {
      if (!layout_.covers(store.location, store.bytes.size())) {
        throw VariableError(fmt::format("this value sets parts of '{}' that are not retained", variable.path));
      }
      stores_.push_back(std::move(store));
    }
  }

  std::vector<Store> stores_for(const Variable& variable, std::string_view value) {
    const TypeDescription& type = *variable.type;
    if (type.kind == ValueKind::reference) {
      return {store_of(variable, target_of(variable, value))};
    }
    const std::optional<std::string_view> bits = argument_of("BITS", value);
    if (!bits || is_composite(type)) {
      return parse_value(description_, variable, value);
    }
    if (type.kind == ValueKind::string || type.kind == ValueKind::wide_string) {
      return {text_without_end(variable, *bits)};
    }
    const std::optional<WideInteger> number = parse_integer(*bits).value;
    if (!number || *number < 0 || *number >> (type.size * 8) != 0) {
      throw VariableError(
          fmt::format("'{}' is not a pattern of the {} bits of '{}'", *bits, type.size * 8, variable.path));
    }
    return {store_of(variable, static_cast<std::uint64_t>(*number))};
  }

  /// Another member of a union, or a pointer, may have written over a string's closing zero.
  Store text_without_end(const Variable& variable, std::string_view literal) const {
    TypeDescription longer = *variable.type;
    longer.size += longer.kind == ValueKind::string ? 1U : 2U;
    const Variable roomy{variable.path, &longer, variable.location};
    std::string bytes = parse_value(description_, roomy, literal).front().bytes;
    if (bytes.size() != longer.size) {
      throw VariableError(fmt::format("this text does not fill all bytes of '{}'", variable.path),
                          "write the text without BITS");
    }
    bytes.resize(variable.type->size);
    return {variable.location, std::move(bytes), ChartMarks(variable)};
  }

  std::uint32_t target_of(const Variable& reference, std::string_view value) {
    if (text::same_name(value, "NULL")) {
      return 0;
    }
    const std::size_t plus = reference.type->is_pointer ? value.find('+', value.rfind(')')) : std::string_view::npos;
    const std::optional<std::string_view> path = argument_of("REF", text::trim(value.substr(0, plus)));
    if (!path || path->starts_with('%')) {
      throw VariableError(fmt::format("'{}' is a reference, and is written as NULL or REF(path)", reference.path));
    }
    const Variable target = find_variable(description_, *path);
    if (reference.type->is_pointer && !target.location.bit) {
      const WideInteger distance =
          plus == std::string_view::npos ? 0 : parse_integer(text::trim(value.substr(plus + 1))).value.value_or(-1);
      if (distance < 0 || distance >= target.type->size) {
        throw VariableError(fmt::format("a distance into '{}' is 0 to {}", target.path, target.type->size - 1));
      }
      return target.location.offset + static_cast<std::uint32_t>(distance);
    }
    const TypeDescription& wanted = description_.symbols.types[reference.type->element];
    if (target.read_only != nullptr || target.location.bit ||
        (variables_.facts(*target.type).shape != variables_.facts(wanted).shape &&
         !can_stand_for(wanted, *target.type))) {
      throw VariableError(fmt::format("'{}' needs a writable variable of type {}, which '{}' is not", reference.path,
                                      wanted.name, target.path));
    }
    return target.location.offset;
  }

  /// A variable may be listed twice, or overlap another. Then an edit of one line must not be undone by the other.
  void check_agreement() const {
    std::vector<std::byte> state(description_.state_size);
    for (const Store& store : stores_) {
      store.apply(state);
    }
    for (std::size_t index = 0; index < stores_.size(); ++index) {
      if (!holds(stores_[index], state)) {
        refuse(offsets_[index], "a later line gives this variable, or one that overlaps it, another value",
               "remove the line that is not meant");
      }
    }
  }

  void move_stamps(std::uint64_t distance) {
    std::map<std::uint32_t, int> gains;
    variables_.for_each_retained([&](const Variable& variable, int gain) {
      if (gain != 0) {
        gains.emplace(variable.location.offset, gain);
      }
    });
    for (Store& store : stores_) {
      if (const auto gain = gains.find(store.location.offset); gain != gains.end()) {
        std::uint64_t moment = 0;
        std::memcpy(&moment, store.bytes.data(), sizeof moment);
        moment += gain->second > 0 ? distance : -distance;
        std::memcpy(store.bytes.data(), &moment, sizeof moment);
      }
    }
  }

  const ProgramDescription& description_;
  Variables variables_;
  RetainedLayout layout_;
  text::SourceFile file_;
  std::vector<Store> stores_;
  /// Where in the text each store comes from.
  std::vector<std::size_t> offsets_;
  std::optional<std::int64_t> written_clock_;
};

}  // namespace

std::string format_retained(const ProgramDescription& description, std::span<const std::byte> state, nanoseconds clock,
                            std::span<const std::byte> left_out) {
  const auto is_left_out = [&](const Variable& variable) {
    const std::byte mask = transfer::mask_of(variable.location);
    return !left_out.empty() && std::ranges::all_of(left_out.subspan(variable.location.offset, variable.type->size),
                                                    [&](std::byte each) { return (each & mask) == mask; });
  };
  std::string lines;
  bool needs_clock = false;
  Variables(description).for_each_retained([&](const Variable& variable, int gain) {
    if (!is_left_out(variable)) {
      lines += line_for(description, variable, state);
      needs_clock = needs_clock || gain != 0;
    }
  });
  if (needs_clock) {
    lines += fmt::format("{} := {};  // the timers and steps above count from this\n", clock_name,
                         format_time(ValueKind::duration, clock.count()).view());
  }
  return lines;
}

std::vector<Store> parse_retained(const ProgramDescription& description, std::string_view text,
                                  const std::string& origin, nanoseconds clock) {
  return Reader(description, text, origin).run(clock);
}

}  // namespace takt::runtime
