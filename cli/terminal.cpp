#include "cli/terminal.hpp"

namespace takt::cli {

project::Build build_and_report(const project::Selection& selection, compiler::Goal goal) {
  project::Build result = project::build(selection, goal);
  for (const text::Diagnostic& diagnostic : result.diagnostics) {
    report(diagnostic);
  }
  return result;
}

}  // namespace takt::cli
