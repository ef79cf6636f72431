%{ use anyhow::Context; %}
%define api.error.type {anyhow::Error}
%token <&'input str> DIGITS "number" /[0-9]+/
%%
port -> u16 : ':' DIGITS { $2.parse().context("there is no such port")? } ;
