// Calls and loops unroll. At a branch on data both arms run, up to the block where they meet, and each value that
// differs becomes a select. What is undefined in C, or not modelled exactly, is a hazard or ends the reading.
#include "props/read/lift/interpreter.hpp"

#include <llvm/ADT/BitVector.h>
#include <llvm/ADT/MapVector.h>
#include <llvm/Bitcode/BitcodeReader.h>
#include <llvm/IR/DebugInfoMetadata.h>
#include <llvm/IR/GetElementPtrTypeIterator.h>
#include <llvm/IR/InlineAsm.h>
#include <llvm/IR/Instructions.h>
#include <llvm/IR/Module.h>
#include <llvm/IR/Operator.h>
#include <llvm/Support/Path.h>

#include "props/read/lift/intrinsics.hpp"
#include "props/read/lift/memory.hpp"

namespace kwise::read {
namespace {

using llvm::BasicBlock;
using llvm::Instruction;

constexpr std::uint64_t most_instructions = 4'000'000;
constexpr std::size_t deepest_call = 200;
constexpr std::size_t deepest_branch = 600;
constexpr std::uint64_t state_bytes = 1 << 20;

/// A scalar, or the two that the calling convention makes of a small struct.
using ir_value = std::array<scalar, 2>;

/// Where the arms of each branch meet again, leaving aside those that throw or trap.
class meeting_points {
 public:
  explicit meeting_points(const llvm::Function& function) {
    for (const BasicBlock& block : function) index_[&block] = static_cast<unsigned>(index_.size());
    const auto count = static_cast<unsigned>(index_.size());
    returns_.resize(count);
    passed_.assign(count, llvm::BitVector(count, true));
    for (bool changed = true; changed;) {
      changed = false;
      for (const BasicBlock& block : llvm::reverse(function)) changed |= update(block);
    }
  }

  [[nodiscard]] bool can_return(const BasicBlock* block) const { return returns_[index_.lookup(block)]; }

  /// Null if they meet only at the function's end.
  [[nodiscard]] const BasicBlock* after(const BasicBlock* block) const {
    const llvm::BitVector& later = passed_[index_.lookup(block)];
    for (const auto& [other, at] : index_) {
      if (later[at] && passed_[at].count() + 1 == later.count()) return other;
    }
    return nullptr;
  }

 private:
  bool update(const BasicBlock& block) {
    const Instruction* const last = block.getTerminator();
    bool returns = llvm::isa<llvm::ReturnInst>(last);
    llvm::BitVector passed(returns_.size(), !returns);
    for (unsigned i = 0; i < (llvm::isa<llvm::InvokeInst>(last) ? 1 : last->getNumSuccessors()); ++i) {
      passed &= passed_[index_[last->getSuccessor(i)]];
      returns |= can_return(last->getSuccessor(i));
    }
    const unsigned at = index_[&block];
    passed.set(at);
    if (returns == returns_[at] && passed == passed_[at]) return false;
    returns_[at] = returns;
    passed_[at] = passed;
    return true;
  }

  llvm::MapVector<const BasicBlock*, unsigned> index_;
  llvm::BitVector returns_;
  std::vector<llvm::BitVector> passed_;  // the blocks on every way from each to a return
};

class interpreter {
 public:
  interpreter(const llvm::Module& code, const lift_request& request)
      : code_(code),
        layout_(code.getDataLayout()),
        request_(request),
        memory_(build_, [this](node_id when, std::string_view what) { warn(when, what); }) {
    build_.constant(0, 64);  // what a scalar is at first
  }

  graph lift() {
    try {
      start_up();
      build_.built.output = call_hash();
    } catch (const unreadable& failure) {
      throw unreadable(failure.what() + where());
    }
    return build_.built.pruned();
  }

 private:
  struct frame {
    const meeting_points* meetings = nullptr;
    llvm::MapVector<const llvm::Value*, ir_value> registers;  // a returned value is under null
    std::vector<object_id> locals;
  };
  struct choice {
    const Instruction* branch;
    node_id condition;
  };
  struct arm {
    node_id condition;
    const BasicBlock* target;
  };

  [[nodiscard]] std::string where() const { return place_ == 0 ? "" : ", at " + build_.built.places[place_]; }

  void move_to(const llvm::DILocation* location) {
    if (location == nullptr || location->getLine() == 0) return;
    const auto [at, is_new] =
        places_.try_emplace({location->getScope(), location->getLine()}, build_.built.places.size());
    if (is_new) {
      build_.built.places.push_back(llvm::sys::path::filename(location->getFilename()).str() + ':' +
                                    std::to_string(location->getLine()));
    }
    build_.move_to(place_ = at->second);
  }

