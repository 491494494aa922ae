//! A solver for SAT, MaxSAT and coloring problems, built on Moser-Tardos resampling.
//!
//! It implements Harris and Srinivasan, *Algorithmic and enumerative aspects of the Moser-Tardos
//! distribution*, and goes on to local and complete search where the Lovász Local Lemma ends.
//! Make an [`Instance`], and give it to a [`Solver`]:
//!
//! ```
//! use mtsolve::{Formula, Instance, Solver, Status};
//!
//! let mut formula = Formula::new();
//! formula.add_clause(&[1, 2])?;
//! formula.add_clause(&[-1])?;
//!
//! let outcome = Solver::new().solve(&Instance::formula(formula))?;
//! assert_eq!(outcome.status(), Status::Satisfiable);
//! assert!(outcome.answer().is_some_and(|answer| answer.is_true(2)));
//! # Ok::<(), mtsolve::Error>(())
//! ```
//!
//! Every answer is checked against its instance before it is given.
//!
//! # Features
//!
//! - `cdcl` (default): complete search by CaDiCaL, which needs a C++ compiler. Without it, an
//!   instance that has no solution mostly ends in [`Status::Unknown`].
//! - `cli` (default): the `mtsolve` program. A library user can leave it out.

mod analysis;
mod engine;
mod error;
mod ffi;
mod format;
mod model;
mod problem;
mod solver;

pub use analysis::{Analysis, Criterion, Theta, Trace, WitnessTree};
pub use engine::{Answer, Engine, ProofFormat};
pub use error::Error;
pub use format::Input;
pub use problem::custom::{Constraints, Model};
pub use problem::graph::Graph;
pub use problem::hypergraph::Hypergraph;
pub use problem::latin::{Matrix, PartialMethod};
pub use problem::sat::Formula;
pub use problem::thue::{Similarity, Thue};
pub use problem::transversal::Blocks;
pub use solver::incremental::Incremental;
pub use solver::{Checked, Instance, Monitor, Options, Outcome, Solver, Status, Verdict};

/// Runs the manual's examples as doctests.
#[cfg(doctest)]
#[doc = include_str!("../docs/rust.md")]
struct Manual;
