//! Brings sales, entrances, doors and passes up to date, from their events and their accounts.

use std::collections::{BTreeMap, BTreeSet};

use lastcall_client::{
    entry::{decode_door, decode_entrance, decode_pass},
    sales::{SaleEvent, decode_sale},
};
use solana_sdk::pubkey::Pubkey;
use sqlx::{AnyConnection, Result};

use super::repairs::{self, Complaint};
use crate::store::{
    Batch, Transaction,
    batch::subject_of,
    rows::{AdmissionRow, DoorRow, EntranceRow, PassRow, Purpose, RedemptionRow, SaleRow},
    table::{Rows, put},
};

struct Tables {
    sales: Rows<SaleRow>,
    entrances: Rows<EntranceRow>,
    doors: Rows<DoorRow>,
    passes: Rows<PassRow>,
    redemptions: Rows<RedemptionRow>,
    admissions: Vec<AdmissionRow>,
}

/// Returns the markets of the sales and the entrances that the batch touches.
pub async fn apply(database: &mut AnyConnection, batch: &Batch) -> Result<BTreeSet<Pubkey>> {
    let mut tables = Tables::load(database, batch).await?;
    for transaction in &batch.transactions {
        tables.add(transaction);
    }
    for (address, data) in &batch.box_office {
        tables.see(*address, data.as_deref().unwrap_or_default());
    }
    let complaints = tables.audit();
    repairs::update(database, Purpose::RepairBoxOffice, complaints).await?;

    let Tables { sales, entrances, doors, passes, redemptions, admissions } = tables;
    let mut markets: BTreeSet<_> = sales.now.values().filter_map(|sale| sale.market).collect();
    markets.extend(entrances.now.values().filter_map(|entrance| entrance.market));
    sales.save(database).await?;
    entrances.save(database).await?;
    doors.save(database).await?;
    passes.save(database).await?;
    redemptions.save(database).await?;
    put(database, &admissions).await?;
    Ok(markets)
}

impl Tables {
    /// An account that has gone could have been of any kind, so every address is looked up in every table.
    async fn load(database: &mut AnyConnection, batch: &Batch) -> Result<Self> {
        let mut addresses: BTreeSet<_> = batch.box_office.keys().copied().collect();
        let mut holders = BTreeSet::new();
        for transaction in &batch.transactions {
            addresses.extend(transaction.opened_entrances().map(|(entrance, _)| entrance));
            addresses.extend(transaction.appointed_doors().map(|(door, ..)| door));
            for event in &transaction.box_office_events {
                addresses.extend(subject_of(event));
                if let SaleEvent::Redeemed(event) = event {
                    holders.insert((event.holder, event.entrance));
                }
            }
        }
        Ok(Self {
            sales: Rows::load(database, addresses.clone()).await?,
            entrances: Rows::load(database, addresses.clone()).await?,
            doors: Rows::load(database, addresses.clone()).await?,
            passes: Rows::load(database, addresses).await?,
            redemptions: Rows::load(database, holders).await?,
            admissions: Vec::new(),
        })
    }

    fn add(&mut self, transaction: &Transaction) {
        for payment in &transaction.logged.sale_payments {
            self.sales.entry(payment.sale()).totals.add(payment);
        }
        for (entrance, market) in transaction.opened_entrances() {
            self.entrances.entry(entrance).market = Some(market);
        }
        for (door, entrance, name) in transaction.appointed_doors() {
            let door = self.doors.entry(door);
            (door.entrance, door.name) = (entrance, name);
        }
        for (place, event) in (0..).zip(&transaction.box_office_events) {
            self.add_event(event);
            if let Some(row) = admission(transaction, place, event) {
                let seats = i64::from(row.seats);
                self.entrances.entry(row.entrance).taken += if row.is_restoration { -seats } else { seats };
                self.admissions.push(row);
            }
        }
    }

