%%
s : 'a' maybe* | 'b' ('x'? 'y'*)+ | 'c' maybe? | 'd' separated(maybe, ',') | 'e' separated1(maybe, ',') ;
maybe : %empty | 'm' ;
