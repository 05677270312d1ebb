#include "commissioning/timing.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "text/diagnostic.hpp"

namespace takt::commissioning {
namespace {

using std::chrono::nanoseconds;

constexpr std::uint64_t character_bits = 11;

// Frames, in characters.
constexpr std::uint64_t short_acknowledge = 1;
constexpr std::uint64_t token_frame = 3;
constexpr std::uint64_t frame_without_data = 6;
constexpr std::uint64_t framing = 9;
constexpr std::uint64_t diagnosis_request = framing + 2;
constexpr std::uint64_t global_control = framing + 4;

std::uint64_t request_bits(const profibus::SlaveConfiguration& slave) {
  return character_bits * (slave.outputs.size > 0 ? framing + slave.outputs.size : frame_without_data);
}

std::uint64_t reply_bits(const profibus::SlaveConfiguration& slave) {
  return character_bits * (slave.inputs.size > 0 ? framing + slave.inputs.size : short_acknowledge);
}

std::string ms(nanoseconds time) {
  return fmt::format("{:.3f}", std::chrono::duration<double, std::milli>(time).count());
}

std::string cycle_table(const LineTiming& timing) {
  constexpr std::string_view row = "{:<20} {:>7} {:>3} {:>3} {:>10} {:>9} {:>10} {:>9}\n";
  const auto add = [&](const std::string& name, BitTimeRange bits,
                       const profibus::SlaveConfiguration* slave = nullptr) {
    const auto cell = [&](auto get) { return slave != nullptr ? std::to_string(get(*slave)) : ""; };
    return fmt::format(row, text::printable(name), cell([](const auto& each) { return number(each.address); }),
                       cell([](const auto& each) { return each.outputs.size; }),
                       cell([](const auto& each) { return each.inputs.size; }), bits.least,
                       ms(timing.duration(bits.least)), bits.worst, ms(timing.duration(bits.worst)));
  };
  std::string text = fmt::format(row, "", "address", "out", "in", "least bits", "ms", "worst bits", "ms");
  for (std::size_t index = 0; index < timing.slaves.size(); ++index) {
    text += add(timing.line.slaves[index].name, timing.slaves[index].exchange, &timing.line.slaves[index]);
  }
  return text + (timing.token > 0 ? add("token", {timing.token, timing.token}) : "") + add("cycle", timing.cycle);
}

std::string costs(const LineTiming& timing) {
  const auto add = [](std::string_view what, nanoseconds time) {
    return fmt::format("{:<58}{:>10} ms\n", what, ms(time));
  };
  std::string text = add(fmt::format("worst cycle if an adapter delays each reply by {} ms", ms(timing.latency)),
                         timing.cycle_with_adapter) +
                     add("a broadcast of the mode adds", timing.duration(timing.broadcast)) +
                     add("a missing slave adds", timing.missing_slave) +
                     add("losing a slave adds, once", timing.lost_slave) +
                     (timing.token > 0 ? add("a look for other masters adds", timing.look) : "");
  if (timing.latency + timing.line.bus.least_slot_time() > timing.line.bus.slot_time) {
    text += "With that adapter, replies can come after the slot time: raise 'slot_time'.\n";
  }
  return text;
}

std::string watchdog_table(const LineTiming& timing) {
  constexpr std::string_view row = "{:<20} {:>11} {:>11} {:>26}{}\n";
  std::string text = fmt::format(row, "", "watchdog ms", "margin ms", "while another is lost, ms", "");
  for (std::size_t index = 0; index < timing.slaves.size(); ++index) {
    const SlaveTiming& slave = timing.slaves[index];
    text +=
        fmt::format(row, text::printable(timing.line.slaves[index].name), timing.line.slaves[index].watchdog.count(),
                    ms(slave.margin), ms(slave.margin_at_loss), slave.margin_at_loss.count() <= 0 ? "  too short" : "");
  }
  return text;
}

}  // namespace

nanoseconds LineTiming::duration(std::uint64_t bits) const {
  return line.bus.duration(static_cast<fdl::BitTimes>(bits));
}

LineTiming timing_of(const profibus::LineConfiguration& line, nanoseconds latency) {
  const fdl::BusParameters& bus = line.bus;
  const std::uint64_t pause = number(bus.idle_after_reply());
  LineTiming timing{.line = line,
                    .latency = latency,
                    .broadcast = character_bits * global_control + number(bus.idle_after_broadcast())};
  if (bus.other_masters.any()) {
    timing.token = character_bits * token_frame + pause;
    timing.look = timing.duration(character_bits * frame_without_data) + bus.slot_time;
  }
  timing.cycle = {timing.token, timing.token};
  timing.missing_slave = timing.duration(character_bits * diagnosis_request) + bus.slot_time;
  for (const profibus::SlaveConfiguration& slave : line.slaves) {
    const std::uint64_t fixed = request_bits(slave) + reply_bits(slave) + pause;
    timing.slaves.push_back({{fixed + number(bus.min_tsdr), fixed + number(bus.max_tsdr)}});
    timing.cycle.least += timing.slaves.back().exchange.least;
    timing.cycle.worst += timing.slaves.back().exchange.worst;
    timing.lost_slave =
        std::max(timing.lost_slave, (bus.retries + 1) * (timing.duration(request_bits(slave)) + bus.slot_time));
  }
  timing.cycle_with_adapter = timing.duration(timing.cycle.worst) + std::ssize(line.slaves) * latency;

  const nanoseconds longest_cycle = timing.cycle_with_adapter + timing.duration(timing.broadcast) + timing.look;
  for (std::size_t index = 0; index < line.slaves.size(); ++index) {
    const profibus::SlaveConfiguration& slave = line.slaves[index];
    // A slave that is not yet due is passed over for a whole cycle.
    const nanoseconds wait =
        slave.min_interval > timing.duration(timing.cycle.least) ? slave.min_interval : nanoseconds();
    timing.slaves[index].margin = slave.watchdog - longest_cycle - wait;
    timing.slaves[index].margin_at_loss =
        timing.slaves[index].margin - (line.slaves.size() > 1 ? timing.lost_slave : nanoseconds());
  }
  return timing;
}

std::string as_text(const std::vector<LineTiming>& lines) {
  std::string text;
  for (const LineTiming& timing : lines) {
    const fdl::BusParameters& bus = timing.line.bus;
    text += fmt::format("{}{}: {} bit/s, slot time {} ms, {} retries; in bit times, Tsdr {} to {} and Tid1 {}\n\n",
                        text.empty() ? "" : "\n", text::printable(timing.line.port), bus.baud, ms(bus.slot_time),
                        bus.retries, number(bus.min_tsdr), number(bus.max_tsdr), number(bus.idle_after_reply()));
    text += cycle_table(timing) + "\n" + costs(timing) + "\n" + watchdog_table(timing);
  }
  return text;
}

}  // namespace takt::commissioning
