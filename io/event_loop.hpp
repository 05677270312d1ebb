#pragma once

#include <cstdint>
#include <functional>
#include <memory>
#include <span>
#include <string>
#include <system_error>

#include "io/host_name.hpp"
#include "io/serial/action.hpp"
#include "io/serial/terminal.hpp"

// Many sockets and terminals on one thread. Only event_loop.cpp sees Asio, which is slow to compile.
//
// All but `EventLoop::post` and `stop` is for the loop's thread, or for a time when it does not run. No handler is
// called after its object has been destroyed, which the handler itself may do. The loop must outlive the objects.
namespace takt::io {

class EventLoop {
 public:
  EventLoop();
  EventLoop(const EventLoop&) = delete;
  EventLoop& operator=(const EventLoop&) = delete;
  ~EventLoop();

  /// Until `stop`. The thread must block SIGPIPE.
  void run();
  void stop();
  void post(std::function<void()> work);

 private:
  friend class Timer;
  friend class Stream;
  friend class Connector;
  friend class Acceptor;
  struct State;
  std::unique_ptr<State> state_;
};

class Timer {
 public:
  Timer(EventLoop& loop, std::function<void()> on_time);
  Timer(const Timer&) = delete;
  Timer& operator=(const Timer&) = delete;
  ~Timer();

  /// In place of any earlier time.
  void set(serial::Instant time);

 private:
  struct State;
  std::shared_ptr<State> state_;
};

/// A connected socket or an open terminal.
class Stream {
 public:
  /// The handler may change the bytes. After an error or the other side's end, `on_end` is called once.
  Stream(EventLoop& loop, FileDescriptor descriptor, std::function<void(std::span<std::uint8_t>)> on_bytes,
         std::function<void(std::error_code)> on_end);
  Stream(const Stream&) = delete;
  Stream& operator=(const Stream&) = delete;
  ~Stream();

  int descriptor() const;
  /// Never waits. False unless the system took all bytes.
  bool write(std::span<const std::uint8_t> bytes);
  /// Stops and resumes reading. A read that is under way still arrives.
  void set_reading(bool reading);

 private:
  struct State;
  std::shared_ptr<State> state_;
};

/// One attempt to connect, to each address of the host in turn.
class Connector {
 public:
  /// The descriptor is valid unless there is an error message.
  using Handler = std::function<void(FileDescriptor, const std::string& error)>;

  /// `host` must outlive it. A look-up that outlasts one attempt serves the next.
  Connector(EventLoop& loop, HostName& host, std::uint16_t port, Handler on_end);
  Connector(const Connector&) = delete;
  Connector& operator=(const Connector&) = delete;
  ~Connector();

 private:
  struct State;
  std::shared_ptr<State> state_;
};

class Acceptor {
 public:
  using Handler = std::function<void(FileDescriptor, const std::string& peer_address)>;

  /// Throws std::system_error.
  Acceptor(EventLoop& loop, const std::string& host, std::uint16_t port, Handler on_connection);
  Acceptor(const Acceptor&) = delete;
  Acceptor& operator=(const Acceptor&) = delete;
  ~Acceptor();

  /// The system's choice, if it was given 0.
  std::uint16_t port() const;

 private:
  struct State;
  std::shared_ptr<State> state_;
};

}  // namespace takt::io
