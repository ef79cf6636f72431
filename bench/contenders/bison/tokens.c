/* Bison's parser on an array of tokens, in one translation unit so that yylex is inlined. */

#include "harness.h"

struct token {
  int kind;
  uint64_t value;
};

struct input {
  const struct token *next;
  uint64_t result;
};

static inline int yylex(uint64_t *value, struct input *input) {
  const struct token *token = input->next++;
  *value = token->value;
  return token->kind;
}

static void yyerror(struct input *input, const char *message) {
  (void)input;
  fail(message);
}

#define YYMAXDEPTH 1000000
#include "parser.c"

static const int kinds[] = {
#include "decode.h"
};

int main(int argc, char **argv) {
  struct job job = job_from_arguments(argc, argv);
  size_t count = job.length / sizeof(uint16_t);
  struct token *tokens = malloc(count * sizeof *tokens);
  for (size_t i = 0; i < count; i++)
    tokens[i] = (struct token){kinds[((uint16_t *)job.input)[i]], i};

  for (int run = 0; run < job.runs; run++) {
    uint64_t start = now(), checksum = 0;
    for (struct input input = {tokens, 0}; input.next < tokens + count;) {
      yyparse(&input);
      checksum = mix(checksum, input.result);
    }
    report(now() - start, checksum);
  }
}
