%{ use miette::{IntoDiagnostic, WrapErr}; %}
%define api.error.type {miette::Report}
%token <&'input str> DIGITS "number" /[0-9]+/
%%
port -> u16 : ':' DIGITS { $2.parse().into_diagnostic().wrap_err("there is no such port")? } ;
