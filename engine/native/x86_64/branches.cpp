// Tests and many-way branches.

#include "engine/native/x86_64/x86_target.hpp"

#include <algorithm>

namespace imi::engine::x86_64 {
namespace {

/// Up to this many keys are tried one by one.
constexpr std::size_t longest_chain = 4;

x86::CondCode condition_of(Comparison comparison) {
  constexpr std::array conditions{x86::CondCode::kE, x86::CondCode::kL, x86::CondCode::kLE,
                                  x86::CondCode::kG, x86::CondCode::kGE};
  return conditions.at(static_cast<std::size_t>(comparison));
}

} // namespace

void X86Target::test(Location a, Location b) {
  const x86::Gp left = in_register(a, x86::rax);
  if (b == Location::constant(0)) {
    a_.test(left, left);
  } else {
    a_.emit(x86::Inst::kIdCmp, left, source(b));
  }
}

void X86Target::test_accumulator(Comparison comparison) {
  static_assert(false_word < true_word);
  if (comparison == Comparison::less || comparison == Comparison::less_equal) {
    a_.mov(x86::edx, comparison == Comparison::less ? false_word : true_word);
    a_.cmp(x86::rdx, x86::rax);
  } else {
    a_.cmp(x86::rax, comparison == Comparison::greater ? false_word : true_word);
  }
}

void X86Target::accumulate_truth(Comparison comparison) {
  a_.mov(x86::eax, false_word);
  a_.mov(x86::edx, true_word);
  a_.cmov(condition_of(comparison), x86::eax, x86::edx);
}

void X86Target::jump_on(Comparison comparison, Label holds, Label fails, Label next) {
  jump_on(condition_of(comparison), holds, fails, next);
}

void X86Target::jump_on(x86::CondCode condition, Label holds, Label fails, Label next) {
  if (holds == next) {
    a_.j(x86::negateCond(condition), asmjit::Label(fails));
    return;
  }
  a_.j(condition, asmjit::Label(holds));
  if (fails != next) {
    jump(fails);
  }
}

void X86Target::dispatch(Location subject, std::vector<Case> cases, Label others, ir::Others kinds,
                         Label next) {
  for (Case& each : cases) {
    each.key.word = each.key.is_boxed ? each.key.word & layout_mask : each.key.word;
  }
  std::sort(cases.begin(), cases.end(), [](const Case& a, const Case& b) {
    return std::pair(a.key.is_boxed, static_cast<std::int64_t>(a.key.word)) <
           std::pair(b.key.is_boxed, static_cast<std::int64_t>(b.key.word));
  });
  const auto first_boxed =
      std::find_if(cases.begin(), cases.end(), [](const Case& each) { return each.key.is_boxed; });
  const std::span<const Case> immediates(cases.begin(), first_boxed);
  const std::span<const Case> boxed(first_boxed, cases.end());
  const x86::Gp value = in_register(subject, x86::rax);
  if (boxed.empty()) {
    search(value, immediates, others, next);
    return;
  }

  // Where the tag bit leaves only one way, it is the whole test.
  const auto only_way = [others](std::span<const Case> group, bool has_others) {
    return group.empty() ? others : group.size() == 1 && !has_others ? group[0].label : no_label;
  };
  const Label object_way = only_way(boxed, kinds.objects);
  const Label immediate_way = only_way(immediates, kinds.immediates);
  const bool searches_immediates = !immediates.empty() && immediate_way == no_label;
  const Label objects = object_way == no_label ? new_label() : object_way;
  const Label not_objects = searches_immediates ? new_label() : immediate_way;
  const Label after_objects = searches_immediates ? not_objects : next;
  if (!immediates.empty() || kinds.immediates) {
    a_.test(value.r8(), object_tag);
    jump_on(x86::CondCode::kNZ, objects, not_objects,
            object_way == no_label ? objects : after_objects);
  } else if (object_way != no_label && object_way != next) {
    jump(object_way);
  }
  if (object_way == no_label) {
    bind(objects);
    a_.mov(x86::eax, x86::dword_ptr(value, -static_cast<int>(object_tag)));
    a_.and_(x86::eax, layout_mask);
    search(x86::rax, boxed, kinds.objects ? others : no_label,
           searches_immediates ? no_label : next);
  }
  if (searches_immediates) {
    bind(not_objects);
    search(value, immediates, kinds.immediates ? others : no_label, next);
  }
}

/// The cases are in ascending order.
void X86Target::search(const x86::Gp& subject, std::span<const Case> cases, Label others,
                       Label next) {
  const auto compare_with = [&](const Case& each) {
    a_.emit(x86::Inst::kIdCmp, subject, source(Location::constant(each.key.word)));
  };
  if (cases.size() > longest_chain) {
    if (!jump_by_table(subject, cases, others)) {
      const std::size_t half = cases.size() / 2;
      const asmjit::Label upper = a_.newLabel();
      compare_with(cases[half]);
      a_.jge(upper);
      search(subject, cases.first(half), others, no_label);
      a_.bind(upper);
      search(subject, cases.subspan(half), others, next);
    }
    return;
  }
  std::vector<Case> chain(cases.begin(), cases.end());
  std::stable_partition(chain.begin(), chain.end(),
                        [next](const Case& each) { return each.label != next; });
  if (others == no_label) {
    others = chain.back().label;
    chain.pop_back();
  }
  if (chain.empty() && others != next) {
    jump(others);
  }
  for (const Case& each : chain) {
    compare_with(each);
    if (&each == &chain.back()) {
      jump_on(x86::CondCode::kE, each.label, others, next);
    } else {
      a_.je(asmjit::Label(each.label));
    }
  }
}

/// False if the keys are too far apart.
bool X86Target::jump_by_table(const x86::Gp& subject, std::span<const Case> cases, Label others) {
  std::vector<Word> keys(cases.size());
  std::transform(cases.begin(), cases.end(), keys.begin(),
                 [](const Case& each) { return each.key.word; });
  const std::optional<ir::KeyRange> range = ir::KeyRange::of(keys);
  if (!range) {
    return false;
  }
  std::vector<Label> entries(range->size, others == no_label ? cases[0].label : others);
  for (const Case& each : cases) {
    entries[range->index_of(each.key.word)] = each.label;
  }
  a_.mov(x86::rax, subject);
  accumulate_index(range->lowest, range->shift);
  if (others != no_label) {
    a_.cmp(x86::rax, range->size - 1);
    a_.ja(asmjit::Label(others));
  }
  jump_by_index(std::move(entries));
  return true;
}

/// Turns the key in rax into an index. A word between two keys turns huge, and fails any bound.
void X86Target::accumulate_index(Word lowest, unsigned shift) {
  if (lowest != 0) {
    a_.emit(x86::Inst::kIdSub, x86::rax, source(Location::constant(lowest)));
  }
  a_.ror(x86::rax, shift);
}

void X86Target::look_up(Location to_register, Location key, Word lowest, unsigned shift,
                        Word table) {
  const std::span<const Word> entries = fields_of(table);
  move(Location::accumulator(), key);
  accumulate_index(lowest, shift);
  a_.mov(x86::edx, entries.size() - 1);
  a_.cmp(x86::rax, x86::rdx);
  a_.cmova(x86::rax, x86::rdx);
  a_.mov(x86::rdx, reinterpret_cast<Word>(entries.data()));
  a_.mov(variable_registers[to_register.index], x86::qword_ptr(x86::rdx, x86::rax, 3));
}

/// The index is in rax.
void X86Target::jump_by_index(std::vector<Label> entries) {
  tables_.push_back({a_.newLabel(), std::move(entries)});
  a_.lea(x86::rdx, x86::ptr(tables_.back().start));
  a_.movsxd(x86::rax, x86::dword_ptr(x86::rdx, x86::rax, 2));
  a_.add(x86::rax, x86::rdx);
  a_.jmp(x86::rax);
}

} // namespace imi::engine::x86_64
