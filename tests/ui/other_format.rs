// The line with which the output of `tagc expand` states its format.
tag_runtime::__require_format!(9999);

fn main() {}
