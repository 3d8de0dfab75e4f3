#pragma once

#include "spec/load.hpp"
#include "spec/notation/tree.hpp"

#include <deque>
#include <map>
#include <optional>
#include <string>
#include <vector>

namespace imi::spec::notation {

inline constexpr std::size_t max_import_depth = 100;
inline constexpr std::size_t max_instances = 2000;
inline constexpr std::size_t max_sort_name_bytes = 2000;

using ModuleId = std::size_t;

/// A file with its arguments. However often it is imported, it is loaded once.
struct Instance {
  enum class Origin : std::uint8_t { notation, prelude, lbnf };
  struct Edge {
    ModuleId target = 0;
    const Import* written = nullptr; ///< Null for the import that `X*` or `X?` implies.
  };

  std::string name;
  const File* file = nullptr; ///< An LBNF grammar's holds only its source.
  Origin origin = Origin::notation;
  std::vector<std::string> arguments{}; ///< Free of the importer's own parameters.
  Location imported_at{};
  std::size_t depth = 0;
  std::vector<Edge> imports{};

  [[nodiscard]] std::span<const ModuleParameter> parameters() const;
  /// The argument for a parameter; any other name stands for itself.
  [[nodiscard]] const std::string& actual(const std::string& written) const;
  /// `LIST(INT)` for `LIST(T)`.
  [[nodiscard]] std::string sort_name(const SortExpression& sort) const;
};

/// A spec's modules, and which imports which.
class Modules {
public:
  static constexpr ModuleId root = 0;

  /// A root that has parameters is given their own names as arguments.
  Modules(File root_file, const LoadOptions& options, Diagnostics& diagnostics);

  /// Reads all that the root imports. False if a module is missing or lies on a cycle.
  bool follow_imports();
  /// Makes `importer` import a module of the prelude that imports nothing itself.
  ModuleId imply(ModuleId importer, std::string_view module, std::string argument);

  [[nodiscard]] const Instance& operator[](ModuleId id) const { return instances_[id]; }
  [[nodiscard]] std::size_t size() const { return instances_.size(); }
  /// Imports first, in the order written.
  [[nodiscard]] std::vector<ModuleId> in_order() const;
  /// Whether `other` is the module itself or one that it imports, directly or not.
  [[nodiscard]] bool sees(ModuleId module, ModuleId other) const;

private:
  struct Target {
    const File* file;
    Instance::Origin origin;
  };

  bool follow(ModuleId importer, const Import& import);
  std::optional<Target> find_in_prelude(std::string_view module, const Location& location);
  std::optional<Target> find_file(const std::string& name, const Location& location);
  [[nodiscard]] SourcePtr read_import(const std::filesystem::path& path,
                                      const Location& location) const;
  void link(ModuleId importer, Instance instance, const Import* written);
  void pass_on_viewers(ModuleId importer, ModuleId imported);
  void report_cycle(const std::vector<ModuleId>& cycle);

  const LoadOptions& options_;
  Diagnostics& diagnostics_;
  std::map<std::string, File> files_; ///< By canonical path, or by name in the prelude.
  std::deque<Instance> instances_;
  std::map<std::pair<const File*, std::vector<std::string>>, ModuleId> by_arguments_;
  std::vector<std::vector<bool>> seen_by_;
};

} // namespace imi::spec::notation
