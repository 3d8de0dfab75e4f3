#pragma once

#include "tools/imi/json.hpp"
#include "tools/imi/profile.hpp"

#include <string>
#include <vector>

namespace imi::tool {

/// Which of a spec's axioms and productions its tests use. What it takes from the prelude or
/// from another language is left out, and so are the productions that stand for lists and options.
class Coverage {
public:
  Coverage(const spec::Spec& spec, const Profile& profile, const std::vector<bool>& parsed);

  [[nodiscard]] std::string text() const;
  [[nodiscard]] Json json() const;

private:
  struct Unused {
    std::string name;
    spec::Location location;
  };
  struct Tally {
    std::string kind;
    std::size_t total = 0;
    std::vector<Unused> unused{};
  };

  Tally axioms_{"axiom"};
  Tally productions_{"production"};
};

} // namespace imi::tool
