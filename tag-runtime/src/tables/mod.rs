//! What the compiler writes and the runtime reads: typed ids, records of them, and the tables of one grammar.

mod chart;
mod definition;
mod describe;
mod direct;
mod features;
mod ids;
mod left;
mod lr;
mod machines;
mod penalty;
mod record;
mod right;
mod rules;
mod table;
mod vocabulary;

pub use self::chart::{ChartTables, Form, Join, PhraseFacts, PhraseKind, Spelling};
pub use self::definition::{Definition, Handle};
use self::describe::tables;
pub use self::describe::{Describe, Literal};
pub use self::direct::{Action, DirectRule, DirectTables, ListTest};
pub use self::features::{Entrance, FeatureTables, LexicalEntry, Selected, Side, Stage, StageKind, WordForm};
pub use self::ids::{Index, Label, Lexeme, Phrase, StageId, Symbol, Terminal};
pub use self::left::{Guards, LeftMove, LeftPop, LeftReturn, LeftTables};
pub use self::lr::{LrGoto, LrLetter, LrNode, LrReduction, LrState, LrTables};
pub(crate) use self::machines::SlotOrder;
pub use self::machines::{Machines, lookahead_bit};
pub(crate) use self::penalty::penalty;
pub use self::penalty::rule_cost;
use self::record::records;
pub use self::record::{Field, Record};
pub use self::right::{RightMove, RightTables, RightTake};
pub use self::rules::{NodeKind, Rules, Slot};
pub(crate) use self::rules::{Nodes, children};
pub use self::table::{Rows, Strings, Table, Wide};
pub use self::vocabulary::Vocabulary;
