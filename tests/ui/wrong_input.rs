tag_macros::tag_grammar! {
    lig Bytes {
        token u8;
        start S;
        S -> 1;
    }
}

fn main() {
    let _ = Bytes::recognize("text");
}