  void warn(node_id when, std::string_view what) {
    if (build_[when].is(0)) return;
    for (const choice& made : llvm::reverse(path_)) when = build_.select(made.condition, when, build_.constant(0, 1));
    if (warned_.insert(when).second) build_.built.hazards.push_back({when, std::string(what) + where()});
  }
  void warn(std::string_view what) { warn(build_.constant(1, 1), what); }

  object_id allocate(memory::role kind, std::uint64_t bytes, std::uint64_t seed_bits = 0) {
    memory_.create(++objects_, kind, bytes, seed_bits);
    return objects_;
  }
  scalar plus(scalar address, std::uint64_t offset) {
    return {build_.with_constant(op::add, address.bits, offset), address.object};
  }

  // Starting.

  void start_up() {
    for (const llvm::GlobalObject& each : code_.global_objects()) addresses_[&each] = ++objects_;
    for (const llvm::GlobalVariable& global : code_.globals()) {
      if (!global.hasDefinitiveInitializer()) continue;
      const object_id id = addresses_[&global];
      try {
        memory_.create(id, memory::role::global, layout_.getTypeAllocSize(global.getValueType()));
        fill({0, id}, *global.getInitializer());
        if (global.isConstant()) memory_.freeze(id);
      } catch (const unreadable&) {
        memory_.destroy(id);
      }
    }
    try {
      run_constructors();
    } catch (const unreadable&) {
      // The hash may not need them, but nothing that they could have written is known.
      path_.clear();
      depth_ = 0;
      for (const llvm::GlobalVariable& global : code_.globals()) {
        if (!global.isConstant()) memory_.destroy(addresses_[&global]);
      }
    }
    memory_.finish_start_up();
  }

  void run_constructors() {
    const llvm::GlobalVariable* const list = code_.getGlobalVariable("llvm.global_ctors");
    if (list == nullptr) return;
    std::multimap<std::uint64_t, const llvm::Function*> by_priority;
    for (const llvm::Use& entry : list->getInitializer()->operands()) {
      const auto& fields = *llvm::cast<llvm::Constant>(entry);
      by_priority.emplace(llvm::cast<llvm::ConstantInt>(fields.getOperand(0))->getZExtValue(),
                          llvm::cast<llvm::Function>(fields.getOperand(1)));
    }
    for (const auto& [priority, constructor] : by_priority) call(*constructor, {});
  }

  void fill(scalar address, const llvm::Constant& value) {
    llvm::Type* const type = value.getType();
    if (value.isNullValue() || llvm::isa<llvm::UndefValue>(value)) {
      set_bytes(address, build_.constant(0, 8), layout_.getTypeAllocSize(type));
    } else if (type->isAggregateType()) {
      for (unsigned i = 0; const llvm::Constant* member = value.getAggregateElement(i); ++i)
        fill(plus(address, offset_of(type, i)), *member);
    } else {
      store(address, type, {constant(value)});
    }
  }

  /// Under its C name, or one that C++ gives without extern "C".
  [[nodiscard]] const llvm::Function* entry(const std::string& name,
                                            std::initializer_list<const char*> parameters) const {
    std::vector<std::string> names{name};
    for (const char* const each : parameters) names.push_back("_Z" + std::to_string(name.size()) + name + each);
    for (const std::string& each : names) {
      const llvm::Function* const found = code_.getFunction(each);
      if (found != nullptr && !found->isDeclaration() && !found->hasLocalLinkage()) return found;
    }
    return nullptr;
  }

  node_id call_hash() {
    const std::string& name = request_.function;
    const char* const parameters = request_.takes_bytes ? "PKmPKvm" : "PKmm";
    const llvm::Function* const wide = entry(name + "128", {parameters});
    const llvm::Function* const hash = wide != nullptr ? wide : entry(name, {parameters});
    if (hash == nullptr) throw unreadable("it does not define " + name);

    std::vector<ir_value> arguments{
        {scalar{0, allocate(memory::role::seed, (request_.seed_bits + 63) / 64 * 8, request_.seed_bits)}}};
    if (const llvm::Function* const setup = entry("kwise_setup", {"PKmPv", "PKmPm"})) {
      const scalar state{0, allocate(memory::role::heap, state_bytes)};
      call(*setup, {arguments[0], {state}});
      memory_.freeze(state.object);
      arguments[0] = {state};
    }
    if (request_.takes_bytes) {
      arguments.push_back({scalar{0, allocate(memory::role::key, request_.key_size)}});
      arguments.push_back({scalar{build_.constant(request_.key_size, 64)}});
    } else {
      arguments.push_back(
          {scalar{build_.resize(build_.leaf(op::key, 0, static_cast<unsigned>(request_.key_size)), 64)}});
    }
    const ir_value result = call(*hash, arguments);
    const node_id value =
        hash->getReturnType()->isStructTy() ? build_.join(number(result[1]), number(result[0])) : number(result[0]);
    if (hash->getReturnType()->isVoidTy() || build_[value].width != (hash == wide ? 128 : 64))
      throw unreadable(hash->getName().str() + " does not return " + (hash == wide ? "unsigned __int128" : "uint64_t"));
    return value;
  }

