//! Writes a LIG or an automaton in the macro's notation, so that it can be read again.

use unicode_ident::{is_xid_continue, is_xid_start};
use unicode_normalization::UnicodeNormalization;

use crate::collections::{Collection, Gather, Map, Set};
use crate::ids::{Id, IdVec};
use crate::limits::{Limit, Limits};
use crate::model::{
    Alphabet, Automaton, Body, ChildKind, EpdaForm, Heir, IndexId, Indexed, Item, LeftForm, Lexeme, LexemeId, Lig,
    ListOp, Mark, Mode, Operand, RightForm, Role, Rule, Sd2saForm, Source, SymbolId, TerminalId, TokenKind, Transition,
    Transitions, Weight, Written,
};

impl Item {
    /// The text of a `.tg` file that holds this LIG or automaton. A TAG has none until [converted](crate::convert).
    ///
    /// Repetitions, groups, precedence and loops are written out as plain rules. The grammar then loses its actions.
    pub fn to_source(&self) -> Option<String> {
        print(self)
    }
}

fn print(item: &Item) -> Option<String> {
    let (keyword, statements) = match &item.body {
        Body::Tag(_) => return None,
        Body::Lig(lig) => ("lig", Printer::new(&item.alphabet, lig.nonterminals.iter(), lig.indices.iter()).lig(lig)),
        Body::Automaton(automaton) => {
            Printer::new(&item.alphabet, automaton.symbols.iter(), automaton.indices.iter()).automaton(automaton)
        }
    };
    let token = match &item.alphabet.kind {
        TokenKind::Own(token) => Some(format!("token {}", token.tokens)),
        TokenKind::Words | TokenKind::Chars => None,
    };
    let context = item.header.context.as_ref().filter(|_| matches!(&item.body, Body::Lig(lig) if keeps_values(lig)));
    let context = context.map(|context| format!("context {}: {}", context.name.text, context.code.tokens));
    let statements: String =
        token.into_iter().chain(context).chain(statements).map(|line| format!("    {line};\n")).collect();
    Some(format!("{} {{\n{statements}}}\n", heading(item, keyword)))
}

/// Whether each rule can be written with its names and action.
fn keeps_values(lig: &Lig) -> bool {
    let has_position = |operand: &Operand| matches!(operand.source, Source::Position { .. });
    lig.is_plain() && !lig.written.iter().flat_map(|written| &written.reduction.operands).any(has_position)
}

fn heading(Item { header, body, .. }: &Item, keyword: &str) -> String {
    let lig = if let Body::Lig(lig) = body { Some(lig) } else { None };
    let mut lines = Vec::new();
    lines.add_all((!header.attributes.is_empty()).then(|| header.attributes.to_string()));
    let strategy = header.strategy.filter(|strategy| lig.is_some() && strategy.takes_lig());
    lines.add_all(strategy.map(|strategy| format!("#[strategy({})]", strategy.name())));
    let changed = Limit::ALL.iter().filter(|&&limit| header.limits.get(limit) != Limits::default().get(limit));
    lines.add_all(changed.map(|&limit| format!("#[limits({} = {})]", limit.name(), header.limits.get(limit))));
    lines.add_all(header.deterministic.then(|| "#[deterministic]".to_owned()));
    lines.add_all(header.runtime.as_ref().map(|path| format!("#[runtime({})]", path.tokens)));

    // A grammar made from another keeps its header but not its actions.
    let has_actions = lig
        .is_some_and(|lig| keeps_values(lig) && lig.written.iter().any(|written| written.reduction.action().is_some()));
    let value = header.value_type.as_ref().filter(|_| has_actions).map(|value| format!(" -> {}", value.tokens));
    let line = format!("{} {keyword} {}{}", header.visibility, header.name.text, value.unwrap_or_default());
    lines.push(line.trim_start().to_owned());
    lines.join("\n")
}

