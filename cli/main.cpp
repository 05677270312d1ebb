#include "cli/command_line.hpp"
#include "cli/process.hpp"

int main(int count, char** arguments) {
  return takt::cli::run_process("takt", [&] { return takt::cli::run_command_line(count, arguments); });
}
