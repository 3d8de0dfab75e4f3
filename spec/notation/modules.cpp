#include "spec/notation/modules.hpp"

#include "spec/characters.hpp"
#include "spec/notation/import_order.hpp"
#include "spec/notation/messages.hpp"
#include "spec/notation/prelude.hpp"
#include "spec/notation/reader.hpp"

#include <fmt/core.h>

#include <algorithm>

namespace imi::spec::notation {
namespace {

namespace fs = std::filesystem;

std::string with_arguments(std::string name, const std::vector<std::string>& arguments) {
  for (std::size_t i = 0; i < arguments.size(); ++i) {
    name += (i == 0 ? "(" : ", ") + arguments[i];
  }
  return arguments.empty() ? name : name + ")";
}

std::string module_name(const File& file) {
  return file.headings.empty() ? fs::path(file.source->name()).stem().string()
                               : file.headings.front().name.text;
}

std::string identity_of(const fs::path& path) {
  std::error_code failed;
  const fs::path canonical = fs::canonical(path, failed);
  return (failed ? path.lexically_normal() : canonical).string();
}

/// A spec that comes through a pipe imports from the working directory.
fs::path folder_of(const Source& source) {
  std::error_code ignored;
  return fs::is_other(source.name(), ignored) ? fs::path() : fs::path(source.name()).parent_path();
}

std::optional<std::string> nearest_file(const fs::path& missing) {
  std::vector<std::string> names;
  std::error_code failed;
  for (fs::directory_iterator entry(missing.has_parent_path() ? missing.parent_path() : ".",
                                    failed);
       !failed && entry != fs::directory_iterator(); entry.increment(failed)) {
    names.push_back(entry->path().filename().string());
  }
  return nearest_name(missing.filename().string(), names);
}

ImportOrder order_of(const std::deque<Instance>& instances) {
  std::vector<std::vector<std::size_t>> imports(instances.size());
  for (ModuleId id = 0; id < instances.size(); ++id) {
    for (const Instance::Edge& edge : instances[id].imports) {
      imports[id].push_back(edge.target);
    }
  }
  return order_imports(imports);
}

} // namespace

std::span<const ModuleParameter> Instance::parameters() const {
  if (file->headings.empty()) {
    return {};
  }
  return file->headings.front().parameters;
}

const std::string& Instance::actual(const std::string& written) const {
  for (std::size_t i = 0; i < arguments.size(); ++i) {
    if (parameters()[i].name.text == written) {
      return arguments[i];
    }
  }
  return written;
}

std::string Instance::sort_name(const SortExpression& sort) const {
  if (sort.arguments.empty()) {
    return actual(sort.name.text);
  }
  std::vector<std::string> names;
  names.reserve(sort.arguments.size());
  for (const SortExpression& argument : sort.arguments) {
    names.push_back(sort_name(argument));
  }
  std::string text = with_arguments(sort.name.text, names);
  if (text.size() > max_sort_name_bytes) {
    refuse_at_limit({file->source, sort.name.span},
                    fmt::format("with its arguments, the sort's name is longer than {} bytes",
                                max_sort_name_bytes));
  }
  return text;
}

Modules::Modules(File root_file, const LoadOptions& options, Diagnostics& diagnostics)
    : options_(options), diagnostics_(diagnostics) {
  const std::string identity = identity_of(root_file.source->name());
  const File& file = files_[identity] = std::move(root_file);
  Instance instance{module_name(file), &file};
  for (const ModuleParameter& parameter : instance.parameters()) {
    instance.arguments.push_back(parameter.name.text);
  }
  by_arguments_[{&file, instance.arguments}] = root;
  instances_.push_back(std::move(instance));
}

bool Modules::follow_imports() {
  bool is_whole = true;
  for (ModuleId id = 0; id < instances_.size(); ++id) {
    is_whole &= !instances_[id].file->has_unread_header;
    for (const Import& import : instances_[id].file->imports) {
      is_whole &= follow(id, import);
    }
  }
  const ImportOrder order = order_of(instances_);
  if (!order.cycle.empty()) {
    report_cycle(order.cycle);
    return false;
  }
  seen_by_.assign(size(), std::vector<bool>(size()));
  for (auto id = order.modules.rbegin(); id != order.modules.rend(); ++id) {
    seen_by_[*id][*id] = true;
    for (const Instance::Edge& edge : instances_[*id].imports) {
      pass_on_viewers(*id, edge.target);
    }
  }
  return is_whole;
}

void Modules::pass_on_viewers(ModuleId importer, ModuleId imported) {
  seen_by_.resize(size(), std::vector<bool>(seen_by_[root].size()));
  for (ModuleId viewer = 0; viewer < seen_by_[importer].size(); ++viewer) {
    if (seen_by_[importer][viewer]) {
      seen_by_[imported][viewer] = true;
    }
  }
}

bool Modules::sees(ModuleId module, ModuleId other) const {
  return module == other || (module < seen_by_[other].size() && seen_by_[other][module]);
}

std::vector<ModuleId> Modules::in_order() const {
  return order_of(instances_).modules;
}

bool Modules::follow(ModuleId importer, const Import& import) {
  stop_at_error_limit(diagnostics_);
  const Location location{instances_[importer].file->source, import.target.span};
  const auto target = import.is_file ? find_file(import.target.text, location)
                                     : find_in_prelude(import.target.text, location);
  if (!target) {
    return false;
  }
  Instance instance{module_name(*target->file), target->file, target->origin, {}, location};
  if (instance.parameters().size() != import.arguments.size()) {
    if (!target->file->has_unread_header) {
      diagnostics_.error(location, fmt::format("`{}` takes {}, but is given {}", instance.name,
                                               arguments_text(instance.parameters().size()),
                                               import.arguments.size()));
    }
    return false;
  }
  for (const SortExpression& argument : import.arguments) {
    instance.arguments.push_back(instances_[importer].sort_name(argument));
  }
  link(importer, std::move(instance), &import);
  return true;
}

ModuleId Modules::imply(ModuleId importer, std::string_view module, std::string argument) {
  const File* file = find_in_prelude(module, {}).value_or(Target{}).file;
  link(importer, {std::string(module), file, Instance::Origin::prelude, {std::move(argument)}},
       nullptr);
  const ModuleId imported = instances_[importer].imports.back().target;
  pass_on_viewers(importer, imported);
  return imported;
}

void Modules::link(ModuleId importer, Instance instance, const Import* written) {
  const auto [entry, is_new] =
      by_arguments_.try_emplace({instance.file, instance.arguments}, size());
  instances_[importer].imports.push_back({entry->second, written});
  if (!is_new) {
    return;
  }
  instance.depth = instances_[importer].depth + 1;
  if (instance.depth > max_import_depth) {
    refuse_at_limit(instance.imported_at,
                    fmt::format("imports are nested more than {} deep, at an instance of `{}`",
                                max_import_depth, instance.name));
  }
  if (size() == max_instances) {
    refuse_at_limit(instance.imported_at,
                    fmt::format("the spec has more than {} modules and instances", max_instances));
  }
  instance.name = with_arguments(instance.name, instance.arguments);
  instances_.push_back(std::move(instance));
}

std::optional<Modules::Target> Modules::find_in_prelude(std::string_view module,
                                                        const Location& location) {
  std::vector<std::string> names;
  for (const PreludeFile& entry : prelude_files()) {
    if (entry.module == module) {
      const auto [file, is_new] = files_.try_emplace(fmt::format("<{}>", entry.path));
      if (is_new) {
        file->second =
            read_file(std::make_shared<Source>(file->first, std::string(entry.text)), diagnostics_);
      }
      return Target{&file->second, Instance::Origin::prelude};
    }
    names.emplace_back(entry.module);
  }
  const auto meant = nearest_name(module, names);
  diagnostics_.error(location,
                     fmt::format("the prelude has no module `{}`{}", module,
                                 meant ? did_you_mean(meant)
                                       : fmt::format("; expected {}, or a file name in quotes",
                                                     one_of(quoted(names)))));
  return std::nullopt;
}

std::optional<Modules::Target> Modules::find_file(const std::string& name,
                                                  const Location& location) {
  const std::string extension = fold_case(fs::path(name).extension().string());
  if (extension == ".rec" || extension == ".ari") {
    diagnostics_.error(location, "only .imi files and .cf grammars can be imported");
    return std::nullopt;
  }
  const fs::path beside = folder_of(*location.source) / name;
  fs::path path = beside;
  for (const fs::path& folder : options_.import_path) {
    path = options_.is_file(path) ? path : folder / name;
  }
  if (!options_.is_file(path)) {
    diagnostics_.error(location, fmt::format("there is no file `{}`{}", beside.string(),
                                             did_you_mean(nearest_file(beside))));
    return std::nullopt;
  }
  const bool is_lbnf = extension == ".cf";
  const auto [file, is_new] = files_.try_emplace(identity_of(path));
  if (is_new) {
    file->second.source = read_import(path, location);
    if (!is_lbnf) {
      file->second = read_file(file->second.source, diagnostics_);
    }
  }
  return Target{&file->second, is_lbnf ? Instance::Origin::lbnf : Instance::Origin::notation};
}

SourcePtr Modules::read_import(const fs::path& path, const Location& location) const {
  try {
    return options_.read(path);
  } catch (const Refusal& refusal) {
    Diagnostic diagnostic = refusal.diagnostic();
    if (diagnostic.location.source == nullptr) {
      diagnostic.location = location;
    }
    throw Refusal(std::move(diagnostic));
  }
}

void Modules::report_cycle(const std::vector<ModuleId>& cycle) {
  std::string names;
  for (const ModuleId id : cycle) {
    names += instances_[id].name + " -> ";
  }
  const Instance& last = instances_[cycle.back()];
  const auto closing =
      std::find_if(last.imports.begin(), last.imports.end(),
                   [&](const Instance::Edge& edge) { return edge.target == cycle.front(); });
  diagnostics_.error(
      {last.file->source, closing->written->target.span},
      fmt::format("the imports form a cycle: {}{}", names, instances_[cycle.front()].name));
}

} // namespace imi::spec::notation