  // Control.

  ir_value call(const llvm::Function& function, const std::vector<ir_value>& arguments) {
    if (++depth_ > deepest_call) throw unreadable("its calls nest too deeply");
    if (function.isVarArg() || function.arg_size() != arguments.size())
      throw unreadable("it calls " + function.getName().str() + " with other arguments than it declares");
    frame now{&meetings_.try_emplace(&function, function).first->second};
    for (const llvm::Argument& parameter : function.args()) {
      ir_value given = arguments[parameter.getArgNo()];
      if (!parameter.getType()->isAggregateType() && width_of(parameter.getType()) != build_[given[0].bits].width)
        throw unreadable("it calls " + function.getName().str() + " with other arguments than it declares");
      if (parameter.hasByValAttr()) {
        const std::uint64_t bytes = layout_.getTypeAllocSize(parameter.getParamByValType());
        const scalar own{0, now.locals.emplace_back(allocate(memory::role::local, bytes))};
        memory_.copy(own, std::exchange(given[0], own), bytes);
      }
      now.registers[&parameter] = given;
    }
    if (!run(now, &function.getEntryBlock(), nullptr)) throw unreadable("it never returns");
    for (const object_id local : now.locals) memory_.destroy(local);
    --depth_;
    return now.registers.lookup(nullptr);
  }

  /// Until `stop`, or if that is null a return. False if it gave up on this path, and said so in a hazard.
  bool run(frame& now, const BasicBlock* block, const BasicBlock* stop) {
    while (block != stop) {
      for (const Instruction& each : *block) {
        if (++instructions_ > most_instructions)
          throw unreadable("it runs past the limit of " + std::to_string(most_instructions) + " instructions");
        move_to(each.getDebugLoc().get());
        if (llvm::isa<llvm::PHINode>(each) || (each.isTerminator() && !llvm::isa<llvm::InvokeInst>(each))) continue;
        const ir_value result = execute(now, each);
        if (!each.use_empty()) now.registers[&each] = result;
      }
      const Instruction& last = *block->getTerminator();
      if (llvm::isa<llvm::ReturnInst>(last)) {
        if (last.getNumOperands() != 0) now.registers[nullptr] = get(now, last.getOperand(0));
        return true;
      }
      const std::vector<arm> arms = arms_of(now, last);
      if (arms.empty()) return false;
      if (arms.size() == 1) {
        enter(now, block, arms[0].target);
        block = arms[0].target;
        continue;
      }
      const auto rounds = static_cast<std::size_t>(std::ranges::count(path_, &last, &choice::branch));
      if (rounds >= request_.rounds * (arms.size() - 1) || path_.size() > deepest_branch) {
        warn("a loop whose length depends on the data");
        return false;
      }
      const BasicBlock* const meeting = now.meetings->after(block);
      if (!run_each(now, last, arms, meeting)) return false;
      if (meeting == nullptr) return true;
      block = meeting;
    }
    return true;
  }

  /// The ways on from a block. The first whose condition holds is taken, or else the last.
  std::vector<arm> arms_of(frame& now, const Instruction& last) {
    std::vector<arm> all;
    const node_id always = build_.constant(1, 1);
    if (const auto* branch = llvm::dyn_cast<llvm::BranchInst>(&last); branch != nullptr && branch->isConditional()) {
      const node_id condition = number(get(now, branch->getCondition())[0]);
      all = {{condition, last.getSuccessor(0)}, {build_.complement(condition), last.getSuccessor(1)}};
    } else if (const auto* cases = llvm::dyn_cast<llvm::SwitchInst>(&last)) {
      const node_id chosen = number(get(now, cases->getCondition())[0]);
      node_id none = always;
      for (const auto& each : cases->cases()) {
        all.push_back({build_.binary(op::equal, chosen, constant(*each.getCaseValue()).bits), each.getCaseSuccessor()});
        none = build_.binary(op::bit_and, none, build_.complement(all.back().condition));
      }
      all.push_back({none, cases->getDefaultDest()});
    } else if (branch != nullptr || llvm::isa<llvm::InvokeInst>(last)) {
      all = {{always, last.getSuccessor(0)}};
    } else {
      throw unreadable(llvm::isa<llvm::UnreachableInst>(last) ? "it never returns" : "it has a computed jump");
    }

    // Code that overflows a shift traps only because of our flags, so the arm beside a dead end is run in any case.
    const bool is_check = last.hasMetadata(llvm::LLVMContext::MD_nosanitize);
    std::vector<arm> alive;
    for (const arm& each : all) {
      if (!now.meetings->can_return(each.target)) {
        warn(each.condition, is_check ? "a signed shift that overflows, or an index outside its array"
                                      : "a throw, an abort or a loop without end");
      } else if (is_check || !build_[each.condition].is(0)) {
        alive.push_back(each);
      }
    }
    const auto certain = std::ranges::find(alive, always, &arm::condition);
    return certain != alive.end() ? std::vector{*certain} : alive;
  }

