//! What the compiler writes and the runtime reads: typed ids, records of them, and the tables of one grammar.

mod definition;
mod describe;
mod direct;
pub(crate) mod features;
mod ids;
mod left;
mod lr;
mod machines;
mod record;
mod right;
mod rules;
mod spans;
mod table;
mod vocabulary;

pub use self::definition::{Definition, Handle};
use self::describe::tables;
pub use self::describe::{Describe, Literal};
pub use self::direct::{Action, DirectRule, DirectTables, ListTest};
pub use self::features::{FeatureTables, Side, StepKind};
pub use self::ids::{Index, Label, Lexeme, Symbol, Terminal};
pub use self::left::{Guards, LeftMove, LeftPop, LeftReturn, LeftTables};
pub use self::lr::{LrGoto, LrLetter, LrNode, LrReduction, LrState, LrTables};
pub use self::machines::{Machines, lookahead_bit};
use self::record::records;
pub use self::record::{Field, Record};
pub use self::right::{RightMove, RightTables, RightTake};
pub use self::rules::{NodeKind, Rules, Slot};
pub(crate) use self::rules::{Nodes, children};
pub use self::spans::{Role, SpanShape, SpanTables};
pub use self::table::{Rows, Strings, Table, Wide};
pub use self::vocabulary::Vocabulary;
