lrgen_runtime::include_parser!(wrong_type);

fn main() {}
