//! Random grammars in the full notation, each with a twin in plain rules that shares no rewriting with the compiler.
//!
//! A value of the first is the `Debug` text of its parts. One of the twin is that text too, but with `#` and each
//! letter where it is read, and `@` for each position.

use crate::dice::{Dice, LETTERS};

const NONTERMINALS: usize = 3;

/// Makes the two items, called `New` and `Twin` with the number after that.
pub fn twins(dice: &mut Dice, number: u64) -> [String; 2] {
    let mut maker = Maker { dice, twin: Vec::new(), helpers: 0, has_operators: false };
    let mut rules = Vec::new();
    // The character makes it an item of characters, and the rule lets most grammars have a sentence.
    for symbol in 0..NONTERMINALS {
        let letter = maker.dice.pick(&LETTERS);
        rules.push(format!("N{symbol} -> '{letter}' => shown(\"leaf\");"));
        maker.twin.push(format!("N{symbol} -> '{letter}' => \"#{letter}leaf\".to_owned();"));
    }
    for rank in 0..maker.dice.between(2, 4) {
        let symbol = if rank == 0 { 0 } else { maker.dice.below(NONTERMINALS) };
        rules.push(maker.rule(&format!("N{symbol}"), None));
    }
    if maker.dice.chance(40) {
        rules.push(maker.copy());
    }
    if maker.has_operators {
        rules.extend(maker.operators());
    }
    [("New", "Shown", rules), ("Twin", "String", maker.twin)].map(|(name, value, rules)| {
        format!(
            "#[allow(warnings)]\nlig {name}{number} -> {value} {{\n    start N0;\n    {}\n}}\n",
            rules.join("\n    ")
        )
    })
}

struct Maker<'a, 'b> {
    dice: &'a mut Dice<'b>,
    twin: Vec<String>,
    helpers: usize,
    has_operators: bool,
}

/// One child in each notation. In the twin it is always a nonterminal.
struct Child {
    new: String,
    twin: String,
}

impl Maker<'_, '_> {
    /// A nonterminal of the twin. In its rules `SELF` is itself, and `..` makes it inherit.
    fn helper(&mut self, rules: &[String]) -> String {
        self.helpers += 1;
        let name = format!("H{}{}", self.helpers, if rules[0].contains("[..") { "[..]" } else { "" });
        self.twin.extend(rules.iter().map(|rule| format!("{name} -> {};", rule.replace("SELF", &name))));
        name
    }

    fn rule(&mut self, left: &str, heir: Option<Child>) -> String {
        let Child { new, twin } = self.sequence(2, heir);
        self.twin.push(format!("{left} -> {twin};"));
        format!("{left} -> {new};")
    }

    /// Named children, and a block that shows them all.
    fn sequence(&mut self, depth: usize, heir: Option<Child>) -> Child {
        let mut children: Vec<_> =
            (0..self.dice.between(1, 3 - usize::from(depth < 2))).map(|_| self.child(depth)).collect();
        if let Some(heir) = heir {
            children.insert(self.dice.below(children.len() + 1), heir);
        }
        let named = |text: fn(&Child) -> &String| -> String {
            children.iter().enumerate().map(|(rank, child)| format!("x{rank}:{} ", text(child))).collect()
        };
        let shown = |how: &str| -> String { (0..children.len()).map(|rank| format!("{{x{rank}{how}}};")).collect() };
        Child {
            new: format!("{}=> {{ shown(format!(\"({})\")) }}", named(|child| &child.new), shown(":?")),
            twin: format!("{}=> format!(\"({})\")", named(|child| &child.twin), shown("")),
        }
    }

    fn child(&mut self, depth: usize) -> Child {
        if self.dice.chance(8) {
            return Child { new: "@".to_owned(), twin: self.helper(&["() => \"@\".to_owned()".to_owned()]) };
        }
        let Child { new, twin } = self.atom(depth);
        let mark = self.dice.pick(&["", "", "", "?", "*", "+", "**", "++"]);
        let separator = (mark.len() == 2).then(|| self.atom(0));
        let twin = match mark {
            "" => twin,
            "?" => {
                self.helper(&["() => \"None\".to_owned()".to_owned(), format!("x:{twin} => format!(\"Some({{x}})\")")])
            }
            _ => {
                let more = match &separator {
                    Some(between) => {
                        format!("x:{twin} s:{} y:SELF => format!(\"{{x}}{{}}, {{y}}\", read(&s))", between.twin)
                    }
                    None => format!("x:{twin} y:SELF => format!(\"{{x}}, {{y}}\")"),
                };
                let mut rules = vec![format!("x:{} => format!(\"[{{x}}]\")", self.helper(&[twin, more]))];
                rules.extend(mark.starts_with('*').then(|| "() => \"[]\".to_owned()".to_owned()));
                self.helper(&rules)
            }
        };
        let separator = separator.map_or_else(String::new, |between| format!(" {}", between.new));
        Child { new: format!("{new}{mark}{separator}"), twin }
    }

