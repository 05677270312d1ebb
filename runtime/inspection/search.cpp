#include "runtime/inspection/search.hpp"

#include <algorithm>
#include <deque>
#include <set>

#include "iec_lib/values/numbers.hpp"
#include "runtime/inspection/sieve.hpp"
#include "runtime/variables/variable_path.hpp"
#include "text/spelling.hpp"

namespace takt::runtime {
namespace {

using iec_lib::Symbol;

/// Of the paths that one search looks at. It bounds both time and memory, however long the names are.
constexpr std::size_t most_path_bytes = std::size_t{32} << 20U;
/// What a path costs besides its letters.
constexpr std::size_t path_overhead = 32;

/// In upper case. Blanks in brackets part nothing.
std::vector<std::string> words_of(std::string_view text) {
  std::vector<std::string> words(1);
  bool in_brackets = false;
  for (const char letter : text::upper(text)) {
    in_brackets = letter == '[' || (in_brackets && letter != ']');
    if (letter != ' ' && letter != '\t') {
      words.back() += letter;
    } else if (!in_brackets) {
      words.emplace_back();
    }
  }
  std::erase(words, "");
  return words;
}

/// What the last name of a path must have, if the word reaches into the path's last part.
std::string_view last_name_of(std::string_view word) {
  const std::string_view last = word.substr(word.rfind('.') + 1);
  const std::size_t bracket = last.find_first_of("[],");
  return bracket != std::string_view::npos && last[bracket] != '[' ? "" : last.substr(0, bracket);
}

/// The position in the array of subscripts such as "2,3", if they fit it.
std::optional<std::uint64_t> position_of(const iec_lib::TypeDescription& array,
                                         const std::vector<std::string_view>& subscripts) {
  if (subscripts.size() != array.dimensions.size()) {
    return std::nullopt;
  }
  iec_lib::WideInteger position = 0;
  for (std::size_t dimension = 0; dimension < subscripts.size(); ++dimension) {
    const auto [low, high] = array.dimensions[dimension];
    const std::optional<iec_lib::WideInteger> index = iec_lib::parse_integer(subscripts[dimension]).value;
    if (!index || *index < low || *index > high) {
      return std::nullopt;
    }
    position = position * (high - low + 1) + (*index - low);
  }
  return static_cast<std::uint64_t>(position);
}

class Search {
 public:
  Search(const Catalogue& catalogue, std::string_view text, std::size_t limit)
      : catalogue_(catalogue),
        description_(catalogue.description()),
        limit_(limit),
        words_(words_of(text)),
        sieve_(description_, [this](const Symbol& symbol) { return may_end_path(symbol.name); }) {
    if (const auto address = std::ranges::find(words_, '%', [](const std::string& word) { return word.front(); });
        address != words_.end()) {
      address_ = *address;
      words_.erase(address);
    }
    for (const std::string_view word : words_) {
      for (std::size_t open = word.find('['); open != std::string_view::npos; open = word.find('[', open + 1)) {
        subscripts_.push_back(split_list(word.substr(open + 1, word.find(']', open) - open - 1)));
      }
    }
  }

  Matches run() {
    address_.empty() ? walk() : follow_wires();
    return std::move(result_);
  }

 private:
  bool may_end_path(std::string_view name) const {
    const std::string upper = text::upper(name);
    return std::ranges::any_of(words_, [&](const auto& word) { return upper.find(last_name_of(word)) != upper.npos; });
  }

  bool has_all_words(const std::string& path) const {
    return std::ranges::all_of(words_, [&](const std::string& word) { return path.find(word) != std::string::npos; });
  }

  void add(const Variable& variable) {
    result_.is_truncated = result_.variables.size() == limit_;
    if (!result_.is_truncated) {
      result_.variables.push_back(catalogue_.tree().by_usable_name(variable));
    }
  }

  void follow_wires() {
    for (const Wire& wire : catalogue_.wiring().wires()) {
      if (!result_.is_truncated && has_all_words(text::upper(wire.variable.path)) &&
          catalogue_.wiring().address_of(wire.variable).value_or("").starts_with(address_)) {
        add(wire.variable);
      }
    }
  }

  /// Its last part starts at `last`. False if the search is over.
  bool visit(Variable variable, std::size_t last) {
    const std::string path = text::upper(variable.path);
    const auto reaches_last = [&](const std::string& word) {
      return path.find(word, last + 1 - std::min(last + 1, word.size())) != std::string::npos;
    };
    if (std::ranges::any_of(words_, reaches_last) && has_all_words(path)) {
      add(variable);
    }
    spent_ += path.size() + path_overhead;
    result_.is_truncated = result_.is_truncated || spent_ > most_path_bytes;
    if (is_composite(*variable.type)) {
      waiting_.push_back(std::move(variable));
    }
    return !result_.is_truncated;
  }

  bool visit_elements(const Variable& array) {
    std::set<std::uint64_t> positions{0};
    for (const std::vector<std::string_view>& each : subscripts_) {
      positions.insert(position_of(*array.type, each).value_or(0));
    }
    return std::ranges::all_of(positions, [&](std::uint64_t position) {
      return visit(element_of(description_, array, position), array.path.size());
    });
  }

  bool visit_members(const Variable& parent) {
    return std::ranges::all_of(sieve_.members(*parent.type), [&](const Symbol* symbol) {
      std::optional<Variable> member = member_of(description_, parent, *symbol);
      return !member || visit(std::move(*member), parent.path.size());
    });
  }

  void walk() {
    const VariableTree& tree = catalogue_.tree();
    const auto visit_root = [&](const Symbol* root) {
      return !sieve_.admits(*root) || visit(root_variable(description_, *root), 0);
    };
    const auto visit_access = [&](const auto* access) { return visit(access_variable(description_, *access), 0); };
    bool goes_on =
        std::ranges::all_of(tree.roots(), visit_root) && std::ranges::all_of(tree.access_paths(), visit_access);
    for (; goes_on && !waiting_.empty(); waiting_.pop_front()) {
      const Variable& parent = waiting_.front();
      goes_on = parent.type->kind == iec_lib::ValueKind::array ? visit_elements(parent) : visit_members(parent);
    }
  }

  const Catalogue& catalogue_;
  const iec_lib::ProgramDescription& description_;
  std::size_t limit_;
  std::vector<std::string> words_;
  std::string address_;
  /// Those of each pair of brackets in the words.
  std::vector<std::vector<std::string_view>> subscripts_;
  Sieve sieve_;
  std::deque<Variable> waiting_;
  std::size_t spent_ = 0;
  Matches result_;
};

}  // namespace

Matches search_variables(const Catalogue& catalogue, std::string_view text, std::size_t limit) {
  return Search(catalogue, text, limit).run();
}

}  // namespace takt::runtime
