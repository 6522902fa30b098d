//! Creating an event. Its addresses follow from its name, so the chain alone says how far an attempt has got.

use anchor_spl::token_2022::spl_token_2022::{extension::StateWithExtensions, state};
use box_office::sales::float;
use lastcall::state::{LADDER_SEED, Market, Provider, TABLE_OFFSET};
use lastcall_engine::{Book, Ladder, Position, Roster, Terms, Tokens};
use solana_sdk::{account::Account, instruction::Instruction, pubkey::Pubkey};

use super::{EventPlan, EventSeed, EventStep, NewEvent, OpenedEvent};
use crate::{
    Client, Error, LastcallError, MintInfo, Result, Warning,
    cost::{ACCOUNT_OVERHEAD_BYTES, LAMPORTS_PER_SIGNATURE, LARGEST_TOKEN_ACCOUNT},
    entry::{Entrance, EntranceKeys},
    exchange::{
        MarketKeys, decode_market,
        keys::{market_address, part_address},
    },
    sales::{Sale, SaleKeys},
};

/// Two events of one name whose starts are nearer than this are taken for one, asked for twice. A start that is
/// typed as "in 30 days" moves between attempts.
const SAME_EVENT_SECONDS: u64 = 3_600;
/// How many events of one name a request looks for. A show that runs every night has many.
const EVENTS_IN_A_READ: u32 = 8;
/// The search ends here, should a node say that every address is taken.
const MAX_EVENTS_OF_A_NAME: u32 = 10_000;

impl Client {
    /// Issues the tickets, and then creates an invited market with a uniform auction and opens its sale and its
    /// entrance: two transactions, or one with an existing mint if its log fits. After any interruption, call it again.
    /// It goes on where it stopped, and issues nothing twice.
    pub async fn create_event(&self, new: &NewEvent) -> Result<OpenedEvent> {
        let EventPlan { next, market, sale, terms, seed, warnings, .. } = self.plan_event(new).await?;
        warnings.into_iter().for_each(Warning::log);
        let mut outcomes = Vec::new();
        if next == EventStep::IssueTickets {
            let rent = self.connection.rent(seed.mint_bytes()).await?;
            let lacking = rent.saturating_sub(self.connection.balance(&seed.mint().address).await?);
            let issue = [seed.issue(new.sale.seats, lacking), self.account_openings(&sale)].concat();
            outcomes.push(self.send(&issue).await?);
        }
        if next != EventStep::Done {
            let mut opening = self.event_opening(new, &market, terms).await?;
            if outcomes.is_empty() && self.simulate(&opening, &sale.organiser).await?.is_log_cut() {
                outcomes.push(self.send(&self.account_openings(&sale)).await?);
                opening = self.event_opening(new, &market, terms).await?;
            }
            outcomes.push(self.send(&opening).await?);
        }
        Ok(OpenedEvent { sale, outcomes })
    }

    /// Opens the token accounts that a new sale needs. That takes a third of a log, which its own transaction may not
    /// have to spare.
    fn account_openings(&self, keys: &SaleKeys) -> Vec<Instruction> {
        let SaleKeys { sale, organiser, cash_mint, token_mint, .. } = *keys;
        let is_paid_there = !cash_mint.is_native() && self.named_account(&cash_mint, &organiser).is_none();
        let accounts = [(cash_mint, sale), (token_mint, sale)];
        let accounts = accounts.into_iter().chain(is_paid_there.then_some((cash_mint, organiser)));
        accounts.map(|(mint, owner)| mint.create_associated_account(&organiser, &owner)).collect()
    }

    /// The instructions that create an event's market, and open its sale and its entrance.
    async fn event_opening(
        &self,
        new: &NewEvent,
        market: &MarketKeys,
        terms: Terms,
    ) -> Result<Vec<Instruction>> {
        let mut instructions = vec![market.create_invited_market(&new.name, terms)];
        instructions.extend(self.open_sale_instructions(market, new.sale, terms.lot_size).await?);
        instructions.push(EntranceKeys::derive(self.box_office, market).open(new.end()));
        Ok(instructions)
    }

    /// Where the event is or will be and what is left to do, or why it would be refused.
    pub async fn plan_event(&self, new: &NewEvent) -> Result<EventPlan> {
        let (organiser, now) = (self.owner()?, self.connection.clock().await?.unix_timestamp);
        let existing = match &new.token_mint {
            Some(mint) => Some(self.mint_for_market(mint).await?),
            None => None,
        };
        let lot_size = 10u64.checked_pow(existing.map_or(0, |mint| mint.decimals).into());
        let terms =
            new.checked_terms(Tokens(lot_size.ok_or(Error::Rule(LastcallError::TokenLimit))?), now)?;
        self.check_box_office().await?;
        let cash = self.mint_for_market(&new.cash_mint).await?;

        let (seed, found) = self.find_event(new).await?;
        let tickets = existing.unwrap_or(MintInfo { mint: seed.mint(), decimals: 0 });
        let mut market =
            MarketKeys::derive(self.program_id, organiser, seed.market_id, cash.mint, tickets.mint);
        let next = match found {
            Some(found) => {
                market = MarketKeys::of(self.program_id, market.market, &found);
                let (starts, sale) =
                    (found.state.params.expiry, self.sale_address(&market.market, &organiser));
                if starts != new.starts || self.sales_at(&[sale]).await?.is_empty() {
                    return Err(Error::EventExists { market: market.market, starts });
                }
                EventStep::Done
            }
            None if existing.is_some() => EventStep::OpenSale,
            None => self.step_for_new_tickets(&seed, new).await?,
        };
        let rent = self.affordable_rent(new, &seed, next).await?;
        let sale = SaleKeys::derive(self.box_office, &market, organiser);
        let (mut float, mut warnings) = (0, Vec::new());
        if next != EventStep::Done {
            float = self.opening_float(new.sale.seats).await?;
            warnings.extend(Warning::of_sale(&new.sale, new.reserve_price));
            if existing.is_some() {
                warnings.extend(self.shared_tickets_warning(&market).await);
            }
        }
        Ok(EventPlan { next, market, sale, tickets, terms, rent, float, warnings, seed })
    }

