#include "runtime/retain/retained_layout.hpp"

#include <algorithm>
#include <map>
#include <set>

#include "runtime/transfer/survey.hpp"
#include "runtime/variables/variable.hpp"

namespace takt::runtime {
namespace {

using namespace iec_lib;
using transfer::Survey;

/// Finds the retained bytes and bits, in any order and perhaps twice.
class Collector {
 public:
  explicit Collector(const ProgramDescription& description) : survey_(description, shapes_) {
    for (const Symbol& root : description.symbols.roots) {
      if (root.name != description.plant_instance && survey_.holds_retained(root, false)) {
        add(root.type, root.location, root.name, is_retained(root, false));
      }
    }
  }

  std::vector<Region> bytes;
  std::map<std::uint32_t, std::byte> bits;
  bool has_references = false;

 private:
  /// The path is kept up only on the way to placed variables, which are found by it.
  void add(std::uint32_t index, const Location& location, const std::string& path, bool retained) {
    const TypeDescription& type = survey_.type(index);
    const bool needs_path = survey_.facts(index).has_placed;
    has_references = has_references || type.kind == ValueKind::reference;
    if (location.bit) {
      bits[location.offset] |= transfer::mask_of(location);
    } else if (survey_.facts(index).plain || !is_composite(type)) {
      add_bytes({location.offset, type.size});
    } else if (type.kind == ValueKind::array) {
      const Variable array{path, &type, location};
      for (std::uint32_t element = 0; element < element_count(type); ++element) {
        add(type.element, {location.offset + element * survey_.type(type.element).size},
            needs_path ? element_of(survey_.description(), array, element).path : "", retained);
      }
    } else {
      for (const Symbol& member : type.members) {
        const std::string inner = needs_path ? path + "." + member.name : "";
        const std::optional<Location> place = survey_.location_of(member, location.offset, inner);
        if (place && survey_.holds_retained(member, retained)) {
          add(member.type, *place, inner, is_retained(member, retained));
        }
      }
    }
  }

  void add_bytes(Region region) {
    if (!bytes.empty() && bytes.back().offset + bytes.back().size == region.offset) {
      bytes.back().size += region.size;
    } else {
      bytes.push_back(region);
    }
  }

  transfer::Shapes shapes_;
  Survey survey_;
};

std::vector<Region> joined(std::vector<Region> regions) {
  std::ranges::sort(regions, {}, &Region::offset);
  std::vector<Region> result;
  for (const Region& region : regions) {
    if (result.empty() || result.back().offset + result.back().size < region.offset) {
      result.push_back(region);
    } else {
      result.back().size = std::max(result.back().size, region.offset + region.size - result.back().offset);
    }
  }
  return result;
}

/// Leaves out the types and members that hold nothing retained.
class Pruner {
 public:
  explicit Pruner(const ProgramDescription& description) : survey_(description, shapes_) {}

  SymbolTable run(const RetainedLayout& layout) {
    const ProgramDescription& description = survey_.description();
    SymbolTable table;
    for (const Symbol& root : description.symbols.roots) {
      if (root.name != description.plant_instance && survey_.holds_retained(root, false)) {
        visit(root.type, is_retained(root, false));
        table.roots.push_back(root);
        table.roots.back().type = enlist(root.type);
      }
    }
    for (const LocatedVariable& located : description.symbols.located) {
      if (!located.name.empty() && layout.covers(located.location, survey_.type(located.type).size)) {
        visit(located.type, true);
        table.located.push_back(located);
        table.located.back().type = enlist(located.type);
      }
    }
    while (table.types.size() < order_.size()) {
      table.types.push_back(pruned(order_[table.types.size()]));
    }
    return table;
  }

 private:
  void visit(std::uint32_t index, bool retained) {
    if (!visited_.emplace(index, retained).second) {
      return;
    }
    const TypeDescription& type = survey_.type(index);
    if (type.kind == ValueKind::array) {
      visit(type.element, retained);
    }
    for (const Symbol& member : type.members) {
      if (survey_.holds_retained(member, retained)) {
        visit(member.type, is_retained(member, retained));
      }
    }
  }

  std::uint32_t enlist(std::uint32_t index) {
    const auto [entry, added] = new_indices_.emplace(index, order_.size());
    if (added) {
      order_.push_back(index);
    }
    return entry->second;
  }

  /// A type that is retained anywhere keeps all its members, so that the same bytes count as retained.
  TypeDescription pruned(std::uint32_t index) {
    TypeDescription type = survey_.type(index);
    if (!visited_.contains({index, true})) {
      std::erase_if(type.members, [&](const Symbol& member) { return !survey_.holds_retained(member, false); });
    }
    for (Symbol& member : type.members) {
      member.type = enlist(member.type);
    }
    if (type.kind == ValueKind::array || type.kind == ValueKind::reference) {
      type.element = enlist(type.element);
    }
    return type;
  }

  transfer::Shapes shapes_;
  Survey survey_;
  std::set<std::pair<std::uint32_t, bool>> visited_;
  std::map<std::uint32_t, std::uint32_t> new_indices_;
  std::vector<std::uint32_t> order_;
};

}  // namespace

bool lies_in(const std::vector<Region>& regions, std::uint32_t offset, std::size_t size) {
  const auto after = std::ranges::upper_bound(regions, offset, {}, &Region::offset);
  return after != regions.begin() && offset + size <= std::size_t{after[-1].offset} + after[-1].size;
}

RetainedLayout::RetainedLayout(const ProgramDescription& description) {
  Collector found(description);
  has_references = found.has_references;
  regions = joined(std::move(found.bytes));
  std::erase_if(found.bits, [&](const auto& entry) { return lies_in(regions, entry.first, 1); });
  for (const auto& [offset, mask] : found.bits) {
    regions.push_back({offset, 1});
  }
  regions = joined(std::move(regions));

  auto next = found.bits.begin();
  for (const Region& region : regions) {
    for (; next != found.bits.end() && next->first < region.offset + region.size; ++next) {
      if (next->second != std::byte{0xFF}) {
        shared_bytes.push_back({next->first, size + next->first - region.offset, next->second});
      }
    }
    size += region.size;
  }
}

bool RetainedLayout::covers(const Location& location, std::size_t size) const {
  const auto shared = std::ranges::lower_bound(shared_bytes, location.offset, {}, &SharedByte::offset);
  const bool meets_shared = shared != shared_bytes.end() && shared->offset < location.offset + size;
  return lies_in(regions, location.offset, size) &&
         (!meets_shared || (transfer::mask_of(location) & ~shared->mask) == std::byte{});
}

ProgramDescription describe_retained(const ProgramDescription& description, const RetainedLayout& layout) {
  ProgramDescription result{.state_size = description.state_size,
                            .areas = description.areas,
                            .addressing = description.addressing,
                            .symbols = layout.has_references ? description.symbols : Pruner(description).run(layout),
                            .plant_instance = description.plant_instance};
  result.symbols.access_paths.clear();
  for (LocatedVariable& located : result.symbols.located) {
    located.site = 0;
  }
  return result;
}

}  // namespace takt::runtime
