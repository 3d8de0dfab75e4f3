#include "spec/notation/elaborate.hpp"

#include "spec/notation/coverage.hpp"
#include "spec/notation/declarations.hpp"
#include "spec/notation/entry_point.hpp"
#include "spec/notation/grammar_builder.hpp"
#include "spec/notation/messages.hpp"
#include "spec/notation/misfit.hpp"
#include "spec/notation/reader.hpp"
#include "spec/notation/sort_checker.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <map>
#include <tuple>

namespace imi::spec::notation {
namespace {

using Use = AxiomVariables::Use;

/// Checks the items that hold terms, once the signature and the grammar are complete.
class ItemChecker {
public:
  ItemChecker(Spec& spec, Quotations& quotations)
      : spec_(spec), quotations_(quotations), coverage_(spec) {}

  void add_equations(Scope& scope) {
    labels_.clear();
    for (const std::string& name : scope.file().unread_equations) {
      coverage_.excuse(name);
    }
    for (const Equation& equation : scope.file().axioms) {
      Axiom axiom = SortChecker(scope, quotations_, Use::axiom).axiom(equation);
      check_label(scope, equation.label);
      coverage_.add(scope, equation, axiom);
      spec_.axioms.push_back(std::move(axiom));
    }
    for (const Equation& equation : scope.file().laws) {
      check_label(scope, equation.label);
      spec_.laws.push_back(SortChecker(scope, quotations_, Use::law).law(equation));
    }
  }

  void add_run(Scope& scope, const Run& run, SymbolId head) {
    auto [axiom, sort] =
        SortChecker(scope, quotations_, Use::axiom).definition(head, run.variable, run.result);
    if (sort != any_sort) {
      spec_.signature.symbol(head).result = sort;
    }
    spec_.axioms.push_back(std::move(axiom));
  }

  void add_tests_and_terms(Scope& scope) {
    labels_.clear();
    for (const TestCase& test : scope.file().tests) {
      check_label(scope, test.label);
      spec_.tests.push_back(test_for(scope, test));
    }
    for (const Expression& term : scope.file().terms) {
      spec_.terms.push_back(SortChecker(scope, quotations_, Use::ground).term(term).term);
    }
  }

  void check_semantic_functions(const Catalogue& catalogue) const {
    const Signature& signature = spec_.signature;
    for (SymbolId id = signature.first_declared_symbol(); id < signature.symbol_count(); ++id) {
      const Symbol& symbol = signature.symbol(id);
      if (symbol.is_semantic &&
          (symbol.arity() == 0 || !quotations_.is_in_grammar(symbol.parameters[0].sort))) {
        catalogue.diagnostics.error(
            symbol.location, fmt::format("the first argument of a semantic function is syntax; "
                                         "declare `{}` under `operations`",
                                         symbol.name));
      }
    }
    coverage_.report_missing_equations(catalogue);
  }

private:
  Test test_for(Scope& scope, const TestCase& written) {
    Test test{.name = written.label ? written.label->text
                                    : fmt::format("test.{}", spec_.tests.size() + 1),
              .location = {},
              .input = written.input.text,
              .output = written.output.text};
    if (written.failure) {
      test.failure = written.failure->text;
    }
    if (written.program) {
      test.location = scope.locate(written.program->span);
      test.program = test.location;
      if (!spec_.run && scope.file().runs.empty()) {
        scope.error(written.program->span, "a program's test needs `run p = ...` in the header");
      }
    } else if (written.term) {
      SortChecker checker(scope, quotations_, Use::ground);
      test.location = scope.locate(written.term->span());
      if (written.expected) {
        std::tie(test.term, test.expected) = checker.comparison(*written.term, *written.expected);
      } else {
        test.term = checker.term(*written.term).term;
      }
    }
    return test;
  }

  void check_label(const Scope& scope, const std::optional<Word>& label) {
    if (!label) {
      return;
    }
    if (const auto [earlier, is_new] = labels_.emplace(label->text, label->span); !is_new) {
      report_second(scope, "the label `" + label->text + "`", scope.locate(label->span),
                    scope.locate(earlier->second));
    }
  }

