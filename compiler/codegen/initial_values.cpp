#include "compiler/codegen/generator.hpp"
#include "compiler/typed/layout.hpp"
#include "text/overloaded.hpp"

// Initial values are code with loops, not an image, so that a large array costs nothing to build or store.
namespace takt::compiler::codegen {
namespace {

using typed::Initializer;

/// An enumeration starts as its first value and a subrange as its lower bound.
typed::WideInteger first_value(const typed::Type& type) {
  if (!type.enumerators.empty()) {
    return type.enumerators.front().value;
  }
  return type.range ? type.range->low : 0;
}

const typed::Constant* single_constant(const Initializer::Run& run) {
  const auto* value =
      run.count == 1 && run.value != nullptr ? std::get_if<typed::ExprPtr>(&run.value->content) : nullptr;
  return value != nullptr && !(*value)->type->is_aggregate() ? (*value)->as<typed::Constant>() : nullptr;
}

}  // namespace

bool ModuleGenerator::has_initial_value(const typed::Type& type) {
  if (const auto known = has_initial_value_.find(&type); known != has_initial_value_.end()) {
    return known->second;
  }
  bool result = type.initial != nullptr;
  if (type.parent != nullptr) {
    result = result || has_initial_value(*type.parent);
  } else if (type.record != nullptr) {
    result =
        type.record->class_id != 0 || std::ranges::any_of(type.record->members, [&](const typed::Variable* member) {
          return member->storage == typed::Storage::member &&
                 (member->initial != nullptr || has_initial_value(*member->type));
        });
  } else {
    result = type.kind == Kind::array ? !type.open && has_initial_value(*type.element) : first_value(type) != 0;
  }
  return has_initial_value_[&type] = result;
}

void FunctionGenerator::define_initialiser(const typed::Type& type) {
  apply_own({instance_}, type);
  finish(nullptr);
}

void FunctionGenerator::emit(const typed::Initialise& initialise) {
  using Start = typed::Initialise::Start;
  const typed::Type& type = *initialise.target->type;
  const Place target = place(*initialise.target);
  lengths_.clear();
  if (initialise.start == Start::anything && type.is_aggregate()) {
    builder_.CreateMemSet(target.address, builder_.getInt8(0), type.is_string() ? type.unit() : typed::size_of(type),
                          llvm::Align(1));
  } else if (initialise.start == Start::anything) {
    store(target, type, llvm::Constant::getNullValue(owner_.value_type(type)));
  }
  if (initialise.start != Start::initial_value) {
    apply_type(target, type);
  }
  apply(target, type, initialise.initializer);
}

void FunctionGenerator::apply_type(Place target, const typed::Type& type) {
  if (owner_.has_initial_value(type)) {
    type.is_aggregate() ? static_cast<void>(call(owner_.initialiser_for(type), target.address))
                        : apply_own(target, type);
  }
}

void FunctionGenerator::apply_own(Place target, const typed::Type& type) {
  if (type.parent != nullptr) {
    apply_type(target, *type.parent);
  } else if (type.record != nullptr) {
    if (type.record->class_id != 0) {
      builder_.CreateAlignedStore(builder_.getInt32(type.record->class_id), target.address, llvm::Align(1));
    }
    apply_members(target.address, *type.record);
  } else if (type.kind == Kind::array) {
    for_each_element(target.address, *type.element, type.element_count(),
                     [&](Place element) { apply_type(element, *type.element); });
  } else {
    store(target, type, integer(type, first_value(type)));
  }
  apply(target, type, type.initial);
}

void FunctionGenerator::apply_members(llvm::Value* object, const typed::Record& record) {
  for (const typed::Variable* member : record.members) {
    if (member == record.base && record.class_id != 0) {
      apply_members(object, *member->type->record);
    } else if (member->storage == typed::Storage::member &&
               (member->initial != nullptr || owner_.has_initial_value(*member->type))) {
      const Place inner = member_place(object, *member);
      apply_type(inner, *member->type);
      apply(inner, *member->type, member->initial);
    }
  }
  // Where members share bytes, a declared value wins over what the type of a later member starts as.
  for (const typed::Variable* member : record.members) {
    if (record.may_overlap && member->storage == typed::Storage::member && member->initial != nullptr) {
      apply(member_place(object, *member), *member->type, member->initial);
    }
  }
}

void FunctionGenerator::apply(Place target, const typed::Type& type, const Initializer* initializer) {
  if (initializer == nullptr) {
    return;
  }
  std::visit(text::Overloaded{
                 [&](const typed::ExprPtr& source) { store([&] { return target; }, type, *source); },
                 [&](const Initializer::Elements& runs) { apply_elements(target.address, *type.element, runs); },
                 [&](const Initializer::Steps& steps) {
                   std::ranges::for_each(steps, [&](const Initializer* step) { apply(target, type, step); });
                 },
                 [&](const Initializer::Code& code) {
                   locals_[code.alias] = target.address;
                   aliases_[code.alias] = target.origin;
                   emit(code.statements);
                 },
                 [&](const Initializer::Members& members) {
                   for (const auto& [member, inner] : members) {
                     apply(member_place(target.address, *member), *member->type, inner);
                   }
                 },
             },
             initializer->content);
}

void FunctionGenerator::apply_elements(llvm::Value* array, const typed::Type& element,
                                       const Initializer::Elements& runs) {
  const std::uint64_t size = typed::size_of(element);
  std::uint64_t offset = 0;
  for (auto run = runs.begin(); run != runs.end();) {
    // A table of numbers is copied in one piece.
    std::vector<llvm::Constant*> table;
    for (; run != runs.end() && single_constant(*run) != nullptr; ++run) {
      llvm::Constant* number = constant(*single_constant(*run), element);
      table.push_back(element.kind == Kind::boolean ? builder_.getInt8(number->isNullValue() ? 0 : 1) : number);
    }
    if (!table.empty()) {
      llvm::Constant* data =
          llvm::ConstantArray::get(llvm::ArrayType::get(table.front()->getType(), table.size()), table);
      builder_.CreateMemCpy(at(array, offset), llvm::Align(1), owner_.constant_data(data), llvm::Align(1),
                            table.size() * size);
      offset += table.size() * size;
      continue;
    }
    if (run->value != nullptr) {
      for_each_element(at(array, offset), element, run->count, [&](Place each) { apply(each, element, run->value); });
    }
    offset += run++->count * size;
  }
}

void FunctionGenerator::for_each_element(llvm::Value* first, const typed::Type& element, std::uint64_t count,
                                         const std::function<void(Place)>& body) {
  if (count == 1) {
    body({first});
  }
  if (count <= 1) {
    return;
  }
  llvm::BasicBlock* before = builder_.GetInsertBlock();
  llvm::BasicBlock* loop = new_block();
  continue_in(loop);
  llvm::PHINode* index = builder_.CreatePHI(builder_.getInt64Ty(), 2);
  index->addIncoming(builder_.getInt64(0), before);
  body({builder_.CreateInBoundsGEP(llvm::ArrayType::get(builder_.getInt8Ty(), typed::size_of(element)), first, index)});
  llvm::Value* next = builder_.CreateNUWAdd(index, builder_.getInt64(1));
  index->addIncoming(next, builder_.GetInsertBlock());
  llvm::BasicBlock* after = new_block();
  builder_.CreateCondBr(builder_.CreateICmpULT(next, builder_.getInt64(count)), loop, after);
  builder_.SetInsertPoint(after);
}

}  // namespace takt::compiler::codegen
