#include "runtime/mqtt/json_value.hpp"

#include <fmt/core.h>

#include <nlohmann/json.hpp>
#include <utility>

#include "io/mqtt/configuration.hpp"
#include "runtime/variables/variable.hpp"
#include "text/spelling.hpp"

namespace takt::runtime::mqtt {
namespace {

using Kind = JsonValue::Kind;

/// More than any message has that fits a variable.
constexpr std::size_t most_parts = 200'000;

/// For the library's parser, which calls it for each token.
class Builder {
 public:
  JsonValue take() { return std::move(top_); }

  bool null() { return add(Kind::null); }
  bool boolean(bool value) { return add(Kind::boolean, value ? "true" : "false"); }
  bool number_integer(std::int64_t value) { return add(Kind::number, std::to_string(value)); }
  bool number_unsigned(std::uint64_t value) { return add(Kind::number, std::to_string(value)); }
  bool number_float(double /*rounded*/, const std::string& written) { return add(Kind::number, written); }
  bool string(const std::string& value) { return add(Kind::text, value); }
  bool binary(const nlohmann::json::binary_t& /*value*/) { return add(Kind::null); }
  bool start_object(std::size_t /*size*/) { return add(Kind::object); }
  bool start_array(std::size_t /*size*/) { return add(Kind::list); }
  bool end_object() { return end_array(); }

  bool end_array() {
    open_.pop_back();
    return true;
  }

  bool key(const std::string& name) {
    key_ = name;
    return true;
  }

  static bool parse_error(std::size_t position, const std::string& /*token*/, const nlohmann::json::exception& error) {
    constexpr int number_overflow = 406;
    if (error.id == number_overflow) {
      throw VariableError("it has a number that no type can hold");
    }
    throw VariableError(fmt::format("it is not JSON in UTF-8, at byte {}", position),
                        "text goes in double quotes, and a BOOL is true or false");
  }

 private:
  bool add(Kind kind, std::string text = {}) {
    if (++parts_ > most_parts) {
      throw VariableError(fmt::format("it has more than {} values", most_parts));
    }
    JsonValue& value = open_.empty() ? top_ : open_.back()->parts.emplace_back();
    value = {kind, std::move(text), std::exchange(key_, {})};
    if (kind == Kind::list || kind == Kind::object) {
      open_.push_back(&value);
    }
    if (open_.size() > deepest_json) {
      throw VariableError(fmt::format("it is nested deeper than {} levels", deepest_json));
    }
    return true;
  }

  JsonValue top_;
  /// Only the last of them grows, so none moves.
  std::vector<JsonValue*> open_;
  std::string key_;
  std::size_t parts_ = 0;
};

}  // namespace

const JsonValue* JsonValue::find(std::string_view name) const {
  const JsonValue* found = nullptr;
  for (const JsonValue& part : parts) {
    if (kind == Kind::object && text::same_name(part.key, name) && std::exchange(found, &part) != nullptr) {
      throw VariableError(fmt::format("it has '{}' twice", name));
    }
  }
  return found;
}

JsonValue parse_json(std::string_view payload) {
  if (payload.size() > io::mqtt::max_payload) {
    throw VariableError(fmt::format("it is larger than the limit of {} bytes", io::mqtt::max_payload));
  }
  // Publishers written in C often send a string's closing zero. The parser would take any zero for the end.
  payload.remove_suffix(payload.ends_with('\0') ? 1 : 0);
  if (payload.find('\0') != std::string_view::npos) {
    throw VariableError("it is not JSON in UTF-8: it holds a zero byte");
  }
  Builder builder;
  nlohmann::json::sax_parse(payload, &builder);
  return builder.take();
}

}  // namespace takt::runtime::mqtt
