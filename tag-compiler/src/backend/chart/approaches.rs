//! Gives each phrase with a gap its *approach*: a phrase without one, which spans all that it can have before the gap.
//!
//! The chart asks for a gap only where the approach ends. Phrases that differ only after their gaps share one.

use tag_runtime::__private::{Form, Join, Phrase, PhraseKind, Spelling};

use super::phrases::Phrases;
use crate::collections::{Gather, Order};
use crate::ids::{IdVec, Interner, ids};

ids! {
    /// The phrases that have not been told apart.
    ClassId;
}

/// What a join has before its gap: one phrase or two. One that has a gap stands for its own approach.
type Body<Part> = (Part, Option<Part>);

/// Sharing is given up for a grammar that needs more rounds than this to tell its approaches apart.
const MOST_ROUNDS: usize = 64;

/// Until now, each phrase with a gap names itself as its approach.
pub(super) fn add(phrases: &mut Phrases) {
    let gapped: Vec<_> = phrases.all.ids().filter(|&id| phrases.approach(id) == Some(id)).gather();
    let stand_ins = stand_ins(phrases, &gapped);
    let own: Vec<_> = gapped.iter().filter(|&&id| resolve(&stand_ins, id) == id).copied().gather();
    let own_bodies: Vec<_> = own.iter().map(|&id| bodies(phrases, &stand_ins, id)).gather();
    let classes = classes(phrases, &own, &own_bodies);

    let (mut approaches, mut made): (IdVec<Phrase, _>, _) =
        (phrases.all.ids().gather(), IdVec::<ClassId, _>::default());
    let mut firsts = Vec::new();
    for (phrase, bodies) in own.into_iter().zip(own_bodies) {
        let class = classes[phrase].expect("it has a gap");
        if class.0 as usize == made.len() {
            made.push(phrases.fresh(PhraseKind::Solid, phrases.all[phrase].guard));
            firsts.push((made[class], bodies));
        }
        approaches[phrase] = made[class];
    }
    let nothing = phrases.leaf(PhraseKind::Nothing);
    for (target, bodies) in firsts {
        let joins = renamed(&bodies, target, |part| approaches[part]).into_iter().map(|(left, second)| {
            let (form, right) = second.map_or((Form::Unit, nothing), |right| (Form::Pair, right));
            Join { target, form, left, right, spelling: Spelling::InOrder }
        });
        phrases.all[target].joins = joins.gather();
    }
    for phrase in gapped {
        phrases.all[phrase].kind = PhraseKind::Gapped { approach: approaches[resolve(&stand_ins, phrase)] };
    }
}

/// The distinct bodies under other names, less the one that is only `own`.
fn renamed<Part: Copy + Ord>(bodies: &[Body<Phrase>], own: Part, name: impl Fn(Phrase) -> Part) -> Vec<Body<Part>> {
    let mut bodies: Vec<_> = bodies.iter().map(|&(first, second)| (name(first), second.map(&name))).gather();
    bodies.retain(|&body| body != (own, None));
    bodies.order();
    bodies.dedup();
    bodies
}

fn bodies(phrases: &Phrases, stand_ins: &IdVec<Phrase, Phrase>, phrase: Phrase) -> Vec<Body<Phrase>> {
    let bodies = phrases.all[phrase].joins.iter().map(|&Join { form, left, right, .. }| {
        let second = phrases.approach(right).filter(|_| matches!(form, Form::Prefix | Form::Wrap));
        (phrases.approach(left).unwrap_or(left), second)
    });
    renamed(&bodies.gather::<Vec<_>>(), phrase, |part| resolve(stand_ins, part))
}

fn resolve(stand_ins: &IdVec<Phrase, Phrase>, mut phrase: Phrase) -> Phrase {
    while stand_ins[phrase] != phrase {
        phrase = stand_ins[phrase];
    }
    phrase
}

/// For each phrase that always has the same one before its gap, that one.
fn stand_ins(phrases: &Phrases, gapped: &[Phrase]) -> IdVec<Phrase, Phrase> {
    let mut stand_ins: IdVec<Phrase, _> = phrases.all.ids().gather();
    for &phrase in gapped.iter().rev().chain(gapped) {
        if let (true, [(only, None)]) = (stand_ins[phrase] == phrase, &bodies(phrases, &stand_ins, phrase)[..]) {
            stand_ins[phrase] = *only;
        }
    }
    stand_ins
}

/// Classes of phrases whose bodies are alike, numbered as they first occur.
fn classes(phrases: &Phrases, own: &[Phrase], bodies: &[Vec<Body<Phrase>>]) -> IdVec<Phrase, Option<ClassId>> {
    let (mut classes, mut count) = (IdVec::filled(None, phrases.all.len()), 1);
    own.iter().for_each(|&phrase| classes[phrase] = Some(ClassId(0)));
    for _ in 0..MOST_ROUNDS {
        let (mut finer, name) = (Interner::default(), |part: Phrase| classes[part].ok_or(part));
        let signatures = own.iter().zip(bodies).map(|(&phrase, bodies)| {
            finer.intern((classes[phrase], phrases.all[phrase].guard, renamed(bodies, name(phrase), name)))
        });
        own.iter().zip(signatures.gather::<Vec<_>>()).for_each(|(&phrase, class)| classes[phrase] = Some(class));
        if std::mem::replace(&mut count, finer.len()) == count {
            return classes;
        }
    }
    own.iter().zip(0..).for_each(|(&phrase, class)| classes[phrase] = Some(ClassId(class)));
    classes
}
