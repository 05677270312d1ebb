#include "iec_lib/values/unicode.hpp"

#include <boost/locale/utf.hpp>

namespace takt::iec_lib {
namespace {

namespace utf = boost::locale::utf;

template <typename Unit>
std::optional<char32_t> take(std::basic_string_view<Unit>& rest) {
  const Unit* next = rest.data();
  const utf::code_point character = utf::utf_traits<Unit>::decode(next, rest.data() + rest.size());
  const bool valid = character != utf::illegal && character != utf::incomplete;
  rest.remove_prefix(valid ? next - rest.data() : 1);
  return valid ? std::optional<char32_t>(character) : std::nullopt;
}

}  // namespace

std::optional<char32_t> take_character(std::string_view& rest) { return take(rest); }
std::optional<char32_t> take_character(std::u16string_view& rest) { return take(rest); }

char* put_character(char32_t character, char* out) { return utf::utf_traits<char>::encode(character, out); }
char16_t* put_character(char32_t character, char16_t* out) { return utf::utf_traits<char16_t>::encode(character, out); }

}  // namespace takt::iec_lib
