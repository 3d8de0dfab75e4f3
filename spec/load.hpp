#pragma once

#include "spec/diagnostic.hpp"
#include "spec/mention.hpp"
#include "spec/spec.hpp"

#include <filesystem>
#include <functional>
#include <memory>
#include <optional>
#include <vector>

namespace imi::spec {

struct SortedTerm {
  Term term;
  SortId sort = any_sort;
};

/// The text between `[[` and `]]`.
struct Quotation {
  Location text;
  std::vector<SortId> sorts; ///< What its context allows; empty allows every sort.
  /// The hole that a word stands for, if it is a variable. `_` gives a fresh one of any_sort.
  std::function<std::optional<SortedTerm>(std::string_view word, Span span)> hole;
};

/// Gives one reading for each allowed sort that has one; where none has, it reports why.
using QuotationParser = std::function<std::vector<SortedTerm>(const Quotation&, Diagnostics&)>;

/// Whether the path names a regular file, and not a folder, a pipe or a device.
bool is_file_on_disk(const std::filesystem::path& path);

struct LoadOptions {
  /// Called at most once, when the signature and the grammar are complete. The front end lies
  /// above this layer, so it is handed in.
  std::function<QuotationParser(const Spec&, Diagnostics&)> make_quotation_parser;
  /// Searched for an import that is not beside the importing file.
  std::vector<std::filesystem::path> import_path;
  /// Lets an editor supply unsaved text.
  std::function<SourcePtr(const std::filesystem::path&)> read = read_source;
  /// Says where `read` would find an import.
  std::function<bool(const std::filesystem::path&)> is_file = is_file_on_disk;
  /// Hears of the names in .imi files, even if the spec has errors.
  std::function<void(const Mention&)> observe{};
};

/// Reads a spec in any format, with its imports. Null if there were errors.
std::unique_ptr<Spec> load(const SourcePtr& source, const LoadOptions& options,
                           Diagnostics& diagnostics);

/// Reads a ground term in the notation of the spec's format. Null if there were errors.
Term read_term(const Spec& spec, const SourcePtr& source, const QuotationParser& quotations,
               Diagnostics& diagnostics);

} // namespace imi::spec
