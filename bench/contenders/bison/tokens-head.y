/* A pure parser keeps its lookahead in locals, and raw tokens need no translation. */
%define api.pure full
%define api.token.raw
%define api.value.type {uint64_t}
%param {struct input *input}
