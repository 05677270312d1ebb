#include "runtime/replay/trust.hpp"

#include "iec_lib/contract/architecture.hpp"
#include "runtime/crypto/signing.hpp"
#include "text/decoding.hpp"

namespace takt::runtime {

bool is_signed_by(const Recording& recording, std::span<const std::filesystem::path> key_files) {
  bool is_signed = false;
  for (const std::filesystem::path& file : key_files) {
    const std::optional<std::string> key = public_key_of(text::read_text(file, text::default_code_page).content());
    if (!key) {
      throw text::InputError({text::Code::bad_bundle,
                              {file},
                              "this is not a public Ed25519 key in PEM",
                              "a controller's key is recorder.pub in its state folder"});
    }
    is_signed = is_signed || *key == recording.signer;
  }
  return is_signed;
}

bool runs_here(const Bundle& bundle) {
  return iec_lib::runs_on(bundle.program.description.architecture, iec_lib::native_architecture());
}

}  // namespace takt::runtime
