#pragma once

#include <sys/types.h>

#include <functional>
#include <string>
#include <vector>

#include "tests/support/scratch_folder.hpp"

namespace takt::cli {

struct Outcome {
  /// The exit status, or minus the number of the signal that ended it.
  int status = 0;
  std::string out;
  std::string err;
};

/// Waits for a condition. False if it does not hold within a limit that no machine should need.
bool eventually(const std::function<bool()>& condition);

/// The path of a built program.
std::string built_program(const std::string& name);

/// The built `takt` or `taktd`, running in `folder`. Destroying this kills it.
class TaktProcess {
 public:
  /// `prepare` runs in the child just before the program, and may only make system calls.
  TaktProcess(const std::string& folder, std::vector<std::string> arguments, const std::function<void()>& prepare = {},
              const std::string& name = "takt");
  TaktProcess(const TaktProcess&) = delete;
  TaktProcess& operator=(const TaktProcess&) = delete;
  ~TaktProcess();

  /// Its standard output so far.
  std::string out() const { return outputs_.read("out"); }
  /// Waits until either of its outputs holds the text.
  bool says(std::string_view text) const;
  /// Waits until it has a thread of that name.
  bool starts_thread(std::string_view name) const;

  pid_t id() const { return id_; }
  void send(int signal) const;

  /// Waits for its end. Throws if that does not come.
  Outcome wait();

 private:
  support::ScratchFolder outputs_;
  pid_t id_ = 0;
};

}  // namespace takt::cli
