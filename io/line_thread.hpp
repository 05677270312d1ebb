#pragma once

#include <functional>
#include <stop_token>
#include <thread>

namespace takt::io {

/// Starts a thread that takes no signals, so that they reach the threads that the program means them for.
/// `name` shows in `ps` and `top`; it has at most 15 characters.
std::jthread start_line_thread(const char* name, std::function<void(std::stop_token)> body);

}  // namespace takt::io
