#include "io/profibus/gsd/user_parameters.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <array>

namespace takt::io::profibus::gsd {
namespace {

constexpr std::size_t max_block_size = 237;

struct IntegerType {
  std::string_view keyword;
  std::uint8_t size;
  bool is_signed;
};

constexpr std::array<IntegerType, 6> integer_types{{{"UNSIGNED8", 1, false},
                                                    {"UNSIGNED16", 2, false},
                                                    {"UNSIGNED32", 4, false},
                                                    {"SIGNED8", 1, true},
                                                    {"SIGNED16", 2, true},
                                                    {"SIGNED32", 4, true}}};

std::size_t read_size(Statement& statement) {
  statement.expect('=');
  const auto size = static_cast<std::size_t>(statement.number(0, max_block_size));
  statement.expect_end();
  return size;
}

std::size_t read_offset(Statement& statement) {
  statement.expect('(');
  const auto offset = static_cast<std::size_t>(statement.number(0, max_block_size - 1));
  statement.expect(')');
  statement.expect('=');
  return offset;
}

}  // namespace

bool read_parameter_type(std::string_view keyword, Statement& statement, Parameter& parameter) {
  if (keyword == "BIT" || keyword == "BITAREA") {
    statement.expect('(');
    const std::int64_t first = statement.number(0, 7);
    const std::int64_t last = statement.take('-') ? statement.number(first, 7) : first;
    statement.expect(')');
    parameter.first_bit = static_cast<std::uint8_t>(first);
    parameter.bit_count = static_cast<std::uint8_t>(last - first + 1);
  } else if (const auto* type = std::ranges::find(integer_types, keyword, &IntegerType::keyword);
             type != integer_types.end()) {
    parameter.size = type->size;
    parameter.bit_count = static_cast<std::uint8_t>(8 * type->size);
    parameter.is_signed = type->is_signed;
  } else {
    return false;
  }
  // A signed default may be written as its bit pattern, such as 0xFFFF.
  const std::int64_t values = std::int64_t{1} << parameter.bit_count;
  parameter.default_value = statement.number(parameter.is_signed ? -values / 2 : 0, values - 1);
  if (parameter.is_signed && parameter.default_value >= values / 2) {
    parameter.default_value -= values;
  }
  return true;
}

bool BlockDescription::read(std::string_view keyword, Statement& statement) {
  const std::size_t position = statement.position();
  if (keyword == "EXT_USER_PRM_DATA_CONST") {
    const std::size_t offset = read_offset(statement);
    constants_.push_back({offset, statement.bytes(), position});
  } else if (keyword == "EXT_USER_PRM_DATA_REF") {
    const std::size_t offset = read_offset(statement);
    references_.push_back({offset, statement.number(0, UINT32_MAX), position});
    statement.expect_end();
  } else if (keyword == "EXT_MODULE_PRM_DATA_LEN") {
    module_size_ = read_size(statement);
  } else if (keyword == "USER_PRM_DATA_LEN") {
    plain_size_ = read_size(statement);
  } else if (keyword == "USER_PRM_DATA") {
    statement.expect('=');
    plain_ = {0, statement.at_end() ? std::vector<std::uint8_t>{} : statement.bytes(), position};
  } else {
    return false;
  }
  return true;
}

ParameterBlock BlockDescription::build(const Definitions& definitions, const text::SourceFile& file) const {
  const bool extended = !constants_.empty() || !references_.empty() || module_size_;
  const std::optional<std::size_t> stated_size = extended ? module_size_ : plain_size_;
  ParameterBlock block;
  block.constants.resize(stated_size.value_or(0));

  const auto make_room = [&](std::size_t end, std::size_t position) {
    if (const std::size_t limit = stated_size.value_or(max_block_size); end > limit) {
      fail_at(file, position,
              fmt::format("this needs {} bytes of user parameters, but their length is {}", end, limit));
    }
    block.constants.resize(std::max(block.constants.size(), end));
  };
  const auto write = [&](const Constant& constant) {
    make_room(constant.offset + constant.bytes.size(), constant.position);
    std::ranges::copy(constant.bytes, block.constants.begin() + static_cast<std::ptrdiff_t>(constant.offset));
  };

  if (!extended && plain_) {
    write(*plain_);
  }
  std::ranges::for_each(constants_, write);
  for (const Reference& reference : references_) {
    const auto definition = definitions.find(reference.definition);
    if (definition == definitions.end()) {
      fail_at(file, reference.position, fmt::format("the file has no ExtUserPrmData {}", reference.definition));
    }
    make_room(reference.offset + definition->second.size, reference.position);
    block.parameters.push_back({reference.offset, definition->second});
  }
  return block;
}

}  // namespace takt::io::profibus::gsd
