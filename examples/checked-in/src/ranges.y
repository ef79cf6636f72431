/* Page ranges, as a print dialog takes them: 1, 4-6, 9- */

%parse-param {last_page: u32}
%token <u32> PAGE "page"

%%

pages -> Vec<u32>
    : range             { $range.collect() }
    | pages ',' range   { $1.extend($range); $1 }
    ;

range -> std::ops::RangeInclusive<u32>
    : page                      { $page..=$page }
    | page '-'                  { $page..=last_page }
    | page[from] '-' page[to]   { $from..=$to }
    ;

page -> u32
    : PAGE {
        if !(1..=last_page).contains(&$1) {
            Err(format!("there is no page {}", $1))?;
        }
        $1
    }
    ;
