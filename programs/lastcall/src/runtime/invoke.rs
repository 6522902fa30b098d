//! Calls another program through the runtime's C interface, which takes pointers where the Rust one takes
//! vectors and cloned accounts.

use std::mem::MaybeUninit;

use anchor_lang::prelude::{AccountInfo, ProgramError, Pubkey};

#[derive(Clone, Copy)]
pub enum Role {
    Readonly,
    Writable,
    Signer,
    WritableSigner,
}

// The runtime's `SolInstruction`, `SolAccountMeta` and `SolAccountInfo`.

#[repr(C)]
struct RawInstruction {
    program: *const Pubkey,
    accounts: *const RawMeta,
    account_count: usize,
    data: *const u8,
    data_length: usize,
}

#[repr(C)]
struct RawMeta {
    key: *const Pubkey,
    is_writable: bool,
    is_signer: bool,
}

#[repr(C)]
struct RawAccount {
    key: *const Pubkey,
    lamports: *mut u64,
    length: usize,
    data: *mut u8,
    owner: *const Pubkey,
    rent_epoch: u64,
    is_signer: bool,
    is_writable: bool,
    executable: bool,
}

/// For instructions that resize no account, since a new length would not reach its `AccountInfo`.
///
/// # Panics
/// If one of the accounts is borrowed.
#[inline(always)]
pub fn invoke<const N: usize>(
    program: &Pubkey,
    accounts: [(&AccountInfo, Role); N],
    data: &[u8],
    signers: &[&[&[u8]]],
) -> Result<(), ProgramError> {
    let mut metas = [const { MaybeUninit::uninit() }; N];
    let mut raw = [const { MaybeUninit::uninit() }; N];
    for (place, (account, role)) in accounts.into_iter().enumerate() {
        let AccountInfo { key, owner, is_signer, is_writable, executable, .. } = *account;
        assert!(account.lamports.try_borrow_mut().is_ok() && account.data.try_borrow_mut().is_ok());
        // SAFETY: neither cell is borrowed. Holding no guard saves writing and restoring their flags.
        let (lamports, bytes) = unsafe { (&mut *account.lamports.as_ptr(), &mut *account.data.as_ptr()) };
        let (lamports, length, data) = (&raw mut **lamports, bytes.len(), bytes.as_mut_ptr());
        raw[place].write(RawAccount {
            key,
            lamports,
            length,
            data,
            owner,
            rent_epoch: 0,
            is_signer,
            is_writable,
            executable,
        });
        metas[place].write(RawMeta {
            key,
            is_writable: matches!(role, Role::Writable | Role::WritableSigner),
            is_signer: matches!(role, Role::Signer | Role::WritableSigner),
        });
    }
    let instruction = RawInstruction {
        program,
        accounts: metas.as_ptr().cast(),
        account_count: N,
        data: data.as_ptr(),
        data_length: data.len(),
    };
    match call(&instruction, &mut raw, signers) {
        0 => Ok(()),
        error => Err(error.into()),
    }
}

#[cfg(target_os = "solana")]
#[inline(always)]
fn call(instruction: &RawInstruction, accounts: &mut [MaybeUninit<RawAccount>], signers: &[&[&[u8]]]) -> u64 {
    // SAFETY: the pointers are to live, filled values in the runtime's layouts, which it checks again. Nothing borrows the
    // accounts that it writes to. Seeds are slices of slices in both of its interfaces.
    unsafe {
        solana_define_syscall::definitions::sol_invoke_signed_c(
            std::ptr::from_ref(instruction).cast(),
            accounts.as_mut_ptr().cast(),
            accounts.len() as u64,
            signers.as_ptr().cast(),
            signers.len() as u64,
        )
    }
}

#[cfg(not(target_os = "solana"))]
fn call(_: &RawInstruction, _: &mut [MaybeUninit<RawAccount>], _: &[&[&[u8]]]) -> u64 {
    panic!("the program runs only in the VM")
}
