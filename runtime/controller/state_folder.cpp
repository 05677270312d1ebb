#include "runtime/controller/state_folder.hpp"

#include <fcntl.h>
#include <fmt/core.h>
#include <sys/file.h>

#include <fstream>
#include <nlohmann/json.hpp>
#include <sstream>

#include "runtime/folders.hpp"
#include "runtime/machine/stored_fault.hpp"
#include "runtime/output_file.hpp"
#include "text/decoding.hpp"

namespace takt::runtime {
namespace {

namespace fs = std::filesystem;
using Json = nlohmann::json;

constexpr int record_format = 1;
constexpr const char* record_name = "controller.json";

[[noreturn]] void refuse(const fs::path& path, std::string message, std::string hint = {}) {
  throw text::InputError({text::Code::state_unusable, {path}, std::move(message), std::move(hint)});
}

Json write(const std::optional<ProgramIdentity>& program) {
  return program ? Json{{"name", program->name}, {"checksum", program->checksum}} : Json();
}

std::string text_of(const ControllerRecord& record) {
  const Json stored{
      {"format", record_format},          {"program", write(record.program)},   {"previous", write(record.previous)},
      {"state", to_string(record.state)}, {"fault", write_fault(record.fault)}, {"cold", record.cold},
      {"had_forces", record.had_forces}};
  return stored.dump(2, ' ', false, Json::error_handler_t::replace) + "\n";
}

std::optional<ProgramIdentity> read_program(const Json& stored) {
  if (stored.is_null()) {
    return std::nullopt;
  }
  ProgramIdentity program{stored.at("name"), stored.at("checksum")};
  if (program.checksum.size() != 64 || program.checksum.find_first_not_of("0123456789abcdef") != std::string::npos) {
    throw std::invalid_argument("checksum");
  }
  return program;
}

RunState read_state(const std::string& name) {
  for (const RunState state : {RunState::empty, RunState::stop, RunState::run, RunState::fault}) {
    if (to_string(state) == name) {
      return state;
    }
  }
  throw std::invalid_argument("state");
}

/// The files directly in a folder that `is_unwanted` picks. One that cannot be removed only takes up room.
template <typename Choice>
void remove_files(const fs::path& folder, Choice is_unwanted) {
  std::error_code ignored;
  for (fs::directory_iterator each(folder, ignored); each != fs::directory_iterator(); each.increment(ignored)) {
    if (is_unwanted(each->path())) {
      fs::remove(each->path(), ignored);
    }
  }
}

}  // namespace

StateFolder::StateFolder(fs::path path) : path_(std::move(path)) {
  // Whoever can write here can run native code as this process.
  std::error_code error = make_folder(path_, 0700);
  if (!error) {
    lock_ = io::FileDescriptor(open((path_ / "lock").c_str(), O_RDWR | O_CREAT | O_CLOEXEC, 0600));
    error.assign(lock_.is_open() && flock(lock_.number(), LOCK_EX | LOCK_NB) == 0 ? 0 : errno, std::generic_category());
  }
  if (error == std::errc::operation_would_block) {
    refuse(path_, "another controller is using this state folder",
           fmt::format("'takt status --plc {}' shows it", path_.string()));
  }
  if (!error) {
    error = make_folder(path_ / "programs");
  }
  if (error) {
    refuse(path_, "cannot use this as a state folder: " + error.message());
  }
  // What a killed process left half written.
  for (const fs::path& folder : {path_, path_ / "programs", path_ / "recordings"}) {
    remove_files(folder, [](const fs::path& file) {
      return file.filename().string().starts_with(".takt-") && file.extension() == ".tmp";
    });
  }
}

ControllerRecord StateFolder::read_record() const {
  const fs::path file = path_ / record_name;
  std::error_code error;
  if (!fs::exists(file, error) && !error) {
    return {};
  }
  const std::string content = text::read_bytes(file, std::size_t{1} << 20U);
  int format = 0;
  try {
    const Json stored = Json::parse(content);
    if (format = stored.at("format"); format == record_format) {
      ControllerRecord record{read_program(stored.at("program")),
                              read_program(stored.at("previous")),
                              read_state(stored.at("state")),
                              read_fault(stored.at("fault")),
                              stored.at("cold"),
                              stored.at("had_forces")};
      if (record.program.has_value() != (record.state == RunState::empty) &&
          record.fault.has_value() == (record.state == RunState::fault)) {
        return record;
      }
    }
  } catch (const std::exception&) {
    format = 0;
  }
  if (format > record_format) {
    refuse(file, fmt::format("a later version of Takt wrote this file, in format {}", format), "update Takt");
  }
  refuse(file, "this file is damaged", "remove it and load the program again; the retained data stays");
}

void StateFolder::write_record(const ControllerRecord& record) const {
  write_file(path_ / record_name, text_of(record));
}

bool StateFolder::holds(const ControllerRecord& record) const {
  std::ostringstream content;
  content << std::ifstream(path_ / record_name).rdbuf();
  return content.str() == text_of(record);
}

fs::path StateFolder::program_file(const ProgramIdentity& program) const {
  return path_ / "programs" / (program.checksum + ".plc");
}

void StateFolder::remove_other_programs(const ControllerRecord& record) const {
  const auto is = [&](const std::optional<ProgramIdentity>& program, const fs::path& file) {
    return program && program_file(*program) == file;
  };
  remove_files(path_ / "programs", [&](const fs::path& file) {
    return file.extension() == ".plc" && file.stem().string().size() == 64 && !is(record.program, file) &&
           !is(record.previous, file);
  });
}

}  // namespace takt::runtime
