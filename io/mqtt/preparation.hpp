#pragma once

#include <atomic>
#include <memory>
#include <optional>
#include <string>
#include <vector>

#include "io/mqtt/configuration.hpp"
#include "io/mqtt/tls.hpp"
#include "io/mqtt/trouble.hpp"

namespace takt::io::mqtt {

/// What a connection needs from the name service and the disk.
struct Prepared {
  std::optional<Trouble> trouble;
  /// The broker's, as numbers.
  std::vector<std::string> addresses;
  std::optional<std::string> password;
  std::unique_ptr<Tls> tls;
};

/// Looks a name up on a thread of its own, since that may take half a minute and cannot be broken off. Nobody waits for
/// the thread: destroying this only gives up the result.
class Preparation {
 public:
  /// The calling thread must block all signals.
  explicit Preparation(const Access& access);

  /// Once it is there. The files are read now, so that new ones count from the next connection.
  std::optional<Prepared> take();

 private:
  struct Lookup {
    /// The other members are the thread's until this is set.
    std::atomic<bool> is_done = false;
    std::vector<std::string> addresses;
    std::string error;
  };

  const Access& access_;
  std::shared_ptr<Lookup> lookup_ = std::make_shared<Lookup>();
};

}  // namespace takt::io::mqtt
