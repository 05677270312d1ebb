#include <fmt/core.h>
#include <gtest/gtest.h>

#include <algorithm>
#include <cstdlib>

#include "tests/property/comparison.hpp"

namespace takt::property {
namespace {

/// Each compilation pays once for the standard library and the linker.
constexpr std::uint64_t programs_per_compilation = 100;

std::uint64_t setting(const char* name, std::uint64_t otherwise) {
  const char* const text = std::getenv(name);
  return text != nullptr ? std::stoull(text) : otherwise;
}

TEST(RandomPrograms, AgreeWithTheReferenceEvaluator) {
  const std::uint64_t first = setting("TAKT_PROPERTY_SEED", 1);
  const std::uint64_t count = setting("TAKT_PROPERTY_COUNT", 500);
  std::uint64_t disagreements = 0;
  std::uint64_t faulted_programs = 0;
  std::uint64_t faulted_scans = 0;
  std::uint64_t scans = 0;
  for (std::uint64_t done = 0; done < count;) {
    std::vector<Sample> samples;
    for (; done < count && samples.size() < programs_per_compilation; ++done) {
      const Sample& sample = samples.emplace_back(generate(first + done));
      const auto faults = std::ranges::count_if(sample.scans, [](const Scan& scan) { return scan.fault.has_value(); });
      faulted_programs += faults > 0 ? 1 : 0;
      faulted_scans += faults;
      scans += sample.scans.size();
    }
    for (const std::string& report : find_disagreements(samples)) {
      ADD_FAILURE() << report;
      ++disagreements;
    }
  }
  fmt::print("{} programs from seed {}: {} disagree; {} fault at least once, in {} of {} scans\n", count, first,
             disagreements, faulted_programs, faulted_scans, scans);
  // What follows a fault is not compared. A few programs say nothing about the share.
  EXPECT_LE(faulted_programs, count / 4 + 10);
}

}  // namespace
}  // namespace takt::property
