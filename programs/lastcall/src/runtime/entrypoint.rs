//! Hands the loader's input to Anchor's dispatcher, as Anchor's own entrypoint does.

use std::alloc::{GlobalAlloc, Layout};
use std::hint::black_box;
use std::ptr::null_mut;

use anchor_lang::solana_program::entrypoint::{
    HEAP_LENGTH, HEAP_START_ADDRESS, SUCCESS, custom_panic_default,
};

use super::input;

/// # Safety
/// Only the loader calls this, with its own input.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn entrypoint(input: *mut u8) -> u64 {
    // SAFETY: the input is the loader's, and lasts until the program ends, as the heap does. Nothing has allocated
    // yet, and the assertion below shows that the accounts fit.
    let (program_id, accounts, data) = unsafe {
        // Seen as a constant, the address would be loaded again for every field.
        let room = black_box(NEXT_FREE.add(1).cast::<u8>());
        NEXT_FREE.write(room as usize + input::room_for(*input.cast::<u64>() as usize));
        input::read(input, room)
    };
    crate::entry(program_id, accounts, data).map_or_else(u64::from, |()| SUCCESS)
}

/// The loader's own limit.
const MAX_ACCOUNTS: usize = 255;
const _: () = assert!(size_of::<usize>() + input::room_for(MAX_ACCOUNTS) <= HEAP_LENGTH);

custom_panic_default!();

/// The heap's first word, which holds the address of its first free byte.
const NEXT_FREE: *mut usize = HEAP_START_ADDRESS as *mut usize;
const HEAP_END: usize = HEAP_START_ADDRESS as usize + HEAP_LENGTH;

/// The bytes that have not been handed out.
pub(crate) fn free_heap() -> usize {
    // SAFETY: the entrypoint has set the word, and the VM has one thread.
    HEAP_END.saturating_sub(unsafe { NEXT_FREE.read() })
}

/// Hands out the heap from the bottom up, and never takes any back.
struct Heap;

#[global_allocator]
static HEAP: Heap = Heap;

// SAFETY: each block is aligned, lies inside the heap, and begins after every earlier one. Nothing wraps, because
// a layout's size and alignment together fit an `isize`.
unsafe impl GlobalAlloc for Heap {
    // Mostly errors allocate. Told so, the compiler stops copying their code into every check, which saves 100 KB.
    #[cold]
    #[inline(never)]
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