/// Spells names so that the reader takes each, and tells all apart.
fn spellings<'a, I>(names: impl Iterator<Item = &'a String>) -> IdVec<I, String> {
    let names: Vec<String> =
        names.map(|name| if name == "_" { "any".to_owned() } else { name.nfc().collect() }).gather();
    let (mut taken, mut repeats): (Set<_>, Map<&str, usize>) = (names.iter().cloned().gather(), Map::default());
    let unique = names.iter().map(|name| {
        let count = repeats.entry(name).or_default();
        loop {
            *count += 1;
            let numbered = format!("{name}_{count}");
            match *count {
                1 => break name.clone(),
                _ if taken.insert(numbered.clone()) => break numbered,
                _ => {}
            }
        }
    });
    let is_bare = |name: &str| {
        name.starts_with(|first| first == '_' || is_xid_start(first))
            && name.chars().all(is_xid_continue)
            && !matches!(name, "true" | "false")
    };
    unique.map(|name| if is_bare(&name) { name } else { format!("{name:?}") }).gather()
}

fn weight_attribute(weight: Weight) -> String {
    if weight == Weight::ONE { String::new() } else { format!("#[weight({:?})] ", weight.factor()) }
}

struct Printer<'a> {
    alphabet: &'a Alphabet,
    /// The last is a spare one that the item does not use.
    symbols: IdVec<SymbolId, String>,
    indices: IdVec<IndexId, String>,
}

impl<'a> Printer<'a> {
    fn new(
        alphabet: &'a Alphabet,
        symbols: impl Iterator<Item = &'a String>,
        indices: impl Iterator<Item = &'a String>,
    ) -> Self {
        let mut symbols: Vec<_> = symbols.gather();
        let spare = "Unused".to_owned();
        symbols.push(&spare);
        Self { alphabet, symbols: spellings(symbols.into_iter()), indices: spellings(indices) }
    }

    fn spare(&self) -> SymbolId {
        SymbolId::new(self.symbols.len() - 1)
    }

    fn set(&self, members: &[(LexemeId, Weight)]) -> String {
        let member = |&(lexeme, weight): &(LexemeId, Weight)| {
            weight_attribute(weight) + &self.alphabet.lexemes[lexeme].spelling()
        };
        match members {
            // A bare path would take a set after it for its fields.
            [only @ (_, Weight::ONE)] if !matches!(self.alphabet.kind, TokenKind::Own(_)) => member(only),
            _ => format!("({})", members.iter().map(member).gather::<Vec<_>>().join(" | ")),
        }
    }

    /// The set of words that no terminal reads, where they must stand somewhere so that `_` does not match them.
    fn unread_words(&self, read: impl Iterator<Item = TerminalId>) -> Option<String> {
        let unknown = self.alphabet.lexemes.find(&Lexeme::UnknownWord)?;
        let terminals: Set<_> = read.gather();
        let read: Set<_> =
            terminals.iter().flat_map(|&terminal| &self.alphabet.terminals[terminal]).map(|member| member.0).gather();
        let unread =
            self.alphabet.lexemes.enumerate().map(|(lexeme, _)| lexeme).filter(|lexeme| !read.contains(lexeme));
        let unread: Vec<_> = unread.map(|lexeme| (lexeme, Weight::ONE)).gather();
        (read.contains(&unknown) && !unread.is_empty()).then(|| self.set(&unread))
    }

    /// `A[.. p q]`
    fn cell(&self, symbol: SymbolId, inherits: bool, indices: &[IndexId]) -> String {
        let names = indices.iter().map(|&index| self.indices[index].as_str());
        let list: Vec<_> = inherits.then_some("..").into_iter().chain(names).gather();
        format!("{}[{}]", self.symbols[symbol], list.join(" "))
    }

    fn indexed(&self, indexed: &Indexed) -> String {
        let name = &self.symbols[indexed.symbol];
        match indexed.inherits || !indexed.indices.is_empty() || name.starts_with('"') {
            true => self.cell(indexed.symbol, indexed.inherits, &indexed.indices),
            false => name.clone(),
        }
    }

