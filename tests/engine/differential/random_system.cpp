#include "tests/engine/differential/random_system.hpp"

#include "tests/engine/differential/dice.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <map>
#include <set>

namespace imi::testing {
namespace {

struct Profile {
  std::string name;
  std::vector<std::string> parameters; ///< A lazy one starts with "lazy ".
  std::string result;
};

bool is_lazy(const std::string& parameter) {
  return parameter.starts_with("lazy ");
}

std::string sort_in(const std::string& parameter) {
  return is_lazy(parameter) ? parameter.substr(5) : parameter;
}

std::string applied(const std::string& name, const std::vector<std::string>& arguments) {
  return arguments.empty() ? name : fmt::format("{}({})", name, fmt::join(arguments, ", "));
}

class SystemGenerator {
public:
  explicit SystemGenerator(std::uint32_t seed)
      : dice_(seed), has_effects_(dice_.one_in(3)), has_gaps_(dice_.one_in(3)) {
    if (dice_.one_in(3)) {
      constructors_.push_back({"later", {"N", "lazy L"}, "L"});
    }
  }

  RandomSystem generate() {
    RandomSystem system{declarations(), {}};
    constexpr std::size_t operation_count = 7;
    for (std::size_t i = 0; i < operation_count; ++i) {
      system.spec += operation(i);
    }
    variables_.clear();
    recursion_.clear();
    for (std::size_t i = 0; i < 2 * operation_count; ++i) {
      const Profile& called = operations_[i % operation_count];
      std::vector<std::string> arguments;
      for (const std::string& parameter : called.parameters) {
        arguments.push_back(dice_.one_in(8) ? term(sort_in(parameter), 2)
                                            : value(sort_in(parameter), 4));
      }
      system.terms.push_back(applied(called.name, arguments));
    }
    return system;
  }

private:
  static std::string declaration(const Profile& profile) {
    return fmt::format("  {} : {} -> {}", profile.name, fmt::join(profile.parameters, ", "),
                       profile.result);
  }

  /// With a grammar, T's nodes have places, and the specialiser takes them for a program.
  std::string declarations() {
    const bool has_grammar = dice_.one_in(2);
    std::string text = has_grammar ? "syntax\n  T ::= tip: \".\" | leaf: NUMBER | fork: \"+\" T T\n"
                                   : "sorts\n  T\n";
    text += "sorts\n  N, L, E\nconstructors\n";
    for (const Profile& constructor : constructors_) {
      if (constructor.result != "BOOL" && (constructor.result != "T" || !has_grammar)) {
        text += declaration(constructor) + "\n";
      }
    }
    text += "variables\n";
    for (const std::string& sort : std::set(sorts_.begin(), sorts_.end())) {
      text += fmt::format("  v{0} : {0}\n", sort);
    }
    return text;
  }

  std::string operation(std::size_t number) {
    Profile profile{fmt::format("f{}", number), {}, dice_.pick(sorts_)};
    // Past eleven, the arguments no longer fit the registers.
    for (std::size_t count = dice_.one_in(10) ? 14 : 1 + dice_.below(3); count > 0; --count) {
      const bool lazy = !profile.parameters.empty() && dice_.one_in(6);
      profile.parameters.push_back((lazy ? "lazy " : "") +
                                   (dice_.one_in(3) ? profile.result : dice_.pick(sorts_)));
    }
    const bool partial = has_gaps_ && dice_.one_in(4);
    std::string text =
        "operations\n" + declaration(profile) + (partial ? " [partial]" : "") + "\naxioms\n";
    for (std::size_t count = 1 + dice_.below(5); count > 0; --count) {
      text += axiom(profile, 2) + "\n";
    }
    if (!has_gaps_ || dice_.one_in(2)) {
      text += axiom(profile, 0) + " otherwise\n";
    }
    operations_.push_back(profile);
    return text;
  }