  bool run_each(frame& now, const Instruction& branch, std::span<const arm> arms, const BasicBlock* meeting) {
    if (arms.size() == 1) {
      enter(now, branch.getParent(), arms[0].target);
      return run(now, arms[0].target, meeting);
    }
    const node_id condition = arms[0].condition;
    frame first = now;
    memory first_memory = memory_;
    path_.push_back({&branch, condition});
    const bool first_lives = run_each(first, branch, arms.first(1), meeting);
    std::swap(first_memory, memory_);
    path_.back().condition = build_.complement(condition);
    const bool rest_live = run_each(now, branch, arms.subspan(1), meeting);
    path_.pop_back();
    move_to(branch.getDebugLoc().get());
    if (first_lives && rest_live) {
      memory_.merge(condition, first_memory);
      merge(now, condition, first);
    } else if (first_lives) {
      now = std::move(first);
      memory_ = std::move(first_memory);
    }
    return first_lives || rest_live;
  }

  void merge(frame& now, node_id condition, const frame& if_true) {
    for (const auto& [name, yes] : if_true.registers) {
      const auto [at, is_new] = now.registers.insert({name, yes});
      if (!is_new) at->second = {either(condition, yes[0], at->second[0]), either(condition, yes[1], at->second[1])};
    }
  }

  scalar either(node_id condition, scalar yes, scalar no) {
    if (build_[condition].is_constant()) return build_[condition].is(1) ? yes : no;
    if (yes.object != no.object || build_[yes.bits].width != build_[no.bits].width) return {0, no_one_object};
    return {build_.select(condition, yes.bits, no.bits), no.object};
  }

  void enter(frame& now, const BasicBlock* from, const BasicBlock* block) {
    std::vector<std::pair<const llvm::Value*, ir_value>> incoming;
    for (const llvm::PHINode& phi : block->phis())
      incoming.emplace_back(&phi, get(now, phi.getIncomingValueForBlock(from)));
    for (const auto& [name, value] : incoming) now.registers[name] = value;
  }

  // Values.

  [[nodiscard]] static node_id number(scalar value) {
    if (value.object != 0) throw unreadable("it computes with an address");
    return value.bits;
  }

  [[nodiscard]] std::uint64_t fixed(scalar value) const {
    if (!build_[number(value)].is_constant()) throw unreadable("a size depends on the data");
    return low_word(build_[value.bits].number);
  }

  [[nodiscard]] unsigned width_of(llvm::Type* type) const {
    if (type->isFPOrFPVectorTy()) throw unreadable("it uses floating point");
    if (!type->isSingleValueType()) throw unreadable("it passes a large struct by value");
    const std::uint64_t bits = layout_.getTypeSizeInBits(type);
    if (bits > 128) throw unreadable("it uses a vector or an integer of more than 128 bits");
    return static_cast<unsigned>(bits);
  }

  [[nodiscard]] std::uint64_t offset_of(llvm::Type* aggregate, unsigned member) const {
    if (auto* const fields = llvm::dyn_cast<llvm::StructType>(aggregate))
      return layout_.getStructLayout(fields)->getElementOffset(member);
    return member * layout_.getTypeAllocSize(aggregate->getArrayElementType());
  }

  [[nodiscard]] static std::vector<llvm::Type*> members_of(llvm::Type* type) {
    if (!type->isAggregateType()) return {type};
    const std::uint64_t count = type->isStructTy() ? type->getStructNumElements() : type->getArrayNumElements();
    if (count > 2) throw unreadable("it passes a large struct by value");
    if (type->isStructTy()) return type->subtypes();
    return std::vector(count, type->getArrayElementType());
  }

