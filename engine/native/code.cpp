#include "engine/native/code.hpp"

#include "engine/native/function_generator.hpp"
#include "engine/runtime/halt.hpp"

namespace imi::engine {

void Assembly::add_site(std::size_t offset, Site site) const {
  code.site_at_offset.resize(std::max(code.site_at_offset.size(), offset + 1));
  code.site_at_offset[offset] = static_cast<std::uint32_t>(code.sites.size());
  code.sites.push_back(std::move(site));
}

Code generate_code(const Compilation& compilation) {
  const ir::Program& program = compilation.program;
  const std::unique_ptr<Target> target = make_host_target();
  Code code;
  code.register_count = target->register_count();
  Assembly assembly{compilation, *target, code};
  for (std::size_t i = 0; i < program.functions.size(); ++i) {
    assembly.functions.push_back(target->new_label());
  }
  std::vector<Label> suspensions;
  for (const ir::Suspension& suspension : program.suspensions) {
    suspensions.push_back(assembly.functions[suspension.function]);
  }
  assembly.routines =
      target->emit_routines(suspensions.empty() ? 0 : program.suspensions[0].layout, suspensions);
  assembly.add_site(target->offset_of(assembly.routines.entered), {.kind = Site::Kind::entry});
  assembly.add_site(target->offset_of(assembly.routines.forced), {.frame_words = 1});

  for (ir::FunctionId id = 0; id < program.functions.size(); ++id) {
    if (program.functions[id].blocks.empty()) {
      target->bind(assembly.functions[id]);
    } else {
      FunctionGenerator(assembly, id).generate();
    }
    code.function_offsets.push_back(target->offset_of(assembly.functions[id]));
  }
  code.enter_offset = target->offset_of(assembly.routines.enter);
  code.memory = target->finish();
  if (!code.memory.make_executable()) {
    halt(Stop::memory_limit);
  }
  return code;
}

} // namespace imi::engine
