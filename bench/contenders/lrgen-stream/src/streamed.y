%define scanner.stream
%include "values.y"
%start values
%%
