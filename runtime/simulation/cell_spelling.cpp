#include "runtime/simulation/cell_spelling.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <array>

#include "runtime/variables/variable.hpp"
#include "text/spelling.hpp"

namespace takt::runtime {
namespace {

using iec_lib::ValueKind;

constexpr std::string_view marks = ".,";

/// What spreadsheets write for TRUE and FALSE in German, French, Spanish, Italian, Portuguese, Dutch and Polish.
constexpr std::array true_words{"WAHR", "VRAI", "VERDADERO", "VERO", "VERDADEIRO", "WAAR", "PRAWDA"};
constexpr std::array false_words{"FALSCH", "FAUX", "FALSO", "ONWAAR", "FAŁSZ"};

bool is_digits(std::string_view text) {
  return !text.empty() && text.find_first_not_of("0123456789") == std::string_view::npos;
}

/// Also with the typographic minus sign.
std::string plain_sign(std::string_view cell) {
  constexpr std::string_view minus = "\u2212";
  return cell.starts_with(minus) ? "-" + std::string(cell.substr(minus.size())) : std::string(cell);
}

std::size_t count_marks(std::string_view cell) { return std::ranges::count(cell, '.') + std::ranges::count(cell, ','); }

/// As 1,234 and 12.500 may, unlike 0.125, 1234,567 and 1.25.
bool may_be_thousands(std::string_view cell) {
  const std::string number = plain_sign(cell);
  std::string_view rest = number;
  rest.remove_prefix(rest.starts_with('-') || rest.starts_with('+') ? 1 : 0);
  const std::size_t mark = rest.find_first_of(marks);
  return mark <= 3 && rest.size() == mark + 4 && !rest.starts_with('0') && is_digits(rest.substr(0, mark)) &&
         is_digits(rest.substr(mark + 1));
}

std::string with_point(std::string text) {
  std::ranges::replace(text, ',', '.');
  return text;
}

std::string boolean(std::string_view cell) {
  const auto is_cell = [&](std::string_view word) { return text::same_name(word, cell); };
  if (std::ranges::any_of(true_words, is_cell)) {
    return "TRUE";
  }
  return std::ranges::any_of(false_words, is_cell) ? "FALSE" : CellSpelling::whole_number(cell);
}

/// A spreadsheet drops an opening apostrophe, and CSV itself takes double quotes, so bare text is a string too.
std::string string_literal(std::string_view cell, char quote) {
  if (cell.starts_with(quote)) {
    return std::string(cell);
  }
  if (cell.starts_with('\'') || cell.ends_with('\'') || cell.find('$') != std::string_view::npos) {
    throw VariableError(fmt::format("{} may be plain text, or a string literal that lacks its quotes", cell),
                        quote == '"' ? R"(write the literal in tripled quotes, as """text""", with $$ for $)"
                                     : "write the literal, as 'text', with $$ for $ and $' for '");
  }
  std::string literal(1, quote);
  for (const char letter : cell) {
    literal += letter == '\n' ? "$L" : std::string(letter == quote ? 1 : 0, '$') + letter;
  }
  return literal + quote;
}

}  // namespace

void CellSpelling::learn(std::string_view number) {
  number = text::trim(number);
  if (count_marks(number) == 1 && !may_be_thousands(number)) {
    (number.find('.') != std::string_view::npos ? has_decimal_points_ : has_decimal_commas_) = true;
  }
}

std::string CellSpelling::number(std::string_view cell) const {
  cell = text::trim(cell);
  if (count_marks(cell) > 1) {
    throw VariableError(fmt::format("'{}' has more than one point or comma", cell),
                        "write numbers without separators of thousands");
  }
  if (may_be_thousands(cell)) {
    const std::size_t mark = cell.find_first_of(marks);
    // Where commas separate the cells, the point is the decimal mark unless the file shows otherwise.
    const bool is_decimal = cell[mark] == '.' ? !has_decimal_commas_ && (has_decimal_points_ || separator_ == ',')
                                              : has_decimal_commas_ && !has_decimal_points_;
    if (!is_decimal) {
      throw VariableError(
          fmt::format("'{}' is ambiguous: the '{}' may mark decimals or thousands", cell, cell[mark]),
          fmt::format("write {}0 for the fraction, or {}{}", cell, cell.substr(0, mark), cell.substr(mark + 1)));
    }
  }
  return with_point(plain_sign(cell));
}

std::string CellSpelling::whole_number(std::string_view cell) {
  cell = text::trim(cell);
  const std::size_t mark = cell.find_first_of(marks);
  const std::string_view fraction = mark == std::string_view::npos ? "" : cell.substr(mark + 1);
  if (may_be_thousands(cell)) {
    throw VariableError(fmt::format("'{}' is not a plain whole number", cell),
                        "write it without decimals, and without separators of thousands");
  }
  return plain_sign(fraction == "0" || fraction == "00" ? cell.substr(0, mark) : cell);
}

std::string CellSpelling::literal(const iec_lib::TypeDescription& type, std::string_view cell) const {
  switch (type.kind) {
    case ValueKind::boolean: return boolean(text::trim(cell));
    case ValueKind::signed_integer:
    case ValueKind::unsigned_integer:
    case ValueKind::bit_string: return whole_number(cell);
    case ValueKind::real: return number(cell);
    case ValueKind::character: return string_literal(cell, type.size == 1 ? '\'' : '"');
    case ValueKind::string: return string_literal(cell, '\'');
    case ValueKind::wide_string: return string_literal(cell, '"');
    default: return std::string(cell);
  }
}

}  // namespace takt::runtime
