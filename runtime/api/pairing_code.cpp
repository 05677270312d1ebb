#include "runtime/api/pairing_code.hpp"

#include <cctype>

#include "runtime/api/cryptography.hpp"

namespace takt::runtime::api {

std::string to_string(const PairingCode& code) {
  constexpr std::size_t group = 8;
  const std::string digits = code.secret + code.fingerprint.substr(0, 2 * PairingCode::fingerprint_size);
  std::string text;
  for (std::size_t start = 0; start < digits.size(); start += group) {
    text += (start == 0 ? "" : "-") + digits.substr(start, group);
  }
  return text;
}

std::optional<PairingCode> parse_pairing_code(std::string_view written) {
  std::string digits;
  for (const unsigned char letter : written) {
    if (letter != '-' && std::isspace(letter) == 0) {
      digits += static_cast<char>(std::tolower(letter));
    }
  }
  if (!is_hex(digits, PairingCode::secret_size + PairingCode::fingerprint_size)) {
    return std::nullopt;
  }
  return PairingCode{digits.substr(0, 2 * PairingCode::secret_size), digits.substr(2 * PairingCode::secret_size)};
}

}  // namespace takt::runtime::api
