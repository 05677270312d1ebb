#include <array>
#include <chrono>
#include <cstring>

#include "iec_lib/contract/test_listener.hpp"
#include "iec_lib/natives/native.hpp"
#include "iec_lib/natives/state_view.hpp"
#include "iec_lib/values/numbers.hpp"

// For the system library of the codesys dialect. These take the scan context first.
namespace takt::iec_lib {
namespace {

using Number = std::int64_t;

/// False, like the next, if the bytes lie outside the state block.
Number move(const ScanContext* context, Number to, Number from, Number size) {
  const auto target = bytes_at(*context, to, size);
  const auto source = bytes_at(*context, from, size);
  if (target && source) {
    std::memmove(target->data(), source->data(), source->size());
  }
  return size == 0 || (target && source) ? 1 : 0;
}

Number fill(const ScanContext* context, Number to, Number value, Number size) {
  const auto target = bytes_at(*context, to, size);
  if (target) {
    std::ranges::fill(*target, static_cast<char>(value));
  }
  return size == 0 || target ? 1 : 0;
}

/// -1, 0 or 1; or 2 if the bytes lie outside.
Number compare(const ScanContext* context, Number first, Number second, Number size) {
  const auto left = bytes_at(*context, first, size);
  const auto right = bytes_at(*context, second, size);
  if (!left || !right) {
    return size == 0 ? 0 : 2;
  }
  return std::clamp(std::memcmp(left->data(), right->data(), left->size()), -1, 1);
}

/// -1 if it does not end inside.
Number text_length(const ScanContext* context, Number pointer) {
  const std::optional<std::string_view> text = text_at(*context, pointer);
  return text ? static_cast<Number>(text->size()) : -1;
}

Number task(const ScanContext* context) { return context->system->task; }

Number tapped(const SystemAccess& system, ClockTap::Clock clock, std::chrono::nanoseconds reading) {
  return system.clocks != nullptr ? system.clocks->pass(clock, reading.count()) : reading.count();
}

/// Nanoseconds since 1970, now or at the start of the scan. Virtual time starts with the year 2000.
Number time_of_day(const ScanContext* context, Number at_scan_start) {
  constexpr Number virtual_start = 946'684'800'000'000'000;
  const SystemAccess& system = *context->system;
  if (!system.in_real_time) {
    return virtual_start + context->now;
  }
  const std::chrono::nanoseconds now = std::chrono::system_clock::now().time_since_epoch();
  const std::chrono::nanoseconds steady = std::chrono::steady_clock::now().time_since_epoch();
  return tapped(system, ClockTap::Clock::time_of_day,
                at_scan_start != 0 && system.scan_start.count() > 0 ? now - (steady - system.scan_start) : now);
}

/// Nanoseconds that go on within a scan, if it runs in real time.
Number counter(const ScanContext* context) {
  return context->system->in_real_time
             ? tapped(*context->system, ClockTap::Clock::counter, std::chrono::steady_clock::now().time_since_epoch())
             : context->now;
}

/// Follows a byte from a root into members and elements, and notes the path as far as the last instance on the way.
class InstanceFinder {
 public:
  InstanceFinder(const SymbolTable& symbols, std::span<char> out) : symbols_(symbols), out_(out) {}

  /// The length of the path.
  std::size_t find(std::uint32_t offset) {
    std::size_t found = 0;
    for (const Symbol* symbol = holder(symbols_.roots, Storage::absolute, offset); symbol != nullptr;) {
      add(length_ == 0 ? "" : ".");
      add(symbol->name);
      offset -= symbol->location.offset;
      const TypeDescription* type = &symbols_.types[symbol->type];
      for (; type->kind == ValueKind::array; type = &symbols_.types[type->element]) {
        const std::uint32_t stride = symbols_.types[type->element].size;
        add_indices(*type, offset / stride, type->size / stride);
        offset %= stride;
      }
      found = type->kind == ValueKind::block ? length_ : found;
      symbol = holder(type->members, Storage::inside, offset);
    }
    return found;
  }

 private:
  const Symbol* holder(std::span<const Symbol> symbols, Storage storage, std::uint32_t offset) const {
    const auto found = std::ranges::find_if(symbols, [&](const Symbol& each) {
      return each.storage == storage && offset >= each.location.offset &&
             offset - each.location.offset < symbols_.types[each.type].size;
    });
    return found == symbols.end() ? nullptr : &*found;
  }

  void add_indices(const TypeDescription& array, Number index, Number count) {
    for (const Bounds& bounds : array.dimensions) {
      count /= bounds.high - bounds.low + 1;
      add(&bounds == array.dimensions.data() ? "[" : ",");
      add(format_integer(bounds.low + index / count).view());
      index %= count;
    }
    add("]");
  }

  void add(std::string_view text) { length_ += text.copy(out_.data() + length_, out_.size() - length_); }

  const SymbolTable& symbols_;
  std::span<char> out_;
  std::size_t length_ = 0;
};

Number instance_path(const ScanContext* context, char* out, Number capacity, Number pointer) {
  out[InstanceFinder(context->system->program->symbols, {out, static_cast<std::size_t>(capacity)})
          .find(static_cast<std::uint32_t>(pointer))] = 0;
  return 0;
}

/// `place` is as `ScanContext::open_loop`.
Number tell(const ScanContext* context, Number event, Number suite, Number test, Number place, const char* text) {
  TestListener* const listener = context->system->tests;
  const auto site = static_cast<std::uint32_t>(static_cast<std::uint64_t>(place) >> 32U) - 1;
  return listener == nullptr ||
                 listener->tell({static_cast<TestListener::Event>(event), static_cast<std::uint32_t>(suite),
                                 static_cast<std::uint32_t>(test), site, text})
             ? 1
             : 0;
}

Number done(const ScanContext* context) {
  return tell(context, static_cast<Number>(TestListener::Event::all_done), 0, 0, 0, "");
}

/// FNV-1a.
Number key(const ScanContext* /*context*/, const char* name) {
  std::uint64_t hash = 0xCBF29CE484222325;
  for (const char each : std::string_view(name)) {
    hash = (hash ^ static_cast<std::uint8_t>(each)) * 0x100000001B3;
  }
  return static_cast<Number>(hash);
}

}  // namespace

std::span<const Native> system_natives() {
  static const std::array natives{
      Native("memory_move", move),       Native("memory_fill", fill),
      Native("memory_compare", compare), Native("memory_text_length", text_length),
      Native("system_task", task),       Native("system_time", time_of_day),
      Native("system_counter", counter), Native("system_instance_path", instance_path),
      Native("tcunit_tell", tell),       Native(TestListener::runner_native, done),
      Native("tcunit_key", key),
  };
  return natives;
}

}  // namespace takt::iec_lib
