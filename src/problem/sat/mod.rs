//! Satisfiability and MaxSAT. A bad event is a false clause.

mod assignment;
mod cnf;
mod dense;
mod formula;
mod lemma;
pub mod lopsided;
mod outlook;
mod repair;
pub mod truncation;
mod walker;
mod watches;

pub use assignment::Assignment;
pub use cnf::Cnf;
pub use dense::Dense;
pub use formula::Formula;
pub use repair::Repair;
pub use walker::ClauseWalker;
pub use watches::Watches;
