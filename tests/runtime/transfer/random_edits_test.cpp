#include <fmt/core.h>
#include <gtest/gtest.h>

#include <algorithm>
#include <array>
#include <cstring>
#include <map>
#include <random>

#include "runtime/retain/retain_store.hpp"
#include "runtime/transfer/transfer.hpp"
#include "runtime/variables/variable_path.hpp"
#include "tests/runtime/transfer/compiled_plc.hpp"
#include "tests/support/scratch_folder.hpp"
#include "text/decoding.hpp"

// The expected values come from a model that knows only paths and numbers, and nothing of layouts.

namespace takt::runtime {
namespace {

struct Integer {
  const char* name;
  std::int64_t low;
  std::int64_t high;
};
constexpr std::array integers{Integer{"SINT", -128, 127},           Integer{"USINT", 0, 255},
                              Integer{"INT", -32768, 32767},        Integer{"WORD", 0, 65535},
                              Integer{"INT(0..200)", 0, 200},       Integer{"DINT", INT32_MIN, INT32_MAX},
                              Integer{"LINT", INT64_MIN, INT64_MAX}};

/// An integer or, with members, a structure; in an array if it has bounds.
struct Declaration {
  std::string name;
  std::size_t integer = 0;
  std::vector<std::pair<int, int>> bounds;
  std::vector<Declaration> members;
  bool retain = false;
};

struct Leaf {
  const Integer* type;
  bool retained;
};

class Editor {
 public:
  explicit Editor(unsigned seed) : random_(seed) {}

  int below(std::size_t limit) { return static_cast<int>(random_() % limit); }

  std::vector<Declaration> invent_list(int depth) {
    std::vector<Declaration> list(1 + below(4));
    std::ranges::generate(list, [&] { return invent(depth); });
    return list;
  }

  void edit(std::vector<Declaration>& list, int depth) {
    for (Declaration& each : list) {
      each.integer = below(6) == 0 ? below(integers.size()) : each.integer;
      each.retain = each.retain != (below(8) == 0);
      for (auto& bounds : each.bounds) {
        bounds = below(4) == 0 ? invent_bounds() : bounds;
      }
      if (!each.members.empty() && below(2) == 0) {
        edit(each.members, depth + 1);
      }
    }
    if (list.size() > 1 && below(3) == 0) {
      list.erase(list.begin() + below(list.size()));
    }
    if (below(2) == 0) {
      list.insert(list.begin() + below(list.size()), invent(depth));
    }
    std::swap(list.front(), list[below(list.size())]);
  }

 private:
  std::pair<int, int> invent_bounds() {
    const int low = below(3) - 1;
    return {low, low + below(3)};
  }

  Declaration invent(int depth) {
    Declaration declaration{fmt::format("v{}", ++names_), static_cast<std::size_t>(below(integers.size()))};
    declaration.bounds.resize(std::max(0, below(4) - 1));
    std::ranges::generate(declaration.bounds, [&] { return invent_bounds(); });
    if (depth < 2 && below(2) == 0) {
      declaration.members = invent_list(depth + 1);
    }
    declaration.retain = below(3) > 0;
    return declaration;
  }

