#include "tools/imi/lsp/workspace.hpp"

#include "library/bundled.hpp"
#include "spec/characters.hpp"
#include "tools/imi/lsp/places.hpp"

#include <algorithm>

namespace imi::tool::lsp {
namespace {

namespace fs = std::filesystem;

/// The search for specs gives up after this many, in case the folder is someone's whole home.
constexpr std::size_t max_entries_searched = 20'000;

std::string extension_of(const fs::path& path) {
  return spec::fold_case(path.extension().string());
}

/// An unsaved text has no extension, and is taken for a spec.
bool is_spec_path(const fs::path& path) {
  const std::string extension = extension_of(path);
  return extension == ".imi" || extension == ".cf" || extension == ".rec" || extension == ".ari" ||
         (extension.empty() && !path.is_absolute());
}

bool claims(const library::Language& language, const std::string& program) {
  const std::vector<std::string>& extensions = language.spec().extensions;
  return std::any_of(extensions.begin(), extensions.end(), [&](const std::string& extension) {
    return spec::fold_case(extension) == extension_of(program);
  });
}

std::vector<std::string> specs_below(const fs::path& folder) {
  std::vector<std::string> paths;
  std::error_code failed;
  fs::recursive_directory_iterator entry(folder, fs::directory_options::skip_permission_denied,
                                         failed);
  for (std::size_t seen = 0; !failed && entry != fs::end(entry) && seen < max_entries_searched;
       entry.increment(failed), ++seen) {
    std::error_code ignored;
    if (entry->path().filename().string().starts_with('.')) {
      entry.disable_recursion_pending();
    } else if (extension_of(entry->path()) == ".imi" && entry->is_regular_file(ignored)) {
      paths.push_back(canonical_path(entry->path()));
    }
  }
  return paths;
}

} // namespace

void Workspace::edit(const std::string& uri, std::string text,
                     std::optional<std::int64_t> version) {
  const std::string path = path_of_uri(uri);
  Document& document = documents_[path];
  document.uri = uri;
  document.text = std::move(text);
  document.version = version;
  document.analysis.is_spec = is_spec_path(path);
  document.is_stale = true;
  note_change(path);
}

void Workspace::close(const std::string& uri) {
  const std::string path = path_of_uri(uri);
  documents_.erase(path);
  note_change(path);
}

void Workspace::note_change(const std::string& path) {
  if (!is_spec_path(path)) {
    return;
  }
  loaded_.clear();
  for (auto& [other, document] : documents_) {
    document.is_stale |= !document.analysis.is_spec || document.analysis.imports.contains(path);
  }
}

void Workspace::invalidate() {
  loaded_.clear();
  for (auto& [path, document] : documents_) {
    document.is_stale = true;
  }
}

void Workspace::refresh(const std::function<void(const Document&)>& done) {
  for (const bool specs : {true, false}) {
    for (auto& [path, document] : documents_) {
      if (!document.is_stale || document.analysis.is_spec != specs) {
        continue;
      }
      Analysis analysis = specs ? analyse_spec(path) : analyse_program(path);
      if (specs && analysis.language == nullptr) {
        analysis.language = document.analysis.language;
      }
      document.analysis = std::move(analysis);
      document.is_stale = false;
      done(document);
    }
  }
}

const Document* Workspace::find(const std::string& uri) const {
  const auto found = documents_.find(path_of_uri(uri));
  return found == documents_.end() ? nullptr : &found->second;
}

std::optional<std::string> Workspace::uri_of(const spec::Source& source) const {
  const std::string path = canonical_path(source.name());
  if (const auto open = documents_.find(path); open != documents_.end()) {
    return open->second.uri;
  }
  return path.starts_with('/') ? std::optional(uri_of_path(path)) : std::nullopt;
}

void Workspace::for_each_spec(const std::function<void(const Analysis&)>& action) const {
  for (const auto& [path, document] : documents_) {
    action(document.analysis);
  }
  for (const std::string& path : specs_below(folder_)) {
    if (!documents_.contains(path)) {
      action(analyse_spec(path));
    }
  }
}

spec::SourcePtr Workspace::read(const std::string& path) const {
  const auto open = documents_.find(path);
  return open == documents_.end() ? spec::read_source(path)
                                  : spec::decode_source(path, open->second.text);
}

Analysis Workspace::analyse_spec(const std::string& path) const {
  Analysis analysis;
  analysis.is_spec = true;
  analysis.source = std::make_shared<spec::Source>(path, "");
  spec::LoadOptions options = library::with_bundled_imports();
  options.observe = [&](const spec::Mention& mention) { analysis.mentions.push_back(mention); };
  options.is_file = [&](const fs::path& imported) {
    // A missing file counts as read, so that its creation makes the analysis stale.
    const std::string& known = *analysis.imports.insert(canonical_path(imported)).first;
    return documents_.contains(known) || spec::is_file_on_disk(known);
  };
  options.read = [&](const fs::path& imported) { return read(canonical_path(imported)); };
  try {
    analysis.source = read(path);
    analysis.language = library::Language::load(analysis.source, analysis.diagnostics, options);
  } catch (const spec::Refusal& refusal) {
    analysis.diagnostics.add(refusal.diagnostic());
  }
  return analysis;
}

Analysis Workspace::analyse_program(const std::string& path) {
  Analysis analysis;
  analysis.source = std::make_shared<spec::Source>(path, "");
  analysis.language = language_for(path);
  try {
    if (analysis.language != nullptr) {
      analysis.source = read(path);
      static_cast<void>(analysis.language->parse(analysis.source, analysis.diagnostics));
    }
  } catch (const spec::Refusal& refusal) {
    analysis.diagnostics.add(refusal.diagnostic());
  }
  return analysis;
}

std::shared_ptr<const library::Language> Workspace::language_at(const std::string& path) {
  if (const auto open = documents_.find(path); open != documents_.end()) {
    return open->second.analysis.language;
  }
  const auto [entry, is_new] = loaded_.try_emplace(path);
  if (is_new) {
    entry->second = analyse_spec(path).language;
  }
  return entry->second;
}

std::shared_ptr<const library::Language> Workspace::language_for(const std::string& program) {
  std::shared_ptr<const library::Language> for_any_file;
  for (const std::string& path : languages_) {
    auto language = language_at(path);
    if (language != nullptr && claims(*language, program)) {
      return language;
    }
    if (language != nullptr && language->spec().extensions.empty()) {
      for_any_file = language;
    }
  }
  for (const auto& [path, document] : documents_) {
    const auto& language = document.analysis.language;
    if (document.analysis.is_spec && language != nullptr && claims(*language, program)) {
      return language;
    }
  }
  if (for_any_file != nullptr) {
    return for_any_file;
  }
  const auto bundled = library::bundled_spec_for(program);
  return bundled ? language_at(canonical_path(*bundled)) : nullptr;
}

} // namespace imi::tool::lsp
