#include "engine/compiler/builder.hpp"

#include <algorithm>
#include <utility>

namespace imi::engine::ir {
namespace {

std::size_t hash_of(const Instruction& instruction) {
  constexpr std::size_t odd_multiplier = 0x9e3779b97f4a7c15;
  std::size_t hash = instruction.subject * odd_multiplier + static_cast<Word>(instruction.op);
  hash = hash * odd_multiplier + instruction.detail;
  for (const Operand& operand : instruction.operands) {
    hash = hash * odd_multiplier + operand.word * 2 + (operand.is_constant ? 1 : 0);
  }
  return hash;
}

} // namespace

Builder::Builder(Function& function, std::size_t parameter_count, ConstantPool& pool)
    : function_(function), pool_(pool), dominance_(1), facts_(1) {
  function_.blocks.assign(1, {});
  function_.variable_count = 0;
  for (std::size_t i = 0; i < parameter_count; ++i) {
    add_parameter(0);
  }
}

BlockId Builder::new_block(BlockId dominator) {
  const Dominance parent = dominance_[dominator];
  const Dominance skipped = dominance_[parent.skip];
  const bool even = parent.depth - skipped.depth == skipped.depth - dominance_[skipped.skip].depth;
  dominance_.push_back({dominator, even ? skipped.skip : dominator, parent.depth + 1});
  facts_.emplace_back();
  ++emitted_;
  return function_.new_block();
}

Operand Builder::add_parameter(BlockId block) {
  return Operand::variable(
      function_.blocks[block].parameters.emplace_back(function_.new_variable()));
}

BlockId Builder::ancestor_at(BlockId block, std::uint32_t depth) const {
  while (dominance_[block].depth > depth) {
    const Dominance& node = dominance_[block];
    block = dominance_[node.skip].depth >= depth ? node.skip : node.parent;
  }
  return block;
}

bool Builder::dominates_current(BlockId block) const {
  return ancestor_at(current_, dominance_[block].depth) == block;
}

BlockId Builder::common_dominator(BlockId a, BlockId b) const {
  a = ancestor_at(a, dominance_[b].depth);
  b = ancestor_at(b, dominance_[a].depth);
  while (a != b) {
    const bool far = dominance_[a].skip != dominance_[b].skip;
    a = far ? dominance_[a].skip : dominance_[a].parent;
    b = far ? dominance_[b].skip : dominance_[b].parent;
  }
  return a;
}

Operands Builder::append(Instruction instruction, std::size_t result_count) {
  instruction.results.resize(result_count);
  for (Var& result : instruction.results) {
    result = function_.new_variable();
  }
  ++emitted_;
  return variables(
      function_.blocks[current_].instructions.emplace_back(std::move(instruction)).results);
}

Operand Builder::shared(Instruction instruction) {
  const std::size_t hash = hash_of(instruction);
  for (auto [each, last] = numbered_.equal_range(hash); each != last; ++each) {
    const auto [block, index] = each->second;
    const Instruction& earlier = function_.blocks[block].instructions[index];
    if (earlier.op == instruction.op && earlier.subject == instruction.subject &&
        earlier.detail == instruction.detail && earlier.operands == instruction.operands &&
        dominates_current(block)) {
      return Operand::variable(earlier.results[0]);
    }
  }
  const Position position{
      current_, static_cast<std::uint32_t>(function_.blocks[current_].instructions.size())};
  numbered_.emplace(hash, position);
  const Operand result = append(std::move(instruction), 1)[0];
  definitions_.resize(function_.variable_count);
  definitions_[result.var()] = position;
  return result;
}

const Instruction* Builder::definition(Operand operand) const {
  if (operand.is_constant || operand.var() >= definitions_.size() || !definitions_[operand.var()]) {
    return nullptr;
  }
  const auto [block, index] = *definitions_[operand.var()];
  return &function_.blocks[block].instructions[index];
}

/// The object that these fields were all loaded from, if it has this header too.
std::optional<Operand> Builder::unpacked_object(Word header, const Operands& fields) const {
  std::optional<Operand> object;
  for (std::size_t i = 0; i < fields.size(); ++i) {
    const Instruction* source = definition(fields[i]);
    if (source == nullptr || source->op != Op::load || source->subject != header ||
        source->detail != i || (object && *object != source->operands[0])) {
      return std::nullopt;
    }
    object = source->operands[0];
  }
  return object;
}

Operand Builder::allocate(Word header, Operands fields) {
  if (std::all_of(fields.begin(), fields.end(), [](Operand field) { return field.is_constant; })) {
    std::vector<Word> words(fields.size());
    std::transform(fields.begin(), fields.end(), words.begin(),
                   [](Operand field) { return field.word; });
    return Operand::constant(pool_.object(header, words));
  }
  if (const std::optional<Operand> object = unpacked_object(header, fields)) {
    return *object;
  }
  return shared({.op = Op::allocate, .subject = header, .operands = std::move(fields)});
}

Operand Builder::load(Word header, std::uint32_t field, Operand object) {
  if (object.is_constant) {
    return Operand::constant(fields_of(object.word)[field]);
  }
  if (const Instruction* source = definition(object);
      source != nullptr && source->op == Op::allocate) {
    return source->operands[field];
  }
  return shared({.op = Op::load, .subject = header, .detail = field, .operands = {object}});
}

Operand Builder::combine(Op op, Operand a, Operand b) {
  if ((op == Op::same || op == Op::counter_add) && b < a) {
    std::swap(a, b); // one order for value numbering, with any constant second
  }
  if (a.is_constant && b.is_constant) {
    if (const std::optional<Word> word = fold_words(op, a.word, b.word)) {
      return Operand::constant(*word);
    }
  }
  if (op == Op::same && a == b) {
    return Operand::constant(true_word);
  }
  if ((op == Op::counter_add || op == Op::counter_subtract) && b == Operand::constant(0)) {
    return a;
  }
  // Matching takes successors off and building puts them back on: keep just the difference.
  const Instruction* source = definition(a);
  if (op == Op::counter_add && b.is_constant && source != nullptr &&
      (source->op == op || source->op == Op::counter_subtract) && source->operands[1].is_constant) {
    const std::int64_t first = small_value(source->operands[1].word);
    const std::int64_t net = small_value(b.word) + (source->op == op ? first : -first);
    if (fits_small(net)) {
      return combine(net < 0 ? Op::counter_subtract : op, source->operands[0],
                     Operand::constant(small_word(std::abs(net))));
    }
  }
  return shared({.op = op, .operands = {a, b}});
}

void Builder::count(Operand rewrites) {
  auto& instructions = function_.blocks[current_].instructions;
  for (auto each = instructions.rbegin(); rewrites.is_constant && each != instructions.rend() &&
                                          each->op != Op::call && each->op != Op::primitive;
       ++each) {
    if (each->op == Op::count && each->operands[0].is_constant &&
        fits_small(small_value(each->operands[0].word) + small_value(rewrites.word))) {
      each->operands[0].word += rewrites.word;
      return;
    }
  }
  append({.op = Op::count, .operands = {rewrites}}, 0);
}

const Builder::Knowledge& Builder::knowledge() const {
  for (BlockId from = std::exchange(knowledge_.block, current_), to = current_; from != to;) {
    const bool is_leaving = dominance_[from].depth >= dominance_[to].depth;
    BlockId& block = is_leaving ? from : to;
    const Fact& fact = facts_[block];
    auto& pairs = fact.excludes ? knowledge_.excluded : knowledge_.known;
    for (const Key key : fact.keys) {
      if (is_leaving) {
        pairs.erase(pairs.find({fact.subject, key}));
      } else {
        pairs.emplace(fact.subject, key);
      }
    }
    block = dominance_[block].parent;
  }
  return knowledge_;
}

std::optional<Key> Builder::known_key(Operand subject) const {
  if (subject.is_constant) {
    return Key::of(subject.word);
  }
  if (const Instruction* source = definition(subject);
      source != nullptr && source->op == Op::allocate) {
    return Key{true, source->subject};
  }
  const auto& known = knowledge().known;
  const auto found = known.lower_bound({subject.var(), Key{}});
  return found != known.end() && found->first == subject.var() ? std::optional(found->second)
                                                               : std::nullopt;
}

bool Builder::may_be(Operand subject, Key key) const {
  if (const std::optional<Key> known = known_key(subject)) {
    return *known == key;
  }
  return !knowledge().excluded.contains({subject.var(), key});
}

std::vector<BlockId> Builder::branch(Operand subject, std::vector<Key> keys, Others others) {
  std::vector<BlockId> targets;
  for (std::size_t i = 0; i < keys.size() + (others.any() ? 1 : 0); ++i) {
    targets.push_back(new_block(current_));
    facts_.back() = i < keys.size() ? Fact{subject.var(), {keys[i]}}
                                    : Fact{subject.var(), {keys.begin(), keys.end()}, true};
  }
  end({Exit::Kind::branch, {subject}, targets, std::move(keys), others});
  return targets;
}

} // namespace imi::engine::ir
