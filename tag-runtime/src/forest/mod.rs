//! The packed graph of all derivations, and sums and searches over it.

mod best;
mod count;
mod draft;
mod graph;
mod listing;
mod preorder;
mod ranking;
mod weight;
mod weighted;

pub(crate) use self::best::Order;
pub use self::count::Count;
pub(crate) use self::draft::{Draft, DraftMark};
pub(crate) use self::graph::{Edge, Event, Graph, Kind, Node, Part, Writer};
pub(crate) use self::listing::Listing;
pub(crate) use self::ranking::Ranking;
pub use self::weight::Weight;
pub(crate) use self::weighted::Weighted;
