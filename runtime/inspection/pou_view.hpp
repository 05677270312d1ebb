#pragma once

#include <optional>
#include <string>
#include <vector>

#include "iec_lib/contract/outline.hpp"
#include "runtime/inspection/catalogue.hpp"

namespace takt::runtime {

/// A POU of the outline, for showing its source with the values of one of its instances.
struct PouView {
  struct Name {
    /// Below an instance, unless it is global.
    std::string path;
    bool is_global = false;
    const iec_lib::TypeDescription* type = nullptr;
  };
  /// In characters, and from 1.
  struct Use {
    std::uint32_t line = 0;
    std::uint32_t column = 0;
    std::uint32_t length = 0;
    /// Index of `variables`.
    std::size_t variable = 0;
  };

  std::vector<std::string> instances;
  bool has_more_instances = false;
  /// Each leads to the variable that the source means, from each of those instances.
  std::vector<Name> variables;
  std::vector<Use> uses;
};

PouView view_pou(const Catalogue& catalogue, const iec_lib::PouOutline& pou, std::size_t most_instances);

}  // namespace takt::runtime
