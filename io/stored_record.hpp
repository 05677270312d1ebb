#pragma once

#include <algorithm>
#include <array>
#include <chrono>
#include <nlohmann/json.hpp>
#include <optional>
#include <string>
#include <type_traits>
#include <vector>

#include "io/stored_object.hpp"

namespace takt::io {

/// For a function that takes a record both to write and to read it.
template <typename Record, typename Plain>
concept Is = std::is_same_v<std::remove_const_t<Record>, Plain>;

/// Stores records by one list of their fields. `Form::fields(record, field)` calls `field(key, member)` for each
/// member. `Form::names(enumerator)` gives the names of an enumeration in their order; one without them is stored as a
/// number.
template <typename Form>
class StoredRecord {
 public:
  template <typename Value>
  static nlohmann::json write(const Value& value) {
    if constexpr (requires { Form::names(value); }) {
      return Form::names(value).at(static_cast<std::size_t>(value));
    } else if constexpr (std::is_enum_v<Value>) {
      return static_cast<unsigned>(value);
    } else if constexpr (requires { typename Value::period; }) {
      return value.count();
    } else if constexpr (std::is_arithmetic_v<Value> || std::is_same_v<Value, std::string>) {
      return value;
    } else if constexpr (requires { value.begin(); }) {
      nlohmann::json list = nlohmann::json::array();
      for (const typename Value::value_type& each : value) {
        list.push_back(write(each));
      }
      return list;
    } else {
      nlohmann::json object = nlohmann::json::object();
      Form::fields(value, [&](const char* key, const auto& member) { write_member(object, key, member); });
      return object;
    }
  }

  /// Throws text::InputError (Code::bad_bundle).
  template <typename Record>
  static Record read(StoredObject& stored) {
    Record record;
    Form::fields(record, [&](const char* key, auto& member) { read_member(stored, key, member); });
    return record;
  }

 private:
  static void write_member(nlohmann::json& object, const char* key, const auto& member) {
    if constexpr (requires { member.has_value(); }) {
      if (member) {
        object[key] = write(*member);
      }
    } else {
      object[key] = write(member);
    }
  }

  template <typename Value>
  static void read_member(StoredObject& stored, const char* key, Value& value) {
    if constexpr (requires { Form::names(value); }) {
      const auto all = Form::names(value);
      const auto found = std::ranges::find(all, stored.text(key));
      if (found == all.end()) {
        reject_stored(std::string("a setting has an unknown ") + key);
      }
      value = static_cast<Value>(found - all.begin());
    } else if constexpr (std::is_enum_v<Value>) {
      value = Value{stored.number<std::underlying_type_t<Value>>(key)};
    } else if constexpr (requires { typename Value::period; }) {
      value = Value(stored.number(key, std::uint64_t{1} << 40U));
    } else if constexpr (std::is_same_v<Value, bool>) {
      value = stored.flag(key);
    } else if constexpr (std::is_same_v<Value, std::string>) {
      value = stored.text(key);
    } else if constexpr (std::is_same_v<Value, double>) {
      value = stored.real(key);
    } else if constexpr (std::is_arithmetic_v<Value>) {
      value = stored.number<Value>(key);
    } else if constexpr (requires { value.has_value(); }) {
      if (stored.has(key)) {
        read_member(stored, key, value.emplace());
      }
    } else if constexpr (requires { value.begin(); }) {
      stored.items(key, [&](StoredObject& holder, const char* item) {
        typename Value::value_type each{};
        read_member(holder, item, each);
        value.push_back(std::move(each));
      });
    } else {
      stored.object(key, [&](StoredObject& inner) { value = read<Value>(inner); });
    }
  }
};

}  // namespace takt::io
