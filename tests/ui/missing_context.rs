tag_macros::tag_grammar! {
    lig Counting {
        context count: u32;
        start S;
        S -> 'a' => *count += 1;
    }
}

fn main() {
    _ = Counting::parser().evaluate("a");
}