  scalar constant(const llvm::Constant& value) {
    if (const auto* integer = llvm::dyn_cast<llvm::ConstantInt>(&value)) {
      const llvm::APInt bits = integer->getValue().zextOrTrunc(128);
      return {build_.constant(uint128{bits.getRawData()[1]} << 64 | bits.getRawData()[0], width_of(value.getType()))};
    }
    if (const auto* alias = llvm::dyn_cast<llvm::GlobalAlias>(&value)) return constant(*alias->getAliasee());
    if (const auto* global = llvm::dyn_cast<llvm::GlobalObject>(&value)) return {0, addresses_[global]};
    if (const auto* address = llvm::dyn_cast<llvm::GEPOperator>(&value)) return element(frame{}, *address);
    const bool is_undefined = llvm::isa<llvm::UndefValue>(value);
    // Clang builds vectors on an undefined one, and fills every lane.
    if (is_undefined && !value.getType()->isVectorTy()) warn("an undefined value");
    if (is_undefined || value.isNullValue()) return {build_.constant(0, width_of(value.getType()))};
    std::vector<node_id> lanes;
    for (unsigned i = 0; value.getType()->isVectorTy() && value.getAggregateElement(i) != nullptr; ++i)
      lanes.push_back(number(constant(*value.getAggregateElement(i))));
    if (lanes.empty()) throw unreadable("it uses a constant that is neither an integer nor an address");
    return {from_lanes(build_, lanes)};
  }

  ir_value get(const frame& now, const llvm::Value* name) {
    const auto* const fixed_value = llvm::dyn_cast<llvm::Constant>(name);
    if (fixed_value == nullptr) return now.registers.lookup(name);
    if (!name->getType()->isAggregateType()) return {constant(*fixed_value)};
    ir_value members;
    if (llvm::isa<llvm::UndefValue>(name)) return members;
    for (unsigned i = 0; i < members_of(name->getType()).size(); ++i)
      members[i] = constant(*fixed_value->getAggregateElement(i));
    return members;
  }

  scalar element(const frame& now, const llvm::GEPOperator& path) {
    scalar address = get(now, path.getPointerOperand())[0];
    for (auto step = llvm::gep_type_begin(path); step != llvm::gep_type_end(path); ++step) {
      const node_id index = number(get(now, step.getOperand())[0]);
      if (llvm::StructType* const fields = step.getStructTypeOrNull()) {
        address = plus(address, offset_of(fields, static_cast<unsigned>(fixed({index}))));
      } else {
        const node_id whole = build_[index].width < 64 ? build_.sign_extend(index, 64) : build_.resize(index, 64);
        const std::uint64_t size = layout_.getTypeAllocSize(step.getIndexedType());
        address.bits = build_.binary(op::add, address.bits, build_.with_constant(op::multiply, whole, size));
      }
    }
    return address;
  }

  ir_value load(scalar address, llvm::Type* type) {
    ir_value value;
    for (unsigned i = 0; llvm::Type* const member : members_of(type)) {
      const unsigned width = width_of(member);
      value[i] = memory_.load(i == 0 ? address : plus(address, offset_of(type, i)), (width + 7) / 8);
      value[i].bits = build_.resize(value[i].bits, width);
      ++i;
    }
    return value;
  }

  void store(scalar address, llvm::Type* type, const ir_value& value) {
    for (unsigned i = 0; llvm::Type* const member : members_of(type)) {
      const scalar whole{build_.resize(value[i].bits, (width_of(member) + 7) / 8 * 8), value[i].object};
      memory_.store(i == 0 ? address : plus(address, offset_of(type, i)), whole);
      ++i;
    }
  }

  void set_bytes(scalar address, node_id byte, std::uint64_t count) {
    memory_.fill(address, build_.resize(byte, 8), count);
  }

  // Instructions.

