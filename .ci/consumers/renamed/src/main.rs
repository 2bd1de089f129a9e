//! Knows the runtime under another name.

tag_macros::tag_grammar! {
    #[runtime(::parsing)]
    lig Pairs -> usize {
        start S;
        S -> 'a' => { 1 } | left:S right:S => { left + right };
    }
}

fn main() -> Result<(), parsing::Error> {
    println!("{} {}", Pairs::parse("aaaaa")?.count(), Pairs::evaluate_best("aaaaa")?);
    Ok(())
}
