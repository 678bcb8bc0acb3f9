//! The decision: whether to object to a place in a text, and with what.
//!
//! 1. Each [source](crate::sources) proposes *candidates* for what the writer meant.
//! 2. The tries, the network and the experts give *evidence* of how much better each one fits.
//! 3. One ranker turns that into log odds, which start from the *rate* of the supposed slip.
//! 4. The *policy* corrects those for real slips, and says what they must pass.
//! 5. The surest finding is settled first, and its neighbours are judged again.

mod cache;
mod document;
mod evidence;
mod explain;
mod fit;
mod plant;
mod policy;
mod rank;
mod report;
mod row;
mod settle;
#[cfg(test)]
mod tests;
mod trial;
mod unknown;

pub use self::cache::Cache;
pub use self::policy::Policy;
pub use self::rank::Decision;
pub use self::trial::Weighed;
