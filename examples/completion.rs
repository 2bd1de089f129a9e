//! Next-word completion: push the words typed so far, ask what may follow, and take words back.

use tag_macros::tag_grammar;
use tag_runtime::Incremental;

tag_grammar! {
    /// Orders such as "paint and open the wall and the door respectively". Each verb must suit its own noun.
    lig Orders {
        start Order;
        Order          -> Verbs "respectively";
        Verbs[..]      -> "paint" More[.. surface] | "open" More[.. opening] | "water" More[.. plant];
        More[..]       -> "and" Verbs[..] | Nouns[..];
        Nouns[.. surface] -> Others[..] "the" ("wall" | "door");
        Nouns[.. opening] -> Others[..] "the" ("window" | "door");
        Nouns[.. plant]   -> Others[..] "the" "roses";
        Others[..]     -> Nouns[..] "and";
        Others         -> ();
    }
}

fn suggestions(input: &Incremental<Orders>) -> Vec<String> {
    input.next_tokens().map(|word| word.to_string()).collect()
}

fn main() -> Result<(), tag_runtime::Error> {
    let mut input = Orders::incremental()?;
    for word in ["water", "and", "open", "the"] {
        input.push(word)?;
        println!("{word:8} then {:?}", suggestions(&input));
    }
    assert_eq!(suggestions(&input), ["roses"]);

    // A word that cannot follow changes nothing.
    println!("{}", input.push("window").unwrap_err());
    for word in ["roses", "and", "the"] {
        input.push(word)?;
    }
    assert_eq!(suggestions(&input), ["door", "window"]);

    // Back to "water and", to go on in another way.
    input.rollback(2);
    for word in "paint the roses and the".split(' ') {
        input.push(word)?;
    }
    assert_eq!(suggestions(&input), ["door", "wall"]);

    input.push("wall")?;
    assert!(!input.can_end());
    input.push("respectively")?;
    println!("{}", input.finish()?.only()?.derived());
    Ok(())
}
