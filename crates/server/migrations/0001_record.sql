-- One schema for SQLite and PostgreSQL. src/store/rows says what each column means.
--
-- An address or a signature is its bytes. A u64 is a BIGINT, and a sum that can outgrow one is decimal TEXT.
-- A truth value is 0 or 1.

-- What the chain says. These tables come out the same, however and whenever it was read.

CREATE TABLE markets (
    address BYTEA NOT NULL PRIMARY KEY,
    facts TEXT,
    folded_name TEXT,
    creator BYTEA,
    token_mint BYTEA,
    retrieval BIGINT,
    sale BYTEA,
    entrance BYTEA,
    is_event BIGINT NOT NULL,
    is_settled BIGINT NOT NULL,
    is_closed BIGINT NOT NULL,
    creation BYTEA,
    created BIGINT,
    events BIGINT NOT NULL,
    sequence BIGINT NOT NULL,
    slot BIGINT NOT NULL,
    true_sequence BIGINT,
    last_unlogged BIGINT NOT NULL,
    swept_cash BIGINT NOT NULL,
    swept_tokens BIGINT NOT NULL,
    fills TEXT,
    auction TEXT
);
-- It holds what lists filter by, so that a search reads no row that it does not want.
CREATE INDEX markets_by_retrieval ON markets (retrieval, address, is_closed, is_event, folded_name);
CREATE INDEX markets_by_creator ON markets (creator, retrieval, address);
CREATE INDEX markets_by_token_mint ON markets (token_mint);

CREATE TABLE snapshots (
    market BYTEA NOT NULL PRIMARY KEY,
    account BYTEA NOT NULL,
    ladder BYTEA NOT NULL,
    roster BYTEA NOT NULL,
    bids BYTEA NOT NULL,
    asks BYTEA NOT NULL
);

CREATE TABLE stakes (
    owner BYTEA NOT NULL,
    market BYTEA NOT NULL,
    is_only_invited BIGINT NOT NULL,
    PRIMARY KEY (owner, market)
);
CREATE INDEX stakes_by_market ON stakes (market);

CREATE TABLE trades (
    market BYTEA NOT NULL,
    sequence BIGINT NOT NULL,
    place BIGINT NOT NULL,
    time BIGINT NOT NULL,
    kind TEXT NOT NULL,
    buyer BYTEA NOT NULL,
    seller BYTEA NOT NULL,
    lots BIGINT NOT NULL,
    cash BIGINT NOT NULL,
    bid BIGINT,
    ask BIGINT,
    signature BYTEA NOT NULL,
    PRIMARY KEY (market, sequence, place)
);
CREATE INDEX trades_by_buyer ON trades (market, buyer, sequence, place);
CREATE INDEX trades_by_seller ON trades (market, seller, sequence, place);

CREATE TABLE candles (
    market BYTEA NOT NULL,
    seconds BIGINT NOT NULL,
    start BIGINT NOT NULL,
    fills TEXT NOT NULL,
    PRIMARY KEY (market, seconds, start)
);

CREATE TABLE totals (
    owner BYTEA NOT NULL,
    market BYTEA NOT NULL,
    totals TEXT NOT NULL,
    PRIMARY KEY (owner, market)
);

CREATE TABLE offers (
    market BYTEA NOT NULL,
    owner BYTEA NOT NULL,
    sequence BIGINT NOT NULL,
    place BIGINT NOT NULL,
    time BIGINT NOT NULL,
    order_id BIGINT,
    offer TEXT NOT NULL,
    PRIMARY KEY (market, owner, sequence, place)
);
CREATE INDEX offers_by_owner ON offers (owner, time, market, sequence, place);

CREATE TABLE order_totals (
    market BYTEA NOT NULL,
    order_id BIGINT NOT NULL,
    totals TEXT NOT NULL,
    PRIMARY KEY (market, order_id)
);

CREATE TABLE holes (
    market BYTEA NOT NULL,
    to_sequence BIGINT NOT NULL,
    from_sequence BIGINT NOT NULL,
    since BIGINT NOT NULL,
    PRIMARY KEY (market, to_sequence)
);

