#include "engine/checks/smt/z3_library.hpp"

#include <dlfcn.h>
#include <optional>

namespace imi::engine::smt {
namespace {

template <typename Function>
bool resolve(void* library, const char* name, Function& function) {
  function = reinterpret_cast<Function>(dlsym(library, name));
  return function != nullptr;
}

std::optional<Z3Library> load_z3() {
  for (const char* file : {"libz3.so.4", "libz3.so", "libz3.dylib"}) {
    // Never closed: Z3 keeps tables of its own until the process ends.
    void* library = dlopen(file, RTLD_LAZY | RTLD_LOCAL);
    Z3Library z3;
    bool complete = library != nullptr;
#define IMI_Z3_RESOLVE(name) complete = complete && resolve(library, "Z3_" #name, z3.name);
    IMI_Z3_FUNCTIONS(IMI_Z3_RESOLVE)
#undef IMI_Z3_RESOLVE
    if (complete) {
      return z3;
    }
  }
  return std::nullopt;
}

} // namespace

const Z3Library* z3_library() {
  static const std::optional<Z3Library> library = load_z3();
  return library ? &*library : nullptr;
}

} // namespace imi::engine::smt
