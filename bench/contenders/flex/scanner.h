/* What every flex scanner here starts with. */

#include "../bison/harness.h"

/* The caller is in the same translation unit. */
#ifndef YY_DECL
#define YY_DECL static inline int yylex(void)
#endif
