#pragma once

#include <map>
#include <memory>

#include "runtime/inspection/variable_tree.hpp"
#include "runtime/inspection/wiring.hpp"

namespace takt::runtime {

/// A bundle, with the tables that make it quick to browse. It never changes, so any thread may use it.
class Catalogue {
 public:
  explicit Catalogue(std::shared_ptr<const Bundle> bundle);
  Catalogue(const Catalogue&) = delete;
  Catalogue& operator=(const Catalogue&) = delete;

  const Bundle& bundle() const { return *bundle_; }
  const iec_lib::ProgramDescription& description() const { return bundle_->program.description; }
  const VariableTree& tree() const { return tree_; }
  const Wiring& wiring() const { return wiring_; }

  /// The text that the outline speaks of, for one of the bundle's sources.
  const text::SourceFile& listing(std::uint32_t file) const;

 private:
  std::shared_ptr<const Bundle> bundle_;
  VariableTree tree_;
  Wiring wiring_;
  std::map<std::uint32_t, text::SourceFile> translations_;
};

}  // namespace takt::runtime
