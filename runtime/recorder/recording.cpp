#include "runtime/recorder/recording.hpp"

#include <nlohmann/json.hpp>

#include "runtime/bundle/checksum.hpp"
#include "runtime/bundle/consistency.hpp"
#include "runtime/bundle/file_kind.hpp"
#include "runtime/bundle_file.hpp"
#include "runtime/crypto/signing.hpp"
#include "runtime/machine/stored_fault.hpp"
#include "runtime/recorder/log_format.hpp"

namespace takt::runtime {
namespace {

using Json = nlohmann::json;

constexpr FileKind recording_file{.magic = "\x89TREC\r\n\x1A",
                                  .noun = "recording",
                                  .format = recording_format,
                                  .most_bytes = max_recording_size,
                                  .if_other = "'takt record save' makes one; copy it as a binary file",
                                  .if_damaged = "copy it again",
                                  .if_newer = "update Takt"};

constexpr std::size_t most_stored_segments = 1024;

/// The key and the signature end the payload, in hexadecimal.
constexpr std::size_t key_digits = 2 * public_key_size;
constexpr std::size_t trailer_size = key_digits + 2 * signature_size;

/// It starts unlike a bundle, so that neither's signature can pass for the other's.
std::string signed_message(std::string_view manifest, std::string_view content) {
  return "Takt recording" + checksum(manifest) + checksum(content);
}

void expect(bool holds, const char* what) {
  if (!holds) {
    throw Inconsistency(what);
  }
}

Json write_regions(const Regions& regions) {
  Json list = Json::array();
  for (const iec_lib::Region& region : regions) {
    list.push_back({region.offset, region.size});
  }
  return list;
}

std::uint64_t read_number(const Json& stored, std::uint64_t most) {
  expect(stored.is_number_unsigned() && stored.get<std::uint64_t>() <= most, "a size or place is out of range");
  return stored;
}

const Json::array_t& list_in(const Json& stored) { return stored.get_ref<const Json::array_t&>(); }

/// They lie in ascending order from `end`, which follows them, up to `limit`.
Regions read_regions(const Json& stored, std::uint32_t& end, std::uint32_t limit) {
  Regions regions;
  for (const Json& pair : list_in(stored)) {
    const auto offset = static_cast<std::uint32_t>(read_number(pair.at(0), limit));
    expect(offset >= end, "its regions are out of order");
    regions.push_back({offset, static_cast<std::uint32_t>(read_number(pair.at(1), limit - offset))});
    end = offset + regions.back().size;
  }
  return regions;
}

Legend read_legend(const Json& manifest, const iec_lib::ProgramDescription& description) {
  std::uint32_t end = 0;
  Legend legend{read_regions(manifest.at("image"), end, image_size), manifest.at("devices")};
  for (const Json& stored : list_in(manifest.at("slices"))) {
    std::vector<Regions>& slices = legend.slices.emplace_back();
    end = 0;
    for (const Json& slice : list_in(stored)) {
      slices.push_back(read_regions(slice, end, description.state_size));
    }
    expect(!slices.empty(), "a task has no checksums");
  }
  expect(legend.slices.size() == description.tasks.size(), "its checksums do not fit the tasks");
  return legend;
}

Recording read_parts(const FileParts& parts, const std::string& file) {
  const Json manifest = Json::parse(parts.manifest);
  expect(parts.payload.size() >= trailer_size, "it has no signature");
  std::string_view rest = parts.payload.substr(0, parts.payload.size() - trailer_size);
  const std::string key(parts.payload.substr(rest.size(), key_digits));
  const bool is_signed =
      verify(key, std::string(parts.payload.substr(rest.size() + key_digits)), signed_message(parts.manifest, rest));
  const auto take = [&](std::size_t size) {
    expect(size <= rest.size(), "its parts do not fit its size");
    return std::exchange(rest, rest.substr(size)).substr(0, size);
  };

  Recording recording{.bundle = decode_any_bundle(take(read_number(manifest.at("bundle_size"), rest.size())), file),
                      .fault = read_fault(manifest.at("fault")),
                      .time = manifest.at("time"),
                      .signer = is_signed ? key : ""};
  const iec_lib::ProgramDescription& description = recording.bundle.program.description;
  recording.flight.legend = read_legend(manifest, description);
  const Json::array_t& segments = list_in(manifest.at("segments"));
  expect(!segments.empty() && segments.size() <= most_stored_segments, "it has no segments, or too many");
  for (const Json& stored : segments) {
    Segment& segment = recording.flight.segments.emplace_back(Segment{stored.at("follows")});
    segment.snapshot = take(description.state_size - image_size);
    segment.log = take(read_number(stored.at("log_size"), rest.size()));
  }
  expect(rest.empty(), "its parts do not fit its size");
  return recording;
}

}  // namespace

std::string encode_recording(const Bundle& bundle, const Flight& flight, const std::optional<Fault>& fault,
                             const std::string& time, const std::string& key) {
  std::string payload = encode_bundle(bundle);
  Json manifest{{"time", time},
                {"fault", write_fault(fault)},
                {"bundle_size", payload.size()},
                {"image", write_regions(flight.legend.image)},
                {"devices", flight.legend.devices},
                {"slices", Json::array()},
                {"segments", Json::array()}};
  for (const std::vector<Regions>& slices : flight.legend.slices) {
    Json& stored = manifest["slices"].emplace_back(Json::array());
    std::ranges::transform(slices, std::back_inserter(stored), write_regions);
  }
  for (const Segment& segment : flight.segments) {
    manifest["segments"].push_back({{"follows", segment.follows}, {"log_size", segment.log.size()}});
    payload += segment.snapshot;
    payload += segment.log;
  }
  const std::string written = manifest.dump(-1, ' ', false, Json::error_handler_t::replace);
  const std::string signature = sign(key, signed_message(written, payload)).value();
  payload += public_key_of(key).value() + signature;
  return recording_file.seal({written, payload});
}

Recording decode_recording(std::string_view bytes, const std::string& file) {
  const FileParts parts = recording_file.open(bytes, file);
  try {
    return read_parts(parts, file);
  } catch (const Inconsistency& inconsistency) {
    refuse_damaged_recording(file, inconsistency.what());
  } catch (const Json::exception&) {
    refuse_damaged_recording(file, "its manifest has the wrong form");
  }
}

void refuse_damaged_recording(const std::string& file, std::string_view how) {
  recording_file.refuse_damaged(file, how);
}

}  // namespace takt::runtime
