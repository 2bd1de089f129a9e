//! Cross-serial dependencies in Swiss German: the nouns and their verbs come in the same order, so the links cross.

use tag_macros::tag_grammar;

tag_grammar! {
    /// A verb's tree adjoins between the noun and the verb of the clause that it governs, and wraps that noun.
    tag SwissGerman {
        start Clause;
        tree clause: Clause { "das" Nom! S! };
        tree transitive: S @NA { S { Acc! } V+ };
        tree with_dative: S @NA { S { Dat! S* } V+ };
        tree with_accusative: S @NA { S { Acc! S* } V+ };
        tree subject: Nom { N+ };
        tree dative: Dat { "em" N+ };
        tree neuter: Acc { "es" N+ };
        tree plural: Acc { N+ };

        word "mer": subject;
        word "Hans": dative;
        word "huus": neuter;
        word "d'chind": plural;
        word "lönd": with_accusative;
        word "hälfe": with_dative;
        word "aastriiche": transitive;
    }
}

fn main() -> Result<(), tag_runtime::Error> {
    // "... that we let the children help Hans paint the house"
    let derivation = SwissGerman::parse("das mer d'chind em Hans es huus lönd hälfe aastriiche")?.only()?;
    println!("derivation:   {derivation}");
    println!("derived tree: {}", derivation.derived());

    let mut objects = Vec::new();
    for dependency in derivation.dependencies() {
        use SwissGermanRule::{dative, neuter, plural};
        if let (dative | neuter | plural, Some(verb)) = (SwissGerman::rule(dependency.step()), dependency.head()) {
            println!("{} is the object of {verb}", dependency.dependent());
            objects.push((dependency.dependent().text(), verb.text()));
        }
    }
    assert_eq!(objects, [("d'chind", "lönd"), ("Hans", "hälfe"), ("huus", "aastriiche")]);

    // With the verbs in nested order, "hälfe" would have an accusative object.
    let error = SwissGerman::recognize("das mer d'chind em Hans es huus hälfe lönd aastriiche").unwrap_err();
    println!("in another order: {error}");
    assert_eq!(error.found(), Some("hälfe"));
    Ok(())
}
