%token <&str> WORD /[a-z]+/
%skip / +/
%%
pairs -> Vec<(&str, std::borrow::Cow<'_, str>)> : pair+ ;
pair -> (&'input str, std::borrow::Cow<'input, str>) : WORD WORD { ($1, $2.to_uppercase().into()) } ;
