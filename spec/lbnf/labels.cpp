#include "spec/lbnf/labels.hpp"

#include "spec/substitution.hpp"

#include <fmt/core.h>

namespace imi::spec::lbnf {

void Labels::define(const Node& definition) {
  const Node& name = definition[0];
  if (!labels_.try_emplace(name.text, Label{.definition = &definition}).second) {
    refuse(source_, name.span, fmt::format("{} is defined twice", name.text));
  }
}

void Labels::declare(const Node& label, const Profile& profile) {
  if (label.kind != Node::Kind::name) {
    return;
  }
  Label& known = labels_[label.text];
  if (known.profile) {
    if (known.profile != profile) {
      throw Refusal(
          {.location = {source_, label.span},
           .message = fmt::format("the label {} is used with other categories too", label.text),
           .notes = {{{source_, known.span}, "it is first used here"}}});
    }
    return;
  }
  known.profile = profile;
  known.span = label.span;
  if (known.definition != nullptr) {
    return;
  }
  if (categories_.list_with_sort(profile.result) != nullptr) {
    refuse(source_, label.span, "a list's rule has one of the labels [], (:[]), (:) and _");
  }
  Symbol constructor{
      .name = label.text, .result = profile.result, .location = {source_, label.span}};
  std::vector<Term> parts;
  for (const SortId sort : profile.parts) {
    constructor.parameters.push_back({sort});
    parts.push_back(Term::variable(static_cast<VariableId>(parts.size())));
  }
  known.action = Term::apply(signature_.add_symbol(std::move(constructor)), parts);
}

Term Labels::action(const Node& label, const Profile& profile) {
  if (label.kind == Node::Kind::name) {
    return expansion(labels_.at(label.text));
  }
  if (label.kind != Node::Kind::no_label) {
    return list_action(label, profile);
  }
  if (profile.parts != std::vector{profile.result}) {
    refuse(source_, label.span,
           "a rule labelled _ has one category on its right: its own, at any level");
  }
  return Term::variable(0);
}

Term Labels::list_action(const Node& label, const Profile& profile) const {
  const ListSort* list = categories_.list_with_sort(profile.result);
  if (list == nullptr) {
    refuse(source_, label.span, "this label is for the rules of a list category");
  }
  const SortId element = signature_.symbol(list->cons).parameters[0].sort;
  if (label.kind == Node::Kind::nil_label && profile.parts.empty()) {
    return Term::apply(list->nil);
  }
  if (label.kind == Node::Kind::singleton_label && profile.parts == std::vector{element}) {
    return Term::apply(list->cons, {Term::variable(0), Term::apply(list->nil)});
  }
  if (label.kind == Node::Kind::cons_label && profile.parts == std::vector{element, list->sort}) {
    return Term::apply(list->cons, {Term::variable(0), Term::variable(1)});
  }
  refuse(source_, label.span,
         "the categories do not fit the label: [] takes none, (:[]) an element, and (:) an element "
         "and the list");
}

const Term& Labels::expansion(Label& label) {
  if (label.action) {
    return label.action;
  }
  const Node& definition = *label.definition;
  const Node& name = definition[0];
  if (label.is_expanding) {
    refuse(source_, name.span, fmt::format("{} is defined by itself", name.text));
  }
  const std::size_t arity = label.profile.value().parts.size();
  if (definition.parts.size() != arity + 2) {
    refuse(
        source_, name.span,
        fmt::format("{} needs a parameter for each of its rule's {} categories", name.text, arity));
  }
  label.is_expanding = true;
  try {
    label.action = elaborate(definition.parts.back(), label.profile.value().result, label);
  } catch (const Refusal&) {
    label.is_expanding = false;
    depth_ = 0;
    throw;
  }
  return label.action;
}

Term Labels::elaborate(const Node& expression, SortId sort, const Label& scope) {
  check_size(expression.span, ++depth_);
  Term term;
  switch (expression.kind) {
  case Node::Kind::name:
    term = elaborate_call(expression, {}, sort, scope);
    break;
  case Node::Kind::call:
    term = elaborate_call(expression[0], std::span(expression.parts).subspan(1), sort, scope);
    break;
  case Node::Kind::cons:
  case Node::Kind::list:
    term = elaborate_list(expression, sort, scope);
    break;
  case Node::Kind::integer:
    expect_sort(expression, nat_sort, sort);
    term = Term::integer(Integer::parse(expression.text).value());
    break;
  default:
    expect_sort(expression, string_sort, sort);
    term = Term::string(expression.text);
  }
  --depth_;
  check_size(expression.span, term.size());
  return term;
}

Term Labels::elaborate_list(const Node& expression, SortId sort, const Label& scope) {
  std::span<const Node> elements = expression.parts;
  const bool has_tail = expression.kind == Node::Kind::cons;
  if (has_tail && elements.size() == 1) {
    return elaborate(elements[0], sort, scope);
  }
  const ListSort* list = categories_.list_with_sort(sort);
  if (list == nullptr) {
    refuse(source_, expression.span,
           fmt::format("expected {}, but this is a list", signature_.sort(sort).name));
  }
  Term term = has_tail ? elaborate(elements.back(), sort, scope) : Term::apply(list->nil);
  const SortId element = signature_.symbol(list->cons).parameters[0].sort;
  for (std::size_t i = elements.size() - (has_tail ? 1 : 0); i-- > 0;) {
    term = Term::apply(list->cons, {elaborate(elements[i], element, scope), term});
  }
  return term;
}

Term Labels::elaborate_call(const Node& name, std::span<const Node> arguments, SortId sort,
                            const Label& scope) {
  const std::vector<SortId>& parameters = scope.profile.value().parts;
  for (VariableId i = 0; i < parameters.size() && arguments.empty(); ++i) {
    if ((*scope.definition)[i + 1].text == name.text) {
      expect_sort(name, parameters[i], sort);
      return Term::variable(i);
    }
  }
  const auto callee = labels_.find(name.text);
  if (callee == labels_.end() || !callee->second.profile) {
    const TokenClass* token = categories_.token_named(name);
    if (token == nullptr || arguments.size() != 1 || arguments[0].kind != Node::Kind::string) {
      refuse(source_, name.span,
             fmt::format("{} is neither a parameter nor a rule's label", name.text));
    }
    expect_sort(name, token->sort == id_sort ? id_sort : string_sort, sort);
    return sort == id_sort ? Term::identifier(arguments[0].text) : Term::string(arguments[0].text);
  }
  const Profile& profile = callee->second.profile.value();
  expect_sort(name, profile.result, sort);
  if (arguments.size() != profile.parts.size()) {
    refuse(source_, name.span,
           fmt::format("{} takes {} arguments, not {}", name.text, profile.parts.size(),
                       arguments.size()));
  }
  Substitution values;
  for (std::size_t i = 0; i < arguments.size(); ++i) {
    values.push_back(elaborate(arguments[i], profile.parts[i], scope));
  }
  return substitute(expansion(callee->second), values);
}

void Labels::expect_sort(const Node& expression, SortId found, SortId wanted) const {
  if (found != wanted) {
    refuse(source_, expression.span,
           fmt::format("expected {}, but this is {}", signature_.sort(wanted).name,
                       signature_.sort(found).name));
  }
}

void Labels::check_size(Span span, std::size_t size) const {
  if (size > max_define_size) {
    refuse_at_limit(
        {source_, span},
        fmt::format("this definition expands past the limit of {} nodes", max_define_size));
  }
}

} // namespace imi::spec::lbnf
