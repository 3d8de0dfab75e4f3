#pragma once

#include <z3.h>

// clang-format off
#define IMI_Z3_FUNCTIONS(F)                                                                        \
  F(mk_config) F(del_config) F(mk_context) F(del_context) F(set_error_handler)                     \
  F(mk_bool_sort) F(mk_int_sort) F(mk_true) F(mk_false) F(mk_numeral) F(mk_int64)                  \
  F(mk_fresh_const) F(mk_not) F(mk_and) F(mk_or) F(mk_ite) F(mk_eq) F(mk_lt) F(mk_le)              \
  F(mk_add) F(mk_sub) F(mk_mul) F(mk_div) F(mk_mod) F(mk_string_symbol)                            \
  F(mk_simple_solver) F(mk_solver_for_logic) F(solver_inc_ref) F(solver_dec_ref)                   \
  F(solver_assert) F(solver_check) F(solver_interrupt) F(solver_get_model)                         \
  F(mk_params) F(params_inc_ref) F(params_dec_ref) F(params_set_uint) F(solver_set_params)         \
  F(model_inc_ref) F(model_dec_ref) F(model_eval) F(get_numeral_string)
// clang-format on

namespace imi::engine::smt {

/// The part of Z3's C interface that Solver uses.
struct Z3Library {
// NOLINTNEXTLINE(bugprone-macro-parentheses): the argument is a member's name.
#define IMI_Z3_MEMBER(name) decltype(&Z3_##name) name = nullptr;
  IMI_Z3_FUNCTIONS(IMI_Z3_MEMBER)
#undef IMI_Z3_MEMBER
};

/// Loads the library on the first call. Null if it, or one of the functions, is missing.
const Z3Library* z3_library();

} // namespace imi::engine::smt
