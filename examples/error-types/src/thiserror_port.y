%define api.error.type {super::PortError}
%token <&'input str> DIGITS "number" /[0-9]+/
%%
port -> u16 : ':' DIGITS { $2.parse()? } ;
