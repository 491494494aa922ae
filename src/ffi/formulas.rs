//! Clauses and assumptions.

use std::ffi::c_int;
use std::hint::select_unpredictable;

use super::boundary::{Failure, array};
use super::{Handle, act, enter};

/// Adds a clause that must hold. Literals are as in DIMACS, with no closing 0; variables run from
/// 1 to 2^28.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn mt_add_clause(
    solver: *mut Handle,
    literals: *const i32,
    count: usize,
) -> c_int {
    act(solver, |state| {
        let literals = array(literals, count, "literals")?;
        state.change(|question| Ok(question.formula()?.add_clause(literals)?))
    })
}

/// Adds a clause that costs `weight` if it is false, which makes the problem MaxSAT. All weights
/// together must stay below 2^63.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn mt_add_soft_clause(
    solver: *mut Handle,
    literals: *const i32,
    count: usize,
    weight: u64,
) -> c_int {
    act(solver, |state| {
        let literals = array(literals, count, "literals")?;
        state.change(|question| Ok(question.formula()?.add_soft_clause(literals, weight)?))
    })
}

/// Has `literal` be true in the next `mt_solve`, `mt_analyze` or `mt_sample`, and in no later one.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn mt_assume(solver: *mut Handle, literal: i32) -> c_int {
    act(solver, |state| state.assume(literal))
}

/// The answer's value for a variable of a formula: `variable` if true, `-variable` if false, and 0
/// if there is no answer or no such variable.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn mt_value(solver: *const Handle, variable: i32) -> i32 {
    let value = enter(solver, |state| {
        let variables = state.question.formula()?.formula().variables();
        let answer = state.answer()?;
        if !(1..=variables as i32).contains(&variable) {
            return Err(Failure::argument(format!("there is no variable {variable}")));
        }
        Ok(select_unpredictable(answer.is_true(variable), variable, -variable))
    });
    value.unwrap_or(0)
}

/// After `MT_UNSATISFIABLE`: whether the proof used the assumption `literal`. Those that it used
/// are enough to make the formula unsatisfiable.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn mt_failed(solver: *const Handle, literal: i32) -> bool {
    enter(solver, |state| state.failed(literal)).unwrap_or(false)
}
