//! Many short lists in two flat arrays: clauses, edges, occurrences, neighbors.

use std::mem::MaybeUninit;
use std::ops::{Index, Range};

use super::Threads;

/// About how many ranges of keys [`Lists::group`] deals to.
const RANGES: usize = 256;
/// The bytes in a page of memory.
const PAGE: usize = 1 << 12;

/// A list of lists, with at most [`MAX_LITERALS`](super::MAX_LITERALS) items in all.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Lists<T> {
    items: Vec<T>,
    /// List i is `items[starts[i]..starts[i + 1]]`. Items past the last start are still open.
    starts: Vec<u32>,
}

impl<T> Default for Lists<T> {
    fn default() -> Self {
        Self { items: Vec::new(), starts: vec![0] }
    }
}

impl<T: Copy + Default> Lists<T> {
    /// The number of lists.
    pub fn len(&self) -> usize {
        self.starts.len() - 1
    }

    pub fn is_empty(&self) -> bool {
        self.len() == 0
    }

    /// The items of all lists, end to end.
    pub fn items(&self) -> &[T] {
        &self.items
    }

    /// Where list `i` lies in [`items`](Self::items).
    #[inline]
    pub fn span(&self, i: usize) -> Range<usize> {
        self.starts[i] as usize..self.starts[i + 1] as usize
    }

    pub fn iter(&self) -> impl ExactSizeIterator<Item = &[T]> + Clone {
        self.range(0..self.len())
    }

    pub fn range(&self, lists: Range<usize>) -> impl ExactSizeIterator<Item = &[T]> + Clone {
        let bounds = self.starts[lists.start..=lists.end].windows(2);
        bounds.map(|bounds| &self.items[bounds[0] as usize..bounds[1] as usize])
    }

    /// The length of the longest list.
    pub fn longest(&self) -> usize {
        self.starts.windows(2).map(|bounds| bounds[1] - bounds[0]).max().unwrap_or(0) as usize
    }

    /// The length of all lists, if they have the same.
    pub fn width(&self) -> Option<usize> {
        Some(self.longest()).filter(|longest| longest * self.len() == self.items.len())
    }

    /// Adds a list, which begins with any open items.
    pub fn push(&mut self, items: impl IntoIterator<Item = T>) {
        self.items.extend(items);
        self.starts.push(self.items.len() as u32);
    }

    /// Adds `numbers` as items, except that each `end` closes a list.
    pub fn extend_split(&mut self, numbers: &[i32], end: i32, item: impl Fn(i32) -> T) {
        // Vector instructions convert a block and find its ends. The lists are then pushed together
        // in strides of a fixed length, so that no branch depends on how long they are.
        const BLOCK: usize = 64;
        const STRIDE: usize = 16;
        let (blocks, rest) = numbers.as_chunks::<BLOCK>();
        let (mut converted, mut packed) = ([T::default(); 2 * BLOCK], [T::default(); 2 * BLOCK]);
        for block in blocks {
            converted[..BLOCK].copy_from_slice(&block.map(&item));
            let (mut ends, mut from, mut kept) = (bits(block.map(|number| number == end)), 0, 0);
            loop {
                // With no end left, this is the end of the block.
                let to = ends.trailing_zeros() as usize;
                packed[kept..][..STRIDE].copy_from_slice(&converted[from..][..STRIDE]);
                if to - from > STRIDE {
                    packed[kept..][..BLOCK].copy_from_slice(&converted[from..][..BLOCK]);
                }
                kept += to - from;
                if ends == 0 {
                    break;
                }
                self.starts.push((self.items.len() + kept) as u32);
                (ends, from) = (ends & (ends - 1), to + 1);
            }
            self.items.extend_from_slice(&packed[..kept]);
        }
        for &number in rest {
            if number == end { self.push([]) } else { self.items.push(item(number)) }
        }
    }

    /// Adds the lists and open items of `other`. Its first list begins with our open items.
    pub fn append(&mut self, other: &Self) {
        let offset = self.items.len() as u32;
        self.starts.extend(other.starts[1..].iter().map(|start| offset + start));
        self.items.extend_from_slice(&other.items);
    }

    pub fn clear(&mut self) {
        self.items.clear();
        self.starts.truncate(1);
    }

    /// The items that belong to no list yet.
    pub fn open(&self) -> &[T] {
        &self.items[self.starts[self.len()] as usize..]
    }

    /// Makes room to grow to `factor` times the present size without moving, if memory allows.
    pub fn reserve_times(&mut self, factor: f64) {
        let _ = self.items.try_reserve_exact(more(self.items.len(), factor));
        let _ = self.starts.try_reserve_exact(more(self.starts.len(), factor));
    }

    /// Has all threads share the page faults of growing to `factor` times the present size, as far
    /// as there is room. They can be half the time of filling fresh memory.
    pub fn prepare_times(&mut self, factor: f64, threads: &Threads)
    where
        T: Send,
    {
        touch(&mut self.items, factor, threads);
        touch(&mut self.starts, factor, threads);
    }

