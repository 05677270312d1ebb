#include "tests/property/comparison.hpp"

#include <fmt/core.h>

#include <array>
#include <bit>
#include <cmath>
#include <cstring>

#include "compiler/compiler.hpp"
#include "runtime/machine/entry_thread.hpp"
#include "runtime/variables/variable_path.hpp"
#include "tests/property/printing/printing.hpp"

namespace takt::property {
namespace {

/// What the message of each `Fault` holds.
constexpr std::array fault_words{"division by zero", "the index", "outside the range", "MUX has no input", "step"};

std::string instance_name(const Sample& sample) { return fmt::format("main{}", sample.program.seed); }

compiler::Request request_for(std::span<const Sample> samples) {
  compiler::Request request;
  std::string tasks;
  std::string instances;
  for (const Sample& sample : samples) {
    const Program& program = sample.program;
    request.sources.emplace_back(fmt::format("seed_{}.st", program.seed), print(program));
    tasks += fmt::format("TASK task{}(INTERVAL := T#10ms, PRIORITY := 0);\n", program.seed);
    instances +=
        fmt::format("PROGRAM {} WITH task{} : {};\n", instance_name(sample), program.seed, program.units[0].name);
  }
  request.sources.emplace_back("configuration.st",
                               "CONFIGURATION samples\n" + tasks + instances + "END_CONFIGURATION\n");
  return request;
}

/// Of elementary values and enumerations.
bool same(const Value& left, const Value& right) {
  return left.integer == right.integer && left.text == right.text &&
         (std::bit_cast<std::uint64_t>(left.real) == std::bit_cast<std::uint64_t>(right.real) ||
          (std::isnan(left.real) && std::isnan(right.real)));
}

Value load(const std::byte* bytes, const Type& type) {
  const auto bits_at = [&](std::size_t index) {
    const std::size_t size = (type.bits + 7) / 8;
    std::uint64_t bits = 0;
    std::memcpy(&bits, bytes + index * size, size);
    return bits;
  };
  Value value;
  if (type.kind == Kind::string) {
    // One unit more than fits, so that a missing zero shows.
    while (value.text.size() <= type.capacity && bits_at(value.text.size()) != 0) {
      value.text += static_cast<char16_t>(bits_at(value.text.size()));
    }
  } else if (type.kind == Kind::real) {
    value.real = type.bits == 32 ? std::bit_cast<float>(static_cast<std::uint32_t>(bits_at(0)))
                                 : std::bit_cast<double>(bits_at(0));
  } else {
    value.integer = type.is_signed() ? wrap(bits_at(0), type) : bits_at(0);
  }
  return value;
}

/// Leaves what follows a string's zero, which must not matter.
void store(std::byte* bytes, const Type& type, const Value& value) {
  const auto put = [&](std::size_t index, std::uint64_t bits) {
    const std::size_t size = (type.bits + 7) / 8;
    std::memcpy(bytes + index * size, &bits, size);
  };
  if (type.kind == Kind::string) {
    for (std::size_t index = 0; index <= value.text.size(); ++index) {
      put(index, value.text[index]);
    }
  } else if (type.kind == Kind::real) {
    put(0, type.bits == 32 ? std::bit_cast<std::uint32_t>(static_cast<float>(value.real))
                           : std::bit_cast<std::uint64_t>(value.real));
  } else {
    put(0, static_cast<std::uint64_t>(value.integer));
  }
}

/// Runs one sample, on the machine's own thread.
class Run {
 public:
  Run(runtime::Machine& machine, const Sample& sample) : machine_(machine), sample_(sample) {
    for (const Variable& variable : sample.program.units[0].variables) {
      find_cells(variable, instance_name(sample) + ".", {});
    }
  }

  /// Empty if there is none.
  std::string first_difference(iec_lib::Entry entry) {
    for (std::size_t number = 0; number < sample_.scans.size(); ++number) {
      const Scan& scan = sample_.scans[number];
      write(scan.inputs);
      const std::vector<Value> before = read();
      const std::optional<runtime::Trap> trap = machine_.guard([&] { machine_.call(entry, 0); });
      if (const std::string found = compare(trap, scan.fault) + compare(read(), scan.state); !found.empty()) {
        return fmt::format("In scan {}:\n{}Before it:\n{}", number + 1, found, listed(before));
      }
    }
    return {};
  }

 private:
  /// A value without parts.
  struct Cell {
    std::string path;
    const Type* type;
    std::byte* bytes;
    /// The variable's slot, and then the positions among the parts.
    std::vector<std::size_t> route;

    const Value& in(const Value& variable) const {
      const Value* value = &variable;
      for (std::size_t level = 1; level < route.size(); ++level) {
        value = &value->parts[route[level]];
      }
      return *value;
    }
  };

