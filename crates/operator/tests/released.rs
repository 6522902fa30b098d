//! Every public path that `lastcall-client` and `lastcall-operator` had in releases 1 and 2, as rustdoc lists
//! them. This is checked by compiling. Never take a name out.

#![expect(dead_code, deprecated, unused_imports)]

use {lastcall_client as client, lastcall_operator as operator};

macro_rules! items {
    ($($parent:ident)::+: $($name:ident),+) => {{ use $($parent)::+::{$($name),+}; }};
}

macro_rules! members {
    ($type:ty: $($name:ident),+) => { $(let _ = <$type>::$name;)+ };
}

macro_rules! fields {
    ($type:ty: $($name:tt),+) => { $(let _ = |it: $type| it.$name;)+ };
}

fn modules() {
    items! { client:
        Claim, ClaimSource, Clearing, Client, Connection, Decimal, DecodeError, Error, Event, Events, Floor,
        History, HistoryEntry, Holder, LastcallError, ListedMarket, MarketKeys, MarketView, Mint, MintInfo,
        MissingAccounts, NewMarket, Obstacle, OpenOrder, Opening, OrderPlan, OrderUpdate, Outcome, Payout,
        Preview, PriceLevel, Receipt, Refusal, Result, Settings, Snapshot, Stake, TokenAccount, UiScale,
        Wallet, Warning, box_office, check_seconds, cost, decode_market, decode_provider, defaults, engine,
        entry, program, rpc, sales
    }
    items!(client::cost: LAMPORTS_PER_SIGNATURE, LARGEST_TOKEN_ACCOUNT);
    items! { client::defaults:
        AUCTION_WINDOW, C, C_MAX, C_MIN, C_STEP, DOOR_FEES, EPOCH, EVENT_LENGTH, FEE_BPS,
        LIQUIDATION_MIN_SPOT_BPS, SLIPPAGE_BPS, THAW_MIN_SPOT_BPS, bounded_deposit, bounded_trade,
        checked_floor_request, exit_request, floor_request, spot_bounds, terms
    }
    items! { client::entry:
        Admission, CODE_LIFE, Door, DoorCode, Entrance, EntranceKeys, ListedDoor, ListedEntrance, ListedPass,
        NotADoorCode, Pass, PassCode, TicketHolding, Unwelcome, decode_door, decode_entrance, decode_pass
    }
    items! { client::rpc:
        CommitmentConfig, Connection, FeeQuote, LandedTransaction, Lane, MAX_BATCH, Pacing, PriorityFee,
        RateLimit, Receipt, RpcClient, Settings, Simulation, TokenAccountsFilter, Wallet, host_of, resolve_url
    }
    items! { client::sales:
        BoxOfficeError, EventPlan, EventSeed, EventStep, ListedSale, NewEvent, OpenedEvent, Rung, Sale,
        SaleEvent, SaleEvents, SaleKeys, SaleTerms, SaleView, decode_sale
    }
    items!(operator: address, arguments, config, fee, key, path, prompt, text);
    items!(operator::address: NotAnAddress, parse);
    items!(operator::arguments: parse);
    items!(operator::config: SolanaConfig);
    items!(operator::fee: FeeOptions);
    items!(operator::key: LazyWallet, Source, read, read_wallet);
    items!(operator::path: expand_home, home, shown);
    items!(operator::prompt: Answers, confirm);
    items!(operator::text: Undecodable, decode, visible);
}

fn variants() {
    items!(client::ClaimSource: Order, Position);
    items!(client::DecodeError: UnknownVersion, WrongKind);
    items! { client::Error:
        BadResponse, CannotPay, CopiedEvent, Decode, DoubtfulSpot, EntranceExists, EventExists, HeldElsewhere,
        InsufficientFunds, IssuedOtherwise, NeverLanded, NoBoxOffice, NoDoor, NoEntrance, NoMarket, NoPass,
        NoSale, NoWallet, NotAMint, NotSeconds, Refused, Rpc, Rule, SaleExists, SaleRule, Signer,
        TooLittleSol, Unknown, Unwelcome, UpdateTooLarge
    }
    items! { client::Event:
        Claimed, Cranked, Deposited, ExitRequested, ExitWithdrawn, FloorRequested, Invited, LapsedCleared,
        MarketClosed, MarketCreated, OrderCancelled, OrderClaimed, OrderPlaced, OrderPutOut, OrdersUpdated,
        Traded, Voted
    }
    items!(client::MissingAccounts: Create, Skip);
    items!(client::Obstacle: Foreign, Frozen, Missing, RefusesTransfers);
    items!(client::Warning: DoubtfulLiquidation, NoFirstDeposit, NotIssuersEvent, OpenToVotes);
    items!(client::entry::Unwelcome: AlreadyAdmitted, Forged, Mistyped, NotAPass, OtherEvent, Stale);
    items!(client::rpc::Lane: Background, Ordinary, Urgent);
    items!(client::rpc::Pacing: Auto, Off, Within);
    items!(client::rpc::PriorityFee: Estimated, Fixed, Quoted);
    items!(client::sales::EventStep: Done, IssueTickets, OpenSale);
    items! { client::sales::SaleEvent:
        Admitted, Collected, EntranceClosed, Recovered, Redeemed, Repriced, SaleClosed, SaleEnded, SaleOpened
    }
    items!(operator::key::Source: File, Stdin);
    items!(operator::prompt::Answers: FromTerminal, FromTerminalOrPipe);
    items!(operator::text::Undecodable: Malformed, Utf32);
}

