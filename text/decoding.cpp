#include "text/decoding.hpp"

#include <fmt/core.h>
#include <iconv.h>

#include <algorithm>
#include <array>
#include <cerrno>
#include <cstdint>
#include <cstdio>
#include <memory>
#include <optional>
#include <system_error>

#include "text/spelling.hpp"

namespace takt::text {
namespace {

using namespace std::string_view_literals;

struct Mark {
  std::string_view bytes;
  std::string_view encoding;
};

// UTF-32LE comes before UTF-16LE, whose mark it starts with.
constexpr std::array marks{Mark{"\xEF\xBB\xBF"sv, "UTF-8"}, Mark{"\xFF\xFE\0\0"sv, "UTF-32LE"},
                           Mark{"\0\0\xFE\xFF"sv, "UTF-32BE"}, Mark{"\xFF\xFE"sv, "UTF-16LE"},
                           Mark{"\xFE\xFF"sv, "UTF-16BE"}};

struct Conversion {
  std::string text;
  /// False if `text` stops at bytes that the encoding does not have.
  bool complete = false;
};

std::optional<Conversion> convert(std::string_view bytes, std::string_view encoding) {
  iconv_t converter = iconv_open("UTF-8", std::string(encoding).c_str());
  if (reinterpret_cast<std::intptr_t>(converter) == -1) {
    return std::nullopt;
  }
  // Windows takes the five bytes that this code page leaves free for the control characters of the same number.
  const bool has_free_bytes = same_name(encoding, default_code_page);
  Conversion result;
  char* in = const_cast<char*>(bytes.data());
  std::size_t in_left = bytes.size();
  std::array<char, 16384> chunk{};
  // Some code pages hold a letter back for a combining accent, so a last call without input flushes the converter.
  for (bool more = true; more;) {
    char* out = chunk.data();
    std::size_t out_left = chunk.size();
    const bool flush = in_left == 0;
    const bool failed = iconv(converter, flush ? nullptr : &in, &in_left, &out, &out_left) == SIZE_MAX;
    more = failed ? errno == E2BIG : !flush;
    result.complete = !failed;
    result.text.append(chunk.data(), out);
    if (failed && !more && !flush && has_free_bytes) {
      result.text += {'\xC2', *in++};
      --in_left;
      more = true;
    }
  }
  iconv_close(converter);
  return result;
}

/// For UTF-8 into which an editor has put a few bytes of Windows-1252, as reading all of it in that would garble its
/// other letters. Nothing unless the signs of UTF-8 outweigh those bytes.
std::optional<Conversion> convert_mixture(std::string_view bytes) {
  constexpr std::size_t most_strays = 100;
  Conversion result{.complete = true};
  std::size_t signs = 0;
  for (std::size_t strays = 0; strays <= most_strays; ++strays) {
    const Conversion valid = convert(bytes, "UTF-8").value_or(Conversion());
    // A pair such as that of "ß“" is UTF-8 by chance, but hardly one that starts with "Â" or "Ã".
    for (const unsigned char byte : valid.text) {
      signs += byte == 0xC2 || byte == 0xC3 ? 2 : byte > 0xC3 ? 1 : 0;
    }
    result.text += valid.text;
    if (valid.complete) {
      return signs > strays ? std::optional(result) : std::nullopt;
    }
    result.text += convert(bytes.substr(valid.text.size(), 1), default_code_page).value_or(Conversion()).text;
    bytes.remove_prefix(valid.text.size() + 1);
  }
  return std::nullopt;
}

/// The encoding that the bytes themselves show, with any mark removed from them.
std::optional<std::string_view> take_declared_encoding(std::string_view& bytes) {
  for (const Mark& mark : marks) {
    if (bytes.starts_with(mark.bytes)) {
      bytes.remove_prefix(mark.bytes.size());
      return mark.encoding;
    }
  }
  // Every format read here starts with an ASCII character, which in UTF-16 has one zero byte.
  if (bytes.size() >= 2 && (bytes[0] == 0) != (bytes[1] == 0)) {
    return bytes[0] == 0 ? "UTF-16BE" : "UTF-16LE";
  }
  return std::nullopt;
}

/// Unifies line ends (LF, CR, CRLF, CR CR LF), and drops the marks that joining files leaves inside.
std::string normalise(std::string_view text) {
  constexpr std::string_view inner_mark = "\xEF\xBB\xBF";
  std::string result;
  result.reserve(text.size());
  for (std::size_t at = 0; at < text.size(); ++at) {
    const std::string_view rest = text.substr(at);
    if (rest.starts_with(inner_mark) && (result.empty() || result.back() == '\n')) {
      at += inner_mark.size() - 1;
    } else if (text[at] != '\r') {
      result += text[at];
    } else if (!rest.starts_with("\r\n") && !rest.starts_with("\r\r\n")) {
      result += '\n';
    }
  }
  const std::size_t last = result.find_last_not_of("\x1A\n\0"sv);
  result.resize(std::min(result.size(), result.find_first_of("\x1A\0"sv, last + 1)));
  return result;
}

}  // namespace

std::string read_bytes(const std::filesystem::path& path, std::size_t limit) {
  const auto unreadable = [&] {
    return InputError({Code::file_unreadable,
                       {path.string()},
                       fmt::format("cannot read this file: {}", std::generic_category().message(errno))});
  };
  const std::unique_ptr<std::FILE, int (*)(std::FILE*)> file(std::fopen(path.c_str(), "rbe"), std::fclose);
  if (!file) {
    throw unreadable();
  }
  std::string bytes;
  std::array<char, 65536> chunk{};
  while (std::feof(file.get()) == 0) {
    bytes.append(chunk.data(), std::fread(chunk.data(), 1, chunk.size(), file.get()));
    if (std::ferror(file.get()) != 0) {
      throw unreadable();
    }
    if (bytes.size() > limit) {
      throw InputError({Code::limit_exceeded,
                        {path.string()},
                        fmt::format("this file is larger than the limit of {} bytes", limit)});
    }
  }
  return bytes;
}

bool is_known_code_page(std::string_view name) {
  return !name.empty() && name.find('/') == std::string_view::npos && convert("", name).has_value();
}

SourceFile decode(std::string name, std::string_view bytes, std::string_view code_page) {
  const std::optional<std::string_view> declared = take_declared_encoding(bytes);
  std::string_view encoding = declared.value_or("UTF-8");
  std::optional<Conversion> converted = convert(bytes, encoding);
  if (!declared && converted && !converted->complete) {
    encoding = code_page;
    converted = same_name(code_page, default_code_page) ? convert_mixture(bytes) : std::nullopt;
    converted = converted ? std::move(converted) : convert(bytes, encoding);
  }
  if (!converted) {
    throw InputError({Code::file_encoding, {name}, fmt::format("the encoding '{}' is unknown", encoding)});
  }

  SourceFile file(std::move(name), normalise(converted->text));
  if (const std::size_t zero = file.content().find('\0'); zero != std::string::npos) {
    throw InputError({Code::file_encoding, file.place(zero), "this is not a text file: it holds a zero byte"});
  }
  if (!converted->complete) {
    throw InputError({Code::file_encoding, file.place(file.content().size()),
                      fmt::format("the bytes here are not valid {}", encoding), "save the file as UTF-8"});
  }
  return file;
}

SourceFile read_text(const std::filesystem::path& path, std::string_view code_page, std::size_t limit) {
  return decode(path.string(), read_bytes(path, limit), code_page);
}

}  // namespace takt::text
