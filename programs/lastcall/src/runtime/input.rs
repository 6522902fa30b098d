//! Reads the loader's input. It yields what `solana_program_entrypoint::deserialize` does, which a test checks,
//! in half the instructions.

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

/// Follows the data: its room to grow, and the rent epoch.
const TRAILER: usize = MAX_PERMITTED_DATA_INCREASE + size_of::<u64>();

/// Returns the program's address, the accounts and the instruction's data.
///
/// # Safety
/// `input` is laid out as the loader does it, is aligned to 8 bytes, and outlives `'a`.
#[inline(always)]
pub unsafe fn read<'a>(input: *mut u8) -> (&'a Pubkey, Vec<AccountInfo<'a>>, &'a [u8]) {
    // SAFETY: every read follows the loader's layout. Each slot of the vector is written once, in order, before
    // its length is set, and a duplicate always names an earlier slot.
    unsafe {
        let count = *input.cast::<u64>() as usize;
        let mut next = input.add(size_of::<u64>());
        let mut accounts = Vec::<AccountInfo>::with_capacity(count);
        let (first, mut slot) = (accounts.as_mut_ptr(), accounts.as_mut_ptr());
        while slot != first.add(count) {
            next = if *next == NON_DUP_MARKER {
                read_account(next.cast(), slot)
            } else {
                slot.write((*first.add(usize::from(*next))).clone());
                next.add(size_of::<u64>())
            };
            slot = slot.add(1);
        }
        accounts.set_len(count);
        let (length, data) = (*next.cast::<u64>() as usize, next.add(size_of::<u64>()));
        (&*data.add(length).cast(), accounts, slice::from_raw_parts(data, length))
    }
}

/// Writes the account at `header` into `slot`, and returns where the next one begins.
#[inline(always)]
unsafe fn read_account(header: *mut Header, slot: *mut AccountInfo) -> *mut u8 {
    // SAFETY: the caller has seen that a whole account is here. Its lamports and data are borrowed only this once.
    unsafe {
        let (data, length) = (header.add(1).cast::<u8>(), (*header).length as usize);
        (*header).original_length = length as u32;
        let lamports = Rc::new(RefCell::new(&mut (*header).lamports));
        let bytes = Rc::new(RefCell::new(slice::from_raw_parts_mut(data, length)));
        #[expect(deprecated, reason = "a struct literal has to name the unused field")]
        slot.write(AccountInfo {
            key: &(*header).key,
            lamports,
            data: bytes,
            owner: &(*header).owner,
            _unused: 0,
            is_signer: (*header).is_signer,
            is_writable: (*header).is_writable,
            executable: (*header).executable,
        });
        data.add(length.wrapping_add(TRAILER + 7) & !7)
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
            let describe = |(program_id, infos, data): (&Pubkey, Vec<AccountInfo>, &[u8])| {
                let places = infos.iter().map(|info| {
                    let first = infos.iter().position(|other| Rc::ptr_eq(&other.data, &info.data));
                    let lamports: *const u64 = *info.lamports.borrow();
                    let pointers = (
                        info.key as *const Pubkey,
                        info.owner as *const Pubkey,
                        lamports,
                        info.data.borrow().as_ptr(),
                    );
                    format!("{info:?} {first:?} {pointers:?} {}", unsafe { info.original_data_len() })
                });
                (*program_id, places.collect::<Vec<_>>(), data.to_vec())
            };
            let ours = describe(unsafe { read(start) });
            assert_eq!(ours.1.len(), 2 * usize::from(accounts));
            assert_eq!(ours, describe(unsafe { deserialize(start) }));
        }
    }
}
