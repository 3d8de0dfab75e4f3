#include "spec/rec/outline.hpp"

#include "spec/rec/lines.hpp"
#include "spec/rec/scanner.hpp"

#include <algorithm>
#include <array>
#include <fmt/format.h>
#include <set>

namespace imi::spec::rec {
namespace {

namespace fs = std::filesystem;

enum class Section : std::uint8_t {
  none,
  sorts,
  constructors,
  operations,
  variables,
  rules,
  terms,
  after_end,
  ignored,
};

constexpr std::array<std::pair<std::string_view, Section>, 7> section_words{{
    {"SORTS", Section::sorts},
    {"CONS", Section::constructors},
    {"OPNS", Section::operations},
    {"VARS", Section::variables},
    {"RULES", Section::rules},
    {"EVAL", Section::terms},
    {"END-SPEC", Section::after_end},
}};

/// The line that starts at `offset`, less its indentation.
Location line_from(const SourcePtr& source, std::size_t offset) {
  const std::string_view text = source->text();
  const std::size_t end = std::min(text.find('\n', offset), text.size());
  std::size_t begin = offset;
  while (const std::size_t length = blank_length(text.substr(begin, end - begin))) {
    begin += length;
  }
  return {source, {static_cast<std::uint32_t>(begin), static_cast<std::uint32_t>(end)}};
}

/// The name on a line that holds nothing else; otherwise empty.
std::string_view lone_word(const Location& line) {
  Scanner scanner(line);
  const std::string_view word = scanner.peek_name();
  scanner.advance(word.size());
  return scanner.at_end() ? word : std::string_view{};
}

bool is_include(std::string_view line) {
  constexpr std::string_view word = "#include";
  return line.starts_with(word) && name_length(line.substr(word.size())) == 0;
}

std::optional<fs::path> find_in_any_case(const fs::path& folder, const std::string& name) {
  std::error_code error;
  if (fs::exists(folder / name, error)) {
    return folder / name;
  }
  std::optional<fs::path> found;
  for (fs::directory_iterator entry(folder.empty() ? "." : folder, error);
       entry != fs::directory_iterator(); entry.increment(error)) {
    const fs::path candidate = folder / entry->path().filename();
    if (fold_case(candidate.filename().string()) == fold_case(name) &&
        (!found || candidate < *found)) {
      found = candidate;
    }
  }
  return found;
}

fs::path identity_of(const fs::path& path) {
  std::error_code error;
  const fs::path canonical = fs::weakly_canonical(path, error);
  return error ? path : canonical;
}

class OutlineReader {
public:
  OutlineReader(const LoadOptions& options, Diagnostics& diagnostics)
      : options_(options), diagnostics_(diagnostics) {}

  Outline read(const SourcePtr& source) {
    Context context;
    read_file(source, context);
    if (outline_.name.empty()) {
      outline_.name = fs::path(source->name()).stem().string();
    }
    outline_.modules.back().name = outline_.name;
    return std::move(outline_);
  }

private:
  /// An included file goes on in its includer's context; an imported one has its own.
  struct Context {
    Section section = Section::none;
    std::size_t scope = 0;
  };

  void read_file(const SourcePtr& source, Context& context) {
    open_files_.push_back(identity_of(source->name()));
    seen_files_.insert(open_files_.back());
    const std::size_t first_import = outline_.modules.size();
    for (std::size_t offset = 0; offset < source->text().size();) {
      Location line = line_from(source, offset);
      try {
        if (lone_word(line) == "META") {
          line = skip_script(line);
        } else {
          read_line(line, context);
        }
      } catch (Mistake& mistake) {
        diagnostics_.add(std::move(mistake.diagnostic));
      }
      offset = std::size_t{line.span.end} + 1;
    }
    Module module{fs::path(source->name()).stem().string(), source};
    for (std::size_t index = first_import; index < outline_.modules.size(); ++index) {
      module.imports.push_back(index);
    }
    outline_.modules.push_back(std::move(module));
    open_files_.pop_back();
  }

  /// Gives the block's last line.
  Location skip_script(const Location& first) {
    Location line = first;
    while (lone_word(line) != "END-META") {
      if (line.span.end == line.source->text().size()) {
        diagnostics_.error(first, "this META block has no END-META");
        return line;
      }
      line = line_from(line.source, std::size_t{line.span.end} + 1);
    }
    diagnostics_.warning(first, "meta-skipped",
                         "a META block is an awk script, which imi never runs; the terms that it "
                         "would print were skipped");
    return line;
  }