    fn lig(&self, lig: &Lig) -> Vec<String> {
        let mut statements = vec![format!("start {}", self.symbols[lig.start])];
        let with_values = keeps_values(lig);
        let declared = if with_values { &lig.declared[..] } else { &[] };
        statements
            .add_all(declared.iter().map(|(symbol, code)| format!("type {} = {}", self.symbols[*symbol], code.tokens)));
        statements.add_all(lig.rules.iter().map(|rule| match rule.role {
            Role::Written(id) if with_values => self.rule(rule, Some(&lig.written[id])),
            _ => self.rule(rule, None),
        }));

        let (mut used, mut read) = (vec![lig.start], Vec::new());
        used.add_all(declared.iter().map(|&(symbol, _)| symbol));
        for child in lig.rules.iter().flat_map(|rule| &rule.right) {
            match child {
                ChildKind::Terminal(terminal) => read.push(*terminal),
                ChildKind::Nonterminal(indexed) => used.push(indexed.symbol),
            }
        }
        // The reader refuses a nonterminal without rules, so such a one gets a rule that derives nothing.
        let mut defined: Set<_> = lig.rules.iter().map(|rule| rule.left.symbol).gather();
        let barren = used.into_iter().filter(|&symbol| defined.insert(symbol));
        statements.add_all(barren.map(|symbol| format!("{0} -> {0}", self.cell(symbol, true, &[]))));
        statements.add_all(
            self.unread_words(read.into_iter()).map(|words| format!("{} -> {words}", self.symbols[self.spare()])),
        );
        statements
    }

    fn rule(&self, rule: &Rule, written: Option<&Written>) -> String {
        let children = rule.right.iter().enumerate().map(|(rank, child)| {
            let binding = written.and_then(|written| written.reduction.operands.get(rank)?.binding.as_ref());
            binding.map_or_else(String::new, |binding| format!("{}: ", binding.pattern.tokens))
                + &match child {
                    ChildKind::Terminal(terminal) => self.set(&self.alphabet.terminals[*terminal]),
                    ChildKind::Nonterminal(indexed) => self.indexed(indexed),
                }
        });
        let right = if rule.right.is_empty() { "()".to_owned() } else { children.gather::<Vec<_>>().join(" ") };
        let name = written.filter(|written| written.is_named).map(|written| format!("#[name({})] ", written.name));
        let action = written.and_then(|written| written.reduction.action());
        let action =
            action.map(|action| format!(" =>{} {}", if action.may_fail { "?" } else { "" }, action.code.tokens));
        let [name, action] = [name, action].map(Option::unwrap_or_default);
        format!("{name}{}{} -> {right}{action}", weight_attribute(rule.weight), self.indexed(&rule.left))
    }

    fn automaton(&self, automaton: &Automaton) -> (&'static str, Vec<String>) {
        let (from, to) = (self.spare(), self.spare());
        let (keyword, transitions) = match &automaton.transitions {
            Transitions::LLia(list) => {
                ("l_lia", self.transitions(list, Self::left, LeftForm::Swap { from, op: ListOp::Keep, to }))
            }
            Transitions::RLia(list) => {
                ("r_lia", self.transitions(list, Self::right, RightForm::Swap { from, take: None, put: None, to }))
            }
            Transitions::Epda(list) => ("epda", self.transitions(list, Self::epda, EpdaForm::Swap { from, to })),
            Transitions::Sd2sa(list) => {
                let idle = Sd2saForm::Swap { from: (Mode::Write, from), to: (Mode::Write, to), at_bottom: false };
                ("sd2sa", self.transitions(list, Self::sd2sa, idle))
            }
        };
        let ends =
            [format!("start {}", self.symbols[automaton.start]), format!("final {}", self.symbols[automaton.end])];
        (keyword, ends.into_iter().chain(transitions).gather())
    }

