#pragma once

#include "spec/signature.hpp"

#include <optional>
#include <string_view>

namespace imi::library {

/// A built-in operation in Maude's terms.
struct MaudeBuiltin {
  std::string_view name;
  /// One a line. In them `@` is the operation, `$` the sort that it is used at, `A`, `B` and `C`
  /// after a `#` its arguments, and `!` the error of its result's sort.
  std::string_view equations;
  bool raises = false;
};

/// `sort` is what a polymorphic operation is used at. Nothing if Maude has no counterpart.
std::optional<MaudeBuiltin> maude_builtin(spec::Builtin code, spec::SortId sort);

/// Maude's strings are of bytes, so the operations that count characters or know their case are
/// defined only where this holds.
inline constexpr std::string_view maude_ascii_test =
    R"(  op ascii? : String -> Bool .
  eq ascii?("") = true .
  eq ascii?(S:String) = ascii(substr(S:String, 0, 1)) < 128
    and ascii?(substr(S:String, 1, length(S:String))) [owise] .
)";

/// The names that Maude's syntax and the imported modules have taken.
inline constexpr std::string_view maude_words =
    "true false not and or xor implies if then else fi s sd quo rem modExp gcd lcm min max divides "
    "abs trunc frac floor ceiling sqrt exp log sin cos tan asin acos atan pi ascii char length "
    "substr find rfind notFound upperCase lowerCase string qid tokenize printTokens float rat "
    "decFloat Infinity fmod endfm mod endm is sort sorts subsort op ops var vars eq ceq mb cmb rl "
    "crl to in owise otherwise ctor strat id label print format memo Bool Nat NzNat Zero Int NzInt "
    "Rat NzRat PosRat Float FiniteFloat String Char FindResult Qid DecFloat Universal";

} // namespace imi::library
