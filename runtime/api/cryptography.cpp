#include "runtime/api/cryptography.hpp"

#include <fmt/format.h>
#include <openssl/err.h>
#include <openssl/pem.h>
#include <openssl/rand.h>
#include <openssl/x509v3.h>

#include <array>
#include <memory>
#include <stdexcept>
#include <vector>

#include "runtime/api/network_address.hpp"

namespace takt::runtime::api {
namespace {

template <auto release>
struct Releaser {
  void operator()(auto* object) const { release(object); }
};
using Bio = std::unique_ptr<BIO, Releaser<BIO_free>>;
using Key = std::unique_ptr<EVP_PKEY, Releaser<EVP_PKEY_free>>;
using Signer = std::unique_ptr<EVP_MD_CTX, Releaser<EVP_MD_CTX_free>>;
using Certificate = std::unique_ptr<X509, Releaser<X509_free>>;
using Extension = std::unique_ptr<X509_EXTENSION, Releaser<X509_EXTENSION_free>>;
using Number = std::unique_ptr<BIGNUM, Releaser<BN_free>>;

/// For calls that no input can make fail.
void require(bool succeeded) {
  if (!succeeded) {
    const char* const reason = ERR_reason_error_string(ERR_peek_last_error());
    ERR_clear_error();
    throw std::runtime_error(fmt::format("OpenSSL failed: {}", reason != nullptr ? reason : "no reason given"));
  }
}

const unsigned char* bytes_of(std::string_view text) { return reinterpret_cast<const unsigned char*>(text.data()); }

std::string to_hex(std::span<const unsigned char> bytes) { return fmt::format("{:02x}", fmt::join(bytes, "")); }

template <std::size_t size>
std::array<unsigned char, size> from_hex(const std::string& text) {
  std::array<unsigned char, size> bytes{};
  require(OPENSSL_hexstr2buf_ex(bytes.data(), size, nullptr, text.c_str(), '\0') == 1);
  return bytes;
}

/// Without this, OpenSSL would ask for a password on the terminal.
int no_password(char* /*buffer*/, int /*size*/, int /*writing*/, void* /*data*/) { return -1; }

/// Null if the text holds no such object.
template <typename Owner>
Owner from_pem(std::string_view pem, auto read) {
  const Bio source(BIO_new_mem_buf(pem.empty() ? "" : pem.data(), static_cast<int>(pem.size())));
  require(source != nullptr);
  Owner object(read(source.get(), nullptr, no_password, nullptr));
  // An error left in the thread's queue would be taken for one of its next TLS call.
  ERR_clear_error();
  return object;
}

std::string to_pem(const auto& write) {
  const Bio sink(BIO_new(BIO_s_mem()));
  require(sink && write(sink.get()) == 1);
  char* text = nullptr;
  const long size = BIO_get_mem_data(sink.get(), &text);
  return {text, static_cast<std::size_t>(size)};
}

std::string private_pem(const Key& key) {
  require(key != nullptr);
  return to_pem(
      [&](BIO* sink) { return PEM_write_bio_PrivateKey(sink, key.get(), nullptr, nullptr, 0, nullptr, nullptr); });
}

bool is_ed25519(const Key& key) { return key && EVP_PKEY_is_a(key.get(), "ED25519") == 1; }

void add_extension(X509* certificate, int kind, const std::string& value) {
  X509V3_CTX context{};
  X509V3_set_ctx(&context, certificate, certificate, nullptr, nullptr, 0);
  const Extension extension(X509V3_EXT_nconf_nid(nullptr, &context, kind, value.c_str()));
  require(extension && X509_add_ext(certificate, extension.get(), -1) == 1);
}

}  // namespace

std::string random_hex(std::size_t bytes) {
  std::vector<unsigned char> random(bytes);
  require(RAND_priv_bytes(random.data(), static_cast<int>(bytes)) == 1);
  return to_hex(random);
}

std::string sha256(std::string_view bytes) {
  std::array<unsigned char, digest_size> digest{};
  require(EVP_Digest(bytes.data(), bytes.size(), digest.data(), nullptr, EVP_sha256(), nullptr) == 1);
  return to_hex(digest);
}

bool is_hex(std::string_view text, std::size_t bytes) {
  return text.size() == 2 * bytes && text.find_first_not_of("0123456789abcdef") == std::string_view::npos;
}

bool same_secret(std::string_view left, std::string_view right) {
  return left.size() == right.size() && CRYPTO_memcmp(left.data(), right.data(), left.size()) == 0;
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

TlsIdentity make_tls_identity(std::span<const std::string> hosts) {
  // Browsers do not accept Ed25519 certificates.
  const Key key(EVP_PKEY_Q_keygen(nullptr, nullptr, "EC", "P-256"));
  const Certificate owner(X509_new());
  const Number serial(BN_new());
  require(key && owner && serial);
  X509* const certificate = owner.get();
  // Trust stores find a certificate by its name, so no two controllers may share one.
  const std::string title = "Takt controller " + random_hex(8);
  X509_NAME* const name = X509_get_subject_name(certificate);
  require(X509_set_version(certificate, X509_VERSION_3) == 1 &&
          BN_rand(serial.get(), 127, BN_RAND_TOP_ONE, BN_RAND_BOTTOM_ANY) == 1 &&
          BN_to_ASN1_INTEGER(serial.get(), X509_get_serialNumber(certificate)) != nullptr &&
          X509_NAME_add_entry_by_txt(name, "CN", MBSTRING_ASC, bytes_of(title), -1, -1, 0) == 1 &&
          X509_set_issuer_name(certificate, name) == 1 && X509_set_pubkey(certificate, key.get()) == 1);
  // The second is "no well-defined expiration date" of RFC 5280, 4.1.2.5.
  require(ASN1_TIME_set_string_X509(X509_getm_notBefore(certificate), "19700101000000Z") == 1 &&
          ASN1_TIME_set_string_X509(X509_getm_notAfter(certificate), "99991231235959Z") == 1);

  std::vector<std::string> names;
  for (const std::string& host : hosts) {
    names.push_back((is_ip_address(host) ? "IP:" : "DNS:") + host);
  }
  add_extension(certificate, NID_subject_alt_name, fmt::format("{}", fmt::join(names, ",")));
  add_extension(certificate, NID_basic_constraints, "critical,CA:FALSE");
  add_extension(certificate, NID_ext_key_usage, "serverAuth");
  add_extension(certificate, NID_subject_key_identifier, "hash");
  require(X509_sign(certificate, key.get(), EVP_sha256()) > 0);
  return {to_pem([&](BIO* sink) { return PEM_write_bio_X509(sink, certificate); }), private_pem(key)};
}

std::string fingerprint(const X509& certificate) {
  std::array<unsigned char, digest_size> digest{};
  require(X509_digest(&certificate, EVP_sha256(), digest.data(), nullptr) == 1);
  return to_hex(digest);
}

std::optional<std::string> fingerprint(std::string_view pem) {
  const auto certificate = from_pem<Certificate>(pem, PEM_read_bio_X509);
  return certificate ? std::optional(fingerprint(*certificate)) : std::nullopt;
}

}  // namespace takt::runtime::api
