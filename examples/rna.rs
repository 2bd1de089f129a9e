//! Folds RNA by greatest weight, pseudoknots included, and prints the structure in dot-bracket form.
//!
//! In a pseudoknot two stems cross, `(((..[[[..)))..]]]`, which no context-free grammar can describe.
//! The weights only illustrate: a pair is rewarded, G-C more than A-U, and starting a stem has a price.

use tag_macros::tag_grammar;

tag_grammar! {
    lig Rna -> String {
        start Strand;
        Strand -> () => String::new();
        Strand -> left:Strand right:Part => left + &right;
        Part   -> Base | #[weight(0.001)] Hairpin | #[weight(0.000001)] Open;

        Base -> ('a' | 'c' | 'g' | 'u') => ".".to_owned();
        Gap  -> Base | left:Gap right:Base => left + &right;

        Hairpin -> a:Base b:Base c:Gap => a + &b + &c;
        #[weight(20)] Hairpin -> 'g' x:Hairpin 'c' => { format!("({x})") } | 'c' x:Hairpin 'g' => format!("({x})");
        #[weight(7)]  Hairpin -> 'a' x:Hairpin 'u' => { format!("({x})") } | 'u' x:Hairpin 'a' => format!("({x})");

        // The first stem of a knot opens, and the index list remembers the partner that each base needs.
        #[weight(20)] Open[..] -> 'g' x:Open[.. c] => { format!("({x}") } | 'c' x:Open[.. g] => format!("({x}");
        #[weight(7)]  Open[..] -> 'a' x:Open[.. u] => { format!("({x}") } | 'u' x:Open[.. a] => format!("({x}");
        Open[..] -> gap:Gap x:Cross[..] => gap + &x;

        // The second stem nests around the place where the first closes.
        #[weight(20)] Cross[..] -> 'g' x:Cross[..] 'c' => { format!("[{x}]") } | 'c' x:Cross[..] 'g' => format!("[{x}]");
        #[weight(7)]  Cross[..] -> 'a' x:Cross[..] 'u' => { format!("[{x}]") } | 'u' x:Cross[..] 'a' => format!("[{x}]");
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
