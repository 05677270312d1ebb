#include <fmt/core.h>

#include "cli/controller_commands.hpp"

namespace takt::cli {

ExitStatus save_recording(const std::string& plc, const OptionalPath& output) {
  project::require_harmless_output(output.value_or(""));
  runtime::client::RemoteController controller(plc);
  const std::string name = controller.save_recording().name;
  if (output) {
    runtime::write_file(*output, controller.read_recording(name));
  }
  // What 'takt replay' can open, where there is such a file.
  const std::filesystem::path folder =
      runtime::client::network_target(plc) ? "" : plc / std::filesystem::path("recordings");
  print(text::printable(output.value_or(folder / name).string()) + "\n");
  return ExitStatus::success;
}

ExitStatus list_recordings(const std::string& plc) {
  for (const runtime::RecordingFile& file : runtime::client::RemoteController(plc).recordings()) {
    print(fmt::format("{}  {} bytes\n", text::printable(file.name), file.size));
  }
  return ExitStatus::success;
}

ExitStatus get_recording(const std::string& plc, const std::optional<std::string>& name, const OptionalPath& output) {
  runtime::client::RemoteController controller(plc);
  const std::vector<runtime::RecordingFile> all =
      name ? std::vector<runtime::RecordingFile>{{*name}} : controller.recordings();
  if (all.empty()) {
    runtime::client::fail("the controller has no recording", "'takt record save' makes one");
  }
  const std::string content = controller.read_recording(all.front().name);
  const std::filesystem::path file = output.value_or(all.front().name);
  project::require_harmless_output(file);
  // Every controller counts from 1, and it is the controller that has chosen this name.
  if (std::error_code ignored; !output && (file.extension() != ".taktrec" || exists(file, ignored))) {
    throw text::InputError(
        {text::Code::file_unwritable, {file}, "this name is taken, or is not a recording's", "choose one with -o"});
  }
  runtime::write_file(file, content);
  print(text::printable(file.string()) + "\n");
  return ExitStatus::success;
}

}  // namespace takt::cli
