#include "cli/building.hpp"
#include "cli/commands.hpp"
#include "runtime/bundle_file.hpp"
#include "runtime/output_file.hpp"

namespace takt::cli {

ExitStatus build(const project::Selection& selection, const std::filesystem::path& output) {
  project::require_harmless_output(output);
  const project::Build result = build_and_report(selection, compiler::Goal::program);
  if (!result.bundle) {
    return ExitStatus::failure;
  }
  runtime::write_file(output, runtime::encode_bundle(*result.bundle));
  return ExitStatus::success;
}

}  // namespace takt::cli
