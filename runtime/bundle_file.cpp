#include "runtime/bundle_file.hpp"

#include <fstream>

#include "runtime/bundle/consistency.hpp"
#include "runtime/bundle/file_kind.hpp"
#include "runtime/bundle/manifest.hpp"
#include "runtime/bundle/processor.hpp"
#include "runtime/mqtt/variable_check.hpp"
#include "runtime/variables/mappable.hpp"
#include "runtime/variables/served_variables.hpp"
#include "text/decoding.hpp"
#include "text/spelling.hpp"

namespace takt::runtime {
namespace {

constexpr FileKind bundle_file{.magic = "\x89TAKT\r\n\x1A",
                               .noun = "bundle",
                               .format = bundle_format,
                               .most_bytes = max_bundle_size,
                               .if_other = "'takt build' makes one; copy it as a binary file",
                               .if_damaged = "copy or build it again",
                               .if_newer = "update Takt, or build the program with this version"};

}  // namespace

void check_bundle(const Bundle& bundle) {
  check_consistency(bundle);
  try {
    for (const io::Mapping& mapping : bundle.io.mappings) {
      resolve_mapping(bundle.program.description, mapping);
    }
    const ServedVariables served(bundle);
    mqtt::check_variables(bundle);
  } catch (const VariableError& error) {
    throw Inconsistency(error.what());
  }
}

std::string encode_bundle(const Bundle& bundle) {
  const std::vector<std::byte>& code = bundle.program.code;
  return bundle_file.seal({write_manifest(bundle), {reinterpret_cast<const char*>(code.data()), code.size()}});
}

Bundle decode_any_bundle(std::string_view bytes, const std::string& file) {
  const FileParts parts = bundle_file.open(bytes, file);
  Bundle bundle;
  try {
    bundle = read_manifest(parts.manifest);
    check_bundle(bundle);
  } catch (const Inconsistency& inconsistency) {
    bundle_file.refuse_damaged(file, inconsistency.what());
  } catch (const text::InputError& error) {
    throw text::InputError({text::Code::bad_bundle, {file}, error.diagnostic().message, error.diagnostic().hint});
  }
  const auto code = std::as_bytes(std::span(parts.payload));
  bundle.program.code.assign(code.begin(), code.end());
  return bundle;
}

Bundle decode_bundle(std::string_view bytes, const std::string& file) {
  Bundle bundle = decode_any_bundle(bytes, file);
  require_architecture(bundle.program.description, file);
  return bundle;
}

Bundle read_bundle(const std::filesystem::path& path) {
  return decode_bundle(text::read_bytes(path, max_bundle_size), path);
}

bool is_bundle(const std::filesystem::path& path) {
  std::error_code ignored;
  if (!is_regular_file(path, ignored)) {
    return false;
  }
  const std::string_view magic = bundle_file.magic;
  std::string start(magic.size(), 0);
  std::ifstream(path, std::ios::binary).read(start.data(), std::ssize(magic));
  return start == magic || text::same_name(path.extension().string(), ".plc");
}

}  // namespace takt::runtime