  std::mt19937 random_;
  int names_ = 0;
};

std::string declare(const Declaration& declaration, std::string& types) {
  std::string type = integers[declaration.integer].name;
  if (!declaration.members.empty()) {
    std::string members;
    for (const Declaration& member : declaration.members) {
      members += declare(member, types);
    }
    type = "T" + declaration.name;
    types += fmt::format("TYPE {} : STRUCT {} END_STRUCT; END_TYPE\n", type, members);
  }
  std::string bounds;
  for (const auto& [low, high] : declaration.bounds) {
    bounds += fmt::format("{}{}..{}", bounds.empty() ? "" : ",", low, high);
  }
  return fmt::format("{} : {}{};", declaration.name, bounds.empty() ? "" : "ARRAY[" + bounds + "] OF ", type);
}

std::string source_of(const std::vector<Declaration>& variables) {
  std::string types;
  std::string sections = "VAR link : REF_TO DINT; END_VAR\n";
  for (const Declaration& each : variables) {
    sections += fmt::format("VAR {} {} END_VAR\n", each.retain ? "RETAIN" : "", declare(each, types));
  }
  return types + program(sections);
}

void add_leaves(const Declaration& declaration, const std::string& path, std::size_t dimension, bool retained,
                std::map<std::string, Leaf>& leaves) {
  if (dimension < declaration.bounds.size()) {
    for (int index = declaration.bounds[dimension].first; index <= declaration.bounds[dimension].second; ++index) {
      add_leaves(declaration,
                 fmt::format("{}{}{}{}", path, dimension == 0 ? "[" : ",", index,
                             dimension + 1 == declaration.bounds.size() ? "]" : ""),
                 dimension + 1, retained, leaves);
    }
  } else if (declaration.members.empty()) {
    leaves.emplace(path, Leaf{&integers[declaration.integer], retained});
  } else {
    for (const Declaration& member : declaration.members) {
      add_leaves(member, path + "." + member.name, 0, retained, leaves);
    }
  }
}

std::map<std::string, Leaf> leaves_of(const std::vector<Declaration>& variables) {
  std::map<std::string, Leaf> leaves;
  for (const Declaration& each : variables) {
    add_leaves(each, "main." + each.name, 0, each.retain, leaves);
  }
  return leaves;
}

TEST(RandomEdits, EveryValueArrivesOrIsAccountedFor) {
  int carried = 0;
  int refused = 0;
  for (unsigned seed = 1; seed <= 300; ++seed) {
    Editor editor(seed);
    std::vector<Declaration> variables = editor.invent_list(0);
    const std::string old_source = source_of(variables);
    const std::map<std::string, Leaf> old_leaves = leaves_of(variables);
    editor.edit(variables, 0);
    const std::map<std::string, Leaf> new_leaves = leaves_of(variables);
    SCOPED_TRACE(fmt::format("seed {}\n{}\n{}", seed, old_source, source_of(variables)));
    CompiledPlc from(old_source, compiler::Goal::check);
    CompiledPlc to(source_of(variables), compiler::Goal::check);

    std::map<std::string, std::int64_t> values;
    std::string target;
    for (const auto& [path, leaf] : old_leaves) {
      const std::int64_t extreme = editor.below(2) == 0 ? leaf.type->low : leaf.type->high;
      values[path] = seed % 2 == 0 && editor.below(4) == 0 ? extreme : 1 + editor.below(127);
      from.write(path, std::to_string(values[path]));
      target = leaf.type->high == INT32_MAX && (target.empty() || editor.below(4) == 0) ? path : target;
    }
    if (!target.empty()) {
      const std::uint32_t offset = find_variable(from.description(), target).location.offset;
      std::memcpy(&from.state()[find_variable(from.description(), "main.link").location.offset], &offset, 4);
    }
    const auto fits = [&](const std::string& path) {
      return new_leaves.contains(path) && values.contains(path) && values[path] >= new_leaves.at(path).type->low &&
             values[path] <= new_leaves.at(path).type->high;
    };

    const support::ScratchFolder folder;
    RetainStore store(folder.path());
    RetainedImage image(from.description());
    image.capture(from.state(), {});
    store.save(image);
    store.restore(to.description(), to.state());
    for (const auto& [path, leaf] : new_leaves) {
      const bool arrives = fits(path) && leaf.retained && old_leaves.at(path).retained;
      ASSERT_EQ(to.read(path), std::to_string(arrives ? values[path] : 0)) << path;
    }
    std::map<std::string, std::int64_t> lost;
    for (const auto& [path, leaf] : old_leaves) {
      if (leaf.retained && !(fits(path) && new_leaves.at(path).retained)) {
        lost[path] = values[path];
      }
    }
    const std::string kept = store.keep_what_is_lost(to.description());
    const std::string text = kept.empty() ? "" : text::read_bytes(kept, text::max_text_file_size);
    ASSERT_EQ(std::ranges::count(text, ';'), lost.size()) << text;
    for (const auto& [path, value] : lost) {
      ASSERT_NE(text.find(fmt::format("\n{} := {};", path, value)), std::string::npos) << path;
    }

    std::ranges::fill(to.state(), std::byte{});
    const bool is_possible =
        std::ranges::all_of(values,
                            [&](const auto& each) { return !new_leaves.contains(each.first) || fits(each.first); }) &&
        (target.empty() || (new_leaves.contains(target) && new_leaves.at(target).type->high == INT32_MAX));
    Transfer transfer(from.description(), to.description());
    ASSERT_EQ(transfer.apply(from.state(), to.state()), is_possible) << transfer.refusal();
    ++(is_possible ? carried : refused);
    if (is_possible) {
      for (const auto& [path, leaf] : new_leaves) {
        ASSERT_EQ(to.read(path), std::to_string(fits(path) ? values[path] : 0)) << path;
      }
      ASSERT_EQ(to.read("main.link"), target.empty() ? "NULL" : "REF(" + target + ")");
    }
  }
  EXPECT_GT(carried, 100);
  EXPECT_GT(refused, 20);
}

}  // namespace
}  // namespace takt::runtime
