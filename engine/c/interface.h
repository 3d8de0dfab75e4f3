/* What a program compiled to C and imi's run time know of each other. The C source starts with a
 * copy of this. The layout of words is that of engine/runtime/word.hpp. */
#ifndef IMI_INTERFACE_H
#define IMI_INTERFACE_H

#include <stddef.h>
#include <stdint.h>

typedef uint64_t imi_word;

struct imi_state {
  imi_word* heap_next;
  imi_word* heap_limit;
  /* A second stack, growing downward, holds the live values across anything that may collect. */
  imi_word* roots;
  imi_word roots_limit;
  imi_word stack_limit;

  /* The run time's. Each of the first four may collect, and each of the six may end the run. */
  void (*collect)(void* owner, size_t words);
  imi_word (*primitive)(void* owner, uint32_t symbol, uint32_t sort, size_t operand_count);
  void (*stuck)(void* owner, uint32_t symbol, uint32_t sort, size_t operand_count);
  imi_word (*force_catching)(void* owner, imi_word value, imi_word place);
  void (*grow_stacks)(void* owner);
  void (*counter_overflow)(void* owner);
  void* owner;
};

struct imi_text {
  const char* bytes;
  size_t size;
};

struct imi_program {
  struct imi_state* state;
  imi_word (*entry)(void);
  imi_word (*force)(imi_word value, imi_word place);
  const imi_word* operands; /* of `primitive` and `stuck`; the last is the place */
  size_t largest_frame_words;
  const struct imi_text* identifiers; /* by number */
  size_t identifier_count;
};

#endif
