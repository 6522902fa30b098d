//! Calls another program through the runtime's C interface, which takes pointers where the Rust one takes
//! vectors and cloned accounts.

use std::mem::MaybeUninit;
use std::slice;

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

/// For the busy calls. They must resize no account, since a new length would not reach its `AccountInfo`.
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
        raw[place].write(RawAccount::of(account));
        metas[place].write(RawMeta::of(account, role));
    }
    let instruction = RawInstruction::new(program, metas.as_ptr().cast(), N, data);
    // SAFETY: the loop has filled both arrays.
    unsafe { call(&instruction, raw.as_mut_ptr().cast(), signers) }
}

/// One copy for all the rare calls, which may resize their accounts. `data` comes in parts.
///
/// # Panics
/// If one of the accounts is borrowed.
#[inline(never)]
pub fn invoke_rarely(
    program: &Pubkey,
    accounts: &[(&AccountInfo, Role)],
    data: &[&[u8]],
    signers: &[&[&[u8]]],
) -> Result<(), ProgramError> {
    let metas: Vec<_> = accounts.iter().map(|&(account, role)| RawMeta::of(account, role)).collect();
    let mut raw: Vec<_> = accounts.iter().map(|(account, _)| RawAccount::of(account)).collect();
    let data = data.concat();
    // SAFETY: the vectors have one entry for each account.
    unsafe {
        call(&RawInstruction::new(program, metas.as_ptr(), metas.len(), &data), raw.as_mut_ptr(), signers)?
    };
    for ((account, _), raw) in accounts.iter().zip(&raw) {
        // SAFETY: the runtime wrote this length, within the room that the loader leaves after the data.
        *account.data.borrow_mut() = unsafe { slice::from_raw_parts_mut(raw.data, raw.length) };
    }
    Ok(())
}

impl RawInstruction {
    #[inline(always)]
    fn new(program: &Pubkey, accounts: *const RawMeta, account_count: usize, data: &[u8]) -> Self {
        Self { program, accounts, account_count, data: data.as_ptr(), data_length: data.len() }
    }
}

impl RawMeta {
    #[inline(always)]
    fn of(account: &AccountInfo, role: Role) -> Self {
        Self {
            key: account.key,
            is_writable: matches!(role, Role::Writable | Role::WritableSigner),
            is_signer: matches!(role, Role::Signer | Role::WritableSigner),
        }
    }
}

impl RawAccount {
    #[inline(always)]
    fn of(account: &AccountInfo) -> Self {
        let AccountInfo { key, owner, is_signer, is_writable, executable, .. } = *account;
        assert!(account.lamports.try_borrow_mut().is_ok() && account.data.try_borrow_mut().is_ok());
        // SAFETY: neither cell is borrowed. Holding no guard saves writing and restoring their flags.
        let (lamports, bytes) = unsafe { (&mut *account.lamports.as_ptr(), &mut *account.data.as_ptr()) };
        let (lamports, length, data) = (&raw mut **lamports, bytes.len(), bytes.as_mut_ptr());
        Self { key, lamports, length, data, owner, rent_epoch: 0, is_signer, is_writable, executable }
    }
}

/// # Safety
/// `accounts` and the instruction's metas each point to as many filled values as the instruction counts.
#[cfg(target_os = "solana")]
#[inline(always)]
unsafe fn call(
    instruction: &RawInstruction,
    accounts: *mut RawAccount,
    signers: &[&[&[u8]]],
) -> Result<(), ProgramError> {
    // SAFETY: the pointers are to live values in the runtime's layouts, which it checks again. Nothing borrows the
    // accounts that it writes to. Seeds are slices of slices in both of its interfaces.
    let status = unsafe {
        solana_define_syscall::definitions::sol_invoke_signed_c(
            std::ptr::from_ref(instruction).cast(),
            accounts.cast(),
            instruction.account_count as u64,
            signers.as_ptr().cast(),
            signers.len() as u64,
        )
    };
    if status == 0 { Ok(()) } else { Err(status.into()) }
}

#[cfg(not(target_os = "solana"))]
unsafe fn call(_: &RawInstruction, _: *mut RawAccount, _: &[&[&[u8]]]) -> Result<(), ProgramError> {
    panic!("the program runs only in the VM")
}