  ir_value execute(frame& now, const Instruction& it) {
    const auto operand = [&](unsigned i) { return get(now, it.getOperand(i)); };
    const auto bits = [&](unsigned i) { return number(operand(i)[0]); };
    if (it.getType()->isFPOrFPVectorTy()) throw unreadable("it uses floating point");
    if (it.isBinaryOp()) return {arithmetic(it, operand(0)[0], operand(1)[0])};
    if (it.isCast() && it.getType()->isVectorTy() && it.getOpcode() != Instruction::BitCast)
      throw unreadable("it uses vector arithmetic");
    switch (it.getOpcode()) {
      case Instruction::Alloca: {
        const std::uint64_t size = layout_.getTypeAllocSize(llvm::cast<llvm::AllocaInst>(it).getAllocatedType());
        return {scalar{0, now.locals.emplace_back(allocate(memory::role::local, size * fixed(operand(0)[0])))}};
      }
      case Instruction::Load: {
        const ir_value value = load(operand(0)[0], it.getType());
        // A bool or an enum that holds something else. Clang's code for it then differs from GCC's.
        if (it.hasMetadata(llvm::LLVMContext::MD_range) && it.getType()->isIntegerTy(8))
          warn(build_.binary(op::less, build_.constant(1, 8), number(value[0])), "a bool that is neither 0 nor 1");
        return value;
      }
      case Instruction::Store: store(operand(1)[0], it.getOperand(0)->getType(), operand(0)); return {};
      case Instruction::GetElementPtr: return {element(now, llvm::cast<llvm::GEPOperator>(it))};
      case Instruction::ICmp: return {scalar{compare(llvm::cast<llvm::ICmpInst>(it), operand(0)[0], operand(1)[0])}};
      case Instruction::Select:
        if (build_[bits(0)].width != 1) throw unreadable("it uses vector arithmetic");
        return {either(bits(0), operand(1)[0], operand(2)[0]), either(bits(0), operand(1)[1], operand(2)[1])};
      case Instruction::Trunc:
      case Instruction::ZExt: return {scalar{build_.resize(plain(operand(0)[0]), width_of(it.getType()))}};
      case Instruction::SExt: return {scalar{build_.sign_extend(bits(0), width_of(it.getType()))}};
      case Instruction::PtrToInt:
      case Instruction::IntToPtr:
      case Instruction::BitCast:
      case Instruction::Freeze:
        if (width_of(it.getType()) == width_of(it.getOperand(0)->getType())) return operand(0);
        return {scalar{build_.resize(plain(operand(0)[0]), width_of(it.getType()))}};
      case Instruction::ExtractValue:
        return {operand(0).at(llvm::cast<llvm::ExtractValueInst>(it).getIndices()[0] % 2)};
      case Instruction::InsertValue: {
        ir_value whole = operand(0);
        whole.at(llvm::cast<llvm::InsertValueInst>(it).getIndices()[0] % members_of(it.getType()).size()) =
            operand(1)[0];
        return whole;
      }
      case Instruction::ExtractElement:
      case Instruction::InsertElement:
      case Instruction::ShuffleVector: return {scalar{move_lanes(now, it)}};
      case Instruction::Call:
      case Instruction::Invoke: return invoke(now, llvm::cast<llvm::CallBase>(it));
      default: throw unreadable(std::string("it uses LLVM's instruction '") + it.getOpcodeName() + "'");
    }
  }

  /// An address as a number. Tests of alignment need it, and any object may as well be aligned.
  node_id plain(scalar value) {
    if (value.object == no_one_object) throw unreadable("it picks an address by the data");
    if (value.object != 0) warn("a value that depends on an address");
    return value.bits;
  }

  scalar arithmetic(const Instruction& it, scalar left, scalar right) {
    const unsigned code = it.getOpcode();
    const unsigned width = width_of(it.getType());
    if (code == Instruction::Add && (left.object == 0) != (right.object == 0))
      return {build_.binary(op::add, left.bits, right.bits), left.object | right.object};
    if (code == Instruction::Sub && left.object != 0 && left.object != no_one_object &&
        (right.object == 0 || right.object == left.object))
      return {build_.binary(op::subtract, left.bits, right.bits), left.object ^ right.object};
    if (!it.getType()->isVectorTy() || it.isBitwiseLogicOp()) return {lane_arithmetic(it, plain(left), plain(right))};
    const unsigned lane = it.getType()->getScalarSizeInBits();
    std::vector<node_id> lanes;
    for (unsigned at = 0; at < width; at += lane)
      lanes.push_back(lane_arithmetic(it, build_.slice(number(left), at, lane), build_.slice(number(right), at, lane)));
    return {from_lanes(build_, lanes)};
  }

