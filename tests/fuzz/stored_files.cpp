// Bundles, retained data and recordings. A checksum would turn every change away, so an input is a file's JSON part, a
// zero byte and its other bytes, and the target makes the file. One that starts with a file's magic is that file
// without its checksum.
#include <nlohmann/json.hpp>

#include "runtime/bundle/checksum.hpp"
#include "runtime/bundle/consistency.hpp"
#include "runtime/bundle/file_kind.hpp"
#include "runtime/bundle/manifest.hpp"
#include "runtime/bundle_file.hpp"
#include "runtime/crypto/signing.hpp"
#include "runtime/inspection/pou_view.hpp"
#include "runtime/replay/replay.hpp"
#include "runtime/replay/trust.hpp"
#include "runtime/retain/retain_file.hpp"
#include "runtime/retain/retained_text.hpp"
#include "runtime/simulation/watch_list.hpp"
#include "runtime/transfer/matcher.hpp"
#include "runtime/transfer/transfer.hpp"
#include "runtime/variables/value_reading.hpp"
#include "tests/fuzz/sample_program.hpp"
#include "tests/fuzz/target.hpp"
#include "text/decoding.hpp"

namespace takt::fuzz {
namespace {

using namespace runtime;
using namespace std::string_view_literals;
using Json = nlohmann::json;
using State = std::vector<std::byte>;

constexpr std::string_view zero = "\0"sv;
constexpr FileKind bundle_file{"\x89TAKT\r\n\x1A", "bundle", 1, max_bundle_size, "", "", ""};
constexpr FileKind recording_file{"\x89TREC\r\n\x1A", "recording", 1, max_recording_size, "", "", ""};
/// A larger program is read but not used, which would take as long as it is large.
constexpr std::uint32_t most_state = 1U << 18U;

bool is_whole_file(std::string_view input) { return input.starts_with('\x89'); }
std::string with_checksum(std::string_view bytes) { return std::string(bytes) + checksum(bytes); }
std::string without_checksum(const std::string& file) { return file.substr(0, file.size() - checksum_size); }
std::string indented(std::string_view json) { return Json::parse(json).dump(1) + '\0'; }
std::string sample(const char* path) { return text::read_bytes(path, max_bundle_size); }

/// `pattern` over and over.
State filled(std::size_t size, std::string_view pattern) {
  State state(size);
  for (std::size_t at = 0; at < size && !pattern.empty(); at += pattern.size()) {
    pattern.copy(reinterpret_cast<char*>(&state[at]), size - at);
  }
  return state;
}

void use(const std::shared_ptr<const Bundle>& loaded, std::string_view pattern) {
  const iec_lib::ProgramDescription& description = loaded->program.description;
  const State state = filled(description.state_size, pattern);
  const Catalogue catalogue(loaded);
  for (const Variable& root : catalogue.tree().children(nullptr, {0, 20})) {
    format_value(description, root, state);
  }
  default_watch_list(description, true);
  if (loaded->outline) {
    for (const iec_lib::PouOutline& pou : loaded->outline->pous) {
      view_pou(catalogue, pou, 3);
    }
  }
  const iec_lib::ProgramDescription& other = sample_program().program.description;
  State changed(other.state_size);
  if (Transfer transfer(description, other); transfer.obstacles().empty() && !transfer.apply(state, changed)) {
    transfer.refusal();
  }
  format_retained(description, state, {});
}

bool read_bundle(std::string_view input) {
  const std::string file =
      is_whole_file(input) ? with_checksum(input) : bundle_file.seal({take_until(input, zero), {}});
  std::shared_ptr<const Bundle> loaded;
  try {
    loaded = std::make_shared<Bundle>(decode_any_bundle(file, "program.plc"));
  } catch (const text::InputError&) {
    return false;
  }
  if (loaded->program.description.state_size <= most_state) {
    use(loaded, input);
  }
  return true;
}

Seeds bundle_seeds() {
  const std::string released = sample("tests/cli/samples/format1-x86_64.plc");
  const std::string_view manifest = bundle_file.open(released, "").manifest;
  return {indented(write_manifest(sample_program())) + "values", indented(manifest),
          without_checksum(bundle_file.seal({manifest, {}}))};
}

/// Its regions are those that the description asks for.
std::optional<std::string> retain_file_of(std::string_view input) {
  if (is_whole_file(input)) {
    return with_checksum(input);
  }
  const std::string_view written = take_until(input, zero);
  try {
    const iec_lib::ProgramDescription description = read_description(written);
    check_variables(description);
    if (description.state_size > most_state) {
      return std::nullopt;
    }
    const RetainedLayout layout(description);
    const std::size_t head = sizeof(std::uint32_t) + layout.regions.size() * sizeof(iec_lib::Region);
    return encode_retain_file(encode_retained_description(description, layout).substr(0, head).append(written),
                              filled(layout.size, input), std::chrono::seconds(1));
  } catch (const Inconsistency&) {
    return std::nullopt;
  }
}

bool read_retained(std::string_view input) {
  StoredValues stored;
  try {
    stored = decode_retain_file(retain_file_of(input).value_or(""));
  } catch (const UnusableRetainFile&) {
    return false;
  }
  if (stored.description.state_size <= most_state) {
    const iec_lib::ProgramDescription& next = sample_program().program.description;
    const transfer::Plan plan = transfer::match(stored.description, next, transfer::Scope::retained);
    std::vector<transfer::Failure> failures;
    State state(next.state_size);
    plan.run(stored.state, state, &failures);
    for (const transfer::Failure& failure : failures) {
      plan.describe(failure);
    }
    format_retained(stored.description, stored.state, stored.clock, plan.carried_bits(failures));
    format_retained(next, state, stored.clock);
  }
  return true;
}

Seeds retain_seeds() {
  const iec_lib::ProgramDescription& description = sample_program().program.description;
  const std::string start = indented(write_description(describe_retained(description, RetainedLayout(description))));
  return {start, start + "\x01\x02 values \xFF\x80",
          without_checksum(sample("tests/runtime/transfer/samples/format1.dat"))};
}

/// The released sample, cut down to its first segment.
struct RecordingSample {
  RecordingSample() {
    const std::string file = sample("tests/recorder/samples/format1.taktrec");
    const Recording whole = decode_recording(file, "");
    const FileParts parts = recording_file.open(file, "");
    manifest = Json::parse(parts.manifest);
    manifest["segments"] = Json::array({manifest["segments"][0]});
    const Segment& first = whole.flight.segments.front();
    start = parts.payload.substr(0, manifest["bundle_size"].get<std::size_t>() + first.snapshot.size());
    log = first.log;
  }

