%token <u8> NUM "number" /[0-9]+/ { $text.parse()? }
%skip / +/
%%
sum -> u32 : NUM { $1.into() } | sum '+' NUM { $1 + u32::from($3) } ;
