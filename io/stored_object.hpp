#pragma once

#include <cstdint>
#include <functional>
#include <limits>
#include <nlohmann/json_fwd.hpp>
#include <string>
#include <vector>

namespace takt::io {

/// Throws text::InputError (Code::bad_bundle).
[[noreturn]] void reject_stored(const std::string& reason);

/// Reads a JSON object of a stored configuration. A missing key, a wrong type and a number out of range are rejected.
class StoredObject {
 public:
  using Reading = std::function<void(StoredObject&)>;

  /// Also rejects any key that `reading` did not ask for: it comes from a later release, and to ignore it could change
  /// what the devices are sent.
  static void read(const nlohmann::json& value, const std::string& path, const Reading& reading);

  bool has(const char* key) const;
  bool flag(const char* key);
  std::string text(const char* key);
  std::uint64_t number(const char* key, std::uint64_t highest);
  template <typename Integer>
  Integer number(const char* key) {
    return static_cast<Integer>(number(key, std::numeric_limits<Integer>::max()));
  }
  double real(const char* key);
  std::vector<std::uint8_t> bytes(const char* key);
  void object(const char* key, const Reading& reading);
  /// Calls `reading` for each element of a list.
  void objects(const char* key, const Reading& reading);
  /// Calls `reading` for each element of any list, with an object that has it under the key that is given too.
  void items(const char* key, const std::function<void(StoredObject&, const char*)>& reading);

 private:
  StoredObject(const nlohmann::json& value, std::string path) : value_(value), path_(std::move(path)) {}

  const nlohmann::json& member(const char* key);
  void require(bool condition, const char* key, const std::string& expected) const;

  const nlohmann::json& value_;
  std::string path_;
  std::vector<std::string> asked_;
};

}  // namespace takt::io
