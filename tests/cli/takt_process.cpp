#include "tests/cli/takt_process.hpp"

#include <fcntl.h>
#include <sys/prctl.h>
#include <sys/wait.h>
#include <unistd.h>

#include <chrono>
#include <csignal>
#include <thread>

#include "io/file_descriptor.hpp"

namespace takt::cli {

namespace fs = std::filesystem;

bool eventually(const std::function<bool()>& condition) {
  using namespace std::chrono_literals;
  for (const auto limit = std::chrono::steady_clock::now() + 60s; std::chrono::steady_clock::now() < limit;) {
    if (condition()) {
      return true;
    }
    std::this_thread::sleep_for(2ms);
  }
  return false;
}

std::string built_program(const std::string& name) {
  return fs::canonical("/proc/self/exe").parent_path() / "../../bin" / name;
}

TaktProcess::TaktProcess(const std::string& folder, std::vector<std::string> arguments,
                         const std::function<void()>& prepare, const std::string& name) {
  std::string program = built_program(name);
  std::vector<char*> pointers{program.data()};
  for (std::string& argument : arguments) {
    pointers.push_back(argument.data());
  }
  pointers.push_back(nullptr);
  const io::FileDescriptor out(open((outputs_ / "out").c_str(), O_WRONLY | O_CREAT | O_CLOEXEC, 0600));
  const io::FileDescriptor err(open((outputs_ / "err").c_str(), O_WRONLY | O_CREAT | O_CLOEXEC, 0600));

  id_ = out.is_open() && err.is_open() ? fork() : -1;
  if (id_ < 0) {
    throw std::runtime_error("cannot start a process");
  }
  if (id_ == 0) {
    // A PLC program in an endless loop must not outlive a test that crashes.
    prctl(PR_SET_PDEATHSIG, SIGKILL);
    signal(SIGHUP, SIG_DFL);
    dup2(out.number(), STDOUT_FILENO);
    dup2(err.number(), STDERR_FILENO);
    if (prepare) {
      prepare();
    }
    if (chdir(folder.c_str()) == 0) {
      execv(program.c_str(), pointers.data());
    }
    _exit(127);
  }
}

TaktProcess::~TaktProcess() {
  if (id_ > 0) {
    kill(id_, SIGKILL);
    waitpid(id_, nullptr, 0);
  }
}

bool TaktProcess::says(std::string_view text) const {
  return eventually([&] { return (outputs_.read("out") + outputs_.read("err")).find(text) != std::string::npos; });
}

bool TaktProcess::starts_thread(std::string_view name) const {
  return eventually([&] {
    for (const fs::directory_entry& thread : fs::directory_iterator("/proc/" + std::to_string(id_) + "/task")) {
      if (std::string found; std::ifstream(thread.path() / "comm") >> found && found == name) {
        return true;
      }
    }
    return false;
  });
}

void TaktProcess::send(int signal) const {
  if (id_ > 0) {
    kill(id_, signal);
  }
}

Outcome TaktProcess::wait() {
  int status = 0;
  if (!eventually([&] { return waitpid(id_, &status, WNOHANG) == id_; })) {
    throw std::runtime_error("takt did not end: " + outputs_.read("err"));
  }
  id_ = 0;
  return {WIFEXITED(status) ? WEXITSTATUS(status) : -WTERMSIG(status), outputs_.read("out"), outputs_.read("err")};
}

}  // namespace takt::cli
