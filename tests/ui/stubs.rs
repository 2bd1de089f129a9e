// Code that uses a faulty grammar gets no errors of its own.
tag_macros::tag_grammar! {
    lig Faulty -> u32 {
        start S;
        S -> #[name(first)] 'a' Missing => { 1 } | 'b' => 2;
    }

    lig Fallible -> u32 {
        start S;
        S -> 'a' Missing =>? "1".parse();
    }

    lig Sound {
        start S;
        S -> 'a';
    }
}

fn main() -> Result<(), tag_runtime::Error> {
    Sound::recognize("a")?;
    Faulty::parser().recognize("a")?;
    Faulty::incremental()?.push('a')?;
    let derivation = Faulty::parse(["a"])?.only()?;
    let (FaultyRule::first | FaultyRule::S_2) = Faulty::rule(derivation.root());
    println!("{}", Faulty::evaluate("a")? + Faulty::value_of(&derivation, "a"));
    println!("{}", Fallible::value_of(&derivation, "a")? + 1);
    Ok(())
}
