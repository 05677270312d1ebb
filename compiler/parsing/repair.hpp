#pragma once

#include <cstddef>
#include <span>
#include <string>

#include "compiler/parsing/token.hpp"
#include "compiler/source/sources.hpp"

namespace takt::compiler::parsing {

/// Replaces `removed` tokens from `index` on by one of kind `inserted`, if that is given.
struct Edit {
  std::size_t index = 0;
  std::size_t removed = 0;
  TokenKind inserted = TokenKind::END_OF_INPUT;
};

/// A guess at the mistake behind a syntax error: the edits that would undo it, and how to tell the programmer.
struct Repair {
  /// In the order of the text.
  std::vector<Edit> edits;
  source::Code code;
  source::Span span;
  std::string message;
  std::string hint;
  /// It drops more than it explains, and so serves only where no other does.
  bool is_last_resort = false;
};

/// Guesses for the error at token `error`, likeliest first; the parser tries which of them lets it go on. The last
/// has no edits and only says what was found.
std::vector<Repair> propose_repairs(std::span<const Token> tokens, std::size_t error, const source::Sources& sources);

Tokens edited_by(const Repair& repair, std::span<const Token> tokens);

}  // namespace takt::compiler::parsing
