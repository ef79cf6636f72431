%define api.error.type {String}
%skip / /
%%
s : 'a' { Err("mine")?; } ;
