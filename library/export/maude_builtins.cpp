#include "library/export/maude_builtins.hpp"

namespace imi::library {
namespace {

std::optional<MaudeBuiltin> maude_comparison(spec::SortId sort) {
  if (sort == spec::int_sort || sort == spec::string_sort) {
    return {{"compare", "eq @(#A, #B) = if #A < #B then -1 else if #A == #B then 0 else 1 fi fi"}};
  }
  if (sort == spec::id_sort) {
    return {
        {"compare",
         "eq @(#A, #B) = if string(#A) < string(#B) then -1 else if #A == #B then 0 else 1 fi fi"}};
  }
  return std::nullopt;
}

std::optional<MaudeBuiltin> maude_conversion(spec::SortId sort) {
  switch (sort) {
  case spec::bool_sort:
    return {{"string", R"(eq @(#A) = if #A then "true" else "false" fi)"}};
  case spec::int_sort:
    return {{"string", "eq @(#A) = string(#A, 10)"}};
  case spec::id_sort:
    return {{"string", "eq @(#A) = string(#A)"}};
  case spec::string_sort:
    return {{"string", "eq @(#A) = #A"}};
  default:
    return std::nullopt;
  }
}

} // namespace

std::optional<MaudeBuiltin> maude_builtin(spec::Builtin code, spec::SortId sort) {
  using enum spec::Builtin;
  switch (code) {
  case add:
    return {{"add", "eq @(#A, #B) = #A + #B"}};
  case subtract:
    return {{"subtract", "eq @(#A, #B) = #A - #B"}};
  case subtract_natural:
    return {
        {"subtract-natural",
         R"(eq @(#A, #B) = if #A < #B then !("a natural number cannot be negative") else #A - #B fi)",
         true}};
  case multiply:
    return {{"multiply", "eq @(#A, #B) = #A * #B"}};
  case divide:
    return {{"divide", R"(eq @(#A, #B) = if #B == 0 then !("division by zero") else #A quo #B fi)",
             true}};
  case remainder:
    return {{"remainder",
             R"(eq @(#A, #B) = if #B == 0 then !("division by zero") else #A rem #B fi)", true}};
  case floor_divide:
    return {{"floor-divide",
             R"(eq @(#A, #B) = if #B == 0 then !("division by zero") else floor(#A / #B) fi)",
             true}};
  case floor_modulo:
    return {
        {"floor-modulo",
         R"(eq @(#A, #B) = if #B == 0 then !("division by zero") else #A - #B * floor(#A / #B) fi)",
         true}};
  case negate:
    return {{"negate", "eq @(#A) = - #A"}};
  case absolute:
    return {{"absolute", "eq @(#A) = abs(#A)"}};
  case power:
    return {{"power", "eq @(#A, #B) = #A ^ #B"}};
  case to_natural:
    return {{"natural",
             R"(eq @(#A) = if #A < 0 then !("a natural number cannot be negative") else #A fi)",
             true}};
  case less:
    return {{"less", "eq @(#A, #B) = #A < #B"}};
  case less_equal:
    return {{"at-most", "eq @(#A, #B) = #A <= #B"}};
  case greater:
    return {{"greater", "eq @(#A, #B) = #A > #B"}};
  case greater_equal:
    return {{"at-least", "eq @(#A, #B) = #A >= #B"}};
  case equal:
    return {{"equal", "eq @(#A, #B) = #A == #B"}};
  case not_equal:
    return {{"unequal", "eq @(#A, #B) = #A =/= #B"}};
  case compare:
    return maude_comparison(sort);
  case to_string:
    return maude_conversion(sort);
  case conjunction:
    return {{"both", "eq @(true, #B) = #B\neq @(false, #B) = false"}};
  case disjunction:
    return {{"either", "eq @(true, #B) = true\neq @(false, #B) = #B"}};
  case negation:
    return {{"negation", "eq @(#A) = not #A"}};
  case conditional:
    return {{"if", "eq @(true, #B, #C) = #B\neq @(false, #B, #C) = #C"}};
  case catch_error:
    return {{"catch", "eq @(A:$, #B) = A:$\neq @(!(M:String), #B) = #B"}};
  case concatenate:
    return {{"concatenate", "eq @(#A, #B) = #A + #B"}};
  case length:
    return {{"characters", "ceq @(#A) = length(#A) if ascii?(#A)"}};
  case substring:
    return {{"substring",
             "ceq @(#A, #B, #C) = substr(#A, max(#B, 0), max(#C - max(#B, 0), 0)) if ascii?(#A)"}};
  case index_of:
    return {{"index-of", "ceq @(#A, #B) = if find(#A, #B, 0) == notFound then -1 else find(#A, #B, "
                         "0) fi if ascii?(#A)"}};
  case lower_case:
    return {{"lower-case", "ceq @(#A) = lowerCase(#A) if ascii?(#A)"}};
  case upper_case:
    return {{"upper-case", "ceq @(#A) = upperCase(#A) if ascii?(#A)"}};
  case to_identifier:
    return {{"identifier", "ceq @(#A) = qid(#A) if string(qid(#A)) == #A"}};
  default:
    return std::nullopt;
  }
}

} // namespace imi::library
