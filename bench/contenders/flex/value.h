/* The value that JSON text becomes, as in ../harness/src/json.rs. */

#include <string.h>

#include "../bison/harness.h"

struct string {
  char *bytes;
  size_t length;
};

struct list {
  void *items;
  uint32_t length, capacity;
};

struct value {
  enum { IS_NULL, IS_FALSE, IS_TRUE, IS_NUMBER, IS_STRING, IS_ARRAY, IS_OBJECT } kind;
  union {
    double number;
    struct string string;
    struct list list;
  };
};

struct member {
  struct string key;
  struct value value;
};

static inline struct list push(struct list list, const void *item, size_t size) {
  if (list.length == list.capacity) {
    list.capacity = list.capacity ? 2 * list.capacity : 4;
    list.items = realloc(list.items, list.capacity * size);
  }
  memcpy((char *)list.items + list.length++ * size, item, size);
  return list;
}

static char *put_utf8(char *out, unsigned code) {
  if (code >= 0x800) {
    *out++ = 0xe0 | code >> 12;
    *out++ = 0x80 | (code >> 6 & 0x3f);
  } else if (code >= 0x80) {
    *out++ = 0xc0 | code >> 6;
  }
  *out++ = code < 0x80 ? code : 0x80 | (code & 0x3f);
  return out;
}

static struct string unescape(const char *literal, size_t length) {
  const char *in = literal + 1, *end = literal + length - 1, *escape;
  char *bytes = malloc(end - in), *out = bytes;
  while ((escape = memchr(in, '\\', end - in))) {
    out = (char *)memcpy(out, in, escape - in) + (escape - in);
    in = escape + 2;
    switch (escape[1]) {
    case 'b': *out++ = '\b'; break;
    case 'f': *out++ = '\f'; break;
    case 'n': *out++ = '\n'; break;
    case 'r': *out++ = '\r'; break;
    case 't': *out++ = '\t'; break;
    case 'u':
      out = put_utf8(out, strtoul((char[]){in[0], in[1], in[2], in[3], 0}, NULL, 16));
      in += 4;
      break;
    default: *out++ = escape[1];
    }
  }
  memcpy(out, in, end - in);
  return (struct string){bytes, out - bytes + (end - in)};
}

/* These two return a checksum, and free what they are given. */

static uint64_t consume_string(struct string string) {
  uint64_t checksum = 4;
  for (size_t i = 0; i < string.length; i++) checksum = mix(checksum, (uint8_t)string.bytes[i]);
  free(string.bytes);
  return checksum;
}

static uint64_t consume(struct value value) {
  uint64_t checksum = value.kind;
  switch (value.kind) {
  case IS_NUMBER: return memcpy(&checksum, &value.number, sizeof checksum), checksum;
  case IS_STRING: return consume_string(value.string);
  case IS_ARRAY:
    for (size_t i = 0; i < value.list.length; i++)
      checksum = mix(checksum, consume(((struct value *)value.list.items)[i]));
    break;
  case IS_OBJECT:
    for (size_t i = 0; i < value.list.length; i++) {
      struct member member = ((struct member *)value.list.items)[i];
      checksum = mix(checksum, mix(consume_string(member.key), consume(member.value)));
    }
    break;
  default: return 1 + value.kind;
  }
  free(value.list.items);
  return checksum;
}
