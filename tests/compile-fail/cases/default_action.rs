lrgen_runtime::include_parser!(default_action);

fn main() {}