  Spec& spec_;
  Quotations& quotations_;
  Coverage coverage_;
  std::unordered_map<std::string, Span> labels_;
};

void describe_modules(Spec& spec, const Modules& modules, std::span<const ModuleId> order) {
  std::vector<std::size_t> positions(modules.size());
  for (const ModuleId id : order) {
    const Instance& instance = modules[id];
    positions[id] = spec.modules.size();
    Module module{
        instance.name, instance.file->source, {}, instance.origin == Instance::Origin::prelude};
    for (const Instance::Edge& edge : instance.imports) {
      if (std::find(module.imports.begin(), module.imports.end(), positions[edge.target]) ==
          module.imports.end()) {
        module.imports.push_back(positions[edge.target]);
      }
    }
    spec.modules.push_back(std::move(module));
  }
  spec.name = modules[Modules::root].name;
}

void add_extensions(Spec& spec, const Scope& root) {
  for (const Word& extension : root.file().extensions) {
    if (!extension.text.starts_with('.') || extension.text.size() == 1) {
      root.error(extension.span, "an extension is a dot and a name, as in \".txt\"");
    }
    spec.extensions.push_back(extension.text);
  }
}

void elaborate(Spec& spec, Modules& modules, const LoadOptions& options, Diagnostics& diagnostics) {
  Declarations declarations(spec.signature, modules, options, diagnostics);
  std::vector<ModuleId> order = modules.in_order();
  for (const ModuleId module : order) {
    declarations.declare_sorts(module);
  }
  const bool has_sound_grammar = build_grammar(spec, declarations, order);
  order = modules.in_order(); // With the lists and options that the grammar has brought in.
  for (const ModuleId module : order) {
    declarations.declare_symbols(module);
  }
  describe_modules(spec, modules, order);
  add_extensions(spec, declarations.scope(Modules::root));
  for (const ModuleId module : order) {
    declarations.declare_variables(module);
  }
  const EntryPoint entry = declare_entry_point(spec, declarations, order);
  std::for_each(order.rbegin(), order.rend(),
                [&](ModuleId module) { declarations.bind_arguments(module); });

  const auto make_parser = [&] {
    return options.make_quotation_parser ? options.make_quotation_parser(spec, diagnostics)
                                         : QuotationParser();
  };
  Quotations quotations(spec, has_sound_grammar ? std::function(make_parser) : nullptr);
  ItemChecker checker(spec, quotations);
  for (const ModuleId module : order) {
    checker.add_equations(declarations.scope(module));
  }
  if (entry.run != nullptr && spec.run) {
    checker.add_run(declarations.scope(entry.module), *entry.run, *spec.run);
  }
  checker.add_tests_and_terms(declarations.scope(Modules::root));
  if (has_sound_grammar) {
    checker.check_semantic_functions(declarations.catalogue());
  }
}

/// Runs the reader, whose phases each go through all the files, and passes on its messages file by
/// file and from the top. False if there were errors.
bool report_in_order(Diagnostics& diagnostics, const std::function<void(Diagnostics&)>& reader) {
  Diagnostics found;
  const auto pass_on = [&] {
    std::map<const Source*, std::size_t> file_ranks;
    std::multimap<std::pair<std::size_t, std::uint32_t>, const Diagnostic*> by_place;
    for (const Diagnostic& diagnostic : found.all()) {
      const auto& [source, span] = diagnostic.location;
      const std::size_t rank = file_ranks.emplace(source.get(), file_ranks.size()).first->second;
      by_place.emplace(std::pair(rank, span.begin), &diagnostic);
    }
    for (const auto& entry : by_place) {
      diagnostics.add(*entry.second);
    }
  };
  try {
    reader(found);
  } catch (const TooManyErrors&) {
    found.error({}, fmt::format("stopped after {} errors", max_errors));
  } catch (const Refusal&) {
    pass_on();
    throw;
  }
  pass_on();
  return !found.has_errors();
}

} // namespace

std::unique_ptr<Spec> read(const SourcePtr& source, const LoadOptions& options,
                           Diagnostics& diagnostics) {
  auto spec = std::make_unique<Spec>();
  const bool is_sound = report_in_order(diagnostics, [&](Diagnostics& found) {
    Modules modules(read_file(source, found), options, found);
    if (modules.follow_imports()) {
      elaborate(*spec, modules, options, found);
    }
  });
  if (!is_sound) {
    return nullptr;
  }
  spec->finish();
  return spec;
}

Term read_term(const Spec& spec, const SourcePtr& source, const QuotationParser& parser,
               Diagnostics& diagnostics) {
  const auto expression = read_expression(source, diagnostics);
  if (!expression) {
    return {};
  }
  Term term;
  const bool is_sound = report_in_order(diagnostics, [&](Diagnostics& found) {
    File file;
    file.source = source;
    const LoadOptions options;
    const Modules modules(std::move(file), options, found);
    Catalogue catalogue{spec.signature, modules, found};
    catalogue.adopt(Modules::root);
    Scope scope(catalogue, Modules::root);
    Quotations quotations(spec, [&] { return parser; });
    term = SortChecker(scope, quotations, Use::ground).term(*expression).term;
  });
  return is_sound ? term : Term();
}

} // namespace imi::spec::notation