    /// `idle` is a step that no run reaches.
    fn transitions<Form: Copy>(
        &self,
        list: &[Transition<Form>],
        sides: fn(&Self, Form) -> [String; 2],
        idle: Form,
    ) -> Vec<String> {
        let written =
            list.iter().map(|step| (step.form, step.read.map(|terminal| self.set(&self.alphabet.terminals[terminal]))));
        let unread = self.unread_words(list.iter().filter_map(|step| step.read)).map(|words| (idle, Some(words)));
        let line = |(form, read): (Form, Option<String>)| {
            let [from, to] = sides(self, form);
            read.map_or_else(|| format!("{from} -> {to}"), |read| format!("{from} -{read}-> {to}"))
        };
        written.chain(unread).map(line).gather()
    }

    fn listed(&self, symbol: SymbolId, top: Option<IndexId>) -> String {
        self.cell(symbol, true, top.as_slice())
    }

    fn pair(&self, lower: SymbolId, upper: SymbolId, heir: Heir, top: Option<IndexId>) -> String {
        match heir {
            Heir::Lower => format!("{} {}", self.listed(lower, top), self.cell(upper, false, &[])),
            Heir::Upper => format!("{} {}", self.cell(lower, false, &[]), self.listed(upper, top)),
        }
    }

    fn left(&self, form: LeftForm) -> [String; 2] {
        match form {
            LeftForm::Swap { from, op: ListOp::Keep, to } => [self.listed(from, None), self.listed(to, None)],
            LeftForm::Swap { from, op: ListOp::Push(index), to } => {
                [self.listed(from, None), self.listed(to, Some(index))]
            }
            LeftForm::Swap { from, op: ListOp::Pop(index), to } => {
                [self.listed(from, Some(index)), self.listed(to, None)]
            }
            LeftForm::Call { from, lower, upper, heir } => {
                [self.listed(from, None), self.pair(lower, upper, heir, None)]
            }
            LeftForm::Return { lower, upper, to } => {
                [self.pair(lower, upper, Heir::Lower, None), self.listed(to, None)]
            }
        }
    }

    fn right(&self, form: RightForm) -> [String; 2] {
        match form {
            RightForm::Swap { from, take, put, to } => [self.listed(from, take), self.listed(to, put)],
            RightForm::Push { from, lower, upper } => {
                [self.listed(from, None), self.pair(lower, upper, Heir::Lower, None)]
            }
            RightForm::Pop { lower, upper, heir, take, put, to } => {
                [self.pair(lower, upper, heir, take), self.listed(to, put)]
            }
        }
    }

    fn epda(&self, form: EpdaForm) -> [String; 2] {
        let name = |symbol| self.symbols[symbol].clone();
        match form {
            EpdaForm::Swap { from, to } => [name(from), name(to)],
            EpdaForm::Push { from, top } => [name(from), format!("{} {}", name(from), name(top))],
            EpdaForm::Pop { under, top, to } => [format!("{} {}", name(under), name(top)), name(to)],
            EpdaForm::WrapAbove { from, new } => [name(from), format!("{} [{}]", name(from), name(new))],
            EpdaForm::WrapBelow { from, new } => [name(from), format!("[{}] {}", name(from), name(new))],
            EpdaForm::Unwrap { lower, upper, to } => [format!("{} [{}]", name(lower), name(upper)), name(to)],
        }
    }

