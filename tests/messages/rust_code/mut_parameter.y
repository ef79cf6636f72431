%parse-param {mut count: u8}
%%
s : 'a' { count += 1; } ;