    fn add_event(&mut self, event: &SaleEvent) {
        match event {
            SaleEvent::SaleOpened(event) => {
                let sale = self.sales.entry(event.sale);
                (sale.market, sale.organiser) = (Some(event.market), Some(event.organiser));
                sale.openings += 1;
            }
            SaleEvent::Collected(event) => {
                self.sales.entry(event.sale).collected += SaleRow::atoms(event.paid)
            }
            SaleEvent::SaleClosed(event) => {
                let sale = self.sales.entry(event.sale);
                sale.closings += 1;
                sale.collected_at_closing += SaleRow::atoms(event.collected);
            }
            SaleEvent::Redeemed(event) => {
                self.entrances.entry(event.entrance).redeemed += u64::from(event.seats);
                self.redemptions.entry((event.holder, event.entrance)).seats += u64::from(event.seats);
            }
            SaleEvent::EntranceClosed(event) => {
                let entrance = self.entrances.entry(event.entrance);
                entrance.closings += 1;
                entrance.seats_at_closing = entrance.seats_at_closing.saturating_add(event.seats);
                entrance.admitted_at_closing = entrance.admitted_at_closing.saturating_add(event.admitted);
                entrance.excess_at_closing = entrance.excess_at_closing.saturating_add(event.excess);
            }
            _ => {}
        }
    }

    /// Mirrors an account. One that cannot be read counts as gone.
    fn see(&mut self, address: Pubkey, data: &[u8]) {
        let account = Some(data.to_vec());
        if let Ok(sale) = decode_sale(data) {
            let row = self.sales.entry(address);
            (row.market, row.organiser, row.account) = (Some(sale.market), Some(sale.organiser), account);
        } else if let Ok(entrance) = decode_entrance(data) {
            let row = self.entrances.entry(address);
            (row.market, row.account) = (Some(entrance.market), account);
        } else if let Ok(door) = decode_door(data) {
            self.doors.insert(DoorRow { address, entrance: door.entrance, name: door.name, account });
        } else if let Ok(pass) = decode_pass(data) {
            let (entrance, holder, revision) = (pass.entrance, pass.holder, pass.revision);
            self.passes.insert(PassRow { address, entrance, holder, revision, account: data.to_vec() });
        } else {
            self.sales.now.entry(address).and_modify(|row| row.account = None);
            self.entrances.now.entry(address).and_modify(|row| row.account = None);
            self.doors.now.entry(address).and_modify(|row| row.account = None);
            self.passes.now.remove(&address);
        }
    }

    fn audit(&mut self) -> BTreeMap<Pubkey, Option<Complaint>> {
        let complaint = |symptom| Some(Complaint { symptom, since: 0 });
        let mut complaints = BTreeMap::new();
        for sale in self.sales.now.values_mut() {
            let complaint = match sale.discrepancy() {
                (0, 0) => None,
                (lives, atoms) => {
                    complaint(format!("{lives} openings or closings and {atoms} atoms are missing"))
                }
            };
            sale.is_whole = complaint.is_none();
            complaints.insert(sale.address, complaint);
        }
        for entrance in self.entrances.now.values() {
            let complaint = match entrance.discrepancy() {
                Some((0, 0)) if entrance.market.is_some() => None,
                Some((redeemed, taken)) => {
                    complaint(format!("{redeemed} seats redeemed and {taken} taken are missing"))
                }
                None => complaint("the closing is missing".to_owned()),
            };
            complaints.insert(entrance.address, complaint);
        }
        complaints
    }
}

fn admission(transaction: &Transaction, place: u32, event: &SaleEvent) -> Option<AdmissionRow> {
    let signature = transaction.signature;
    match event {
        SaleEvent::Admitted(event) => Some(AdmissionRow {
            entrance: event.entrance,
            time: event.admission.time,
            signature,
            place,
            is_restoration: false,
            holder: event.holder,
            door_number: event.admission.door,
            door: transaction.door_that_admitted(&event.entrance, &event.holder, event.admission.id),
            seats: event.admission.seats,
            excess: event.excess,
        }),
        SaleEvent::SeatsRestored(event) => {
            let pass = (event.entrance, event.holder);
            let earlier = transaction.box_office_events[..place as usize]
                .iter()
                .filter(|it| matches!(it, SaleEvent::SeatsRestored(it) if (it.entrance, it.holder) == pass));
            Some(AdmissionRow {
                entrance: event.entrance,
                time: transaction.time.unwrap_or_default(),
                signature,
                place,
                is_restoration: true,
                holder: event.holder,
                door_number: event.door,
                door: transaction.door_restored(&event.entrance, &event.holder, earlier.count()),
                seats: event.seats,
                excess: 0,
            })
        }
        _ => None,
    }
}
