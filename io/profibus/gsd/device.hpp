#pragma once

#include <cstdint>
#include <map>
#include <optional>
#include <string>
#include <vector>

namespace takt::io::profibus::gsd {

/// An ExtUserPrmData definition: a number in some bits of one, two or four bytes, high byte first.
struct Parameter {
  std::string name;
  std::uint8_t size = 1;
  std::uint8_t first_bit = 0;
  std::uint8_t bit_count = 8;
  bool is_signed = false;
  std::int64_t default_value = 0;
};

struct PlacedParameter {
  std::size_t offset = 0;
  Parameter parameter;
};

/// The part of the user parameters that belongs to the station or to one module.
struct ParameterBlock {
  /// The whole block, before any parameter is written into it.
  std::vector<std::uint8_t> constants;
  std::vector<PlacedParameter> parameters;

  /// The block with every parameter at its default.
  std::vector<std::uint8_t> defaults() const;
};

struct Module {
  /// Without the blanks at its ends. Two modules may have one name.
  std::string name;
  std::vector<std::uint8_t> identifiers;
  ParameterBlock parameters;
  /// The station always has it.
  bool preset = false;
  /// It has PROFIsafe or extended parameters, which are not part of `parameters`.
  bool has_special_parameters = false;
};

/// What a GSD file says of a DP slave.
struct Device {
  std::string vendor;
  std::string model;
  std::uint16_t ident = 0;
  /// The supported rates in bit/s, each with its MaxTsdr in bit times, or 0 where the file gives none.
  std::map<std::uint32_t, std::uint32_t> rates;
  /// In units of 100 us.
  std::uint32_t min_slave_interval = 0;
  bool modular = false;
  bool sync = false;
  bool freeze = false;
  bool fail_safe = false;
  bool fail_safe_required = false;
  bool dpv1 = false;
  bool watchdog_base_1ms = false;
  std::optional<std::uint32_t> max_modules;
  std::optional<std::uint32_t> max_input_size;
  std::optional<std::uint32_t> max_output_size;
  std::optional<std::uint32_t> max_data_size;
  std::optional<std::uint32_t> max_user_parameter_size;
  ParameterBlock parameters;
  std::vector<Module> modules;
};

}  // namespace takt::io::profibus::gsd
