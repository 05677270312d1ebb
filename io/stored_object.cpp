#include "io/stored_object.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <nlohmann/json.hpp>

#include "text/diagnostic.hpp"

namespace takt::io {
namespace {

bool is_number_up_to(const nlohmann::json& value, std::uint64_t highest) {
  const bool is_natural = value.is_number_unsigned() || (value.is_number_integer() && value.get<std::int64_t>() >= 0);
  return is_natural && value.get<std::uint64_t>() <= highest;
}

}  // namespace

void reject_stored(const std::string& reason) {
  throw text::InputError({text::Code::bad_bundle,
                          {},
                          "the I/O configuration in this bundle cannot be used: " + reason,
                          "build the bundle again with this release of Takt"});
}

void StoredObject::read(const nlohmann::json& value, const std::string& path, const Reading& reading) {
  if (!value.is_object()) {
    reject_stored(path + " is not an object");
  }
  StoredObject object(value, path);
  reading(object);
  for (auto member = value.begin(); member != value.end(); ++member) {
    if (std::ranges::find(object.asked_, member.key()) == object.asked_.end()) {
      reject_stored(fmt::format("{}.{} is unknown to this release", path, member.key()));
    }
  }
}

bool StoredObject::has(const char* key) const { return value_.contains(key); }

const nlohmann::json& StoredObject::member(const char* key) {
  require(has(key), key, "there");
  asked_.emplace_back(key);
  return value_.at(key);
}

void StoredObject::require(bool condition, const char* key, const std::string& expected) const {
  if (!condition) {
    reject_stored(fmt::format("{}.{} is not {}", path_, key, expected));
  }
}

bool StoredObject::flag(const char* key) {
  const nlohmann::json& value = member(key);
  require(value.is_boolean(), key, "true or false");
  return value.get<bool>();
}

std::string StoredObject::text(const char* key) {
  const nlohmann::json& value = member(key);
  require(value.is_string(), key, "a string");
  return value.get<std::string>();
}

std::uint64_t StoredObject::number(const char* key, std::uint64_t highest) {
  const nlohmann::json& value = member(key);
  require(is_number_up_to(value, highest), key, fmt::format("a whole number from 0 to {}", highest));
  return value.get<std::uint64_t>();
}

double StoredObject::real(const char* key) {
  const nlohmann::json& value = member(key);
  require(value.is_number(), key, "a number");
  return value.get<double>();
}

std::vector<std::uint8_t> StoredObject::bytes(const char* key) {
  const nlohmann::json& list = member(key);
  require(list.is_array(), key, "a list of bytes");
  for (const nlohmann::json& each : list) {
    require(is_number_up_to(each, UINT8_MAX), key, "a list of bytes");
  }
  return list.get<std::vector<std::uint8_t>>();
}

void StoredObject::object(const char* key, const Reading& reading) { read(member(key), path_ + "." + key, reading); }

void StoredObject::objects(const char* key, const Reading& reading) {
  const nlohmann::json& list = member(key);
  require(list.is_array(), key, "a list");
  for (std::size_t index = 0; index < list.size(); ++index) {
    read(list[index], fmt::format("{}.{}[{}]", path_, key, index), reading);
  }
}

void StoredObject::items(const char* key, const std::function<void(StoredObject&, const char*)>& reading) {
  const nlohmann::json& list = member(key);
  require(list.is_array(), key, "a list");
  for (std::size_t index = 0; index < list.size(); ++index) {
    const std::string item = fmt::format("{}[{}]", key, index);
    read(nlohmann::json::object({{item, list[index]}}), path_,
         [&](StoredObject& holder) { reading(holder, item.c_str()); });
  }
}

}  // namespace takt::io