    /// Sorts `(key, item)` pairs into one list per key in `0..keys`, keeping their order.
    ///
    /// Writing each item straight to its place would miss the cache every time. So the items are
    /// first dealt to a few hundred ranges of keys, and each range is then sorted within the cache.
    pub fn group(keys: usize, pairs: impl Iterator<Item = (usize, T)> + Clone) -> Self {
        let shift = (keys / RANGES).next_power_of_two().ilog2().min(u16::BITS);
        let mut ends = vec![0; (keys >> shift) + 1];
        pairs.clone().for_each(|(key, _)| ends[key >> shift] += 1);
        let total = counts_to_starts(&mut ends, 0) as usize;
        let (mut items, mut low_keys) = (vec![T::default(); total], vec![0u16; total]);
        pairs.for_each(|(key, item)| {
            let at = post_increment(&mut ends[key >> shift]);
            (items[at], low_keys[at]) = (item, (key & ((1 << shift) - 1)) as u16);
            prefetch(&items, at + 32);
            prefetch(&low_keys, at + 64);
        });

        // While a range is sorted, `starts[key + 1]` is where the next item of `key` goes.
        let (mut starts, mut dealt, mut begin) = (vec![0; keys + 1], Vec::new(), 0);
        for (next, end) in starts[1..].chunks_mut(1 << shift).zip(ends) {
            let range = begin as usize..end as usize;
            items[range.clone()].clone_into(&mut dealt);
            low_keys[range.clone()].iter().for_each(|&key| next[key as usize] += 1);
            begin = counts_to_starts(next, begin);
            for (&key, &item) in low_keys[range].iter().zip(&dealt) {
                items[post_increment(&mut next[key as usize])] = item;
            }
        }
        Self { items, starts }
    }

    /// For each key in `0..keys`, the lists that have an item with that key.
    pub fn occurrences(&self, keys: usize, key: impl Fn(T) -> usize + Copy) -> Lists<u32> {
        let lists = self.iter().enumerate();
        Lists::group(
            keys,
            lists.flat_map(|(i, list)| list.iter().map(move |&x| (key(x), i as u32))),
        )
    }

    /// Prefetches the bounds of list `i`.
    #[inline]
    pub fn prefetch_bounds(&self, i: usize) {
        prefetch(&self.starts, i);
    }

    /// Reads the bounds of list `i`, and prefetches its two ends.
    #[inline]
    pub fn prefetch_items(&self, i: usize) {
        let span = self.span(i);
        prefetch(&self.items, span.start);
        prefetch(&self.items, span.end.wrapping_sub(1));
    }
}

impl<T: Copy + Default> Index<usize> for Lists<T> {
    type Output = [T];

    #[inline]
    fn index(&self, i: usize) -> &[T] {
        &self.items[self.span(i)]
    }
}

impl<T: Copy + Default, L: IntoIterator<Item = T>> FromIterator<L> for Lists<T> {
    fn from_iter<I: IntoIterator<Item = L>>(lists: I) -> Self {
        let mut all = Self::default();
        lists.into_iter().for_each(|list| all.push(list));
        all
    }
}

/// Writes to each page of the spare capacity that `vector` needs to grow `factor` times.
fn touch<T: Default + Send>(vector: &mut Vec<T>, factor: f64, threads: &Threads) {
    let more = more(vector.len(), factor).min(vector.capacity() - vector.len());
    let parts = vector.spare_capacity_mut()[..more].chunks_mut(more / threads.count() + 1);
    threads.for_each(parts, |part| {
        let pages = part.iter_mut().step_by(PAGE / size_of::<T>());
        pages.for_each(|slot| *slot = MaybeUninit::new(T::default()));
    });
}

/// By how much `len` grows when it is multiplied by `factor`.
fn more(len: usize, factor: f64) -> usize {
    (len as f64 * (factor - 1.0)) as usize
}

/// One bit for each flag.
#[inline]
fn bits(flags: [bool; 64]) -> u64 {
    let byte =
        |flags: &[u8; 8]| u64::from_le_bytes(*flags).wrapping_mul(0x0102_0408_1020_4080) >> 56;
    flags.map(u8::from).as_chunks().0.iter().rev().fold(0, |bits, flags| bits << 8 | byte(flags))
}

/// Replaces each count by `first` plus the counts before it, and gives the same for the end.
fn counts_to_starts(counts: &mut [u32], first: u32) -> u32 {
    counts.iter_mut().fold(first, |start, count| start + std::mem::replace(count, start))
}

#[inline]
fn post_increment(place: &mut u32) -> usize {
    *place += 1;
    *place as usize - 1
}

/// Starts to bring `items[i]` into the cache. `i` may be out of range.
#[inline]
pub fn prefetch<T>(items: &[T], i: usize) {
    let _address = items.as_ptr().wrapping_add(i);
    #[cfg(target_arch = "x86_64")]
    // SAFETY: a prefetch is a hint; it reads nothing and cannot fault, whatever the address.
    unsafe {
        std::arch::x86_64::_mm_prefetch::<{ std::arch::x86_64::_MM_HINT_T0 }>(_address.cast());
    }
    #[cfg(target_arch = "aarch64")]
    // SAFETY: as above.
    unsafe {
        std::arch::asm!("prfm pldl1keep, [{}]", in(reg) _address, options(nostack, readonly));
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::model::Rng;

    #[test]
    fn splitting_agrees_with_the_standard_library() {
        let rng = &mut Rng::new(0);
        for rarity in [1, 2, 4, 17, 70, 300] {
            let numbers: Vec<_> = (0..3000).map(|_| rng.below(rarity) as i32).collect();
            let mut lists = Lists::default();
            numbers.chunks(200 + rarity).for_each(|piece| lists.extend_split(piece, 0, |n| n));
            lists.push([]);
            assert!(lists.iter().eq(numbers.split(|&number| number == 0)));
        }
    }

    #[test]
    fn grouping_agrees_with_a_stable_sort() {
        let rng = &mut Rng::new(0);
        for keys in [1, 7, 256, 512, 5000, 300_000] {
            let mut pairs: Vec<_> = (0..4000).map(|item| (rng.below(keys), item)).collect();
            let lists = Lists::group(keys, pairs.iter().copied());
            pairs.sort_by_key(|&(key, _)| key);
            assert_eq!(lists.len(), keys);
            assert!(lists.items().iter().eq(pairs.iter().map(|(_, item)| item)));
            assert!(pairs.iter().all(|(key, item)| lists[*key].contains(item)));
        }
    }
}
