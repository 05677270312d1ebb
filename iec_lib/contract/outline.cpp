#include "iec_lib/contract/outline.hpp"

#include <fmt/format.h>

#include <charconv>

namespace takt::iec_lib {
namespace {

bool take_number(std::string_view& rest, std::uint32_t& number) {
  const auto [end, error] = std::from_chars(rest.data(), rest.data() + rest.size(), number);
  rest.remove_prefix(end - rest.data());
  if (error != std::errc() || !rest.starts_with(' ')) {
    return false;
  }
  rest.remove_prefix(1);
  return true;
}

}  // namespace

std::string encode_uses(std::span<const VariableMention> uses) {
  std::string text;
  std::uint32_t end = 0;
  for (const VariableMention& use : uses) {
    fmt::format_to(std::back_inserter(text), "{} {} {} ", use.text.offset - end, use.text.size, use.variable);
    end = use.text.offset + use.text.size;
  }
  return text;
}

std::optional<std::vector<VariableMention>> decode_uses(std::string_view text) {
  std::vector<VariableMention> uses;
  for (std::uint64_t end = 0; !text.empty();) {
    VariableMention& use = uses.emplace_back();
    std::uint32_t gap = 0;
    if (!take_number(text, gap) || !take_number(text, use.text.size) || !take_number(text, use.variable) ||
        end + gap + use.text.size > UINT32_MAX) {
      return std::nullopt;
    }
    use.text.offset = static_cast<std::uint32_t>(end + gap);
    end = use.text.offset + use.text.size;
  }
  return uses;
}

std::vector<std::string_view> split_variables(std::string_view text) {
  std::vector<std::string_view> items;
  for (std::size_t end = text.find(' '); end != std::string_view::npos; end = text.find(' ')) {
    items.push_back(text.substr(0, end));
    text.remove_prefix(end + 1);
  }
  return items;
}

}  // namespace takt::iec_lib
