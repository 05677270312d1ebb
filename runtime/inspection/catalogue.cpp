#include "runtime/inspection/catalogue.hpp"

#include "iec_lib/contract/outline.hpp"

namespace takt::runtime {

Catalogue::Catalogue(std::shared_ptr<const Bundle> bundle)
    : bundle_(std::move(bundle)), tree_(*bundle_), wiring_(*bundle_, tree_) {
  if (bundle_->outline) {
    for (const iec_lib::TranslationOutline& translation : bundle_->outline->translations) {
      translations_.try_emplace(translation.file, bundle_->sources[translation.file].name(), translation.text);
    }
  }
}

const text::SourceFile& Catalogue::listing(std::uint32_t file) const {
  const auto found = translations_.find(file);
  return found != translations_.end() ? found->second : bundle_->sources[file];
}

}  // namespace takt::runtime
