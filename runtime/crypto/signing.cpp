#include "runtime/crypto/signing.hpp"

#include <array>

#include "runtime/crypto/openssl.hpp"

namespace takt::runtime {
namespace {

using namespace openssl;
using Signer = std::unique_ptr<EVP_MD_CTX, Releaser<EVP_MD_CTX_free>>;

template <std::size_t size>
std::array<unsigned char, size> from_hex(const std::string& text) {
  std::array<unsigned char, size> bytes{};
  require(OPENSSL_hexstr2buf_ex(bytes.data(), size, nullptr, text.c_str(), '\0') == 1);
  return bytes;
}

bool is_ed25519(const Key& key) { return key && EVP_PKEY_is_a(key.get(), "ED25519") == 1; }

}  // namespace

bool is_hex(std::string_view text, std::size_t bytes) {
  return text.size() == 2 * bytes && text.find_first_not_of("0123456789abcdef") == std::string_view::npos;
}

std::string make_signing_key() { return private_pem(Key(EVP_PKEY_Q_keygen(nullptr, nullptr, "ED25519"))); }

std::optional<std::string> public_key_of(std::string_view pem) {
  Key key = from_pem<Key>(pem, PEM_read_bio_PrivateKey);
  if (!key) {
    key = from_pem<Key>(pem, PEM_read_bio_PUBKEY);
  }
  if (!is_ed25519(key)) {
    return std::nullopt;
  }
  std::array<unsigned char, public_key_size> raw{};
  std::size_t size = raw.size();
  require(EVP_PKEY_get_raw_public_key(key.get(), raw.data(), &size) == 1);
  return to_hex(raw);
}

std::optional<std::string> public_pem_of(std::string_view private_key) {
  const Key key = from_pem<Key>(private_key, PEM_read_bio_PrivateKey);
  if (!is_ed25519(key)) {
    return std::nullopt;
  }
  return to_pem([&](BIO* sink) { return PEM_write_bio_PUBKEY(sink, key.get()); });
}

std::optional<std::string> sign(std::string_view private_key, std::string_view message) {
  const Key key = from_pem<Key>(private_key, PEM_read_bio_PrivateKey);
  if (!is_ed25519(key)) {
    return std::nullopt;
  }
  const Signer signer(EVP_MD_CTX_new());
  std::array<unsigned char, signature_size> signature{};
  std::size_t size = signature.size();
  require(signer && EVP_DigestSignInit(signer.get(), nullptr, nullptr, nullptr, key.get()) == 1 &&
          EVP_DigestSign(signer.get(), signature.data(), &size, bytes_of(message), message.size()) == 1);
  return to_hex(signature);
}

bool verify(const std::string& public_key, const std::string& signature, std::string_view message) {
  if (!is_hex(public_key, public_key_size) || !is_hex(signature, signature_size)) {
    return false;
  }
  const Key key(EVP_PKEY_new_raw_public_key(EVP_PKEY_ED25519, nullptr, from_hex<public_key_size>(public_key).data(),
                                            public_key_size));
  const Signer signer(EVP_MD_CTX_new());
  const bool valid = key && signer && EVP_DigestVerifyInit(signer.get(), nullptr, nullptr, nullptr, key.get()) == 1 &&
                     EVP_DigestVerify(signer.get(), from_hex<signature_size>(signature).data(), signature_size,
                                      bytes_of(message), message.size()) == 1;
  ERR_clear_error();
  return valid;
}

}  // namespace takt::runtime
