#include "text/spelling.hpp"

#include <algorithm>
#include <numeric>
#include <vector>

namespace takt::text {
namespace {

/// Longer names are not compared: the cost grows with the square of the length.
constexpr std::size_t longest_compared = 100;

char upper_letter(char letter) {
  return letter >= 'a' && letter <= 'z' ? static_cast<char>(letter - 'a' + 'A') : letter;
}

/// Insertions, deletions, replacements and swaps of neighbours that turn one text into the other.
std::size_t edit_distance(std::string_view left, std::string_view right) {
  std::vector<std::size_t> before(right.size() + 1);
  std::vector<std::size_t> previous(right.size() + 1);
  std::vector<std::size_t> current(right.size() + 1);
  std::iota(previous.begin(), previous.end(), 0);
  for (std::size_t i = 1; i <= left.size(); ++i) {
    current[0] = i;
    for (std::size_t j = 1; j <= right.size(); ++j) {
      current[j] =
          std::min({previous[j] + 1, current[j - 1] + 1, previous[j - 1] + (left[i - 1] == right[j - 1] ? 0 : 1)});
      if (i > 1 && j > 1 && left[i - 1] == right[j - 2] && left[i - 2] == right[j - 1]) {
        current[j] = std::min(current[j], before[j - 2] + 1);
      }
    }
    before.swap(previous);
    previous.swap(current);
  }
  return previous[right.size()];
}

}  // namespace

std::string upper(std::string_view text) {
  std::string result(text);
  std::ranges::transform(result, result.begin(), upper_letter);
  return result;
}

bool same_name(std::string_view left, std::string_view right) {
  return std::ranges::equal(left, right, {}, upper_letter, upper_letter);
}

std::string_view trim(std::string_view text) {
  for (std::size_t size = 0; size != text.size();) {
    size = text.size();
    for (const std::string_view blank : {" ", "\t", "\n", "\r", "\u00A0", "\u202F"}) {
      text.remove_prefix(text.starts_with(blank) ? blank.size() : 0);
      text.remove_suffix(text.ends_with(blank) ? blank.size() : 0);
    }
  }
  return text;
}

Suggestion::Suggestion(std::string_view written)
    : written_(upper(written)), distance_(std::min((written.size() + 2) / 3 + 1, written.size())) {}

void Suggestion::consider(std::string_view candidate) {
  const std::size_t longer = std::max(candidate.size(), written_.size());
  if (longer > longest_compared || longer - std::min(candidate.size(), written_.size()) > distance_) {
    return;
  }
  const std::size_t distance = edit_distance(written_, upper(candidate));
  // Ties go to the first in the alphabet, so that the answer does not depend on the order of a hash table.
  if (distance < distance_ || (distance == distance_ && !best_.empty() && candidate < best_)) {
    distance_ = distance;
    best_ = candidate;
  }
}

std::string Suggestion::hint() const { return best_.empty() ? "" : "did you mean '" + best_ + "'?"; }

}  // namespace takt::text
