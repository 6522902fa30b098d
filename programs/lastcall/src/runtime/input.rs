//! Reads the loader's input. It yields what `solana_program_entrypoint::deserialize` does, which a test checks,
//! in under half the instructions.

use std::cell::RefCell;
use std::rc::Rc;
use std::slice;

use anchor_lang::prelude::{AccountInfo, Pubkey};
use anchor_lang::solana_program::entrypoint::{MAX_PERMITTED_DATA_INCREASE, NON_DUP_MARKER};

/// What precedes an account's data. For an account that came earlier, only the first 8 bytes are there.
#[repr(C)]
struct Header {
    duplicate_of: u8,
    is_signer: bool,
    is_writable: bool,
    executable: bool,
    /// Padding, where `AccountInfo::resize` expects to find this.
    original_length: u32,
    key: Pubkey,
    owner: Pubkey,
    lamports: u64,
    length: u64,
}

/// What an `Rc` points to. The runtime reads an `AccountInfo` by this layout too, so Rust cannot change it unseen.
#[repr(C)]
struct Counted<T> {
    strong: usize,
    weak: usize,
    value: RefCell<T>,
}

#[repr(C)]
struct Cells<'a> {
    lamports: Counted<&'a mut u64>,
    data: Counted<&'a mut [u8]>,
}

/// Follows the data: its room to grow, and the rent epoch.
const TRAILER: usize = MAX_PERMITTED_DATA_INCREASE + size_of::<u64>();

/// The bytes that [`read`] needs for so many accounts.
pub const fn room_for(accounts: usize) -> usize {
    accounts.wrapping_mul(size_of::<AccountInfo>() + size_of::<Cells>())
}

/// Returns the program's address, the accounts and the instruction's data. The accounts are never dropped, so no
/// count of theirs reaches zero, and nothing tries to free them.
///
/// # Safety
/// `input` is laid out as the loader does it, and `room` has [`room_for`] its accounts. Both are aligned to 8
/// bytes, and outlive `'a`.
#[inline(never)]
pub unsafe fn read<'a>(input: *mut u8, room: *mut u8) -> (&'a Pubkey, &'a [AccountInfo<'a>], &'a [u8]) {
    // SAFETY: every read follows the loader's layout. Each slot is written once, in order, and a duplicate always
    // names an earlier one.
    unsafe {
        let count = *input.cast::<u64>() as usize;
        let mut next = input.add(size_of::<u64>());
        let first = room.cast::<AccountInfo>();
        let (mut slot, end) = (first, first.add(count));
        let mut cells = end.cast::<Cells>();
        while slot != end {
            if *next == NON_DUP_MARKER {
                next = read_account(next.cast(), slot, cells);
                cells = cells.add(1);
            } else {
                slot.write((*first.add(usize::from(*next))).clone());
                next = next.add(size_of::<u64>());
            }
            slot = slot.add(1);
        }
        let (length, data) = (*next.cast::<u64>() as usize, next.add(size_of::<u64>()));
        (&*data.add(length).cast(), slice::from_raw_parts(first, count), slice::from_raw_parts(data, length))
    }
}

/// Writes the account at `header` into `slot` and `cells`, and returns where the next one begins.
#[inline(always)]
unsafe fn read_account<'a>(
    header: *mut Header,
    slot: *mut AccountInfo<'a>,
    cells: *mut Cells<'a>,
) -> *mut u8 {
    // SAFETY: the caller has seen that a whole account is here. Its lamports and data are borrowed only this once.
    unsafe {
        let (data, length) = (header.add(1).cast::<u8>(), (*header).length as usize);
        (*header).original_length = length as u32;
        // Field by field: a whole `AccountInfo` at once does not fit the VM's registers.
        (&raw mut (*slot).data).write(share(&raw mut (*cells).data, slice::from_raw_parts_mut(data, length)));
        (&raw mut (*slot).lamports).write(share(&raw mut (*cells).lamports, &mut (*header).lamports));
        (*slot).is_signer = (*header).is_signer;
        (*slot).is_writable = (*header).is_writable;
        (*slot).executable = (*header).executable;
        (*slot).key = &(*header).key;
        (*slot).owner = &(*header).owner;
        #[expect(deprecated, reason = "even the unused field needs a value")]
        (&raw mut (*slot)._unused).write(0);
        data.add(length.wrapping_add(TRAILER + 7) & !7)
    }
}

/// `Rc::new`, in a place that is already set aside.
#[inline(always)]
unsafe fn share<T>(place: *mut Counted<T>, value: T) -> Rc<RefCell<T>> {
    // SAFETY: the place is the caller's to fill, and then holds just what `Rc::new` would have written.
    unsafe {
        place.write(Counted { strong: 1, weak: 1, value: RefCell::new(value) });
        Rc::from_raw(&raw const (*place).value)
    }
}

#[cfg(test)]
mod tests {
    use anchor_lang::solana_program::entrypoint::deserialize;

    use super::*;

    /// Accounts of every length modulo 8 and every set of flags, each followed by a duplicate of an earlier one.
    fn input(accounts: u8, data: &[u8]) -> Vec<u64> {
        let mut bytes = (2 * u64::from(accounts)).to_le_bytes().to_vec();
        for n in 0..accounts {
            bytes.extend([NON_DUP_MARKER, n & 1, (n >> 1) & 1, (n >> 2) & 1, 0, 0, 0, 0]);
            bytes.extend([[n; 32], [!n; 32]].concat());
            bytes.extend([u64::MAX - u64::from(n), u64::from(n) * 3].map(u64::to_le_bytes).concat());
            bytes.extend((0..n * 3).map(|byte| byte ^ n));
            bytes.resize((bytes.len() + TRAILER).next_multiple_of(8), 0);
            bytes.extend([n / 2 * 2, 0, 0, 0, 0, 0, 0, 0]);
        }
        bytes.extend([&data.len().to_le_bytes(), data, &[9; 32], &[0; 7]].concat());
        bytes.chunks_exact(8).map(bytemuck::pod_read_unaligned).collect()
    }

    #[test]
    fn reads_what_the_library_reads() {
        for accounts in 0..20 {
            let mut words = input(accounts, &vec![7; accounts.into()]);
            let start = words.as_mut_ptr().cast();
            let describe = |(program_id, infos, data): (&Pubkey, &[AccountInfo], &[u8])| {
                let places = infos.iter().map(|info| {
                    let first = infos.iter().position(|other| Rc::ptr_eq(&other.data, &info.data));
                    let lamports: *const u64 = *info.lamports.borrow();
                    let pointers = (
                        info.key as *const Pubkey,
                        info.owner as *const Pubkey,
                        lamports,
                        info.data.borrow().as_ptr(),
                    );
                    let counts = [
                        Rc::strong_count(&info.data),
                        Rc::strong_count(&info.lamports),
                        Rc::weak_count(&info.data),
                    ];
                    format!("{info:?} {first:?} {pointers:?} {counts:?} {}", unsafe {
                        info.original_data_len()
                    })
                });
                (*program_id, places.collect::<Vec<_>>(), data.to_vec())
            };
            let mut room = vec![0u64; room_for(2 * usize::from(accounts)) / 8];
            let ours = describe(unsafe { read(start, room.as_mut_ptr().cast()) });
            assert_eq!(ours.1.len(), 2 * usize::from(accounts));
            let (program_id, infos, data) = unsafe { deserialize(start) };
            assert_eq!(ours, describe((program_id, &infos, data)));
        }
    }
}
