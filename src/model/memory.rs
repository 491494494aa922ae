//! Getting memory ready before it is needed. Nothing here changes a result.

use std::mem::MaybeUninit;

use super::Threads;

/// The bytes in a page of memory.
const PAGE: usize = 1 << 12;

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

/// Writes to each page of the spare capacity that `vector` needs for `more` items.
pub fn touch<T: Default + Send>(vector: &mut Vec<T>, more: usize, threads: &Threads) {
    let more = more.min(vector.capacity() - vector.len());
    let parts = vector.spare_capacity_mut()[..more].chunks_mut(more / threads.count() + 1);
    threads.for_each(parts, |part| {
        let pages = part.iter_mut().step_by(PAGE / size_of::<T>());
        pages.for_each(|slot| *slot = MaybeUninit::new(T::default()));
    });
}