  std::string axiom(const Profile& profile, std::size_t depth) {
    variables_.clear();
    recursion_.clear();
    std::vector<std::string> patterns;
    std::vector<std::string> smaller;
    bool descends = false;
    for (const std::string& parameter : profile.parameters) {
      const std::string sort = sort_in(parameter);
      const std::size_t before = variables_[sort].size();
      const bool plain =
          is_lazy(parameter) || depth == 0 || dice_.below(profile.parameters.size()) > 1;
      patterns.push_back(plain ? fresh_variable(sort, is_lazy(parameter)) : pattern(sort, depth));
      const bool binds = variables_[sort].size() > before;
      smaller.push_back(binds ? variables_[sort].back() : "");
      descends = descends || (binds && smaller.back() != patterns.back());
    }
    if (descends) {
      recursion_ = smaller;
      self_ = profile;
    }
    std::string conditions;
    while (depth > 0 && dice_.one_in(3)) {
      const std::string sort = dice_.pick(sorts_);
      const std::string subject = term(sort, 2);
      conditions += dice_.one_in(2) ? " if " + term("BOOL", 2)
                                    : fmt::format(" where {} = {}", pattern(sort, 1), subject);
    }
    return fmt::format("  {} = {}{}", applied(profile.name, patterns), term(profile.result, 3),
                       conditions);
  }

  std::string fresh_variable(const std::string& sort, bool lazy) {
    std::string name = fmt::format("v{}{}", sort, variables_[sort].size());
    variables_[sort].push_back(name);
    if (!lazy) {
      variables_["strict " + sort].push_back(name);
    }
    return name;
  }

  std::string pattern(const std::string& sort, std::size_t depth) {
    if (depth == 0 || dice_.one_in(6)) {
      const auto& bound = variables_["strict " + sort];
      return !bound.empty() && dice_.one_in(5) ? dice_.pick(bound) : fresh_variable(sort, false);
    }
    const Profile* head = has_gaps_ && dice_.one_in(12) ? with_result(operations_, sort) : nullptr;
    head = head != nullptr ? head : with_result(constructors_, sort);
    if (head == nullptr) {
      return literal(sort);
    }
    std::vector<std::string> arguments;
    for (const std::string& parameter : head->parameters) {
      arguments.push_back(is_lazy(parameter) ? fresh_variable(sort_in(parameter), true)
                                             : pattern(parameter, dice_.below(depth)));
    }
    return applied(head->name, arguments);
  }

  const Profile* with_result(const std::vector<Profile>& profiles, const std::string& sort) {
    std::vector<const Profile*> fitting;
    for (const Profile& profile : profiles) {
      if (profile.result == sort) {
        fitting.push_back(&profile);
      }
    }
    return fitting.empty() ? nullptr : dice_.pick(fitting);
  }

  std::string literal(const std::string& sort) {
    if (sort == "STRING") {
      return dice_.pick({"\"\"", "\"a\"", "\"a longer one\""});
    }
    if (sort == "ID") {
      return dice_.pick({"'x", "'y", "'z"});
    }
    if (sort == "INT" && dice_.one_in(3)) {
      return dice_.pick({"-1", "-7", "-8", "-2305843009213693952"});
    }
    return dice_.one_in(8) ? dice_.pick({"2305843009213693951", "2305843009213693952", "4294967296",
                                         "123456789012345678901234567890"})
                           : std::to_string(dice_.below(5));
  }

  std::string value(const std::string& sort, std::size_t depth) {
    const Profile* head = with_result(constructors_, sort);
    if (head == nullptr) {
      return literal(sort);
    }
    while (depth == 0 ? !head->parameters.empty() : head->parameters.empty() && dice_.one_in(2)) {
      head = with_result(constructors_, sort);
    }
    std::vector<std::string> arguments;
    for (const std::string& parameter : head->parameters) {
      arguments.push_back(value(sort_in(parameter), depth - 1));
    }
    return applied(head->name, arguments);
  }

  std::string term(const std::string& sort, std::size_t depth) {
    if (!recursion_.empty() && self_.result == sort && dice_.one_in(3)) {
      return recursive_call();
    }
    if (depth == 0 || dice_.one_in(5)) {
      const auto& bound = variables_[sort];
      return bound.empty() || dice_.one_in(6) ? value(sort, 1) : dice_.pick(bound);
    }
    if (dice_.one_in(5)) {
      return control(sort, depth - 1);
    }
    const Profile* head = with_result(dice_.one_in(3) ? operations_ : constructors_, sort);
    if (head == nullptr || (sort == "BOOL" && head->parameters.empty())) {
      return builtin(sort, depth - 1);
    }
    std::vector<std::string> arguments;
    for (const std::string& parameter : head->parameters) {
      arguments.push_back(term(sort_in(parameter), head->parameters.size() > 3 ? 0 : depth - 1));
    }
    return applied(head->name, arguments);
  }

