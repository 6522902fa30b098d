//! Hands the loader's input to Anchor's dispatcher, as Anchor's own entrypoint does.

use std::alloc::{GlobalAlloc, Layout};
use std::ptr::null_mut;

use anchor_lang::solana_program::entrypoint::{
    HEAP_LENGTH, HEAP_START_ADDRESS, SUCCESS, custom_panic_default,
};

use super::input;

/// # Safety
/// Only the loader calls this, with its own input.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn entrypoint(input: *mut u8) -> u64 {
    // SAFETY: nothing has allocated yet. The input is the loader's, and lasts until the program ends.
    let (program_id, accounts, data) = unsafe {
        NEXT_FREE.write(NEXT_FREE.add(1) as usize);
        input::read(input)
    };
    // Leaked, since the heap ends with the instruction.
    crate::entry(program_id, accounts.leak(), data).map_or_else(u64::from, |()| SUCCESS)
}

custom_panic_default!();

/// The heap's first word, which holds the address of its first free byte.
const NEXT_FREE: *mut usize = HEAP_START_ADDRESS as *mut usize;
const HEAP_END: usize = HEAP_START_ADDRESS as usize + HEAP_LENGTH;

/// Hands out the heap from the bottom up, and never takes any back.
struct Heap;

#[global_allocator]
static HEAP: Heap = Heap;

// SAFETY: each block is aligned, lies inside the heap, and begins after every earlier one. Nothing wraps, because
// a layout's size and alignment together fit an `isize`.
unsafe impl GlobalAlloc for Heap {
    #[inline(always)]
    unsafe fn alloc(&self, layout: Layout) -> *mut u8 {
        let mask = layout.align().wrapping_sub(1);
        // SAFETY: the entrypoint has set the word, and the VM has one thread.
        let next_free = unsafe { &mut *NEXT_FREE };
        let start = next_free.wrapping_add(mask) & !mask;
        let end = start.wrapping_add(layout.size());
        if end > HEAP_END {
            return null_mut();
        }
        *next_free = end;
        start as *mut u8
    }

    #[inline(always)]
    unsafe fn dealloc(&self, _: *mut u8, _: Layout) {}
}
