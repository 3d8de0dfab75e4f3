#include "engine/runtime/primitives.hpp"

#include "engine/runtime/primitives/groups.hpp"

#include <algorithm>

namespace imi::engine {

using spec::Builtin;
using spec::Term;

namespace primitives {
namespace {

/// Whether each argument of a built-in sort is a literal of it, and not a call that stayed.
bool has_literal_operands(const spec::Symbol& symbol, std::span<const Term> arguments) {
  for (std::size_t index = 0; index < arguments.size(); ++index) {
    const Term& argument = arguments[index];
    switch (symbol.parameters[index].sort) {
    case spec::nat_sort:
    case spec::int_sort:
      if (argument.kind() != spec::TermKind::integer) {
        return false;
      }
      break;
    case spec::id_sort:
    case spec::string_sort:
      if (!argument.is_literal() || argument.kind() == spec::TermKind::integer) {
        return false;
      }
      break;
    case spec::bool_sort:
      if (!argument.has_head(spec::true_symbol) && !argument.has_head(spec::false_symbol)) {
        return false;
      }
      break;
    default:
      break;
    }
  }
  return true;
}

bool is_constructed(const spec::Signature& signature, const Term& term) {
  return term.is_application() &&
         signature.symbol(term.symbol()).kind == spec::SymbolKind::constructor;
}

/// Descends to the first place where two terms differ, which decides their order.
Outcome compare_terms(const spec::Signature& signature, const Term* a, const Term* b) {
  const auto order = [](std::strong_ordering ordering) {
    return gives(Term::integer(sign_of(ordering)));
  };
  if (*a == *b) {
    return order(std::strong_ordering::equal);
  }
  while (is_constructed(signature, *a) && b->has_head(a->symbol())) {
    const auto [in_a, in_b] = std::ranges::mismatch(a->arguments(), b->arguments());
    a = &*in_a;
    b = &*in_b;
  }
  if (is_constructed(signature, *a) && is_constructed(signature, *b)) {
    return order(a->symbol() <=> b->symbol());
  }
  if (!a->is_literal() || a->kind() != b->kind()) {
    return stops(Stop::stuck);
  }
  return a->kind() == spec::TermKind::integer ? order(a->integer_value() <=> b->integer_value())
                                              : order(a->text() <=> b->text());
}

Outcome term_as_string(const spec::Signature& signature, const Term& term, const Limits& limits) {
  if (term.is_literal() && term.kind() != spec::TermKind::integer) {
    return gives(Term::string(term.text()));
  }
  struct TooLong {};
  std::string text;
  const auto append = [&](std::string_view piece) {
    if (2 * (text.size() + piece.size()) > limits.memory_bytes) {
      throw TooLong{};
    }
    text += piece;
  };
  try {
    const Stop stop = print_within_limits(append, signature, term, limits);
    return stop == Stop::normal_form ? gives(Term::string(std::move(text))) : stops(stop);
  } catch (const TooLong&) {
    return stops(Stop::memory_limit);
  }
}

Outcome term_as_source(const spec::Signature& signature, const Term& term,
                       const Settings& settings) {
  constexpr std::size_t bytes_per_node = 16;
  if (!settings.environment.unparse) {
    return term_as_string(signature, term, settings.limits);
  }
  if (term.size() > settings.limits.memory_bytes / bytes_per_node) {
    return stops(Stop::memory_limit);
  }
  return gives(Term::string(settings.environment.unparse(term)));
}

/// A word takes with it the one space that ends it, as there is no putting a byte back.
Outcome read_input(Builtin builtin, const Settings& settings) {
  std::string text;
  while (const auto byte = settings.environment.read ? settings.environment.read() : std::nullopt) {
    const bool is_space = *byte == ' ' || (*byte >= '\t' && *byte <= '\r');
    if (builtin == Builtin::read_line || !is_space) {
      text += *byte;
    }
    if (builtin == Builtin::read_line ? *byte == '\n' : is_space && !text.empty()) {
      return gives(Term::string(std::move(text)));
    }
    if (2 * text.size() > settings.limits.memory_bytes) {
      return stops(Stop::memory_limit);
    }
  }
  // A wait for input that was cut short is not the input's end.
  const std::optional<Stop> reason = interruption(settings.limits);
  return reason ? stops(*reason) : gives(Term::string(std::move(text)));
}

Outcome call_external(spec::SymbolId symbol, std::span<const Term> arguments,
                      const Environment& environment) {
  const auto found = environment.externals.find(symbol);
  if (found == environment.externals.end()) {
    return stops(Stop::stuck);
  }
  try {
    return gives(found->second(arguments));
  } catch (const RaisedError& error) {
    return raises(error.text);
  }
}

} // namespace
} // namespace primitives

Outcome apply_primitive(const spec::Signature& signature, spec::SymbolId symbol,
                        std::span<const Term> arguments, const Settings& settings) {
  using namespace primitives;
  const spec::Symbol& declared = signature.symbol(symbol);
  const Builtin builtin = declared.builtin;
  const bool is_open = !std::ranges::all_of(arguments, &Term::is_ground);
  if (!has_literal_operands(declared, arguments) || (is_open && builtin != Builtin::write)) {
    return stops(Stop::stuck);
  }
  switch (builtin) {
  case Builtin::equal:
    return gives(truth(arguments[0] == arguments[1]));
  case Builtin::not_equal:
    return gives(truth(arguments[0] != arguments[1]));
  case Builtin::compare:
    return compare_terms(signature, &arguments.front(), &arguments.back());
  case Builtin::to_string:
    return term_as_string(signature, arguments[0], settings.limits);
  case Builtin::to_source:
    return term_as_source(signature, arguments[0], settings);
  case Builtin::negation:
    return gives(truth(arguments[0].has_head(spec::false_symbol)));
  case Builtin::write:
    if (settings.environment.write) {
      settings.environment.write(arguments[0].text());
    }
    return gives(arguments[1]);
  case Builtin::read_word:
  case Builtin::read_line:
    return read_input(builtin, settings);
  case Builtin::external:
    return call_external(symbol, arguments, settings.environment);
  default:
    return builtin <= Builtin::greater_equal ? on_integers(builtin, arguments, settings.limits)
                                             : on_text(builtin, arguments, settings.limits);
  }
}

std::optional<Stop> interruption(const Limits& limits) {
  if (limits.interrupt != nullptr && limits.interrupt->load(std::memory_order_relaxed)) {
    return Stop::interrupted;
  }
  if (limits.deadline && std::chrono::steady_clock::now() >= *limits.deadline) {
    return Stop::time_limit;
  }
  return std::nullopt;
}

Stop print_within_limits(const spec::TextSink& sink, const spec::Signature& signature,
                         const Term& term, const Limits& limits) {
  // Term::size stops growing at its type's largest value.
  if (term.size() >= std::min<std::size_t>(limits.memory_bytes, UINT32_MAX)) {
    return Stop::memory_limit;
  }
  struct PrintingStopped {
    Stop reason;
  };
  constexpr std::size_t bytes_between_checks = 65536;
  std::size_t unchecked = 0;
  const auto checked_sink = [&](std::string_view piece) {
    sink(piece);
    unchecked += piece.size();
    if (unchecked >= bytes_between_checks) {
      unchecked = 0;
      if (const std::optional<Stop> reason = interruption(limits)) {
        throw PrintingStopped{*reason};
      }
    }
  };
  try {
    spec::print(checked_sink, signature, term);
  } catch (const PrintingStopped& stopped) {
    return stopped.reason;
  }
  return Stop::normal_form;
}

} // namespace imi::engine
