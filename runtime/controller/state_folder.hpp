#pragma once

#include <filesystem>
#include <optional>
#include <string>

#include "io/file_descriptor.hpp"
#include "runtime/controller/controller.hpp"

namespace takt::runtime {

/// What a controller goes on with after a restart.
struct ControllerRecord {
  std::optional<ProgramIdentity> program;
  std::optional<ProgramIdentity> previous;
  RunState state = RunState::empty;
  std::optional<Fault> fault;
  /// A cold start was ordered, and the retained data may not have been set aside yet.
  bool cold = false;
  /// Forces end with the process, which the next one should say.
  bool had_forces = false;
};

/// One controller's folder. Programs are stored under their checksums, and one small file says which counts, so that a
/// load takes effect with a single rename. docs/controller.md lists the files. Every failure throws InputError.
class StateFolder {
 public:
  /// Creates the folder if need be, and holds it against other controllers for as long as this object lives.
  explicit StateFolder(std::filesystem::path path);

  const std::filesystem::path& path() const { return path_; }

  ControllerRecord read_record() const;
  void write_record(const ControllerRecord& record) const;
  /// Whether that is the stored one, as it may be even after `write_record` has failed.
  bool holds(const ControllerRecord& record) const;

  std::filesystem::path program_file(const ProgramIdentity& program) const;
  /// Removes the programs that the record does not name.
  void remove_other_programs(const ControllerRecord& record) const;

 private:
  std::filesystem::path path_;
  io::FileDescriptor lock_;
};

}  // namespace takt::runtime
