#include "spec/load.hpp"

#include "spec/ari/reader.hpp"
#include "spec/characters.hpp"
#include "spec/lbnf/reader.hpp"
#include "spec/notation/elaborate.hpp"
#include "spec/rec/reader.hpp"

#include <algorithm>

namespace imi::spec {
namespace {

/// Goes by the first line that is not a comment in one of the formats.
Format format_by_content(std::string_view text) {
  while (!text.empty()) {
    text.remove_prefix(std::min(text.find_first_not_of(" \t\n"), text.size()));
    const std::string_view line = text.substr(0, text.find('\n'));
    if (line.starts_with('(') || line.starts_with(';')) {
      return Format::ari;
    }
    if (line.starts_with("REC-SPEC") || line.starts_with('%') || line.starts_with('#')) {
      return Format::rec;
    }
    if (!line.starts_with("--")) {
      // LBNF has no sections: it starts with a comment, a pragma or a labelled rule.
      const bool is_lbnf =
          line.starts_with("{-") || line.starts_with("comment ") ||
          line.starts_with("entrypoints ") || line.starts_with("token ") ||
          (line.find("::=") != std::string_view::npos && !line.starts_with("syntax"));
      return is_lbnf ? Format::lbnf : Format::imi;
    }
    text.remove_prefix(line.size());
  }
  return Format::imi;
}

Format format_of(const Source& source) {
  const std::string extension =
      fold_case(std::filesystem::path(source.name()).extension().string());
  if (extension == ".imi") {
    return Format::imi;
  }
  if (extension == ".rec") {
    return Format::rec;
  }
  if (extension == ".ari") {
    return Format::ari;
  }
  return extension == ".cf" ? Format::lbnf : format_by_content(source.text());
}

std::unique_ptr<Spec> load_grammar(const SourcePtr& source, Diagnostics& diagnostics) {
  const std::size_t errors_before = diagnostics.error_count();
  auto spec = std::make_unique<Spec>();
  spec->name = std::filesystem::path(source->name()).stem().string();
  spec->format = Format::lbnf;
  spec->modules.push_back({spec->name, source});
  lbnf::read(source, *spec, diagnostics);
  if (diagnostics.error_count() > errors_before) {
    return nullptr;
  }
  spec->finish();
  return spec;
}

} // namespace

bool is_file_on_disk(const std::filesystem::path& path) {
  std::error_code ignored;
  return std::filesystem::is_regular_file(path, ignored);
}

std::unique_ptr<Spec> load(const SourcePtr& source, const LoadOptions& options,
                           Diagnostics& diagnostics) {
  switch (format_of(*source)) {
  case Format::rec:
    return rec::read(source, options, diagnostics);
  case Format::ari:
    return ari::read(source, diagnostics);
  case Format::lbnf:
    return load_grammar(source, diagnostics);
  case Format::imi:
    break;
  }
  return notation::read(source, options, diagnostics);
}

Term read_term(const Spec& spec, const SourcePtr& source, const QuotationParser& quotations,
               Diagnostics& diagnostics) {
  if (spec.format == Format::rec) {
    return rec::read_term(spec, source, diagnostics);
  }
  if (spec.format == Format::ari) {
    return ari::read_term(spec, source, diagnostics);
  }
  return notation::read_term(spec, source, quotations, diagnostics);
}

} // namespace imi::spec
