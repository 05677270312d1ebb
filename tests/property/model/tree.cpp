#include "tests/property/model/tree.hpp"

namespace takt::property {

Notation notation_of(Op op) {
  switch (op) {
    case Op::negate: return {"", "-", unary_precedence};
    case Op::complement: return {"NOT", "NOT ", unary_precedence};
    case Op::power: return {"EXPT", "**", 8};
    case Op::multiply: return {"MUL", "*", 7};
    case Op::divide: return {"DIV", "/", 7};
    case Op::modulo: return {"MOD", "MOD", 7};
    case Op::add: return {"ADD", "+", 6};
    case Op::subtract: return {"SUB", "-", 6};
    case Op::less: return {"LT", "<", 5};
    case Op::less_equal: return {"LE", "<=", 5};
    case Op::greater: return {"GT", ">", 5};
    case Op::greater_equal: return {"GE", ">=", 5};
    case Op::equal: return {"EQ", "=", 4};
    case Op::unequal: return {"NE", "<>", 4};
    case Op::conjunction: return {"AND", "AND", 3};
    case Op::exclusive_or: return {"XOR", "XOR", 2};
    case Op::disjunction: return {"OR", "OR", 1};
    case Op::abs: return {"ABS"};
    case Op::sqrt: return {"SQRT"};
    case Op::ln: return {"LN"};
    case Op::log: return {"LOG"};
    case Op::exp: return {"EXP"};
    case Op::sin: return {"SIN"};
    case Op::cos: return {"COS"};
    case Op::tan: return {"TAN"};
    case Op::asin: return {"ASIN"};
    case Op::acos: return {"ACOS"};
    case Op::atan: return {"ATAN"};
    case Op::atan2: return {"ATAN2"};
    case Op::move: return {"MOVE"};
    case Op::min: return {"MIN"};
    case Op::max: return {"MAX"};
    case Op::limit: return {"LIMIT"};
    case Op::sel: return {"SEL"};
    case Op::mux: return {"MUX"};
    case Op::shl: return {"SHL"};
    case Op::shr: return {"SHR"};
    case Op::rol: return {"ROL"};
    case Op::ror: return {"ROR"};
    case Op::len: return {"LEN"};
    case Op::find: return {"FIND"};
    case Op::left: return {"LEFT"};
    case Op::right: return {"RIGHT"};
    case Op::mid: return {"MID"};
    case Op::concat: return {"CONCAT"};
    case Op::insert: return {"INSERT"};
    case Op::replace: return {"REPLACE"};
    case Op::remove: return {"DELETE"};
    default: return {};
  }
}

}  // namespace takt::property
