#pragma once

#include "library/export/excerpt.hpp"

#include <functional>
#include <map>
#include <set>
#include <string>
#include <string_view>
#include <tuple>
#include <vector>

namespace imi::library {

struct Spelling {
  char joiner = '_';           ///< Stands for `-`, `_` and the brackets of a sort's name.
  std::string_view reserved{}; ///< Words with spaces between them.
  /// Overrides the joiner for the names that the format can take as they are.
  std::function<bool(std::string_view)> keeps{};
};

/// Gives everything in an excerpt a name of its own that the format allows. Other tools overload
/// less freely than imi, so symbols of one name are told apart by a sort.
class Names {
public:
  struct Variable {
    std::string name;
    spec::SortId sort;
    bool is_lazy;
  };

  Names(const Excerpt& excerpt, Spelling spelling);

  [[nodiscard]] const std::string& sort(spec::SortId id) const { return sorts_.at(id); }
  [[nodiscard]] const std::string& symbol(spec::SymbolId id) const { return symbols_.at(id); }
  /// A name that nothing else has.
  std::string claim(std::string_view wanted);
  [[nodiscard]] std::string spell(std::string_view name) const;

  /// Names the axiom's variables. Axioms share a name where its sort and laziness agree.
  std::vector<Variable> variables(const spec::Axiom& axiom);
  [[nodiscard]] const std::vector<Variable>& all_variables() const { return variables_; }

private:
  [[nodiscard]] std::string unique(std::string_view wanted, std::set<std::string>& taken) const;

  const spec::Signature& signature_;
  Spelling spelling_;
  std::set<std::string> taken_;
  std::map<spec::SortId, std::string> sorts_;
  std::map<spec::SymbolId, std::string> symbols_;
  std::vector<Variable> variables_;
  /// By name, sort, laziness, and how many of the axiom's variables had that name before.
  std::map<std::tuple<std::string, spec::SortId, bool, unsigned>, std::size_t> variable_indices_;
};

} // namespace imi::library
