%include "values.y"
%start values
%%
