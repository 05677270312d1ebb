#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <vector>

#include "iec_lib/dialect.hpp"

namespace takt::runtime {

/// What is needed beside a bundle's sources to compile them again. Numbers are indices of those sources.
struct Recipe {
  struct Library {
    std::string name;
    std::vector<std::uint32_t> sources;
  };
  struct Define {
    std::string name;
    std::string value;
  };

  iec_lib::Dialect dialect = iec_lib::Dialect::iec;
  std::optional<std::uint32_t> plant;
  std::vector<Library> libraries;
  std::vector<std::string> missing_libraries;
  std::vector<Define> defines;
};

}  // namespace takt::runtime