  std::string recursive_call() {
    std::vector<std::string> arguments = recursion_;
    for (std::size_t i = 0; i < arguments.size(); ++i) {
      if (arguments[i].empty()) {
        arguments[i] = value(sort_in(self_.parameters[i]), 0);
      } else if (self_.parameters[i] == "N" && dice_.one_in(8)) {
        arguments[i] = "s(" + arguments[i] + ")";
      }
    }
    return applied(self_.name, arguments);
  }

  std::string control(const std::string& sort, std::size_t depth) {
    const std::string first = term(sort, depth);
    const std::string second = term(sort, depth);
    const std::string test = term("BOOL", depth);
    switch (dice_.below(has_effects_ ? 9 : 6)) {
    case 0:
      return fmt::format("catch({}, if caught == \"one\" then {} else error(caught))", first,
                         second);
    case 1:
      return fmt::format("(if {} then {} else error(\"{}\"))", test, first,
                         dice_.pick({"one", "two"}));
    case 6:
    case 7:
      return fmt::format("write({}, {})", term("STRING", depth), first);
    case 8:
      return fmt::format("write(read_word({}), {})", second, first);
    default:
      return fmt::format("(if {} then {} else {})", test, first, second);
    }
  }

  /// `shape` has a `{}` for each of two operands.
  std::string binary(const std::string& shape, const std::string& sort, std::size_t depth) {
    const std::string left = term(sort, depth);
    return fmt::format(fmt::runtime(shape), left, term(sort, depth));
  }

  std::string builtin(const std::string& sort, std::size_t depth) {
    if (sort == "BOOL") {
      switch (dice_.below(4)) {
      case 0:
        return binary(dice_.pick({"({} and {})", "({} or not({}))"}), "BOOL", depth);
      case 1:
        return binary(dice_.pick({"({} < {})", "({} <= {})", "({} > {})", "({} >= {})"}), "INT",
                      depth);
      default:
        const std::string shape = dice_.pick({"({} == {})", "({} != {})"});
        return binary(shape, dice_.pick(sorts_), depth);
      }
    }
    if (sort == "INT" && dice_.one_in(8)) {
      return binary("compare({}, {})", dice_.pick(sorts_), depth);
    }
    if (sort == "INT" || sort == "NAT") {
      return binary(dice_.pick({"({} + {})", "({} - {})", "({} * {})", "({} / {})", "({} % {})",
                                "div({}, {})", "mod({}, {})", "abs(-({}) + {})"}),
                    sort, depth);
    }
    if (sort == "STRING") {
      return dice_.one_in(2) ? binary("({} ++ {})", sort, depth)
                             : "string(" + term(dice_.pick(sorts_), depth) + ")";
    }
    return value(sort, 1);
  }

  Dice dice_;
  bool has_effects_;
  bool has_gaps_;
  const std::vector<std::string> sorts_{"N",   "N",   "L",    "L",      "E", "T",
                                        "INT", "NAT", "BOOL", "STRING", "ID"};
  std::vector<Profile> constructors_{
      {"z", {}, "N"},       {"s", {"N"}, "N"},    {"nil", {}, "L"},       {"cons", {"N", "L"}, "L"},
      {"red", {}, "E"},     {"green", {}, "E"},   {"blue", {}, "E"},      {"cyan", {}, "E"},
      {"grey", {}, "E"},    {"tip", {}, "T"},     {"leaf", {"NAT"}, "T"}, {"fork", {"T", "T"}, "T"},
      {"true", {}, "BOOL"}, {"false", {}, "BOOL"}};
  std::vector<Profile> operations_;

  // The axiom being written.
  std::map<std::string, std::vector<std::string>> variables_; ///< By sort.
  Profile self_;
  std::vector<std::string> recursion_; ///< Arguments of which one is smaller, if there are any.
};

} // namespace

RandomSystem random_system(std::uint32_t seed) {
  return SystemGenerator(seed).generate();
}

} // namespace imi::testing
