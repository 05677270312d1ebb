#include "runtime/replay/player.hpp"

#include <algorithm>
#include <cstring>

#include "runtime/recorder/digests.hpp"
#include "runtime/replay/output_names.hpp"

namespace takt::runtime {
namespace {

std::uint32_t image_offset(const iec_lib::ProgramDescription& description) {
  return description.areas[static_cast<std::size_t>(iec_lib::Area::input)].offset;
}

}  // namespace

Player::Player(const ReplaySubject& subject)
    : recording_(subject.recording),
      bundle_(subject.program),
      file_(subject.file),
      code_(bundle_.program, bundle_.name),
      machine_(bundle_.program.description, code_),
      mapped_(bundle_),
      image_(recording_.flight.legend, bundle_.program.description,
             machine_.state().subspan(image_offset(bundle_.program.description), image_size)),
      calls_(recording_.flight.legend.devices, bundle_.program.description),
      recorded_state_(recording_.bundle.program.description.state_size) {
  if (subject.is_changed || !has_same_layout(recording_.bundle.program.description, bundle_.program.description)) {
    carrier_.emplace(recording_.bundle, bundle_, file_);
  }
  for (const iec_lib::TaskDescription& task : bundle_.program.description.tasks) {
    entries_.push_back(code_.entry(task.entry));
  }
  machine_.set_devices(calls_);
  machine_.system().in_real_time = true;
  machine_.system().clocks = &calls_;
}

template <typename Body>
std::optional<Trap> Player::run(Body body) {
  ++activity_;
  const std::optional<Trap> trap = machine_.guard(body);
  ++activity_;
  return trap;
}

void Player::begin_segment() {
  image_.begin_segment();
  play(RecordedUnforce());
}

void Player::unpack(const Segment& segment) {
  const std::size_t before = image_offset(recording_.bundle.program.description);
  std::memcpy(recorded_state_.data(), segment.snapshot.data(), before);
  std::memcpy(recorded_state_.data() + before + image_size, &segment.snapshot[before],
              segment.snapshot.size() - before);
}

void Player::load(const Segment& segment) {
  unpack(segment);
  image_.forget_differences();
  if (!carrier_) {
    // The image stays, as the snapshot has none.
    const std::size_t at = image_offset(bundle_.program.description);
    std::ranges::copy(machine_.state().subspan(at, image_size), &recorded_state_[at]);
    std::ranges::copy(recorded_state_, machine_.state().begin());
    return;
  }
  // The initial values reach no device and no recorded clock.
  const RecordedScan nothing;
  const std::vector<std::byte> no_notes(recording_.flight.legend.devices.size() * note_size);
  calls_.begin(nothing, no_notes);
  if (const std::optional<Trap> trap = run([&] { machine_.initialise(); })) {
    throw text::InputError(
        {text::Code::bad_bundle,
         {file_},
         "the program's initial values fault: " + in_one_line(describe_fault_in("FB_init", bundle_, *trap))});
  }
  carrier_->carry(recorded_state_, machine_.state());
}

std::optional<std::string> Player::compare(const Segment& segment, const Regions& regions) {
  unpack(segment);
  for (const iec_lib::Region& region : regions) {
    const std::span<const std::byte> own = machine_.state().subspan(region.offset, region.size);
    if (const auto found = std::mismatch(own.begin(), own.end(), &recorded_state_[region.offset]).first;
        found != own.end()) {
      return describe_variable(bundle_.program.description,
                               region.offset + static_cast<std::uint32_t>(found - own.begin()), machine_.state(),
                               recorded_state_);
    }
  }
  return std::nullopt;
}

std::vector<Store> Player::own_stores(const Store& recorded) {
  return carrier_ ? carrier_->carry(recorded) : std::vector{recorded};
}

void Player::apply_forces() {
  for (const Store& force : forces_) {
    force.apply(machine_.state());
  }
}

void Player::play(const RecordedWrite& write) {
  for (const Store& store : own_stores(write)) {
    // What reached a scan through the image is recorded with that scan.
    if (store.location.offset - image_offset(bundle_.program.description) >= image_size) {
      store.apply(machine_.state());
    }
  }
  apply_forces();
}

void Player::play(const RecordedForce& force) {
  for (const Store& store : own_stores(force)) {
    forces_.emplace_back(store).apply(machine_.state());
  }
  have_forces_changed_ = true;
}

void Player::play(const RecordedUnforce& /*unforce*/) {
  forces_.clear();
  have_forces_changed_ = true;
}

Player::Result Player::play(const RecordedScan& scan, bool explains) {
  const std::uint32_t index = carrier_ ? carrier_->task(scan.task) : scan.task;
  const iec_lib::TaskDescription& task = bundle_.program.description.tasks[index];
  const iec_lib::Entry entry = entries_[index];
  if (std::exchange(have_forces_changed_, false)) {
    mapped_.set_forces(forces_);
  }
  image_.begin_scan(scan);
  calls_.begin(scan, image_.notes());
  apply_forces();
  mapped_.copy_inputs(task.mappings, machine_.state());
  const std::optional<Trap> trap =
      run([&] { machine_.scan(entry, scan.clock, index, std::chrono::nanoseconds(scan.last_scan)); });

  Result result;
  if (trap) {
    Fault& fault = result.fault.emplace(describe_fault(bundle_, *trap));
    fault.task = task.name;
    fault.scan = scan.number;
    fault.time = scan.clock;
    if (trap->cause == Trap::Cause::interrupted) {
      fault.message = watchdog_message(settings_of(bundle_, task).watchdog.value());
    }
  } else {
    mapped_.copy_outputs(task.mappings, machine_.state());
    apply_forces();
  }
  result.difference = find_difference(scan, trap.has_value(), explains);
  return result;
}

std::optional<std::string> Player::find_difference(const RecordedScan& scan, bool has_trapped, bool explains) {
  if (scan.outcome == Outcome::broken_off) {
    return std::nullopt;
  }
  if (has_trapped != (scan.outcome == Outcome::failed_check)) {
    return has_trapped ? "the scan faults, which the recorded one did not"
                       : "the scan does not fault, as the recorded one did";
  }
  if (const std::optional<iec_lib::Location> bit = has_trapped ? std::nullopt : image_.end_scan(scan)) {
    if (!explains) {
      return "";
    }
    const std::uint32_t start = image_offset(bundle_.program.description);
    std::vector<std::byte> recorded(machine_.state().size());
    std::ranges::copy(image_.recorded(), &recorded[start]);
    return "the output " + describe_output(bundle_, {start + bit->offset, bit->bit}, machine_.state(), recorded);
  }
  if (!has_trapped && !calls_.requests_agree()) {
    return "its blocks make other requests to the devices";
  }
  const std::vector<Regions>& slices = recording_.flight.legend.slices[scan.task];
  if (checks_variables() && digest_of(slices[scan.number % slices.size()], machine_.state()) != scan.digest) {
    return "its variables do not have the recorded checksum";
  }
  return std::nullopt;
}

}  // namespace takt::runtime
