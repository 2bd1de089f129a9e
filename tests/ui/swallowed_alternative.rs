tag_macros::tag_grammar! {
    lig Sum -> u32 {
        start E;
        E -> a:E '+' b:T => a + b | T;
        T -> '1' => 1;
    }
}

fn main() {}
