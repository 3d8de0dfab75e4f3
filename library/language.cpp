#include "library/language.hpp"

namespace imi::library {

std::unique_ptr<Language> Language::load(const spec::SourcePtr& source,
                                         spec::Diagnostics& diagnostics,
                                         spec::LoadOptions options) {
  const std::size_t earlier_errors = diagnostics.error_count();
  std::unique_ptr<Language> language(new Language);
  language->source_ = source;
  options.make_quotation_parser = [&](const spec::Spec& spec, spec::Diagnostics& found) {
    language->syntax_ = std::make_unique<frontend::Syntax>(spec, found);
    return language->quotation_parser();
  };
  language->spec_ = spec::load(source, options, diagnostics);
  if (language->spec_ && language->has_syntax() && !language->syntax_) {
    language->syntax_ = std::make_unique<frontend::Syntax>(*language->spec_, diagnostics);
  }
  if (!language->spec_ || diagnostics.error_count() > earlier_errors) {
    return nullptr;
  }
  return language;
}

const frontend::Syntax& Language::syntax() const {
  if (!has_syntax()) {
    refuse("this spec has no syntax section, so it has no programs", {source_, {}});
  }
  return *syntax_;
}

spec::Term Language::parse(const spec::SourcePtr& program, spec::Diagnostics& diagnostics) const {
  return syntax().parse(whole(program), diagnostics);
}

spec::Term Language::read_term(const spec::SourcePtr& text, spec::Diagnostics& diagnostics) const {
  return spec::read_term(*spec_, text, has_syntax() ? quotation_parser() : nullptr, diagnostics);
}

spec::QuotationParser Language::quotation_parser() const {
  return [this](const spec::Quotation& quotation, spec::Diagnostics& diagnostics) {
    return syntax_->parse_quotation(quotation, diagnostics);
  };
}

spec::Location whole(const spec::SourcePtr& source) {
  return {source, {0, static_cast<std::uint32_t>(source->text().size())}};
}

void refuse(std::string message, spec::Location location) {
  throw spec::Refusal({spec::Severity::error, std::move(location), std::move(message)});
}

} // namespace imi::library
