#include "iec_lib/standard_library.hpp"

#include <map>
#include <span>
#include <sstream>

#include "text/embedded_file.hpp"

namespace takt::iec_lib {

std::span<const text::EmbeddedFile> library_files();

namespace {

using Library = std::map<std::string, std::string, std::less<>>;

std::string replaced(std::string text, const std::string& from, const std::string& to) {
  for (std::size_t at = text.find(from); at != std::string::npos; at = text.find(from, at + to.size())) {
    text.replace(at, from.size(), to);
  }
  return text;
}

/// A POU runs from a line that starts with FUNCTION to one that starts with END_FUNCTION. A heading that ends with
/// `{variants INT DINT }` also gives NAME_INT and NAME_DINT, whose variables of the first type have the other instead.
void add_pou(Library& library, const std::string& source) {
  std::istringstream heading(source.substr(0, source.find('\n')));
  std::string word;
  std::string name;
  heading >> word >> name;
  library[name] = source;
  std::string original;
  if (heading >> word && word == "{variants") {
    while (heading >> word && word != "}") {
      original = original.empty() ? word : original;
      std::string variant = name;
      variant.append("_").append(word);
      library[variant] = replaced(replaced(source, ": " + original, ": " + word), "BLOCK " + name, "BLOCK " + variant);
    }
  }
}

const Library& library() {
  static const Library all = [] {
    Library result;
    for (const text::EmbeddedFile& file : library_files()) {
      const std::string_view content = file.content;
      for (std::size_t start = content.find("\nFUNCTION"); start != std::string_view::npos;
           start = content.find("\nFUNCTION", start + 1)) {
        const std::size_t end = content.find('\n', content.find("\nEND_FUNCTION", start) + 1);
        add_pou(result, std::string(content.substr(start + 1, end - start)));
      }
    }
    return result;
  }();
  return all;
}

}  // namespace

std::optional<std::string> standard_pou(std::string_view name) {
  const auto found = library().find(name);
  return found == library().end() ? std::nullopt : std::optional(found->second);
}

std::vector<std::string> standard_pou_names() {
  std::vector<std::string> names;
  for (const auto& [name, source] : library()) {
    if (!name.starts_with("__")) {
      names.push_back(name);
    }
  }
  return names;
}

}  // namespace takt::iec_lib