  node_id lane_arithmetic(const Instruction& it, node_id a, node_id b) {
    const unsigned width = build_[a].width;
    const auto wrapping = [&](op kind) {
      if (it.hasNoSignedWrap()) warn(build_.overflows(kind, a, b, true), "a signed overflow");
      if (it.hasNoUnsignedWrap()) warn(build_.overflows(kind, a, b, false), "an overflow");
      return build_.binary(kind, a, b);
    };
    const auto shifting = [&](node_id (builder::*shift)(node_id, unsigned)) {
      warn(build_.binary(op::less, build_.constant(width - 1, width), b), "a shift by the width or more");
      return shifted(build_, shift, a, b);
    };
    const auto dividing = [&](op kind, bool is_signed) {
      warn(build_.with_constant(op::equal, b, 0), "a division by zero");
      if (!is_signed) return build_.binary(kind, a, b);
      warn(build_.binary(op::bit_and, build_.with_constant(op::equal, a, uint128{1} << (width - 1)),
                         build_.with_constant(op::equal, b, ~uint128{0})),
           "a signed overflow");
      return signed_division(build_, kind, a, b);
    };
    switch (it.getOpcode()) {
      case Instruction::Add: return wrapping(op::add);
      case Instruction::Sub: return wrapping(op::subtract);
      case Instruction::Mul: return wrapping(op::multiply);
      case Instruction::And: return build_.binary(op::bit_and, a, b);
      case Instruction::Or: return build_.binary(op::bit_or, a, b);
      case Instruction::Xor: return build_.binary(op::bit_xor, a, b);
      case Instruction::Shl: return shifting(&builder::shift_left);
      case Instruction::LShr: return shifting(&builder::shift_right);
      case Instruction::AShr: return shifting(&builder::signed_shift_right);
      case Instruction::UDiv: return dividing(op::divide, false);
      case Instruction::URem: return dividing(op::remainder, false);
      case Instruction::SDiv: return dividing(op::divide, true);
      case Instruction::SRem: return dividing(op::remainder, true);
      default: throw unreadable("it uses floating point");
    }
  }

  node_id compare(const llvm::ICmpInst& it, scalar left, scalar right) {
    if (it.getType()->isVectorTy()) throw unreadable("it uses vector arithmetic");
    const llvm::CmpInst::Predicate relation = it.getUnsignedPredicate();
    if (left.object == no_one_object || right.object == no_one_object)
      throw unreadable("it picks an address by the data");
    if (left.object != right.object) {
      if (!it.isEquality()) throw unreadable("it compares the addresses of two objects");
      const auto is_null = [&](scalar value) { return value.object == 0 && build_[value.bits].is(0); };
      if (!is_null(left) && !is_null(right)) warn("a value that depends on an address");
      return build_.constant(relation == llvm::CmpInst::ICMP_NE ? 1 : 0, 1);
    }
    // An address just before an object is a negative offset.
    const bool is_signed = it.isSigned() || left.object != 0;
    const auto less = [&](scalar a, scalar b) {
      return is_signed ? build_.signed_less(a.bits, b.bits) : build_.binary(op::less, a.bits, b.bits);
    };
    switch (relation) {
      case llvm::CmpInst::ICMP_EQ: return build_.binary(op::equal, left.bits, right.bits);
      case llvm::CmpInst::ICMP_NE: return build_.complement(build_.binary(op::equal, left.bits, right.bits));
      case llvm::CmpInst::ICMP_ULT: return less(left, right);
      case llvm::CmpInst::ICMP_UGT: return less(right, left);
      case llvm::CmpInst::ICMP_ULE: return build_.complement(less(right, left));
      default: return build_.complement(less(left, right));
    }
  }

  node_id move_lanes(const frame& now, const Instruction& it) {
    const auto operand = [&](unsigned i) { return get(now, it.getOperand(i))[0]; };
    const unsigned lane = width_of(it.getType()->getScalarType());
    std::vector<node_id> lanes = to_lanes(build_, number(operand(0)), lane);
    if (const auto* shuffle = llvm::dyn_cast<llvm::ShuffleVectorInst>(&it)) {
      for (const node_id each : to_lanes(build_, number(operand(1)), lane)) lanes.push_back(each);
      std::vector<node_id> picked;
      for (const int from : shuffle->getShuffleMask()) {
        if (from < 0) warn("an undefined value");
        picked.push_back(lanes[static_cast<std::size_t>(std::max(from, 0))]);
      }
      return from_lanes(build_, picked);
    }
    const std::uint64_t at = fixed(operand(it.getNumOperands() - 1));
    if (at >= lanes.size()) throw unreadable("it reaches outside a vector");
    if (llvm::isa<llvm::ExtractElementInst>(it)) return lanes[at];
    lanes[at] = number(operand(1));
    return from_lanes(build_, lanes);
  }

