#pragma once

#include <span>
#include <string>

#include "runtime/output_file.hpp"
#include "runtime/simulation/watch_list.hpp"

namespace takt::runtime {

/// Without a point where the number is whole.
std::string exact_milliseconds(std::int64_t nanoseconds);

/// Appends a comma and the cell, quoted if need be.
void add_csv_cell(std::string& row, std::string_view cell);

/// Writes watched values as CSV (RFC 4180, with line feeds).
class CsvTrace {
 public:
  /// Writes the header.
  CsvTrace(const iec_lib::ProgramDescription& description, std::span<const Watched> watched, OutputStream& output,
           bool names_tasks = false);

  void record(std::uint64_t scan, std::int64_t time, std::span<const std::byte> state, std::string_view task = {});

 private:
  const iec_lib::ProgramDescription& description_;
  std::span<const Watched> watched_;
  OutputStream& output_;
  bool names_tasks_;
  std::string row_;
};

}  // namespace takt::runtime
