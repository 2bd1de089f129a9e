//! [`tag_grammar!`] compiles linear indexed and tree-adjoining grammars to parsers, while your crate builds.
//!
#![doc = include_str!("reference.md")]

use proc_macro::TokenStream;

/// Compiles grammars and automata to parsers. The [crate's page](crate) describes the grammar language.
///
/// The generated code needs the crate `tag-runtime`, in the same version as this one. For an item `Name` it holds a
/// unit struct `Name`, with the item's attributes and visibility, and an enum `NameRule`.
///
/// | Function of `Name` | Gives |
/// |---|---|
/// | `recognize(input)` | `Result<(), Error>`, without building a forest |
/// | `parse(input)` | `Result<Forest, Error>`: all the derivations, shared |
/// | `best(input)` | `Result<Derivation, Error>`: the one of greatest weight, without building a forest |
/// | `parser()` | A `Parser<Name>`, which keeps its limits and scratch memory |
/// | `incremental()` | `Result<Incremental<Name>, Error>`, which takes a token at a time |
/// | `rule(step)` | The `NameRule` that a step of a derivation uses |
/// | `evaluate(input)` | The value of the only derivation, or an error that shows two |
/// | `evaluate_best(input)` | The value of the derivation of greatest weight |
/// | `value_of(&derivation, input)` | The value of a derivation of your choice. It panics if the input is not the derivation's |
///
/// The last three exist if the grammar has a type or an action, and a `Parser` then has the first two of them too. If
/// the grammar declares a `context`, their names end in `_with`, and they take a `&mut` to it last. If an action can
/// fail, `value_of` gives a `Result`. If a rule has `$(...)`, their input is a reference to a text, or to your tokens.
///
/// `NameRule` has a variant for each rule or tree, spelled as it is in the grammar. A rule without `#[name(...)]` is
/// named after its left side and its rank among that symbol's rules: `S_1`, `S_2`. A character that cannot stand in an
/// identifier becomes `_`, and further underscores keep names apart.
///
/// ```
/// tag_macros::tag_grammar! {
///     /// A list of words, such as `red , green and blue`.
///     pub lig List -> Vec<&'input str> {
///         start List;
///         List -> #[name(closed)] mut all:Open "and" last:_ => { all.push(last); all };
///         Open -> _ ++ ",";
///     }
/// }
///
/// assert_eq!(List::evaluate("red , green and blue")?, ["red", "green", "blue"]);
///
/// let derivation = List::parse(["red", "and", "dark blue"])?.only()?;
/// assert_eq!(List::rule(derivation.root()), ListRule::closed);
/// assert_eq!(derivation.to_string(), r#"(closed (Open_1 red) and "dark blue")"#);
/// # Ok::<(), tag_runtime::Error>(())
/// ```
///
/// # Values
///
/// An action runs once for each step of the chosen derivation, after those of its children. Its named children are:
///
/// | Child | Type |
/// |---|---|
/// | A nonterminal or substitution site | The type of that symbol |
/// | A word | `&'input str` |
/// | A character | `char` |
/// | A pattern over `Token` | `&'tokens Token` |
/// | An anchor that some entry leaves empty | An `Option` of one of those three |
/// | `as name` on a node | An `Option` of the type of the auxiliary trees with that label |
///
/// A declared type may name the lifetimes `'input` and `'tokens`, and `'_` means `'input`. With `token Token<'input>;`,
/// the input is a `&'tokens [Token<'input>]`, so a value that borrows only from the text can outlive the tokens.
///
/// Without an action, a rule or tree has the value of its one nonterminal or substitution site whose type is not `()`.
/// Any other has the value `()`, as has every symbol for which no type is declared.
#[proc_macro]
pub fn tag_grammar(input: TokenStream) -> TokenStream {
    tag_compiler::expand_macro(input.into()).into()
}
