#pragma once

#include "library/language.hpp"
#include "spec/mention.hpp"

#include <functional>
#include <map>
#include <memory>
#include <optional>
#include <set>
#include <string>
#include <vector>

namespace imi::tool::lsp {

/// What is known of one text: a spec with its imports, or a program.
struct Analysis {
  bool is_spec = false;
  spec::SourcePtr source; ///< Empty if the text could not be decoded.
  spec::Diagnostics diagnostics;
  std::vector<spec::Mention> mentions;
  std::set<std::string> imports; ///< The paths that were read.
  /// For a spec, the last version that had no errors. For a program, its language, if any.
  std::shared_ptr<const library::Language> language;
};

struct Document {
  std::string uri;
  std::string text;
  std::optional<std::int64_t> version;
  bool is_stale = true;
  Analysis analysis{};
};

/// The open documents. Their texts stand in for their files, in imports too.
class Workspace {
public:
  /// The specs are those that the user named for programs.
  explicit Workspace(std::vector<std::string> languages) : languages_(std::move(languages)) {}

  void set_folder(std::string path) { folder_ = std::move(path); }
  void edit(const std::string& uri, std::string text, std::optional<std::int64_t> version);
  void close(const std::string& uri);
  /// Files may have changed on the disk.
  void invalidate();
  /// Analyses what the edits have made stale, and tells of each document as it is done.
  void refresh(const std::function<void(const Document&)>& done);

  [[nodiscard]] const Document* find(const std::string& uri) const;
  /// Nothing for a source that is no file, as in the prelude.
  [[nodiscard]] std::optional<std::string> uri_of(const spec::Source& source) const;
  /// The open specs, and then the other .imi files below the folder.
  void for_each_spec(const std::function<void(const Analysis&)>& action) const;

private:
  void note_change(const std::string& path);
  [[nodiscard]] spec::SourcePtr read(const std::string& path) const;
  [[nodiscard]] Analysis analyse_spec(const std::string& path) const;
  Analysis analyse_program(const std::string& path);
  std::shared_ptr<const library::Language> language_for(const std::string& program);
  std::shared_ptr<const library::Language> language_at(const std::string& path);

  std::vector<std::string> languages_;
  std::string folder_;
  std::map<std::string, Document> documents_; ///< By path.
  std::map<std::string, std::shared_ptr<const library::Language>> loaded_;
};

} // namespace imi::tool::lsp
