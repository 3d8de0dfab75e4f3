#pragma once

#include "engine/rewriter.hpp"
#include "library/graph/dot.hpp"
#include "spec/spec.hpp"

namespace imi::library {

/// The characters of a term that a node shows, and the nodes of a term that is rewritten further.
inline constexpr std::size_t max_label_width = 120;
inline constexpr std::size_t max_rewritten_size = 2'000;

Picture draw_tree(const spec::Signature& signature, const spec::Term& term);
/// Sorts and symbols, with an arrow from each argument's sort and one to the result's. The
/// prelude's operations are left out.
Picture draw_signature(const spec::Spec& spec);
Picture draw_imports(const spec::Spec& spec);

struct RewritePicture {
  Picture picture;
  bool is_complete = true; ///< If not, the terms with steps missing are dashed.
};

/// The terms that a term rewrites to in any order, nearest first, outside lazy arguments.
RewritePicture draw_rewrites(const spec::Spec& spec, const spec::Term& term, std::size_t max_nodes,
                             const engine::Settings& settings);

} // namespace imi::library
