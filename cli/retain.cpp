#include "cli/controller_commands.hpp"
#include "runtime/client/reports.hpp"
#include "text/decoding.hpp"

namespace takt::cli {

ExitStatus export_retained(const std::string& plc, const OptionalPath& output) {
  project::require_harmless_output(output.value_or(""));
  const std::string content = runtime::client::RemoteController(plc).export_retained();
  if (output) {
    runtime::write_file(*output, content);
  } else {
    print(runtime::client::printable_lines(content));
  }
  return ExitStatus::success;
}

ExitStatus import_retained(const std::string& plc, const std::filesystem::path& file) {
  const text::SourceFile source = text::read_text(file, text::default_code_page, runtime::api::max_retained_text_size);
  runtime::client::RemoteController(plc).import_retained(source.content(), file);
  return ExitStatus::success;
}

}  // namespace takt::cli
