//! Reading a long run of plain clauses on several threads.
//!
//! Each thread in turn takes the next piece of text, parses it into clauses of its own, and appends
//! those once all earlier pieces are in. So a piece never leaves its thread's cache, and the
//! formula and the place at which the run ends are the same as on one thread.

use std::sync::{Mutex, MutexGuard, TryLockError};
use std::time::Duration;

use memchr::memchr_iter;

use super::clauses::Clauses;
use crate::format::Text;
use crate::format::numbers::Numbers;
use crate::model::Threads;
use crate::{Error, Formula};

/// A run of numbers that has so many bytes is likely to go on, and worth sharing.
pub const LONG_RUN: usize = 1 << 20;
/// Bytes in a piece.
const PIECE: usize = 1 << 18;
/// Pieces for each thread in a shift. Before each shift, all threads get its memory ready.
const SHIFT: usize = 32;
/// More threads would only wait for their turn.
const MOST_THREADS: usize = 4;
/// A thread that has polled so often, as behind a slow pipe, naps between polls.
const POLLS: u64 = 2000;
const NAP: Duration = Duration::from_micros(200);

pub struct Crew(Threads);

impl Crew {
    /// `None` if `threads` means one.
    pub fn new(threads: usize) -> Option<Self> {
        let count = Threads::new(threads).count().min(MOST_THREADS);
        (count > 1).then(|| Self(Threads::new(count)))
    }

    /// Reads small numbers and white space into `clauses`, which must be plain. `last_line` is kept
    /// at the line of the last number.
    pub fn read(
        &self,
        text: &mut Text,
        clauses: &mut Clauses,
        last_line: &mut u64,
    ) -> Result<(), Error> {
        let (Self(threads), pieces) = (self, SHIFT * self.0.count());
        let mut buffers = vec![Vec::new(); threads.count()];
        loop {
            clauses.prepare_times(text.growth_within(pieces * PIECE), threads);
            let shift = Shift {
                source: Mutex::new(Source { text, taken: 0, limit: pieces }),
                sink: Mutex::new(Sink { clauses, last_line, arrived: 0, end: None }),
            };
            threads.for_each(buffers.iter_mut(), |buffer| shift.work(buffer));
            let end = lock_when(&shift.sink, |_| true).end.take();
            match end {
                None => {}
                Some(End::Before(rest)) => {
                    text.put_back(&rest);
                    return Ok(());
                }
                Some(End::Refused(line, cause)) => return Err(text.input().error(line, cause)),
                Some(End::Failed(error)) => return Err(error),
            }
        }
    }
}

struct Shift<'a, 'b> {
    source: Mutex<Source<'a, 'b>>,
    sink: Mutex<Sink<'a>>,
}

/// Where pieces come from.
struct Source<'a, 'b> {
    text: &'a mut Text<'b>,
    /// How many pieces were taken, and may be.
    taken: usize,
    limit: usize,
}

/// Where they go, in order.
struct Sink<'a> {
    clauses: &'a mut Clauses,
    last_line: &'a mut u64,
    /// How many pieces have arrived.
    arrived: usize,
    end: Option<End>,
}

/// How the run ended.
enum End {
    /// In front of this text, which was taken but is not for us.
    Before(Vec<u8>),
    /// On this line, at a limit.
    Refused(u64, String),
    Failed(Error),
}

/// Text that was taken and parsed.
struct Piece<'a> {
    text: &'a [u8],
    /// The line after it.
    next_line: u64,
    /// How many of its bytes went into `formula`.
    used: usize,
    formula: &'a Formula,
}

impl Shift<'_, '_> {
    /// One thread's part.
    fn work(&self, buffer: &mut Vec<u8>) {
        let (mut numbers, mut formula) = (Numbers::default(), Formula::new());
        loop {
            let mut source = lock_when(&self.source, |_| true);
            if source.taken >= source.limit {
                return;
            }
            let (ticket, taken) = (source.taken, source.text.take_words(PIECE, buffer));
            let next_line = source.text.line();
            source.taken += 1;
            drop(source);

            let piece = taken.map(|text| {
                let mut used = 0;
                formula.hard.clear();
                while let (run, bytes @ 1..) = numbers.scan(&text[used..]) {
                    formula.extend_hard(run);
                    used += bytes;
                }
                Piece { text, next_line, used, formula: &formula }
            });

            let has_ended = lock_when(&self.sink, |sink| sink.arrived == ticket).receive(piece);
            if has_ended {
                lock_when(&self.source, |_| true).limit = 0;
            }
        }
    }
}

impl Sink<'_> {
    /// Takes the next piece, and tells whether the run has ended.
    fn receive(&mut self, piece: Result<Piece, Error>) -> bool {
        self.arrived += 1;
        match (&mut self.end, piece) {
            (None, Ok(piece)) => self.end = self.append(&piece),
            (Some(End::Before(rest)), Ok(piece)) => rest.extend(piece.text),
            (None | Some(End::Before(_)), Err(error)) => self.end = Some(End::Failed(error)),
            (Some(End::Refused(..) | End::Failed(_)), _) => {}
        }
        self.end.is_some()
    }

    fn append(&mut self, &Piece { text, next_line, used, formula }: &Piece) -> Option<End> {
        let words = text[..used].trim_ascii_end().len();
        if words > 0 {
            *self.last_line = next_line - memchr_iter(b'\n', &text[words..]).count() as u64;
        }
        match self.clauses.append(formula) {
            Ok(()) if used > 0 && used == text.len() => None,
            Ok(()) => Some(End::Before(text[used..].to_vec())),
            Err(cause) => Some(End::Refused(*self.last_line, cause)),
        }
    }
}

/// Locks `mutex` once it is `ready`. Most waits are shorter than waking a thread takes, so it polls.
fn lock_when<T>(mutex: &Mutex<T>, ready: impl Fn(&T) -> bool) -> MutexGuard<'_, T> {
    let mut polls = 0u64;
    loop {
        match mutex.try_lock() {
            Ok(guard) if ready(&guard) => return guard,
            Err(TryLockError::Poisoned(poisoned)) => return poisoned.into_inner(),
            other => drop(other),
        }
        polls += 1;
        if polls < POLLS { std::thread::yield_now() } else { std::thread::sleep(NAP) }
    }
}