fn methods_and_constants() {
    members!(client::Clearing: instruction);
    members! { client::Client:
        admit, appoint_door, balance_in, balances, box_office, cancel_order, cancel_orders, check_box_office,
        claim, claim_all, claim_everything, claim_order, claim_orders, clear_lapsed, close_entrance,
        close_market, close_sale, collect_sale, connection, crank, crank_once, create_event, create_market,
        create_pool, deposit, door, doors, end_sale, entrance, entrance_of, entrances, extend_entrance,
        fund_door, history, invite, market, markets, mint, move_floor, new, open_entrance, open_sale, owner,
        pass, passes, passes_of, place_order, place_order_to_auction, plan_event, portfolio, program_id,
        quote, record_admission, recover, redeem, replace_pass_key, reprice, request, request_exit,
        return_door_fees, revoke_door, sale, sale_address, sale_events, sales, sales_at, scan, send,
        set_floor, simulate, spendable, stay, tickets, token_accounts, trade, ui_scales, unused_account,
        update_orders, vet_entrance, vote, with_box_office, with_token_account, with_wallet, without_cranking
    }
    members! { client::Connection:
        account, accounts, balance, catch_up, clock, expected_accounts, fits, from_rpc, hold_to, in_lane,
        landed_transaction, new, poll_accounts, priority_fee, program_accounts, quote_priority_fee,
        read_clock, rent, rpc, send, send_batch, settings, signatures, simulate, token_accounts, transaction,
        with_pacing, with_priority_fee, with_settings
    }
    members!(client::Decimal: of_billionths, sol);
    members!(client::Error: reason, sale_reason);
    members!(client::Event: stamp);
    members!(client::Events: from_logs);
    members! { client::MarketKeys:
        book, cancel_order, claim, claim_order, clear_lapsed, close_market, crank, create_invited_market,
        create_market, deposit, derive, holder, invite, of, place_order, place_order_to_auction, provider,
        put_out_order, quote, request_exit, request_within, set_floor, state_accounts, state_accounts_of,
        stay, top_up, trade, update_orders, view_position, vote
    }
    members! { client::MarketView:
        asks_to_auction, claims, claims_of, clearings, depth, floors, is_closable, is_crank_due,
        is_only_invited, is_over, new, order, orders, orders_of, plan_order, plan_trade, pool_kind, position,
        positions, preview, quote, quote_deposit, quote_order, quote_update, request_warning, spot
    }
    members!(client::Mint: associated_account, create_associated_account, is_native);
    members!(client::NewMarket: preview);
    members!(client::Outcome: cleared, fill, paid, resting_order, updated);
    members!(client::Refusal: code, ran_out_of_compute);
    members!(client::Snapshot: decode);
    members!(client::UiScale: multiplier, next, shown, yearly_interest_bps);
    members!(client::Warning: of_pool);
    members!(client::entry::DoorCode: new, reveal);
    members! { client::entry::EntranceKeys:
        add_seats, address, admit, appoint_door, close, close_door, close_pass, derive, door, extend, of,
        open, pass, record_admission, redeem, replace_pass_key, revoke_door
    }
    members!(client::entry::ListedPass: new);
    members!(client::entry::PassCode: sign);
    members! { client::rpc::Connection:
        account, accounts, balance, catch_up, clock, expected_accounts, fits, from_rpc, hold_to, in_lane,
        landed_transaction, new, poll_accounts, priority_fee, program_accounts, quote_priority_fee,
        read_clock, rent, rpc, send, send_batch, settings, signatures, simulate, token_accounts, transaction,
        with_pacing, with_priority_fee, with_settings
    }
    members!(client::rpc::PriorityFee: DEFAULT_MAX_LAMPORTS);
    members!(client::rpc::RateLimit: PUBLIC);
    members!(client::sales::EventSeed: issue, mint, mint_bytes, new);
    members!(client::sales::ListedSale: is_reprice_due);
    members!(client::sales::NewEvent: end, new);
    members!(client::sales::SaleEvents: from_logs, paid);
    members! { client::sales::SaleKeys:
        address, close, collect, derive, end, holder, of, open, recover, reprice
    }
    members! { client::sales::SaleView:
        asks, collectable, is_over, next_reprice, planned, price, revenue, sold, unsold, waiting_bids
    }
    members! { operator::config::SolanaConfig:
        box_office_id, commitment, keypair, program_id, read, url
    }
    members!(operator::fee::FeeOptions: priority_fee);
    members!(operator::key::LazyWallet: get, new);
    members!(operator::key::Source: parse, read);
}

