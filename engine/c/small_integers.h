/* Arithmetic on small integers, for programs compiled to C. Each function gives 0 where the run
 * time must do the work. */
#ifndef IMI_SMALL_INTEGERS_H
#define IMI_SMALL_INTEGERS_H

#include <stdint.h>

static inline int imi_both_small(int64_t a, int64_t b) {
  return ((a | b) & 3) == 0;
}
static inline int imi_add(int64_t a, int64_t b, int64_t* result) {
  return imi_both_small(a, b) && !__builtin_add_overflow(a, b, result);
}
static inline int imi_subtract(int64_t a, int64_t b, int64_t* result) {
  return imi_both_small(a, b) && !__builtin_sub_overflow(a, b, result);
}
static inline int imi_subtract_natural(int64_t a, int64_t b, int64_t* result) {
  return a >= b && imi_subtract(a, b, result);
}
static inline int imi_multiply(int64_t a, int64_t b, int64_t* result) {
  return imi_both_small(a, b) && !__builtin_mul_overflow(a, b >> 2, result);
}
static inline int imi_divide(int64_t a, int64_t b, int64_t* result) {
  return imi_both_small(a, b) && b > 0 && (*result = a / b * 4, 1);
}
static inline int imi_remainder(int64_t a, int64_t b, int64_t* result) {
  return imi_both_small(a, b) && b > 0 && (*result = a % b, 1);
}
static inline int imi_floor_divide(int64_t a, int64_t b, int64_t* result) {
  return a >= 0 && imi_divide(a, b, result);
}
static inline int imi_floor_modulo(int64_t a, int64_t b, int64_t* result) {
  return a >= 0 && imi_remainder(a, b, result);
}

#endif
