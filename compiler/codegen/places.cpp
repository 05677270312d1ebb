#include <fmt/core.h>
#include <llvm/Analysis/ValueTracking.h>

#include "compiler/codegen/generator.hpp"
#include "compiler/typed/build.hpp"
#include "compiler/typed/layout.hpp"
#include "text/overloaded.hpp"

namespace takt::compiler::codegen {
namespace {

const llvm::Align unaligned(1);

/// Of one function's aggregates, so many bytes may lie on the native stack.
constexpr std::uint64_t native_room = 3072;

}  // namespace

llvm::Value* FunctionGenerator::at(llvm::Value* base, std::uint64_t offset) {
  return offset == 0 ? base : builder_.CreateConstInBoundsGEP1_64(builder_.getInt8Ty(), base, offset);
}

llvm::Value* FunctionGenerator::offset_of(llvm::Value* address) {
  return builder_.CreateTrunc(builder_.CreatePtrDiff(builder_.getInt8Ty(), address, state_), builder_.getInt32Ty());
}

llvm::Value* FunctionGenerator::refer_to(const typed::Expr& target) {
  const Place found = place(target);
  if (llvm::isa<llvm::AllocaInst>(llvm::getUnderlyingObject(found.address, 0))) {
    throw std::logic_error("a reference leads out of the state; this is a fault of Takt, not of your program");
  }
  owner_.aliasing.note_reference(found.origin);
  return found.address;
}

llvm::Value* FunctionGenerator::allocate(llvm::Type* type) { return llvm::IRBuilder<>(frame_end_).CreateAlloca(type); }

Place FunctionGenerator::place_of(const typed::Variable& variable) {
  if (variable.storage == typed::Storage::absolute || variable.storage == typed::Storage::member) {
    return member_place(variable.storage == typed::Storage::absolute ? state_ : instance_, variable);
  }
  llvm::Value*& address = locals_[&variable];
  const typed::Type& type = *variable.type;
  if (address != nullptr) {
    return {address};
  }
  const std::uint64_t size = typed::size_of(type);
  if (variable.addressed ||
      (type.is_aggregate() && (native_size_ + size > native_room || owner_.has_instances(type)))) {
    const std::uint64_t offset = typed::align_up(frame_size_, typed::alignment_of(type));
    frame_size_ = offset + size;
    address = llvm::IRBuilder<>(frame_end_).CreateConstInBoundsGEP1_64(builder_.getInt8Ty(), frame_, offset);
  } else if (type.is_aggregate()) {
    native_size_ += size;
    address = allocate(llvm::ArrayType::get(builder_.getInt8Ty(), size));
    llvm::cast<llvm::AllocaInst>(address)->setAlignment(llvm::Align(8));
  } else {
    address = allocate(type.kind == Kind::boolean ? builder_.getInt8Ty() : owner_.value_type(type));
  }
  return {address};
}

Place FunctionGenerator::member_place(llvm::Value* object, const typed::Variable& member) {
  return {at(object, *member.offset), member.bit ? builder_.getInt8(*member.bit) : nullptr};
}

llvm::Value* FunctionGenerator::open_field(const Place& description, std::size_t offset) {
  llvm::LoadInst* field = builder_.CreateAlignedLoad(builder_.getInt32Ty(), at(description.address, offset), unaligned);
  owner_.aliasing.label(field, description.origin.way == Origin::Way::named ? description.origin : Origin());
  return field;
}

llvm::Value* FunctionGenerator::open_bound(const Place& description, std::size_t dimension, bool upper) {
  return open_field(description, 4 + 8 * dimension + (upper ? 4 : 0));
}

llvm::Value* FunctionGenerator::describe_array(const typed::Expr& array) {
  std::vector<llvm::Value*> fields{offset_of(refer_to(array))};
  for (const iec_lib::Bounds& bounds : array.type->dimensions) {
    fields.push_back(builder_.getInt32(bounds.low));
    fields.push_back(builder_.getInt32(bounds.high));
  }
  llvm::Value* description = allocate(llvm::ArrayType::get(builder_.getInt32Ty(), fields.size()));
  for (std::size_t index = 0; index < fields.size(); ++index) {
    builder_.CreateStore(fields[index], at(description, 4 * index));
  }
  return description;
}

Place FunctionGenerator::element_place(const typed::Element& element, const typed::Expr& whole) {
  const typed::Type& type = *element.object->type;
  llvm::Type* wide = builder_.getInt64Ty();
  const Place container = place(*element.object);
  llvm::Value* object = container.address;
  llvm::Value* position = nullptr;
  for (std::size_t dimension = 0; dimension < element.indices.size(); ++dimension) {
    llvm::Value* index = value(*element.indices[dimension]);
    llvm::Value* low = builder_.getInt64(1);
    llvm::Value* high = nullptr;
    std::string bounds;
    if (type.is_string()) {
      // A string that shares its bytes may have lost its closing zero.
      high = builder_.CreateBinaryIntrinsic(llvm::Intrinsic::umin, length_of(*element.object, object),
                                            builder_.getInt64(type.capacity()));
      bounds = "the string's length";
    } else if (type.open) {
      low = builder_.CreateSExt(open_bound(container, dimension, false), wide);
      high = builder_.CreateSExt(open_bound(container, dimension, true), wide);
      bounds = "the bounds of the array that was passed";
    } else {
      low = builder_.getInt64(type.dimensions[dimension].low);
      high = builder_.getInt64(type.dimensions[dimension].high);
      bounds = fmt::format("{}..{}", type.dimensions[dimension].low, type.dimensions[dimension].high);
    }
    llvm::Value* length = builder_.CreateAdd(builder_.CreateSub(high, low), builder_.getInt64(1));
    llvm::Value* from_start = builder_.CreateSub(index, low);
    require(builder_.CreateICmpULT(from_start, length), whole.span, "the index {signed} is outside " + bounds, index);
    position = position == nullptr ? from_start
                                   : builder_.CreateAdd(builder_.CreateMul(position, length, "", !type.open),
                                                        from_start, "", !type.open);
  }
  if (type.open) {
    llvm::Value* start = builder_.CreateZExt(open_field(container, 0), wide);
    if (owner_.has_pointers) {
      return {address_within(
          builder_.CreateAdd(start, builder_.CreateMul(position, builder_.getInt64(typed::size_of(*whole.type)))),
          whole)};
    }
    object = builder_.CreateInBoundsGEP(builder_.getInt8Ty(), state_, start);
  }
  return {builder_.CreateInBoundsGEP(llvm::ArrayType::get(builder_.getInt8Ty(), typed::size_of(*whole.type)), object,
                                     position)};
}

/// Where a bit's variable is not known, or something refers to it, another task may be setting its neighbour.
bool FunctionGenerator::is_shared(const typed::Expr& place, bool is_bit) const {
  const typed::Variable* root = typed::root_of(place);
  if (root == nullptr || root->storage == typed::Storage::alias || root->type->open ||
      (is_bit && root->addressed && root->storage != typed::Storage::local)) {
    return is_bit && owner_.has_several_tasks;
  }
  bool is_aligned = true;
  for (const typed::Expr* part = &place; root->shared && part != nullptr; part = typed::container_of(*part)) {
    const auto* member = part->as<typed::Member>();
    const std::uint32_t alignment = typed::alignment_of(*part->type);
    is_aligned = is_aligned && (member == nullptr || (*member->member->offset % alignment == 0 &&
                                                      alignment <= typed::alignment_of(*member->object->type)));
  }
  return root->shared && (is_bit || is_aligned);
}

Place FunctionGenerator::place(const typed::Expr& expression) {
  Place result = unshared_place(expression);
  result.shared = !expression.type->is_aggregate() && is_shared(expression, result.bit != nullptr);
  result.origin = origin_of(expression);
  return result;
}

Place FunctionGenerator::unshared_place(const typed::Expr& expression) {
  if (const std::optional<Place> target = target_place(expression)) {
    return *target;
  }
  const bool is_boolean = expression.type->kind == Kind::boolean;
  return std::visit(
      text::Overloaded{
          [&](const typed::VariableUse& use) { return place_of(*use.variable); },
          [&](const typed::Member& member) { return member_place(place(*member.object).address, *member.member); },
          [&](const typed::Element& element) { return element_place(element, expression); },
          [&](typed::Self) { return Place{instance_}; },
          [&](const typed::Part& part) {
            const unsigned first_bit = part.index * expression.type->bits();
            return Place{at(place(*part.object).address, first_bit / 8),
                         is_boolean ? builder_.getInt8(first_bit % 8) : nullptr};
          },
          [&](const typed::Indirect& indirect) {
            llvm::Value* location = value(*indirect.location);
            llvm::Value* byte = builder_.CreateZExt(builder_.CreateLShr(location, 3), builder_.getInt64Ty());
            return Place{
                owner_.has_pointers ? address_within(byte, expression)
                                    : builder_.CreateInBoundsGEP(builder_.getInt8Ty(), state_, byte),
                is_boolean ? builder_.CreateTrunc(builder_.CreateAnd(location, 7), builder_.getInt8Ty()) : nullptr};
          },
          [&](const auto&) { return Place{value(expression)}; },
      },
      expression.node);
}

llvm::Value* FunctionGenerator::load(Place from, const typed::Type& type) {
  if (type.is_aggregate()) {
    return from.address;
  }
  const bool is_boolean = type.kind == Kind::boolean;
  llvm::LoadInst* loaded = builder_.CreateAlignedLoad(is_boolean ? builder_.getInt8Ty() : owner_.value_type(type),
                                                      from.address, llvm::Align(from.shared ? type.size : 1));
  // Acquire and release, so that a task which sees a flag also sees the data that was written before it.
  loaded->setOrdering(from.shared ? llvm::AtomicOrdering::Acquire : llvm::AtomicOrdering::NotAtomic);
  owner_.aliasing.label(loaded, from.origin);
  if (!is_boolean) {
    return loaded;
  }
  return from.bit != nullptr ? builder_.CreateTrunc(builder_.CreateLShr(loaded, from.bit), builder_.getInt1Ty())
                             : builder_.CreateIsNotNull(loaded);
}

void FunctionGenerator::store_bit(Place to, llvm::Value* value) {
  llvm::Value* mask = builder_.CreateShl(builder_.getInt8(1), to.bit);
  if (to.shared) {
    const auto change = [&](llvm::AtomicRMWInst::BinOp op, llvm::Value* bits) {
      builder_.CreateAtomicRMW(op, to.address, bits, unaligned, llvm::AtomicOrdering::Release);
      return value;
    };
    choose(
        value, [&] { return change(llvm::AtomicRMWInst::Or, mask); },
        [&] { return change(llvm::AtomicRMWInst::And, builder_.CreateNot(mask)); });
    return;
  }
  llvm::LoadInst* before = builder_.CreateLoad(builder_.getInt8Ty(), to.address);
  llvm::Value* others = builder_.CreateAnd(before, builder_.CreateNot(mask));
  llvm::Value* own = builder_.CreateShl(builder_.CreateZExt(value, builder_.getInt8Ty()), to.bit);
  owner_.aliasing.label(before, to.origin);
  owner_.aliasing.label(builder_.CreateStore(builder_.CreateOr(others, own), to.address), to.origin);
}

void FunctionGenerator::store(Place to, const typed::Type& type, llvm::Value* value) {
  forget_length(to.origin, type);
  if (type.is_string()) {
    store_text(to, type, {{{value, measure(value, type)}}});
  } else if (type.is_aggregate()) {
    builder_.CreateMemMove(to.address, unaligned, value, unaligned, typed::size_of(type));
  } else if (to.bit != nullptr) {
    store_bit(to, value);
  } else {
    llvm::StoreInst* stored = builder_.CreateAlignedStore(
        type.kind == Kind::boolean ? builder_.CreateZExt(value, builder_.getInt8Ty()) : value, to.address,
        llvm::Align(to.shared ? type.size : 1));
    stored->setOrdering(to.shared ? llvm::AtomicOrdering::Release : llvm::AtomicOrdering::NotAtomic);
    owner_.aliasing.label(stored, to.origin);
  }
}

void FunctionGenerator::store(const std::function<Place()>& to, const typed::Type& type, const typed::Expr& source) {
  if (const auto* literal = type.is_string() ? source.as<typed::Constant>() : nullptr) {
    const typed::Type& smaller = source.type->size < type.size ? *source.type : type;
    auto* text = llvm::cast<llvm::GlobalVariable>(constant(*literal, smaller));
    const Place target = to();
    builder_.CreateMemCpy(target.address, unaligned, text, unaligned, text->getValueType()->getArrayNumElements());
    forget_length(target.origin, type);
    return;
  }
  llvm::Value* stored = value(source);
  store(to(), type, stored);
}

}  // namespace takt::compiler::codegen
