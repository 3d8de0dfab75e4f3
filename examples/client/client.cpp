#include <imi/imi.hpp>

#include <iostream>

constexpr const char* shop_spec = R"(
sorts
  BASKET
constructors
  empty : BASKET
  with  : ID, BASKET -> BASKET
operations
  price : ID -> NAT   [external]
  total : BASKET -> NAT
variables
  item, rest
axioms
  total(empty)            = 0
  total(with(item, rest)) = price(item) + total(rest)
)";

int main() {
  try {
    // Run a program of a bundled language.
    const imi::Spec pl0 = imi::Spec::load(LANGUAGES "/pl0/pl0.imi");
    const imi::Term program = pl0.parse("var x; begin read x; x := x * 7 end.");
    std::cout << imi::Engine(pl0).run(program, "6").output;

    // Supply an operation from C++, build a term, and reduce it.
    const imi::Spec shop = imi::Spec::from_text(shop_spec);
    imi::Engine engine(shop);
    engine.define("price", [&](const std::vector<imi::Term>& arguments) {
      return shop.integer(arguments[0].head() == "tea" ? 30 : 12);
    });
    const imi::Term basket =
        shop.apply("with", {shop.identifier("tea"), shop.term("with('bun, empty)")});
    const imi::Result result = engine.reduce(shop.apply("total", {basket}));
    std::cout << basket.to_string() << " costs "
              << (result.term ? result.term->to_string() : result.message) << '\n';

    // Check the axioms.
    const bool ends = shop.check(imi::Question::termination).answer == imi::Verdict::Answer::proved;
    std::cout << (ends ? "total always ends\n" : "total may not end\n");
  } catch (const imi::Error& error) {
    std::cerr << error.what();
    return 1;
  }
}
