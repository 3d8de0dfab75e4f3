#pragma once

#include "engine/reference/reference_rewriter.hpp"
#include "tools/imi/json.hpp"

#include <map>
#include <string>
#include <unordered_map>
#include <vector>

namespace imi::tool {

constexpr std::size_t max_page_steps = 100'000;
constexpr std::size_t max_page_nodes = 2'000'000;
constexpr std::size_t max_page_output_bytes = std::size_t{1} << 20U;

/// Gathers the steps of one run into a self-contained web page.
///
/// Successive terms share nearly everything, so the page holds each distinct subterm once, as a
/// node `[head, argument nodes...]`. A step is `[number, axiom, depth, begin, end, nodes of the
/// axiom's variables...]`, from which the page's script builds the redex and the result.
class TracePage {
public:
  /// `program` is null where a term is traced.
  TracePage(const spec::Spec& spec, spec::SourcePtr program);

  /// False if the page is full.
  bool add_step(std::uint64_t number, const engine::Step& step);
  void add_output(std::string_view text);
  [[nodiscard]] std::string html() const;

  std::string ending; ///< How the run ended.
  std::string cut;    ///< Why the page ends before the run does.

private:
  using Index = std::uint32_t;

  Index index_of_axiom(spec::AxiomId id);
  Index index_of_node(const spec::Term& root);
  Index index_of_head(const spec::Term& term);

  const spec::Spec& spec_;
  spec::SourcePtr program_;

  std::unordered_map<spec::AxiomId, Index> axiom_indices_;
  std::map<std::pair<std::string_view, std::string>, Index> head_indices_;
  std::unordered_map<std::string, Index> node_indices_;
  /// By identity. Each term is kept, so that no other can take its address.
  std::unordered_map<const void*, std::pair<spec::Term, Index>> seen_;

  Json axioms_ = Json::array();
  Json heads_ = Json::array();
  std::vector<std::string> nodes_;
  std::vector<std::string> steps_;
  std::map<std::size_t, std::string> output_; ///< By the number of steps before it.
  std::size_t output_bytes_ = 0;
};

} // namespace imi::tool