  void find_cells(const Variable& variable, const std::string& prefix, std::vector<std::size_t> route) {
    if (variable.section != Section::in_out) {
      route.push_back(variable.slot);
      find_cells(*variable.type, runtime::find_variable(machine_.description(), prefix + variable.name), route);
    }
  }

  void find_cells(const Type& type, const runtime::Variable& found, const std::vector<std::size_t>& route) {
    if (!type.is_composite()) {
      cells_.push_back({found.path, &type, &machine_.state()[found.location.offset], route});
    }
    for (const Variable& member : type.members) {
      find_cells(member, found.path + ".", route);
    }
    for (std::size_t index = 0; type.kind == Kind::array && index < runtime::element_count(*found.type); ++index) {
      std::vector<std::size_t> longer = route;
      longer.push_back(index);
      find_cells(*type.element, runtime::element_of(machine_.description(), found, index), longer);
    }
  }

  void write(const std::vector<Input>& inputs) const {
    for (const Input& input : inputs) {
      for (const Cell& cell : cells_) {
        if (cell.route[0] == input.variable->slot) {
          store(cell.bytes, *cell.type, cell.in(input.value));
        }
      }
    }
  }

  std::vector<Value> read() const {
    std::vector<Value> values;
    values.reserve(cells_.size());
    for (const Cell& cell : cells_) {
      values.push_back(load(cell.bytes, *cell.type));
    }
    return values;
  }

  std::string listed(const std::vector<Value>& values) const {
    std::string text;
    for (std::size_t index = 0; index < cells_.size(); ++index) {
      text += fmt::format("  {} = {}\n", cells_[index].path, print(values[index], *cells_[index].type));
    }
    return text;
  }

  std::string compare(const std::vector<Value>& actual, const std::vector<Value>& state) const {
    std::string text;
    for (std::size_t index = 0; index < cells_.size(); ++index) {
      const Cell& cell = cells_[index];
      if (const Value& expected = cell.in(state[cell.route[0]]); !same(actual[index], expected)) {
        text += fmt::format("  {} is {}, expected {}\n", cell.path, print(actual[index], *cell.type),
                            print(expected, *cell.type));
      }
    }
    return text;
  }

  std::string compare(const std::optional<runtime::Trap>& trap, std::optional<Fault> fault) const {
    if (trap && trap->cause != runtime::Trap::Cause::failed_check) {
      return "  the scan does not end\n";
    }
    const std::string actual = trap ? machine_.description().sites[trap->site].message : "none";
    const std::string expected = fault ? fault_words[static_cast<std::size_t>(*fault)] : "none";
    return actual.find(expected) != std::string::npos
               ? ""
               : fmt::format("  the fault is '{}', expected '{}'\n", actual, expected);
  }

  runtime::Machine& machine_;
  const Sample& sample_;
  std::vector<Cell> cells_;
};

std::string report(const Sample& sample, const std::string& difference) {
  return fmt::format("Seed {}:\n{}{}", sample.program.seed, print(sample.program), difference);
}

std::vector<std::string> run(const iec_lib::CompiledProgram& program, std::span<const Sample> samples) {
  const runtime::LoadedCode code(program, "samples");
  runtime::Machine machine(program.description, code);
  std::vector<std::string> reports;
  runtime::EntryThread thread("property", machine, [&] {
    if (machine.guard([&] { machine.initialise(); })) {
      reports.push_back(fmt::format("Setting the initial values faults, from seed {} on", samples[0].program.seed));
      return;
    }
    for (std::size_t index = 0; index < samples.size(); ++index) {
      const iec_lib::Entry entry = code.entry(program.description.tasks[index].entry);
      if (const std::string difference = Run(machine, samples[index]).first_difference(entry); !difference.empty()) {
        reports.push_back(report(samples[index], difference));
      }
    }
  });
  thread.join_or_interrupt(std::chrono::seconds(20));
  return reports;
}

}  // namespace

std::vector<std::string> find_disagreements(std::span<const Sample> samples) {
  compiler::Compilation compilation;
  std::string refusal;
  try {
    compilation = compiler::compile(request_for(samples));
  } catch (const std::exception& error) {
    refusal = fmt::format("The compiler throws: {}\n", error.what());
  }
  if (compilation.program) {
    return run(*compilation.program, samples);
  }
  if (samples.size() == 1) {
    for (const text::Diagnostic& diagnostic : compilation.diagnostics) {
      refusal += text::has_errors({&diagnostic, 1}) ? text::render(diagnostic) : "";
    }
    return {report(samples[0], refusal)};
  }
  // Halving finds the programs that are refused, and lets the others run.
  std::vector<std::string> reports = find_disagreements(samples.first(samples.size() / 2));
  for (std::string& later : find_disagreements(samples.subspan(samples.size() / 2))) {
    reports.push_back(std::move(later));
  }
  return reports;
}

}  // namespace takt::property
