//! The vocabulary that problems and engines share.
//!
//! A problem has finite-domain variables, a product distribution on them, and bad events. An
//! engine knows the traits here and no problem; a problem implements them and knows no engine.
//!
//! | trait | gives | used by |
//! |---|---|---|
//! | [`Problem`] | drawing, searching and resampling | `mt`, `parallel` |
//! | [`Lemma`] | probabilities and dependencies | truncation, analysis |
//! | [`Walker`] | moves, and how many events each makes true | `walk` |
//! | [`Encode`] | clauses | `cdcl` |
//!
//! Engines hand each other a configuration as `values`: one `u32` per variable, from 0.

mod budget;
mod encode;
mod lemma;
mod lists;
mod literal;
mod names;
pub mod neighborhood;
mod prefetch;
mod problem;
mod random;
mod repeats;
mod subsets;
mod threads;
mod walker;
mod weighted;
pub mod weights;

pub use budget::{Budget, Limits, Rejection, Stop};
pub use encode::{AddClause, Encode, Outlook};
pub use lemma::{Certificate, Criterion, Distribution, Finding, Lemma, Reach, Symmetric};
pub use lists::Lists;
pub use literal::Lit;
pub use names::{Label, Names, quoted};
pub use prefetch::prefetch;
pub use problem::Problem;
pub use random::{Rng, fingerprint};
pub use repeats::may_repeat;
pub use subsets::next_subset;
pub use threads::Threads;
pub use walker::{BreakWeights, Walker};
pub use weighted::Weighted;

/// The most variables, vertices or rows that an instance may have.
pub const MAX_VARIABLES: usize = 1 << 28;

/// The most literals, or other list entries, that an instance may have.
pub const MAX_LITERALS: usize = u32::MAX as usize;
