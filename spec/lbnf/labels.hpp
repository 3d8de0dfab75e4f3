#pragma once

#include "spec/lbnf/categories.hpp"

#include <map>
#include <optional>
#include <span>
#include <string>
#include <vector>

namespace imi::spec::lbnf {

/// The nodes that one `define` may make, with those that it calls.
inline constexpr std::size_t max_define_size = 1000;

/// The sorts of a rule's categories.
struct Profile {
  std::vector<SortId> parts;
  SortId result = any_sort;

  bool operator==(const Profile&) const = default;
};

/// What a file's labels build. Errors are thrown as Refusal.
class Labels {
public:
  Labels(SourcePtr source, Signature& signature, Categories& categories)
      : source_(std::move(source)), signature_(signature), categories_(categories) {}

  /// All of these come before all labels. The node must outlive this.
  void define(const Node& definition);
  /// A name without a `define` becomes a constructor.
  void declare(const Node& label, const Profile& profile);
  /// Requires that all labels be declared by now.
  Term action(const Node& label, const Profile& profile);

private:
  struct Label {
    const Node* definition = nullptr;
    std::optional<Profile> profile{};
    Span span{};
    Term action{};
    bool is_expanding = false;
  };

  [[nodiscard]] Term list_action(const Node& label, const Profile& profile) const;
  const Term& expansion(Label& label);
  Term elaborate(const Node& expression, SortId sort, const Label& scope);
  Term elaborate_list(const Node& expression, SortId sort, const Label& scope);
  Term elaborate_call(const Node& name, std::span<const Node> arguments, SortId sort,
                      const Label& scope);
  void expect_sort(const Node& expression, SortId found, SortId wanted) const;
  void check_size(Span span, std::size_t size) const;

  SourcePtr source_;
  Signature& signature_;
  Categories& categories_;
  std::map<std::string, Label> labels_;
  std::size_t depth_ = 0;
};

} // namespace imi::spec::lbnf
