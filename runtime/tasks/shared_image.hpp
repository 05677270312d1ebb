#pragma once

#include <cstdint>
#include <span>
#include <vector>

#include "io/image_exchange.hpp"
#include "runtime/machine/machine.hpp"
#include "runtime/tasks/field.hpp"
#include "runtime/variables/value_writing.hpp"

namespace takt::runtime {

/// The process image and the forces that the tasks of a program share. Each task works on a copy in its own view of
/// the state block. Only bytes that the program names or the field connects are copied.
class SharedImage {
 public:
  SharedImage(const iec_lib::ProgramDescription& description, Field& field);

  /// Gives a view the newest inputs and outputs, and applies the forces. `notes` get the devices' states that go with
  /// those inputs.
  void load(const Machine& view, std::span<io::DeviceNote> notes = {}) const noexcept;

  /// At a boundary: takes the view's whole image, with the forces applied. Returns its order.
  std::uint64_t store(const Machine& view) noexcept;

  /// At a boundary.
  void swap_forces(std::vector<Store>& forces) noexcept { forces_.swap(forces); }
  void apply_forces(const Machine& view) const noexcept;

  /// The newest value of a BOOL, as a scan that began now would see it. It may renew the image in `view`.
  bool read(const iec_lib::Location& location, const Machine& view) const noexcept;

  /// For any thread, and without the forces on inputs.
  void read_inputs(std::span<std::uint8_t> area, std::span<io::DeviceNote> notes = {}) const noexcept;
  void read_outputs(std::span<std::uint8_t> area) const noexcept { outputs_.fetch(area); }

  /// The bytes that `load` gives, counted from the start of %I, which %Q follows.
  std::vector<iec_lib::Region> copied_regions() const;

  /// Copies the image from one view to another, which may be of another program.
  void copy(const Machine& from, const Machine& to) const noexcept;

 private:
  friend class OutputChanges;

  Field& field_;
  /// Inputs that lead nowhere keep what was written to them.
  io::ImageExchange loose_inputs_;
  std::vector<io::ByteRange> input_ranges_;
  io::ImageExchange outputs_;
  std::vector<Store> forces_;
};

/// Finds what a task's scan did to the outputs, so that the task publishes that and nothing else.
class OutputChanges {
 public:
  OutputChanges(SharedImage& image, const iec_lib::TaskDescription& task, const Machine& view);

  void begin_scan() noexcept;

  /// Leaves the outputs of all tasks in the view, and returns their order.
  std::uint64_t publish() noexcept;

 private:
  io::ImageExchange& outputs_;
  std::span<std::uint8_t> area_;
  /// The image's ranges without gaps: first as they were before the scan, then the bits to publish.
  std::vector<std::uint8_t> bits_;
  /// The task's variables of whole bytes, as ranges of `bits_`.
  std::vector<io::ByteRange> variables_;
  std::vector<std::uint8_t> changed_;
};

}  // namespace takt::runtime
