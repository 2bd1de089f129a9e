//! Gives each sentence a grammar that has its trees.
//!
//! Bracketed trees come with the input, and compiling them for one sentence would take longer than parsing it. So one
//! thread reads ahead, and the sentences that have arrived share an inventory.

use std::collections::VecDeque;
use std::ops::Range;
use std::sync::{Arc, mpsc};
use std::thread;
use std::time::{Duration, Instant};

use anyhow::Result;
use rustc_hash::FxHashMap;
use tag_compiler::{InMemory, compile_supertags};
use tag_runtime::Tagged;

use super::read::{Reader, Sentence};
use super::tags::{Tag, TreeId};
use crate::stream::Source;

/// A batch ends with this many tags, with a pause of this length, or when its first sentence has waited this long.
const TAGS_IN_BATCH: usize = 1 << 18;
const LONGEST_PAUSE: Duration = Duration::from_millis(20);
const LONGEST_WAIT: Duration = Duration::from_millis(500);
const SENTENCES_AHEAD: usize = 256;

pub struct Inventory {
    pub grammar: InMemory,
    /// The index of each tree. `None` for the user's own grammar, in which that is its id.
    indices: Option<FxHashMap<TreeId, usize>>,
    /// Sentences that have auxiliary trees get an inventory apart, since the others are parsed faster without any.
    pub adjoins: bool,
}

impl Inventory {
    fn compile<'a>(tags: impl Iterator<Item = &'a Tag>, start: Option<&str>, adjoins: bool) -> Self {
        let (mut indices, mut trees) = (FxHashMap::default(), Vec::new());
        for tag in tags {
            indices.entry(tag.id).or_insert_with(|| {
                trees.extend(tag.tree.as_ref().map(|tree| (&*tag.text, tree)));
                trees.len() - 1
            });
        }
        Self { grammar: compile_supertags(trees, start), indices: Some(indices), adjoins }
    }

    pub fn index(&self, tag: &Tag) -> Option<usize> {
        self.indices.as_ref().map_or(Some(tag.id.0), |indices| indices.get(&tag.id).copied())
    }
}

pub struct Job {
    pub sentence: Sentence,
    pub inventory: Arc<Inventory>,
    /// Its share of the time that went into the inventory.
    pub preparation: Duration,
}

impl Job {
    pub fn tagged(&self) -> Tagged {
        let mut tagged = Tagged::new();
        for token in &self.sentence.tokens {
            let index = |tag| self.inventory.index(tag).expect("the inventory has the sentence's trees");
            let trees = token.tags.iter().map(|(tag, probability)| (index(tag), *probability));
            match token.heads.as_ref().map(|heads| heads.iter().map(|&(head, weight)| (head.checked_sub(1), weight))) {
                Some(heads) => tagged.token_with_heads(&token.word, trees, heads),
                None => tagged.token(&token.word, trees),
            };
        }
        tagged
    }
}

fn tags(sentence: &Sentence) -> impl Iterator<Item = &Tag> + Clone {
    sentence.tokens.iter().flat_map(|token| &token.tags).map(|(tag, _)| &**tag)
}

pub struct Batches {
    arriving: mpsc::Receiver<Result<Sentence>>,
    /// What ended the input early. The sentences before it are answered first.
    error: Option<anyhow::Error>,
    ready: VecDeque<Job>,
    start: Option<String>,
    /// The latest without auxiliary trees, and with.
    inventories: [Option<Arc<Inventory>>; 2],
}

impl Batches {
    /// Without a `given` grammar, `start` is the category of a sentence, if only one is.
    pub fn start(mut reader: Reader, given: Option<InMemory>, start: Option<String>) -> Self {
        let (sender, arriving) = mpsc::sync_channel(SENTENCES_AHEAD);
        thread::spawn(move || {
            while let Some(sentence) = reader.sentence().transpose() {
                let is_last = sentence.is_err();
                if sender.send(sentence).is_err() || is_last {
                    break;
                }
            }
        });
        let given = given.map(|grammar| Arc::new(Inventory { grammar, indices: None, adjoins: false }));
        Self { arriving, error: None, ready: VecDeque::new(), start, inventories: [given, None] }
    }

    /// Waits for a sentence, and adds those that soon follow.
    fn receive(&mut self) -> Vec<Sentence> {
        let mut next = self.arriving.recv().ok();
        let (first_arrival, mut batch, mut size) = (Instant::now(), Vec::new(), 0);
        while let Some(sentence) = next.and_then(|next| next.map_err(|error| self.error = Some(error)).ok()) {
            size += sentence.tokens.iter().map(|token| 1 + token.tags.len()).sum::<usize>();
            batch.push(sentence);
            let patience = LONGEST_WAIT.saturating_sub(first_arrival.elapsed()).min(LONGEST_PAUSE);
            next = (size < TAGS_IN_BATCH).then(|| self.arriving.recv_timeout(patience).ok()).flatten();
        }
        batch
    }

    fn prepare(&mut self, batch: Vec<Sentence>) {
        let start = Instant::now();
        let kinds: Vec<_> = batch.iter().map(|sentence| tags(sentence).any(|tag| tag.adjoins)).collect();
        for (latest, adjoins) in self.inventories.iter_mut().zip([false, true]) {
            let sentences = batch.iter().zip(&kinds).filter(|&(_, &kind)| kind == adjoins);
            let tags = sentences.flat_map(|(sentence, _)| tags(sentence));
            let suffices = |latest: &Arc<Inventory>| tags.clone().all(|tag| latest.index(tag).is_some());
            if kinds.contains(&adjoins) && !latest.as_ref().is_some_and(suffices) {
                *latest = Some(Arc::new(Inventory::compile(tags, self.start.as_deref(), adjoins)));
            }
        }
        let preparation = start.elapsed() / batch.len().max(1) as u32;
        self.ready.extend(batch.into_iter().zip(kinds).map(|(sentence, adjoins)| {
            let inventory = self.inventories[usize::from(adjoins)].clone().expect("each kind in the batch has one");
            Job { sentence, inventory, preparation }
        }));
    }
}

impl Source for Batches {
    type Piece = Job;

    fn take(&mut self, most: usize) -> Result<Vec<Job>> {
        if self.ready.is_empty() && self.error.is_none() {
            let batch = self.receive();
            self.prepare(batch);
        }
        let error = self.error.take_if(|_| self.ready.is_empty());
        error.map_or_else(|| Ok(self.ready.drain(..most.min(self.ready.len())).collect()), Err)
    }

    fn lines(job: &Job) -> Range<usize> {
        job.sentence.lines.clone()
    }
}
