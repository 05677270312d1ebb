#include "runtime/inspection/pou_view.hpp"

#include <algorithm>
#include <charconv>
#include <set>

#include "runtime/inspection/sieve.hpp"
#include "runtime/variables/variable_path.hpp"

namespace takt::runtime {
namespace {

using iec_lib::PouOutline;
using iec_lib::Symbol;

/// Collects the instances of some types, in the order of their declaration, up to one more than `limit`.
class Instances {
 public:
  Instances(const VariableTree& tree, const std::vector<std::uint32_t>& types, std::size_t limit)
      : description_(tree.description()),
        types_(types.begin(), types.end()),
        sieve_(description_,
               [this](const Symbol& symbol) { return types_.contains(innermost_type(description_, symbol.type)); }),
        limit_(limit) {
    for (const Symbol* root : tree.roots()) {
      if (wants_more() && sieve_.admits(*root)) {
        visit(root_variable(description_, *root));
      }
    }
  }

  std::vector<Variable> found;

 private:
  bool wants_more() const { return found.size() <= limit_ && visits_ < limit_ * most_visits_each; }

  void visit(const Variable& variable) {
    ++visits_;
    if (types_.contains(variable.type - description_.symbols.types.data())) {
      found.push_back(variable);
    }
    if (variable.type->kind == iec_lib::ValueKind::array) {
      for (std::uint64_t index = 0; wants_more() && index < element_count(*variable.type); ++index) {
        visit(element_of(description_, variable, index));
      }
    }
    for (const Symbol* symbol : sieve_.members(*variable.type)) {
      if (const std::optional<Variable> member =
              wants_more() ? member_of(description_, variable, *symbol) : std::nullopt) {
        visit(*member);
      }
    }
  }

  /// Only a member that has no address leads nowhere, but a huge array may be full of those.
  static constexpr std::size_t most_visits_each = 1000;

  const iec_lib::ProgramDescription& description_;
  std::set<std::uint32_t> types_;
  Sieve sieve_;
  std::size_t limit_;
  std::size_t visits_ = 0;
};

/// The variable at `rest` below `start`, if its path leads back to it. That of a member may not, as the name of a
/// global can have dots too.
std::optional<Variable> reach(const VariableTree& tree, const Variable& start, std::string_view rest) {
  try {
    Variable meant = find_below(tree.description(), start, rest, &tree.names());
    const Variable named = tree.find(meant.path);
    const bool is_same = named.type == meant.type && named.location == meant.location;
    return is_same ? std::optional(std::move(meant)) : std::nullopt;
  } catch (const VariableError&) {
    return std::nullopt;
  }
}

/// `samples` are the instances in which a member's path has to be tried.
std::optional<PouView::Name> name_of(const VariableTree& tree, std::string_view item,
                                     const std::vector<Variable>& samples) {
  std::optional<Variable> variable;
  if (item.starts_with('.')) {
    for (const Variable& instance : samples) {
      if (variable = reach(tree, instance, item); !variable) {
        break;
      }
    }
    return variable ? std::optional(PouView::Name{std::string(item.substr(1)), false, variable->type}) : std::nullopt;
  }
  if (item.starts_with('%')) {
    try {
      variable = tree.find(item);
    } catch (const VariableError&) {
      return std::nullopt;
    }
  } else {
    std::size_t root = 0;
    item.remove_prefix(std::from_chars(item.data(), item.data() + item.size(), root).ptr - item.data());
    variable = reach(tree, root_variable(tree.description(), tree.description().symbols.roots[root]), item);
  }
  return variable ? std::optional(PouView::Name{variable->path, true, variable->type}) : std::nullopt;
}

std::uint32_t characters_in(std::string_view text) {
  return static_cast<std::uint32_t>(
      std::ranges::count_if(text, [](char byte) { return (static_cast<unsigned char>(byte) & 0xC0U) != 0x80U; }));
}

void add_uses(const text::SourceFile& listing, const PouOutline& pou,
              const std::vector<std::optional<std::size_t>>& numbers, PouView& view) {
  const std::string_view text = listing.content();
  // Each column follows from the last, so that a very long line is counted once.
  std::size_t counted = 0;
  PouView::Use use;
  for (const iec_lib::VariableMention& each :
       iec_lib::decode_uses(pou.uses).value_or(std::vector<iec_lib::VariableMention>())) {
    if (const std::uint32_t line = listing.line_of(each.text.offset); line != use.line) {
      use = {line, 1};
      counted = text.substr(0, each.text.offset).rfind('\n') + 1;
    }
    use.column += characters_in(text.substr(counted, each.text.offset - counted));
    counted = each.text.offset;
    if (const std::optional<std::size_t> number = numbers[each.variable]) {
      view.uses.push_back({use.line, use.column, characters_in(text.substr(counted, each.text.size)), *number});
    }
  }
}

}  // namespace

PouView view_pou(const Catalogue& catalogue, const PouOutline& pou, std::size_t most_instances) {
  const VariableTree& tree = catalogue.tree();
  const PouOutline& whole = pou.owner ? catalogue.bundle().outline->pous[*pou.owner] : pou;
  const std::vector<Variable> instances = Instances(tree, whole.types, most_instances).found;

  PouView view{.has_more_instances = instances.size() > most_instances};
  std::vector<Variable> samples;
  for (const Variable& instance : std::span(instances).first(std::min(instances.size(), most_instances))) {
    if (reach(tree, instance, "")) {
      view.instances.push_back(instance.path);
      samples.insert(samples.end(), samples.empty() || tree.names().is_qualifier(instance.path) ? 1 : 0, instance);
    }
  }

  std::vector<std::optional<std::size_t>> numbers;
  for (const std::string_view item : iec_lib::split_variables(pou.variables)) {
    std::optional<PouView::Name> name = name_of(tree, item, samples);
    numbers.push_back(name ? std::optional(view.variables.size()) : std::nullopt);
    if (name) {
      view.variables.push_back(std::move(*name));
    }
  }
  add_uses(catalogue.listing(pou.file), pou, numbers, view);
  return view;
}

}  // namespace takt::runtime
