//! The source of every random choice, and the terminals of random grammars.

/// Choices made from bytes, which come from a seed or from a fuzzer. Once they run out, every roll is zero.
pub struct Dice<'a>(Box<dyn Iterator<Item = u8> + 'a>);

impl<'a> Dice<'a> {
    pub fn new(bytes: impl Iterator<Item = u8> + 'a) -> Self {
        Self(Box::new(bytes))
    }

    pub fn below(&mut self, bound: usize) -> usize {
        let bytes = if bound > 256 { 2 } else { 1 };
        self.0.by_ref().take(bytes).fold(0, |roll, byte| roll * 256 + usize::from(byte)) % bound
    }

    pub fn between(&mut self, least: usize, most: usize) -> usize {
        least + self.below(most - least + 1)
    }

    pub fn chance(&mut self, percent: usize) -> bool {
        (255 - self.below(256)) * 100 < percent * 256
    }

    pub fn pick<T: Clone>(&mut self, choices: &[T]) -> T {
        choices[self.below(choices.len())].clone()
    }

    /// At most `most` of the items, each once.
    pub fn some<T>(&mut self, items: impl IntoIterator<Item = T>, most: usize) -> Vec<T> {
        let mut items: Vec<_> = items.into_iter().collect();
        (0..most.min(items.len())).map(|_| items.swap_remove(self.below(items.len()))).collect()
    }
}

pub const LETTERS: [char; 3] = ['a', 'b', 'c'];

/// The letters that one terminal matches.
#[derive(Clone, Debug)]
pub struct Terminal(pub Vec<char>);

/// How one grammar draws and writes its terminals.
#[derive(Clone, Copy)]
pub struct Alphabet {
    size: usize,
    set_chance: usize,
    words: bool,
    ranges: bool,
}

impl Alphabet {
    pub fn random(dice: &mut Dice) -> Self {
        let words = dice.chance(50);
        Self { size: dice.between(2, 3), set_chance: dice.pick(&[0, 0, 10, 30]), words, ranges: !words }
    }

    pub fn without_ranges(self) -> Self {
        Self { ranges: false, ..self }
    }

    pub fn terminal(self, dice: &mut Dice) -> Terminal {
        let size = if dice.chance(self.set_chance) { 2 } else { 1 };
        Terminal(dice.some(LETTERS[..self.size].iter().copied(), size))
    }

    pub fn text(self, terminal: &Terminal) -> String {
        let quoted = |letter| if self.words { format!("\"{letter}\"") } else { format!("'{letter}'") };
        match terminal.0[..] {
            [letter] => quoted(letter),
            [first, last] if self.ranges && first as u8 + 1 == last as u8 => format!("'{first}'..='{last}'"),
            _ => format!("({})", terminal.0.iter().copied().map(quoted).collect::<Vec<_>>().join(" | ")),
        }
    }
}
