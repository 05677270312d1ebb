#include "runtime/api/stored_json.hpp"

#include <nlohmann/json.hpp>

#include "runtime/output_file.hpp"
#include "text/decoding.hpp"
#include "text/diagnostic.hpp"

namespace takt::runtime::api {

constexpr int stored_format = 1;

bool read_stored(const std::filesystem::path& file, const std::string& hint,
                 const std::function<void(const Json&)>& take) {
  if (std::error_code error; !exists(file, error) && !error) {
    return false;
  }
  const std::string content = text::read_bytes(file, text::max_text_file_size);
  try {
    const Json object = Json::parse(content);
    if (object.at("format").get<int>() <= stored_format) {
      take(object);
      return true;
    }
  } catch (const std::exception&) {
    throw text::InputError({text::Code::state_unusable, {file}, "this file is damaged", hint});
  }
  throw text::InputError({text::Code::state_unusable, {file}, "this file is from a later release of Takt"});
}

void write_stored(const std::filesystem::path& file, const Json& object) {
  Json content{{"format", stored_format}};
  content.update(object);
  write_private_file(file, content.dump(2) + "\n");
}

}  // namespace takt::runtime::api