    fn atom(&mut self, depth: usize) -> Child {
        let [first, second] = [(); 2].map(|()| self.dice.pick(&LETTERS));
        let tokens = |set: String| vec![format!("x:{set} => format!(\"#{{x}}{{x:?}}\")")];
        let (new, rules) = match self.dice.below(if depth == 0 { 7 } else { 11 }) {
            0 | 1 => (format!("'{first}'"), tokens(format!("'{first}'"))),
            2 => (format!("('{first}' | \"{second}\")"), tokens(format!("('{first}' | '{second}')"))),
            3 => {
                let [before, after] = [first as u8 - 1, first as u8 + 1].map(char::from);
                (format!("!'{first}'"), tokens(format!("('\\0'..='{before}' | '{after}'..='\\u{{10FFFF}}')")))
            }
            4 => (
                format!("$(\"{first}{second}\")"),
                vec![format!("'{first}' '{second}' => text(\"#{first}#{second}\")")],
            ),
            5 | 6 => {
                let is_operators = self.dice.chance(20);
                self.has_operators |= is_operators;
                let name = if is_operators { "E0".to_owned() } else { format!("N{}", self.dice.below(NONTERMINALS)) };
                return Child { new: name.clone(), twin: name };
            }
            7 => {
                let [one, other] = [(); 2].map(|()| self.dice.below(NONTERMINALS));
                let rules = vec![
                    format!("'{first}' '{second}' x:N{one} => format!(\"#{first}#{second}{{x}}\")"),
                    format!("x:N{other} '{second}' => format!(\"{{x}}#{second}\")"),
                ];
                (format!("(\"{first}{second}\" N{one} | N{other} '{second}')"), rules)
            }
            8 => {
                let Child { new, twin } = self.child(depth - 1);
                (
                    format!("$({new} '{first}')"),
                    vec![format!("x:{twin} '{first}' => text(&format!(\"{{x}}#{first}\"))")],
                )
            }
            _ => return self.group(depth - 1, |_| None),
        };
        Child { new, twin: self.helper(&rules) }
    }

    fn group(&mut self, depth: usize, heir: impl Fn(usize) -> Option<Child>) -> Child {
        let alternatives = (0..self.dice.between(1, 2)).map(|rank| self.sequence(depth, heir(rank)));
        let (new, twin): (Vec<_>, Vec<_>) = alternatives.map(|Child { new, twin }| (new, twin)).unzip();
        Child { new: format!("({})", new.join(" | ")), twin: self.helper(&twin) }
    }

    /// Rules that push some letters and pop them again, with a group that inherits between them.
    fn copy(&mut self) -> String {
        let letters = self.dice.some(LETTERS, 2);
        let popped = self.dice.pick(&["y:Pop[..] x:c", "x:c y:Pop[..]"]);
        let shown = if popped.starts_with('y') { "{y}#{x}{x:?}" } else { "#{x}{x:?}{y}" };
        for letter in &letters {
            self.twin.push(format!("Push[..] -> x:'{letter}' y:Push[.. {letter}] => format!(\"#{{x}}{{x:?}}{{y}}\");"));
            self.twin.push(format!(
                "Pop[.. {letter}] -> {} => format!(\"{shown}\");",
                popped.replace(":c", &format!(":'{letter}'"))
            ));
        }
        let named = |name: &str| Some(Child { new: name.to_owned(), twin: name.to_owned() });
        let Child { new, twin } = self.group(0, |rank| named(["Pop[..]", "Push[..]"][rank]));
        self.twin.push(format!("Push[..] -> {twin}; Pop -> () => String::new(); N0 -> Push;"));
        let shown = shown.replace("#{x}", "").replace("{y}", "{y:?}");
        format!(
            "for c in ('{}' | '{}') {{ Push[..] -> x:c y:Push[.. c] => shown(format!(\"{{x:?}}{{y:?}}\")); \
             Pop[.. c] -> {popped} => shown(format!(\"{shown}\")); }}\n    \
             Push[..] -> {new}; Pop -> () => shown(\"\"); N0 -> Push;",
            letters[0], letters[1],
        )
    }

    /// Two infix operators, on one level or on two. The twin has a nonterminal for each level.
    fn operators(&mut self) -> Vec<String> {
        let kinds = [(); 2].map(|()| self.dice.pick(&["left", "right", "nonassoc"]));
        let mut rules = vec!["E0 -> 'a' => shown(\"a\");".to_owned()];
        self.twin.push("E0 -> E1; E1 -> E2; E2 -> 'a' => \"#aa\".to_owned();".to_owned());
        for letter in ['b', 'c'] {
            let level = self.dice.below(2);
            let (kind, [left, right]) =
                (kinds[level], ["left", "right"].map(|side| level + usize::from(kinds[level] != side)));
            rules.push(format!(
                "E0 -> #[{kind}({level})] x:E0 '{letter}' y:E0 => shown(format!(\"({{x:?}}{letter}{{y:?}})\"));"
            ));
            self.twin.push(format!(
                "E{level} -> x:E{left} '{letter}' y:E{right} => format!(\"({{x}}#{letter}{letter}{{y}})\");"
            ));
        }
        rules
    }
}
