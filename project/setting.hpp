#pragma once

#include <chrono>
#include <cstdint>
#include <functional>
#include <initializer_list>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "text/source_file.hpp"

namespace takt::project {

/// A value of a TOML file with its place. Each accessor throws InputError if the value is not of its kind.
class Setting {
 public:
  /// The file's top table. Throws InputError.
  static Setting parse(const text::SourceFile& file);

  const text::Place& place() const { return place_; }
  const std::string& key() const { return key_; }
  bool is_text() const { return kind_ == Kind::text; }
  bool is_integer() const { return kind_ == Kind::integer; }
  bool is_flag() const { return kind_ == Kind::flag; }
  bool is_table() const { return kind_ == Kind::table; }

  const std::string& text() const;
  std::int64_t integer() const;
  /// With or without a fraction.
  double number() const;
  bool flag() const;
  /// Text such as "8ms".
  std::chrono::nanoseconds duration() const;
  const std::vector<Setting>& list() const;
  /// The tables of `[[name]]`.
  const std::vector<Setting>& tables() const;
  /// Those of `[[key]]` in this table; none if it lacks the key.
  std::span<const Setting> tables(std::string_view key) const;
  /// The values of a table whose keys are the user's own.
  const std::vector<Setting>& entries() const;

  /// This value, which must be a table with no other keys than these.
  const Setting& table(std::initializer_list<std::string_view> keys) const;
  /// Null if the table lacks the key.
  const Setting* find(std::string_view key) const;
  /// The setting to blame: the key's, or this table if the key was left at its default.
  const Setting& blame(std::string_view key) const;
  /// If the table has the key, gives `target` what `reading` makes of its value.
  template <typename Target, typename Reading>
  void read(std::string_view key, Target& target, Reading reading) const {
    if (const Setting* const found = find(key)) {
      target = std::invoke(reading, *found);
    }
  }
  /// `example` is a value to show to a user who left the key out.
  const Setting& require(std::string_view key, std::string_view example) const;

  [[noreturn]] void refuse(const std::string& message, const std::string& hint = {},
                           text::Code code = text::Code::bad_setting) const;

 private:
  enum class Kind : std::uint8_t { text, integer, real, flag, list, table, other };
  friend class SettingBuilder;

  void expect(Kind kind, std::string_view wanted) const;

  Kind kind_ = Kind::other;
  /// The last key that leads here, and all of them joined by dots.
  std::string key_;
  std::string path_;
  text::Place key_place_;
  text::Place place_;
  std::string text_;
  std::int64_t number_ = 0;
  double real_ = 0;
  /// The items of a list, or the values of a table.
  std::vector<Setting> children_;
};

}  // namespace takt::project
