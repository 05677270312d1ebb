#include "cli/terminal.hpp"

#include <unistd.h>

#include <cstdio>
#include <cstdlib>

#include "runtime/output_file.hpp"

namespace takt::cli {
namespace {

bool wants_colour() {
  const char* const refusal = std::getenv("NO_COLOR");
  const char* const kind = std::getenv("TERM");
  return isatty(STDERR_FILENO) != 0 && (refusal == nullptr || *refusal == 0) && kind != nullptr &&
         std::string_view(kind) != "dumb";
}

}  // namespace

void print(std::string_view text) {
  runtime::OutputStream output;
  output.write(text);
  output.flush();
}

void report(std::string_view text) { std::fwrite(text.data(), 1, text.size(), stderr); }

void report(const text::Diagnostic& diagnostic) { report(text::render(diagnostic, wants_colour())); }

project::Build build_and_report(const project::Selection& selection, compiler::Goal goal) {
  project::Build result = project::build(selection, goal);
  for (const text::Diagnostic& diagnostic : result.diagnostics) {
    report(diagnostic);
  }
  return result;
}

}  // namespace takt::cli
