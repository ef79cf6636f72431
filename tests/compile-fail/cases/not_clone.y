%parse-param {file: std::fs::File}
%%
s : 'a' { drop(file) } ;