CREATE TABLE cuts (
    address BYTEA NOT NULL,
    sequence BIGINT NOT NULL,
    signature BYTEA NOT NULL,
    PRIMARY KEY (address, sequence, signature)
);

CREATE TABLE sales (
    address BYTEA NOT NULL PRIMARY KEY,
    market BYTEA,
    organiser BYTEA,
    totals TEXT NOT NULL,
    openings BIGINT NOT NULL,
    closings BIGINT NOT NULL,
    collected TEXT NOT NULL,
    collected_at_closing TEXT NOT NULL,
    is_whole BIGINT NOT NULL,
    account BYTEA
);
CREATE INDEX sales_by_market ON sales (market, is_whole);
CREATE INDEX sales_by_organiser ON sales (organiser, market);

CREATE TABLE entrances (
    address BYTEA NOT NULL PRIMARY KEY,
    market BYTEA,
    redeemed BIGINT NOT NULL,
    taken BIGINT NOT NULL,
    closings BIGINT NOT NULL,
    seats_at_closing BIGINT NOT NULL,
    admitted_at_closing BIGINT NOT NULL,
    excess_at_closing BIGINT NOT NULL,
    account BYTEA
);

CREATE TABLE doors (
    address BYTEA NOT NULL PRIMARY KEY,
    entrance BYTEA NOT NULL,
    name TEXT NOT NULL,
    account BYTEA
);

CREATE TABLE passes (
    address BYTEA NOT NULL PRIMARY KEY,
    entrance BYTEA NOT NULL,
    holder BYTEA NOT NULL,
    revision BIGINT NOT NULL,
    account BYTEA NOT NULL
);
CREATE INDEX passes_by_holder ON passes (holder, entrance);
CREATE INDEX passes_by_entrance ON passes (entrance, revision);

CREATE TABLE redemptions (
    entrance BYTEA NOT NULL,
    holder BYTEA NOT NULL,
    seats BIGINT NOT NULL,
    PRIMARY KEY (holder, entrance)
);

CREATE TABLE admissions (
    entrance BYTEA NOT NULL,
    time BIGINT NOT NULL,
    signature BYTEA NOT NULL,
    place BIGINT NOT NULL,
    is_restoration BIGINT NOT NULL,
    holder BYTEA NOT NULL,
    door_number BIGINT NOT NULL,
    door BYTEA,
    seats BIGINT NOT NULL,
    excess BIGINT NOT NULL,
    PRIMARY KEY (entrance, time, signature, place)
);
CREATE INDEX admissions_by_holder ON admissions (entrance, holder, time, signature, place);

CREATE TABLE applied (
    signature BYTEA NOT NULL PRIMARY KEY
);

-- How far the follower has got, and what it has still to do.

CREATE TABLE status (
    id BIGINT NOT NULL PRIMARY KEY,
    chain TEXT NOT NULL,
    exchange BYTEA NOT NULL,
    box_office BYTEA NOT NULL,
    slot BIGINT NOT NULL,
    time BIGINT NOT NULL,
    caught_up_at BIGINT,
    feed BIGINT NOT NULL
);

CREATE TABLE feed (
    id BIGINT NOT NULL PRIMARY KEY,
    market BYTEA NOT NULL,
    sequence BIGINT NOT NULL
);

CREATE TABLE listings (
    address BYTEA NOT NULL,
    purpose TEXT NOT NULL,
    since BIGINT NOT NULL,
    top BIGINT NOT NULL,
    resume_before BYTEA,
    symptom TEXT NOT NULL,
    attempts BIGINT NOT NULL,
    due BIGINT NOT NULL,
    PRIMARY KEY (address, purpose)
);
CREATE INDEX listings_by_due ON listings (due);

CREATE TABLE pending (
    signature BYTEA NOT NULL PRIMARY KEY,
    slot BIGINT NOT NULL,
    place BIGINT NOT NULL,
    attempts BIGINT NOT NULL,
    due BIGINT NOT NULL
);
CREATE INDEX pending_by_due ON pending (due, slot, place);
CREATE INDEX pending_by_attempts ON pending (attempts);
