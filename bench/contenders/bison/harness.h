/* What the C contenders share. ../harness/src/lib.rs describes the protocol. */

#pragma once

#include <inttypes.h>
#include <stdio.h>
#include <stdlib.h>
#include <time.h>

struct job {
  char *input; /* Followed by the two zeros that flex wants. */
  size_t length;
  int runs;
};

static _Noreturn void fail(const char *message) {
  fprintf(stderr, "%s\n", message);
  exit(1);
}

static struct job job_from_arguments(int argc, char **argv) {
  FILE *file = argc == 4 ? fopen(argv[2], "rb") : NULL;
  if (!file) fail("usage: program MODE INPUT RUNS");
  fseek(file, 0, SEEK_END);
  size_t length = ftell(file);
  rewind(file);
  char *input = calloc(length + 2, 1);
  if (fread(input, 1, length, file) != length) fail("cannot read the input");
  fclose(file);
  return (struct job){input, length, atoi(argv[3])};
}

static uint64_t now(void) {
  struct timespec time;
  clock_gettime(CLOCK_THREAD_CPUTIME_ID, &time);
  return time.tv_sec * UINT64_C(1000000000) + time.tv_nsec;
}

static void report(uint64_t time, uint64_t result) {
  printf("%" PRIu64 " %" PRIu64 "\n", time, result);
}

static inline uint64_t mix(uint64_t checksum, uint64_t number) {
  return checksum * 31 + number;
}
