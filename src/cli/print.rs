//! Standard output: `c`, `o`, `s` and `v` lines, or JSON.

use std::fmt::Display;
use std::fs::File;
use std::io::ErrorKind::{Interrupted, WouldBlock};
use std::io::{self, BufWriter, Seek, SeekFrom, Write};
use std::os::fd::{AsFd, AsRawFd};
use std::sync::atomic::Ordering::Relaxed;

use anyhow::{Context, Result};
use mtsolve::{Instance, Outcome};

use super::args::Common;
use super::supervisor::{SIGNALED, peak_bytes};

/// Prints as the options ask. Each call ends with everything written.
pub struct Printer {
    out: BufWriter<Outlet>,
    common: Common,
    /// The cost in the last `o` line.
    cost: Option<u64>,
}

impl Printer {
    pub fn new(common: &Common) -> Result<Self> {
        let stdout = io::stdout().as_fd().try_clone_to_owned().context("standard output")?;
        let out = BufWriter::with_capacity(1 << 16, Outlet::new(stdout.into()));
        Ok(Self { out, common: common.clone(), cost: None })
    }

    /// Writes whatever the options are. A file gets all of it or nothing, since the first lines of
    /// an answer could pass for a whole one.
    pub fn raw(&mut self, write: impl FnOnce(&mut dyn Write) -> io::Result<()>) -> Result<()> {
        self.out.get_mut().mark();
        let written = write(&mut self.out).and_then(|()| self.out.flush());
        written.inspect_err(|_| self.out.get_mut().take_back()).context("standard output")
    }

    /// A `c` line for each line of `text`.
    pub fn comment(&mut self, text: impl Display) -> Result<()> {
        if self.common.quiet || self.common.json {
            return Ok(());
        }
        let text = text.to_string();
        self.raw(|out| {
            text.lines().try_for_each(|line| writeln!(out, "{}", format!("c {line}").trim_end()))
        })
    }

    /// A comment that only `-v` shows.
    pub fn detail(&mut self, text: impl Display) -> Result<()> {
        if self.common.verbose > 0 { self.comment(text) } else { Ok(()) }
    }

    /// An `o` line, if `cost` is not the last one printed.
    pub fn cost(&mut self, cost: u64) -> Result<()> {
        if self.common.json || self.cost.replace(cost) == Some(cost) {
            return Ok(());
        }
        self.raw(|out| writeln!(out, "o {cost}"))
    }

    /// The notes, the status and the values; or all of it as JSON.
    pub fn outcome(&mut self, outcome: &Outcome, instance: Option<&Instance>) -> Result<()> {
        let instance = instance.filter(|_| !self.common.no_values);
        if self.common.json {
            return self.raw(|out| outcome.write_json(instance, out));
        }
        outcome.notes().iter().try_for_each(|note| self.comment(note))?;
        if let Some(cost) = outcome.answer().and_then(|answer| answer.cost()) {
            self.cost(cost)?;
        }
        self.raw(|out| {
            writeln!(out, "s {}", outcome.status())?;
            let values = instance.zip(outcome.answer());
            values.map_or(Ok(()), |(instance, answer)| instance.write_answer(answer, out))
        })
    }

    /// The closing statistics.
    pub fn statistics(&mut self, outcome: &Outcome, seconds: f64) -> Result<()> {
        let engine = outcome.answer().map(|answer| ("engine", answer.engine().to_string()));
        let counts = outcome.statistics().filter(|&(name, _)| name != "seconds");
        let rows = engine.into_iter().chain(counts.map(|(name, value)| (name, number(value))));
        let usage =
            [("seconds", format!("{seconds:.3}")), ("memory_mb", (peak_bytes() >> 20).to_string())];
        self.comment(
            rows.chain(usage)
                .map(|(name, value)| format!("{name:<16} {value}\n"))
                .collect::<String>(),
        )
    }
}

fn number(value: f64) -> String {
    match value.abs() {
        _ if value.fract() == 0.0 && value.abs() < 1e15 => value.to_string(),
        1e-3..1e15 => format!("{value:.4}"),
        _ => format!("{value:.3e}"),
    }
}

/// A file or stream to write to, which does not wait for a stalled reader once a signal has come.
pub struct Outlet {
    file: File,
    /// Whether a write can wait for a reader.
    blocks: bool,
    /// Once a write has failed, none follows: the output must not have a hole.
    failed: bool,
    /// The length of a regular file at the last mark.
    marked: Option<u64>,
    /// How many bytes were written since.
    written: u64,
}

impl Outlet {
    pub fn new(file: File) -> Self {
        let blocks = !file.metadata().is_ok_and(|metadata| metadata.is_file());
        Self { file, blocks, failed: false, marked: None, written: 0 }
    }

    /// The error of a wait that a signal ended.
    pub fn unread() -> io::Error {
        io::Error::other("interrupted while nobody was reading")
    }

    fn length(&self) -> Option<u64> {
        if self.blocks { None } else { self.file.metadata().ok().map(|metadata| metadata.len()) }
    }

    fn mark(&mut self) {
        (self.marked, self.written) = (self.length(), 0);
    }

    /// Cuts a regular file back to the mark, if all that it has grown by since is ours.
    fn take_back(&mut self) {
        self.failed = true;
        if let Some(mark) = self.marked.filter(|mark| self.length() == Some(mark + self.written)) {
            _ = self.file.set_len(mark).and_then(|()| self.file.seek(SeekFrom::Start(mark)));
        }
    }

    fn wait_for_room(&self) -> io::Result<()> {
        let mut request =
            libc::pollfd { fd: self.file.as_raw_fd(), events: libc::POLLOUT, revents: 0 };
        loop {
            let signaled = SIGNALED.load(Relaxed);
            // SAFETY: `request` is one valid record, and the count says so.
            match unsafe { libc::poll(&raw mut request, 1, 400) } {
                1 => return Ok(()),
                0 if signaled => return Err(Self::unread()),
                _ => {}
            }
        }
    }

    fn write_once(&mut self, mut bytes: &[u8]) -> io::Result<usize> {
        if self.blocks {
            self.wait_for_room()?;
            // A longer write may block, but then it has written something and a signal ends it.
            if SIGNALED.load(Relaxed) {
                bytes = &bytes[..bytes.len().min(4096)];
            }
        }
        self.file.write(bytes).inspect(|&count| self.written += count as u64)
    }
}

impl Write for Outlet {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        if self.failed {
            return Err(io::Error::other("an earlier write failed"));
        }
        loop {
            match self.write_once(bytes) {
                Err(error) if matches!(error.kind(), Interrupted | WouldBlock) => {}
                written => return written.inspect_err(|_| self.failed = true),
            }
        }
    }

    fn flush(&mut self) -> io::Result<()> {
        Ok(())
    }
}