    fn sd2sa(&self, form: Sd2saForm) -> [String; 2] {
        let side = |mode, lower, rest: &str| {
            format!("({}, {}{rest})", if mode == Mode::Write { 'w' } else { 'e' }, self.symbols[lower])
        };
        // A write and its erasure both have one side without the mark and one with it.
        let sides = |mode, alone, lower, mark, upper| {
            let upper = &self.symbols[upper];
            let (outer_mode, unmarked, marked) = match mark {
                Mark::New(outer_mode) => (outer_mode, String::new(), format!(" new {upper}")),
                Mark::Horizontal => (mode, String::new(), format!(" hor {upper}")),
                Mark::Up(index) => (mode, String::new(), format!(" up {upper}, {}", self.indices[index])),
                Mark::Down(index) => (mode, format!(", {}", self.indices[index]), format!(" down {upper}")),
            };
            [side(outer_mode, alone, &unmarked), side(mode, lower, &marked)]
        };
        match form {
            Sd2saForm::Swap { from, to, at_bottom } => {
                [from, to].map(|(mode, symbol)| side(mode, symbol, if at_bottom { ", []" } else { "" }))
            }
            Sd2saForm::Write { from, mark, upper } => sides(Mode::Write, from, from, mark, upper),
            Sd2saForm::Erase { lower, mark, upper, to } => {
                let [unmarked, marked] = sides(Mode::Erase, to, lower, mark, upper);
                [marked, unmarked]
            }
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::read::{ReadOptions, read_str};

    fn read(text: &str) -> Item {
        let mut reading = read_str(text, &ReadOptions::new());
        assert!(reading.diagnostics.is_empty(), "{:?} in {text}", reading.diagnostics);
        reading.items.remove(0)
    }

    #[test]
    fn what_is_read_is_printed_as_it_stood() {
        let items = [
            r#"#[strategy(r_lia)]
#[limits(nesting = 9)]
pub lig G -> u8 {
    start S;
    type S = u8;
    #[name(First)] #[weight(1e-7)] S[.. p q] -> x: "\"" "a b"[..] S[p] ("\\" | #[weight(2.0)] _) => 1;
    "a b"[] -> () => 2;
}"#,
            r"lig G {
    start start;
    start -> '\'' 'a'..='z' ('\n' | ']');
}",
            r#"lig G {
    token T;
    start S;
    S -> (T::A) (T::B(_, 1) | T::C { x: "y", .. }) S ((1, -2));
}"#,
            r#"l_lia A {
    start I;
    final F;
    I[..] -"a"-> F[..];
    I[..] -> F[.. p];
    I[.. p] -> F[..];
    I[..] -> F[..] X[];
    I[..] -> F[] X[..];
    I[..] X[] -("a" | "b")-> F[..];
}"#,
            r#"r_lia A {
    start I;
    final F;
    I[.. p] -> F[.. q];
    I[..] -'a'-> F[..] X[];
    I[.. p] X[] -> F[..];
    I[] X[.. p] -> F[.. q];
}"#,
            "epda A {
    start I;
    final F;
    I -> F;
    I -> I X;
    I X -> F;
    I -> I [X];
    I -> [I] X;
    I [X] -_-> F;
}",
            "sd2sa A {
    start I;
    final F;
    (w, I) -> (e, F);
    (e, I, []) -> (e, F, []);
    (e, I) -> (w, I new X);
    (w, I) -> (w, I hor X);
    (w, I) -> (w, I up X, p);
    (w, I, q) -> (w, I down X);
    (e, I new X) -> (w, F);
    (e, I hor X) -> (e, F);
    (e, I up X, p) -> (e, F);
    (e, I down X) -> (e, F, q);
}",
        ];
        for text in items {
            assert_eq!(print(&read(text)).unwrap().trim_end(), text);
        }
    }

    #[test]
    fn odd_and_repeated_names_stay_apart() {
        let names =
            ["A", "A", "A_2", "_", "any", "", "1st", "true", "\"\n]", "é", "e\u{301}", "a\u{A0}b", "a b", "final"];
        let steps: String = (1..names.len()).map(|to| format!("S{}[..] -> S{to}[..];", to - 1)).collect();
        let mut item = read(&format!("l_lia A {{ start S0; final S1; {steps} }}"));
        let Body::Automaton(before) = &mut item.body else { panic!() };
        before.symbols = names.into_iter().map(String::from).gather();
        let transitions = format!("{:?}", before.transitions);
        let Body::Automaton(after) = read(&print(&item).unwrap()).body else { panic!() };
        assert_eq!(format!("{:?}", after.transitions), transitions);
    }

    #[test]
    fn lost_rules_change_neither_what_is_defined_nor_what_is_unknown() {
        let mut item = read(r#"lig G { start S; S -> _ | T; T -> "known"; }"#);
        let Body::Lig(lig) = &mut item.body else { panic!() };
        lig.rules = lig.rules.iter().take(2).cloned().gather();
        let again = read(&print(&item).unwrap());
        assert!(again.alphabet.lexemes.find(&Lexeme::Word("known".to_owned())).is_some());
    }
}
