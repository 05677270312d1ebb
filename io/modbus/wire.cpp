#include "io/modbus/wire.hpp"

#include <utility>

namespace takt::io::modbus {

Wire::Wire(EventLoop& loop, FileDescriptor descriptor, Kind kind, const Handlers& handlers)
    : kind_(kind),
      stream_(
          loop, std::move(descriptor),
          [kind, marks = std::weak_ptr(marks_), handler = handlers.on_received](std::span<std::uint8_t> bytes) {
            if (kind != Kind::port) {
              handler({false, bytes});
              return;
            }
            while (!bytes.empty() && !marks.expired()) {
              const std::span piece = bytes.first(marks.lock()->lossless_size(bytes));
              bytes = bytes.subspan(piece.size());
              handler(marks.lock()->remove(piece));
            }
          },
          [kind, handler = handlers.on_end](std::error_code error) {
            handler(error                  ? error.message()
                    : kind == Kind::socket ? "the other side has closed the connection"
                                           : "it has gone");
          }) {}

Wire::~Wire() {
  if (kind_ == Kind::port) {
    serial::release_terminal(stream_.descriptor());
  }
}

bool Wire::write(ByteView frame) {
  const bool is_whole = stream_.write(frame);
  if (!is_whole && kind_ != Kind::socket) {
    serial::discard_output(stream_.descriptor());
  }
  return is_whole || kind_ != Kind::socket;
}

}  // namespace takt::io::modbus