fn public_fields() {
    fields!(client::Claim: amounts, is_final, owner, source);
    fields!(client::Clearing: orders, rank, side);
    fields!(client::Events: is_complete, list);
    fields!(client::Floor: holdings, is_frozen, price, providers);
    fields!(client::History: entries, next);
    fields!(client::HistoryEntry: events, signature, slot);
    fields!(client::Holder: cash_account, owner, token_account);
    fields!(client::ListedMarket: account, keys);
    fields! { client::MarketKeys:
        asks, bids, cash_mint, cash_vault, creator, id, ladder, market, program_id, roster, token_mint,
        token_vault
    }
    fields!(client::MarketView: account, engine, keys, now, slot);
    fields!(client::Mint: address, program);
    fields!(client::MintInfo: decimals, mint);
    fields!(client::NewMarket: cash_mint, id, name, terms, token_mint);
    fields!(client::OpenOrder: claimable, filled, good_till, owner, price, reference, resting);
    fields!(client::Opening: engine, paid, warnings);
    fields!(client::OrderPlan: clearings, placed, put_out);
    fields!(client::Outcome: events, fee, signature, slot);
    fields!(client::Payout: claims, market, result);
    fields!(client::Preview: c, date, position, spot);
    fields!(client::PriceLevel: lots, orders, price);
    fields!(client::Receipt: signature, slot);
    fields!(client::Refusal: error, logs, message, program, reason, signature);
    fields! { client::Settings:
        commitment, max_signings, patience, poll_interval, priority_fee, request_timeout
    }
    fields!(client::Snapshot: account, engine);
    fields!(client::Stake: market, orders, position);
    fields!(client::TokenAccount: address, amount, is_frozen, mint);
    fields!(client::entry::DoorCode: entrance, key);
    fields!(client::entry::EntranceKeys: box_office, entrance, market, organiser, token_mint);
    fields!(client::entry::ListedDoor: account, address);
    fields!(client::entry::ListedEntrance: account, keys);
    fields!(client::entry::ListedPass: account, address);
    fields!(client::entry::PassCode: entrance, holder, signature, time);
    fields! { client::entry::TicketHolding:
        entrance, held, is_issuers, market, name, organiser, pass, starts, token_mint, unclaimed
    }
    fields!(client::rpc::FeeQuote: max_lamports, price);
    fields!(client::rpc::LandedTransaction: fee, logs, signature, slot, succeeded, time);
    fields!(client::rpc::RateLimit: of_one_method, requests, window);
    fields!(client::rpc::Receipt: signature, slot);
    fields! { client::rpc::Settings:
        commitment, max_signings, patience, poll_interval, priority_fee, request_timeout
    }
    fields!(client::rpc::Simulation: compute_units, logs, return_data);
    fields!(client::sales::EventPlan: market, next, rent, sale, terms, tickets);
    fields!(client::sales::EventSeed: market_id, name, organiser, seed);
    fields!(client::sales::ListedSale: account, keys);
    fields! { client::sales::NewEvent:
        cash_mint, ends, name, reserve_price, sale, sales_close, starts, token_mint
    }
    fields!(client::sales::OpenedEvent: outcomes, sale);
    fields!(client::sales::SaleEvents: is_complete, list);
    fields! { client::sales::SaleKeys:
        box_office, cash_mint, exchange, market, organiser, sale, token_mint
    }
    fields!(client::sales::SaleView: account, held, keys, market, now);
}

/// A generic method can be named only in a call.
async fn generic_methods(client: client::Client, code: client::entry::PassCode) {
    let address = client.program_id();
    let _ = client.deliver(&address, |_| true, client::MissingAccounts::Skip).await;
    let _ = client::Connection::retry(client.connection(), || client.connection().rpc().get_slot()).await;
    let _ = client::Decimal::new(0u64, 0u8);
    let _ = code.judge(&address, [], 0);
}
