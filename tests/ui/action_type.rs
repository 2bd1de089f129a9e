tag_macros::tag_grammar! {
    lig G -> u32 {
        start S;
        type Name = String;
        S -> count:S 'a' => count + 1;
        S -> letter:'b' => letter;
        S -> Name;
        Name -> 'n' => String::new();
    }
}

fn main() {}