    /// The first place for an event of this name that is free, or that holds a market for this very start.
    async fn find_event(&self, new: &NewEvent) -> Result<(EventSeed, Option<Market>)> {
        let (organiser, exchange) = (self.owner()?, &self.program_id);
        let ours = |account: &Option<Account>| account.clone().filter(|account| account.owner == *exchange);
        let market_and_ladder = |seed: &EventSeed| {
            let market = market_address(exchange, &organiser, seed.market_id);
            [market, part_address(exchange, &market, LADDER_SEED)]
        };
        // To a server that lags, the steps of a moment ago would look undone.
        self.connection.catch_up().await;
        for first in (0..MAX_EVENTS_OF_A_NAME).step_by(EVENTS_IN_A_READ as usize) {
            let numbers = first..first + EVENTS_IN_A_READ;
            let seeds: Vec<_> =
                numbers.map(|number| EventSeed::new(exchange, organiser, &new.name, number)).collect();
            let addresses: Vec<Pubkey> = seeds.iter().flat_map(market_and_ladder).collect();
            let accounts = self.connection.accounts(&addresses).await?;
            for (seed, accounts) in seeds.into_iter().zip(accounts.chunks(2)) {
                let market = ours(&accounts[0]).map(|market| decode_market(&market.data)).transpose();
                match market.map_err(|error| error.at(market_and_ladder(&seed)[0]))? {
                    Some(market) if market.state.params.expiry.abs_diff(new.starts) < SAME_EVENT_SECONDS => {
                        return Ok((seed, Some(market)));
                    }
                    // A market that has closed leaves its ladder.
                    None if ours(&accounts[1]).is_none() => return Ok((seed, None)),
                    _ => {}
                }
            }
        }
        Err(Error::BadResponse(format!("it shows over {MAX_EVENTS_OF_A_NAME} events of this name")))
    }

    async fn step_for_new_tickets(&self, seed: &EventSeed, new: &NewEvent) -> Result<EventStep> {
        let mint = seed.mint();
        let account = self.connection.account(&mint.address).await?.filter(|it| it.owner == mint.program);
        let Some(account) = account else { return Ok(EventStep::IssueTickets) };
        let issued = StateWithExtensions::<state::Mint>::unpack(&account.data);
        match issued.map_err(|_| Error::NotAMint(mint.address))?.base.supply {
            seats if seats == new.sale.seats.0 => Ok(EventStep::OpenSale),
            seats => Err(Error::IssuedOtherwise { mint: mint.address, seats }),
        }
    }

    /// The rent of the steps that are left, if the wallet has it. Nothing should be issued that cannot be sold.
    async fn affordable_rent(&self, new: &NewEvent, seed: &EventSeed, next: EventStep) -> Result<u64> {
        if next == EventStep::Done {
            return Ok(0);
        }
        let rungs = new.sale.rungs(0, new.sale.seats).count();
        let tables = [
            Ladder::EMPTY_SIZE,
            Roster::EMPTY_SIZE + size_of::<Position>(),
            Book::EMPTY_SIZE,
            Book::size(rungs + 1),
        ];
        let mut sizes = tables.map(|size| TABLE_OFFSET + size).to_vec();
        sizes.extend([
            8 + size_of::<Market>(),
            8 + size_of::<Provider>(),
            Sale::SIZE + float::opening_bytes(new.sale.seats),
            Entrance::SIZE,
        ]);
        // Two vaults, the sale's two accounts, and the organiser's for cash.
        sizes.extend([LARGEST_TOKEN_ACCOUNT; 5]);
        if next == EventStep::IssueTickets {
            sizes.extend([seed.mint_bytes(), LARGEST_TOKEN_ACCOUNT]);
        }
        // One call gives the rent of them all, with that of the wallet itself.
        let bytes = sizes.iter().map(|size| ACCOUNT_OVERHEAD_BYTES + size).sum();
        let (with_wallet, wallet, held) = futures::try_join!(
            self.connection.rent(bytes),
            self.connection.rent(0),
            self.connection.balance(&seed.organiser)
        )?;
        let needed = with_wallet + 2 * LAMPORTS_PER_SIGNATURE;
        if held < needed { Err(Error::TooLittleSol { needed, held }) } else { Ok(with_wallet - wallet) }
    }
}
