#include <fmt/core.h>

#include <array>

#include "tests/property/printing/printing.hpp"

namespace takt::property {
namespace {

std::string declaration_text(const Variable& variable) {
  return fmt::format("{} : {}{};", variable.name, variable.type->name,
                     variable.initial ? " := " + print(*variable.initial, *variable.type) : "");
}

/// Empty for a type that needs no TYPE declaration.
std::string definition_text(const Type& type) {
  std::string list;
  const auto add = [&](const char* separator, const std::string& item) {
    list += (list.empty() ? "" : separator) + item;
  };
  switch (type.kind) {
    case Kind::integer: return fmt::format("{} ({}..{})", type.base->name, type.range.low, type.range.high);
    case Kind::enumeration:
      for (Integer value = 0; value <= type.range.high; ++value) {
        add(", ", print({value}, type));
      }
      return "(" + list + ")";
    case Kind::array:
      for (const Range& dimension : type.dimensions) {
        add(", ", fmt::format("{}..{}", dimension.low, dimension.high));
      }
      return fmt::format("ARRAY[{}] OF {}", list, type.element->name);
    case Kind::structure:
      for (const Variable& member : type.members) {
        add(" ", declaration_text(member));
      }
      return "STRUCT " + list + " END_STRUCT";
    default: return "";
  }
}

std::string labels_text(const std::vector<Range>& labels, const Type& type) {
  std::string text;
  for (const Range& label : labels) {
    text += (text.empty() ? "" : ", ") + print({label.low}, type);
    text += label.count() == 1 ? "" : ".." + print({label.high}, type);
  }
  return text;
}

std::string statements_text(const Statements& statements, const std::string& indent);

std::string statement_text(const Statement& statement, const std::string& indent) {
  const auto expression = [&](std::size_t index) { return print(statement.expressions[index]); };
  const auto branch = [&](std::size_t index) {
    return "\n" + statements_text(statement.branches[index], indent + "  ") + indent;
  };
  const auto otherwise = [&](std::size_t index) {
    return index < statement.branches.size() ? "ELSE" + branch(index) : "";
  };
  std::string text;
  switch (statement.form) {
    case Form::assignment: return expression(0) + " := " + expression(1);
    case Form::call: return expression(0);
    case Form::if_then:
      for (std::size_t index = 0; index < statement.expressions.size(); ++index) {
        text += fmt::format("{} {} THEN{}", index == 0 ? "IF" : "ELSIF", expression(index), branch(index));
      }
      return text + otherwise(statement.expressions.size()) + "END_IF";
    case Form::case_of:
      for (std::size_t index = 0; index < statement.labels.size(); ++index) {
        text += labels_text(statement.labels[index], *statement.expressions[0].type) + ":" + branch(index);
      }
      return fmt::format("CASE {} OF\n{}{}{}END_CASE", expression(0), indent, text, otherwise(statement.labels.size()));
    case Form::for_loop:
      return fmt::format("FOR {} := {} TO {}{} DO{}END_FOR", expression(0), expression(1), expression(2),
                         statement.expressions.size() > 3 ? " BY " + expression(3) : "", branch(0));
    case Form::while_loop: return fmt::format("WHILE {} DO{}END_WHILE", expression(0), branch(0));
    case Form::repeat_loop: return fmt::format("REPEAT{}UNTIL {} END_REPEAT", branch(0), expression(0));
    case Form::exit_loop: return "EXIT";
    case Form::continue_loop: return "CONTINUE";
    case Form::return_now: return "RETURN";
  }
  return text;
}

std::string statements_text(const Statements& statements, const std::string& indent) {
  std::string text;
  for (const Statement& statement : statements) {
    text += indent + statement_text(statement, indent) + ";\n";
  }
  return text;
}

std::optional<std::string> instructions_text(const Statements& assignments) {
  std::string text;
  for (const Statement& assignment : assignments) {
    const std::optional<std::string> value = print_instructions(assignment.expressions[1]);
    if (!value) {
      return std::nullopt;
    }
    text += fmt::format("{}  ST {}\n", *value, print(assignment.expressions[0]));
  }
  return text;
}

std::string unit_text(const Unit& unit) {
  static constexpr std::array keywords{"PROGRAM", "FUNCTION", "FUNCTION_BLOCK"};
  static constexpr std::array sections{"VAR_INPUT", "VAR_IN_OUT", "VAR_OUTPUT", "VAR", "VAR CONSTANT"};
  const char* const keyword = keywords[static_cast<std::size_t>(unit.kind)];
  std::string text = fmt::format("{} {}{}\n", keyword, unit.name,
                                 unit.kind == UnitKind::function ? " : " + unit.variables[0].type->name : "");
  for (const Variable& variable : unit.variables) {
    if (variable.section != Section::result) {
      text += fmt::format("{} {} END_VAR\n", sections[static_cast<std::size_t>(variable.section)],
                          declaration_text(variable));
    }
  }
  const std::optional<std::string> instructions =
      unit.prefers_instructions ? instructions_text(unit.body) : std::nullopt;
  return fmt::format("{}{}END_{}\n", text, instructions ? *instructions : statements_text(unit.body, "  "), keyword);
}

}  // namespace

std::string print(const Program& program) {
  std::string text;
  for (const Type& type : program.types) {
    if (const std::string definition = definition_text(type); !definition.empty()) {
      text += fmt::format("TYPE {} : {}; END_TYPE\n", type.name, definition);
    }
  }
  for (const Unit& unit : program.units) {
    text += unit_text(unit);
  }
  return text;
}

}  // namespace takt::property
