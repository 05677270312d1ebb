#include "io/serial/port.hpp"

#include <array>
#include <boost/asio/io_context.hpp>
#include <boost/asio/posix/basic_stream_descriptor.hpp>
#include <boost/asio/steady_timer.hpp>
#include <optional>
#include <utility>

#include "text/diagnostic.hpp"

namespace takt::io::serial {

namespace asio = boost::asio;

struct Port::State {
  using Executor = asio::io_context::executor_type;
  using Stream = asio::posix::basic_stream_descriptor<Executor>;
  using Clock = Instant::clock;

  explicit State(FileDescriptor descriptor) {
    stream.assign(descriptor.number());
    descriptor.release();
    stream.non_blocking(true);
  }

  static std::unique_ptr<State> create(FileDescriptor descriptor, const std::string& path) {
    try {
      return std::make_unique<State>(std::move(descriptor));
    } catch (const boost::system::system_error& failure) {
      throw text::InputError(
          {text::Code::port_unusable, {path}, "cannot use this serial port: " + failure.code().message()});
    }
  }

  void note(const boost::system::error_code& failure) {
    if (failure && failure != asio::error::would_block && failure != asio::error::interrupted) {
      // A terminal that has been hung up reads as the end of a file.
      error = {failure == asio::error::eof ? EIO : failure.value(), std::generic_category()};
    }
  }

  std::size_t read_now() {
    boost::system::error_code failure;
    const std::size_t size = stream.read_some(asio::buffer(buffer), failure);
    note(failure);
    return size;
  }

  void await_bytes(Instant deadline) {
    timer.expires_at(deadline);
    timer.async_wait([this](const boost::system::error_code&) { stream.cancel(); });
    stream.async_wait(Stream::wait_read, [this](const boost::system::error_code&) { timer.cancel(); });
    context.restart();
    context.run();
  }

  asio::io_context context{1};
  Stream stream{context};
  asio::basic_waitable_timer<Clock, asio::wait_traits<Clock>, Executor> timer{context};
  std::array<std::uint8_t, 512> buffer{};
  std::span<std::uint8_t> unread;
  /// Only a serial port has them.
  std::optional<ErrorMarks> marks;
  std::error_code error;
};

Port::Port(const std::string& path, const LineFormat& format)
    : state_(State::create(open_terminal(path, format), path)) {
  state_->marks.emplace();
}

Port::Port(FileDescriptor device_end) : state_(State::create(std::move(device_end), "/dev/ptmx")) {}

Port::~Port() {
  if (state_->marks) {
    release_terminal(state_->stream.native_handle());
  }
}

Received Port::read(Instant deadline) {
  std::span<std::uint8_t>& unread = state_->unread;
  if (unread.empty()) {
    std::size_t size = state_->read_now();
    while (size == 0 && !state_->error && State::Clock::now() < deadline) {
      state_->await_bytes(deadline);
      size = state_->read_now();
    }
    unread = std::span(state_->buffer).first(size);
  }
  const std::span bytes = unread.first(state_->marks ? state_->marks->lossless_size(unread) : unread.size());
  unread = unread.subspan(bytes.size());
  return state_->marks ? state_->marks->remove(bytes) : Received{false, bytes};
}

void Port::write(std::span<const std::uint8_t> bytes) {
  if (bytes.empty()) {
    return;
  }
  boost::system::error_code failure;
  if (state_->stream.write_some(asio::buffer(bytes.data(), bytes.size()), failure) < bytes.size()) {
    discard_output(state_->stream.native_handle());
  }
  state_->note(failure);
}

std::error_code Port::error() const { return state_->error; }

}  // namespace takt::io::serial
