#include "library/export/names.hpp"

#include "spec/characters.hpp"
#include "spec/traversal.hpp"

#include <fmt/core.h>

#include <algorithm>

namespace imi::library {

Names::Names(const Excerpt& excerpt, Spelling spelling)
    : signature_(excerpt.signature), spelling_(std::move(spelling)) {
  for (std::string_view rest = spelling_.reserved; !rest.empty();) {
    const std::string_view word = rest.substr(0, rest.find(' '));
    taken_.emplace(word);
    rest.remove_prefix(std::min(rest.size(), word.size() + 1));
  }
  std::set<std::string> sort_names = taken_;
  for (spec::SortId id = spec::bool_sort; id < signature_.sort_count(); ++id) {
    if (id < spec::first_declared_sort || excerpt.sorts.contains(id)) {
      sorts_[id] = unique(signature_.sort(id).name, sort_names);
    }
  }

  std::map<std::string, unsigned> uses;
  for (const spec::SymbolId id : excerpt.symbols) {
    ++uses[signature_.symbol(id).name];
  }
  for (const spec::SymbolId id : excerpt.symbols) {
    const spec::Symbol& symbol = signature_.symbol(id);
    const bool by_result = symbol.kind == spec::SymbolKind::constructor || symbol.arity() == 0;
    const spec::SortId telling = by_result ? symbol.result : symbol.parameters[0].sort;
    symbols_[id] = claim(uses[symbol.name] == 1 ? symbol.name
                                                : symbol.name + spelling_.joiner + sort(telling));
  }
}

std::string Names::spell(std::string_view name) const {
  if (spelling_.keeps && spelling_.keeps(name)) {
    return std::string(name);
  }
  std::string spelled;
  for (std::size_t offset = 0; offset < name.size();) {
    const auto [code, size] = spec::character_at(name, offset);
    offset += size;
    if (code < 0x80 && (spec::is_letter(code) || spec::is_digit(code) || code == U'\'')) {
      spelled += static_cast<char>(code);
    } else if (std::u32string_view(U"-_(), ").find(code) == std::u32string_view::npos) {
      spelled += fmt::format("u{:X}", static_cast<std::uint32_t>(code));
    } else if (!spelled.empty() && spelled.back() != spelling_.joiner) {
      spelled += spelling_.joiner;
    }
  }
  if (spelled.ends_with(spelling_.joiner)) {
    spelled.pop_back();
  }
  const bool starts_well = !spelled.empty() && spec::is_letter(static_cast<char32_t>(spelled[0]));
  return starts_well ? spelled : "x" + spelled;
}

std::string Names::unique(std::string_view wanted, std::set<std::string>& taken) const {
  const std::string base = spell(wanted);
  std::string name = base;
  for (unsigned number = 2; !taken.insert(name).second; ++number) {
    name = fmt::format("{}{}{}", base, spelling_.joiner, number);
  }
  return name;
}

std::string Names::claim(std::string_view wanted) {
  return unique(wanted, taken_);
}

std::vector<Names::Variable> Names::variables(const spec::Axiom& axiom) {
  std::vector<bool> is_lazy(axiom.variables.size());
  const auto mark_lazy = [&](const spec::Visit& visit) {
    if (visit.term.is_variable() && visit.parent != nullptr &&
        signature_.symbol(visit.parent->symbol()).parameters[visit.index].lazy) {
      is_lazy[visit.term.variable_id()] = true;
    }
    return spec::Next::descend;
  };
  spec::traverse(axiom.left, mark_lazy);
  for (const spec::Condition& condition : axiom.conditions) {
    spec::traverse(condition.pattern, mark_lazy);
  }

  std::vector<Variable> names;
  std::map<std::string, unsigned> earlier;
  for (const auto& [name, sort] : axiom.variables) {
    const bool lazy = is_lazy[names.size()];
    const auto [place, is_new] =
        variable_indices_.try_emplace({name, sort, lazy, earlier[name]++}, variables_.size());
    if (is_new) {
      variables_.push_back({claim(name == "_" ? "any" : name), sort, lazy});
    }
    names.push_back(variables_[place->second]);
  }
  return names;
}

} // namespace imi::library
