#include "library/interface/access.hpp"
#include "spec/print.hpp"

namespace imi {

Term::Kind Term::kind() const {
  switch (data_->term.kind()) {
  case spec::TermKind::integer:
    return Kind::integer;
  case spec::TermKind::identifier:
    return Kind::identifier;
  case spec::TermKind::string:
    return Kind::string;
  default:
    return Kind::application;
  }
}

std::string Term::head() const {
  const spec::Term& term = data_->term;
  if (term.is_application()) {
    return Access::signature(data_->owner).symbol(term.symbol()).name;
  }
  return kind() == Kind::integer ? term.integer_value().to_string() : term.text();
}

std::vector<Term> Term::arguments() const {
  std::vector<Term> wrapped;
  for (const spec::Term& argument : data_->term.arguments()) {
    wrapped.push_back(Access::wrap(data_->owner, argument, data_->source));
  }
  return wrapped;
}

std::optional<std::int64_t> Term::integer() const {
  if (kind() != Kind::integer || !data_->term.integer_value().is_small()) {
    return std::nullopt;
  }
  return data_->term.integer_value().small();
}

std::string Term::sort() const {
  const spec::Signature& signature = Access::signature(data_->owner);
  return signature.sort(spec::sort_of(signature, data_->term)).name;
}

std::string Term::to_string() const {
  constexpr std::size_t max_printed_nodes = std::size_t{1} << 28U;
  if (data_->term.size() > max_printed_nodes) {
    throw Error("the term is too large to print");
  }
  return spec::to_text(Access::signature(data_->owner), data_->term);
}

bool Term::operator==(const Term& other) const {
  return &Access::language(data_->owner) == &Access::language(other.data_->owner) &&
         data_->term == other.data_->term;
}

} // namespace imi