  ir_value invoke(frame& now, const llvm::CallBase& it) {
    if (const auto* assembly = llvm::dyn_cast<llvm::InlineAsm>(it.getCalledOperand())) {
      // An empty statement that keeps the optimiser from a value, or from nothing.
      const llvm::StringRef constraints = assembly->getConstraintString();
      if (!assembly->getAsmString().empty()) throw unreadable("it uses inline assembly");
      if (it.getType()->isVoidTy()) return {};
      if (it.arg_size() != 1 || !constraints.startswith("=r,0")) throw unreadable("it uses inline assembly");
      return get(now, it.getArgOperand(0));
    }
    const llvm::Function& callee = function_at(now, it);
    const std::string name = callee.getName().str();
    if (callee.getFunctionType() != it.getFunctionType())
      throw unreadable("it calls " + name + " with other arguments than it declares");
    for (const char* const idle : {"llvm.dbg.", "llvm.lifetime.", "llvm.invariant.", "llvm.prefetch", "llvm.stack",
                                   "llvm.experimental.noalias."}) {
      if (name.starts_with(idle)) return {};
    }
    std::vector<ir_value> arguments;
    for (const llvm::Use& argument : it.args()) arguments.push_back(get(now, argument));
    if (!callee.isDeclaration()) return call(callee, arguments);
    if (const auto result = call_library(name, arguments)) return *result;

    std::vector<node_id> numbers;
    numbers.reserve(arguments.size());
    for (const ir_value& argument : arguments) numbers.push_back(argument[0].bits);
    const bool is_plain = std::ranges::all_of(arguments, [](const ir_value& each) { return each[0].object == 0; }) &&
                          (!it.getType()->isVectorTy() || name.starts_with("llvm.x86."));
    const std::vector<node_id> results = is_plain ? call_intrinsic(build_, name, numbers) : std::vector<node_id>{};
    if (results.empty()) throw unreadable("it calls " + name + ", whose code is not there to read");
    return {scalar{results[0]}, scalar{results.size() > 1 ? results[1] : 0}};
  }

  const llvm::Function& function_at(const frame& now, const llvm::CallBase& it) {
    if (const llvm::Function* const direct = it.getCalledFunction()) return *direct;
    const scalar address = get(now, it.getCalledOperand())[0];
    for (const llvm::Function& function : code_) {
      if (scalar{0, addresses_[&function]} == address) return function;
    }
    throw unreadable("it picks a function by the data");
  }

  std::optional<ir_value> call_library(const std::string& name, const std::vector<ir_value>& arguments) {
    const auto is = [&](const char* plain_name) {
      return name == plain_name || name.starts_with(std::string("llvm.") + plain_name + '.');
    };
    const auto argument = [&](std::size_t i) {
      if (i >= arguments.size()) throw unreadable("it calls " + name + " with too few arguments");
      return arguments[i][0];
    };
    if (is("memcpy") || is("memmove")) {
      memory_.copy(argument(0), argument(1), fixed(argument(2)));
    } else if (is("memset")) {
      set_bytes(argument(0), number(argument(1)), fixed(argument(2)));
    } else if (is("malloc") || name.starts_with("_Znwm") || name.starts_with("_Znam")) {
      return ir_value{scalar{0, allocate(memory::role::heap, fixed(argument(0)))}};
    } else if (is("free") || name.starts_with("_ZdlPv") || name.starts_with("_ZdaPv")) {
      memory_.destroy(argument(0).object);
    } else if (name == "llvm.assume") {
      warn(build_.complement(number(argument(0))), "a false assumption");
    } else if (is("is.constant")) {
      warn("a test of what the compiler knows");
      return ir_value{scalar{build_.constant(0, 1)}};
    } else if (!is("expect") && !is("threadlocal.address")) {
      return std::nullopt;
    }
    return arguments[0];
  }

  static constexpr object_id no_one_object = ~object_id{0};

  const llvm::Module& code_;
  const llvm::DataLayout& layout_;
  lift_request request_;
  builder build_;
  memory memory_;
  object_id objects_ = 0;
  llvm::DenseMap<const llvm::GlobalObject*, object_id> addresses_;
  std::map<const llvm::Function*, meeting_points> meetings_;
  std::vector<choice> path_;
  llvm::DenseSet<node_id> warned_;
  llvm::DenseMap<std::pair<const llvm::DIScope*, unsigned>, std::uint32_t> places_;
  std::uint32_t place_ = 0;
  std::uint64_t instructions_ = 0;
  std::size_t depth_ = 0;
};

}  // namespace

struct bitcode_module::parsed {
  llvm::LLVMContext context;
  std::unique_ptr<llvm::Module> code;
};

bitcode_module::bitcode_module(const std::string& bitcode) : parsed_(std::make_unique<parsed>()) {
  auto code = llvm::parseBitcodeFile({bitcode, "subject"}, parsed_->context);
  if (!code) throw unreadable("LLVM cannot read Clang's output: " + llvm::toString(code.takeError()));
  parsed_->code = std::move(*code);
}

bitcode_module::~bitcode_module() = default;

graph bitcode_module::lift(const lift_request& request) const { return interpreter(*parsed_->code, request).lift(); }

}  // namespace kwise::read
