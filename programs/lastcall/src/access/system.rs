//! Calls to the system program. Its own crate's builders would bring in a serializer for every instruction it has.

use anchor_lang::prelude::*;

use crate::runtime::{Role, invoke, invoke_rarely};

const CREATE_ACCOUNT: [u8; 4] = 0u32.to_le_bytes();
const ASSIGN: [u8; 4] = 1u32.to_le_bytes();
const TRANSFER: [u8; 4] = 2u32.to_le_bytes();
const ALLOCATE: [u8; 4] = 8u32.to_le_bytes();

pub(super) fn create_account<'info>(
    payer: &AccountInfo<'info>,
    account: &AccountInfo<'info>,
    seeds: &[&[u8]],
    lamports: u64,
    size: usize,
    owner: &Pubkey,
) -> Result<()> {
    let data = [&CREATE_ACCOUNT[..], &lamports.to_le_bytes(), &(size as u64).to_le_bytes(), owner.as_ref()];
    call(&[(payer, Role::WritableSigner), (account, Role::WritableSigner)], &data, seeds)
}

pub(super) fn allocate(account: &AccountInfo, seeds: &[&[u8]], size: usize) -> Result<()> {
    call(&[(account, Role::WritableSigner)], &[&ALLOCATE, &(size as u64).to_le_bytes()], seeds)
}

pub(super) fn assign(account: &AccountInfo, seeds: &[&[u8]], owner: &Pubkey) -> Result<()> {
    call(&[(account, Role::WritableSigner)], &[&ASSIGN, owner.as_ref()], seeds)
}

pub(super) fn transfer<'info>(
    from: &AccountInfo<'info>,
    to: &AccountInfo<'info>,
    lamports: u64,
) -> Result<()> {
    let mut data = [0; 12];
    data[..4].copy_from_slice(&TRANSFER);
    data[4..].copy_from_slice(&lamports.to_le_bytes());
    Ok(invoke(&System::id(), [(from, Role::WritableSigner), (to, Role::Writable)], &data, &[])?)
}

fn call(accounts: &[(&AccountInfo, Role)], data: &[&[u8]], seeds: &[&[u8]]) -> Result<()> {
    Ok(invoke_rarely(&System::id(), accounts, data, &[seeds])?)
}