  Json manifest;
  /// The bundle and the snapshot. They stay as they are, since the bundle's code runs on the snapshot.
  std::string start;
  std::string log;
};

bool replay_recording(std::string_view input) {
  static const RecordingSample released;
  constexpr std::size_t key_and_signature = 2 * (public_key_size + signature_size);
  std::string manifest(take_until(input, zero));
  if (const std::size_t at = manifest.find("\"all\""); at != std::string::npos) {
    manifest.replace(at, 5, std::to_string(input.size()));
  }
  const std::string payload = released.start + std::string(input) + std::string(key_and_signature, '0');
  try {
    const Recording read = decode_recording(recording_file.seal({manifest, payload}), "fault.taktrec");
    if (runs_here(read.bundle)) {
      OutputStream rows("/dev/null");
      replay({.recording = read, .file = "fault.taktrec", .program = read.bundle, .is_trusted = true},
             {.goes_on = input.size() % 2 == 0}, rows, [](const std::string& /*remark*/) {});
    }
    return true;
  } catch (const text::InputError&) {
    return false;
  }
}

Seeds recording_seeds() {
  RecordingSample released;
  released.manifest["segments"][0]["log_size"] = "all";
  return {indented(released.manifest.dump()) + released.log};
}

}  // namespace

const Target bundle{"bundle", read_bundle, bundle_seeds};
const Target retain{"retain", read_retained, retain_seeds};
const Target recording{"recording", replay_recording, recording_seeds, false};

}  // namespace takt::fuzz
