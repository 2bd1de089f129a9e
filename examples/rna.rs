//! Folds RNA by greatest weight, pseudoknots included, and prints the structure in dot-bracket form.
//!
//! In a pseudoknot two stems cross, `(((..[[[..)))..]]]`, which no context-free grammar can describe.
//! The weights only illustrate: a pair is rewarded, G-C more than A-U, and starting a stem has a price.

use tag_macros::tag_grammar;

tag_grammar! {
    // A strand has many foldings, so its gaps are meant to be ambiguous.
    #[allow(warnings)]
    lig Rna -> String {
        start Strand;
        Strand -> parts:(Base | #[weight(0.001)] Hairpin | #[weight(0.000001)] Open)* => parts.concat();
        Base   -> ('a' | 'c' | 'g' | 'u') => ".".to_owned();
        Gap    -> bases:Base+ => bases.concat();

        Hairpin -> turn:$(Base Base Gap) => ".".repeat(turn.len());
        #[weight(20)] Hairpin -> x:('g' Hairpin 'c' | 'c' Hairpin 'g') => format!("({x})");
        #[weight(7)]  Hairpin -> x:('a' Hairpin 'u' | 'u' Hairpin 'a') => format!("({x})");

        // The first stem of a knot opens, and the index list remembers the partner that each base needs.
        #[weight(20)] Open[..] -> x:('g' Open[.. c] | 'c' Open[.. g]) => format!("({x}");
        #[weight(7)]  Open[..] -> x:('a' Open[.. u] | 'u' Open[.. a]) => format!("({x}");
        Open[..] -> gap:Gap x:Cross[..] => gap + &x;

        // The second stem nests around the place where the first closes.
        #[weight(20)] Cross[..] -> x:('g' Cross[..] 'c' | 'c' Cross[..] 'g') => format!("[{x}]");
        #[weight(7)]  Cross[..] -> x:('a' Cross[..] 'u' | 'u' Cross[..] 'a') => format!("[{x}]");
        Cross[..] -> left:Gap x:Close[..] right:Gap => left + &x + &right;

        Close[.. a] -> 'a' x:Close[..] => format!("){x}");
        Close[.. c] -> 'c' x:Close[..] => format!("){x}");
        Close[.. g] -> 'g' x:Close[..] => format!("){x}");
        Close[.. u] -> 'u' x:Close[..] => format!("){x}");
        Close       -> () => String::new();
    }
}

fn main() -> Result<(), tag_runtime::Error> {
    for (sequence, expected) in
        [("aggcgcaaaagcgcca", ".(((((....)))))."), ("gggcaaccagcaagcccaaagcugg", "((((..[[[[[..))))...]]]]]")]
    {
        let forest = Rna::parse(sequence)?;
        let best = forest.best()?;
        let structure = Rna::value_of(&best, sequence);
        let share = (best.weight().ln() - forest.total_weight()?.ln()).exp();
        println!(
            "{sequence}\n{structure}  best of {} derivations, {:.0}% of their weight\n",
            forest.count(),
            100.0 * share
        );
        assert_eq!(structure, expected);
    }
    Ok(())
}