  void read_line(const Location& line, Context& context) {
    const Scanner scanner(line);
    const std::string_view word = lone_word(line);
    const auto* section =
        std::ranges::find_if(section_words, [&](const auto& entry) { return entry.first == word; });
    if (context.section == Section::ignored) {
      return;
    }
    if (is_include(text_at(line))) {
      const Location file = parse_include(line);
      follow(file, std::string(text_at(file)), context);
    } else if (scanner.at_end()) {
      return;
    } else if (context.section == Section::after_end) {
      context.section = Section::ignored;
      report_text_after_end(line);
    } else if (section != section_words.end()) {
      context.section = section->second;
    } else if (word == "OPS") {
      context.section = Section::operations;
      diagnostics_.error(line, "there is no section `OPS`; declare constructors under `CONS` and "
                               "other symbols under `OPNS`");
    } else if (scanner.peek_name() == "REC-SPEC") {
      read_header(line);
    } else {
      read_item(line, context);
    }
  }

  void report_text_after_end(const Location& line) {
    if (text_at(line).starts_with("get normal form")) {
      diagnostics_.error(line, "a term to reduce belongs in an `EVAL` section, before `END-SPEC`");
    } else {
      diagnostics_.warning(line, "text-after-end", "the text after `END-SPEC` was skipped");
    }
  }

  void read_header(const Location& line) {
    const Header header = parse_header(line);
    if (open_files_.size() == 1) {
      outline_.name = text_at(header.name);
    }
    for (const Location& name : header.imports) {
      Context context{.scope = ++scope_count_};
      follow(name, fmt::format("{}.rec", text_at(name)), context);
    }
  }

  void read_item(const Location& line, Context& context) {
    const auto append = [](auto& all, const auto& more) {
      all.insert(all.end(), more.begin(), more.end());
    };
    switch (context.section) {
    case Section::sorts:
      return append(outline_.sorts, parse_sorts(line));
    case Section::constructors:
      return append(outline_.symbols, parse_symbols(line, SymbolKind::constructor));
    case Section::operations:
      return append(outline_.symbols, parse_symbols(line, SymbolKind::operation));
    case Section::variables:
      return append(outline_.variables, parse_variables(line, context.scope));
    case Section::rules:
      return extend(outline_.rules, line, context.scope);
    case Section::terms:
      return extend(outline_.terms, line, context.scope);
    default:
      context.section = Section::ignored;
      Scanner(line).expected("`REC-SPEC` or a section such as `SORTS`");
    }
  }

  /// Lines with only blanks and comments between them make one passage, so a term may span them.
  static void extend(std::vector<Passage>& passages, const Location& line, std::size_t scope) {
    if (!passages.empty() && passages.back().location.source == line.source) {
      Span& span = passages.back().location.span;
      const Location gap{line.source, {span.end, line.span.begin}};
      if (Scanner(gap).at_end() && text_at(gap).find("#include") == std::string_view::npos) {
        span.end = line.span.end;
        return;
      }
    }
    passages.push_back({line, scope});
  }

  /// Reads the file that `mention` names, unless it has been read before.
  void follow(const Location& mention, const std::string& name, Context& context) {
    const fs::path folder = fs::path(mention.source->name()).parent_path();
    auto path = find_in_any_case(folder, name);
    if (!path) {
      path = find_in_any_case(folder / "lib", name);
    }
    if (!path) {
      diagnostics_.error(mention, fmt::format("no file `{}` beside this one or in lib/", name));
    } else if (std::ranges::find(open_files_, identity_of(*path)) != open_files_.end()) {
      diagnostics_.error(mention, fmt::format("`{}` is part of a cycle of imports", name));
    } else if (open_files_.size() >= max_include_depth) {
      refuse_at_limit(mention, fmt::format("imports nest more than {} deep", max_include_depth));
    } else if (!seen_files_.contains(identity_of(*path))) {
      read_file(open(mention, *path), context);
    }
  }

  [[nodiscard]] SourcePtr open(const Location& mention, const fs::path& path) const {
    try {
      return options_.read(path);
    } catch (const Refusal& refusal) {
      Diagnostic located = refusal.diagnostic();
      if (located.location.source == nullptr) {
        located.location = mention;
      }
      throw Refusal(std::move(located));
    }
  }

  const LoadOptions& options_;
  Diagnostics& diagnostics_;
  Outline outline_;
  std::vector<fs::path> open_files_;
  std::set<fs::path> seen_files_;
  std::size_t scope_count_ = 0;
};

} // namespace

Outline read_outline(const SourcePtr& source, const LoadOptions& options,
                     Diagnostics& diagnostics) {
  return OutlineReader(options, diagnostics).read(source);
}

} // namespace imi::spec::rec
