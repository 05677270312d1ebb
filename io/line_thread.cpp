#include "io/line_thread.hpp"

#include <pthread.h>

#include <csignal>
#include <utility>

namespace takt::io {
namespace {

class BlockedSignals {
 public:
  BlockedSignals() {
    sigset_t all;
    sigfillset(&all);
    pthread_sigmask(SIG_SETMASK, &all, &previous_);
  }
  BlockedSignals(const BlockedSignals&) = delete;
  BlockedSignals& operator=(const BlockedSignals&) = delete;
  ~BlockedSignals() { pthread_sigmask(SIG_SETMASK, &previous_, nullptr); }

 private:
  sigset_t previous_{};
};

}  // namespace

std::jthread start_line_thread(const char* name, std::function<void(std::stop_token)> body) {
  // A thread inherits its mask, which leaves no moment in which it could take a signal.
  const BlockedSignals blocked;
  std::jthread thread(std::move(body));
  pthread_setname_np(thread.native_handle(), name);
  return thread;
}

}  // namespace takt::io
