//! Small blocks come from mimalloc, and large ones from the system.
//!
//! Files of small features are mostly small allocations, at which mimalloc is faster. But it holds on to
//! freed memory for a while, which would raise the peak for one huge feature by half.

#![expect(unsafe_code, reason = "an allocator is an unsafe trait")]

use std::alloc::{GlobalAlloc, Layout, System};
use std::sync::atomic::Ordering;

use libmimalloc_sys as mi;

/// Two huge pages, so that a large block holds at least one.
const LARGE: usize = 4 << 20;
/// What mimalloc gives every block. Its calls that take an alignment cost twice as much.
const USUAL_ALIGNMENT: usize = 8;

struct BySize;

#[global_allocator]
static ALLOCATOR: BySize = BySize;

// SAFETY: a block's owner depends only on its size, which callers must pass back unchanged. So every block
// goes back to the allocator that it came from, under the same contract as ours.
unsafe impl GlobalAlloc for BySize {
    #[inline]
    unsafe fn alloc(&self, layout: Layout) -> *mut u8 {
        noted(unsafe {
            match (layout.size(), layout.align()) {
                (size @ ..LARGE, ..=USUAL_ALIGNMENT) => mi::mi_malloc(rounded(size)).cast(),
                (size @ ..LARGE, alignment) => mi::mi_malloc_aligned(size, alignment).cast(),
                (size, _) => in_huge_pages(System.alloc(layout), size),
            }
        })
    }

    #[inline]
    unsafe fn alloc_zeroed(&self, layout: Layout) -> *mut u8 {
        noted(unsafe {
            match (layout.size(), layout.align()) {
                (size @ ..LARGE, ..=USUAL_ALIGNMENT) => mi::mi_zalloc(rounded(size)).cast(),
                (size @ ..LARGE, alignment) => mi::mi_zalloc_aligned(size, alignment).cast(),
                (size, _) => in_huge_pages(System.alloc_zeroed(layout), size),
            }
        })
    }

    #[inline]
    unsafe fn dealloc(&self, block: *mut u8, layout: Layout) {
        unsafe {
            match layout.size() {
                ..LARGE => mi::mi_free(block.cast()),
                _ => System.dealloc(block, layout),
            }
        }
    }

    unsafe fn realloc(&self, block: *mut u8, layout: Layout, size: usize) -> *mut u8 {
        noted(unsafe {
            match (layout.size(), size, layout.align()) {
                (..LARGE, ..LARGE, ..=USUAL_ALIGNMENT) => {
                    mi::mi_realloc(block.cast(), rounded(size)).cast()
                }
                (LARGE.., LARGE.., _) => in_huge_pages(System.realloc(block, layout, size), size),
                _ => {
                    let moved = self.alloc(Layout::from_size_align_unchecked(size, layout.align()));
                    if !moved.is_null() {
                        moved.copy_from_nonoverlapping(block, layout.size().min(size));
                        self.dealloc(block, layout);
                    }
                    moved
                }
            }
        })
    }
}

/// Between 8 and 64 KB mimalloc has twelve sizes of block, and sets half a megabyte aside for each that is used. Three will do.
#[inline(always)]
fn rounded(size: usize) -> usize {
    if (8 << 10..64 << 10).contains(&size) { size.next_power_of_two() } else { size }
}

/// The first touch of a page is a fault. Fewer of them save a large layer a seventh of its time.
#[cfg(target_os = "linux")]
fn in_huge_pages(block: *mut u8, size: usize) -> *mut u8 {
    if !block.is_null() {
        // SAFETY: this advice changes no contents, and the range is only the pages that the block lies in. A kernel without
        // huge pages returns an error, which is harmless.
        unsafe {
            let offset = block.addr() % libc::sysconf(libc::_SC_PAGESIZE) as usize;
            libc::madvise(block.wrapping_sub(offset).cast(), offset + size, libc::MADV_HUGEPAGE);
        }
    }
    block
}

#[cfg(not(target_os = "linux"))]
fn in_huge_pages(block: *mut u8, _: usize) -> *mut u8 {
    block
}

#[inline]
fn noted(block: *mut u8) -> *mut u8 {
    if block.is_null() {
        weakly_cli::HAS_RUN_OUT_OF_MEMORY.store(true, Ordering::SeqCst);
    }
    block
}

/// Ends the process without mimalloc's last step, which hands its pages back a few at a time.
pub fn exit(status: i32) -> ! {
    #[cfg(unix)]
    // SAFETY: this call has no preconditions.
    unsafe {
        libc::_exit(status)
    }
    #[cfg(not(unix))]
    std::process::exit(status)
}

#[cfg(test)]
mod tests {
    #[test]
    fn a_block_keeps_a_large_alignment_as_it_grows() {
        #[derive(Clone)]
        #[repr(align(256))]
        struct Aligned(#[expect(dead_code, reason = "it gives the type a size")] u8);
        let mut all = Vec::new();
        while size_of_val(&all[..]) < 2 * super::LARGE {
            all.push(Aligned(0));
            assert_eq!(all.as_ptr().addr() % 256, 0);
        }
    }

    #[test]
    fn contents_survive_a_move_between_the_allocators() {
        let mut numbers = Vec::new();
        (0..super::LARGE).for_each(|number| numbers.push(number));
        assert!(numbers.iter().copied().eq(0..super::LARGE));
        numbers.truncate(100);
        numbers.shrink_to_fit();
        assert!(numbers.into_iter().eq(0..100));
    }
}
