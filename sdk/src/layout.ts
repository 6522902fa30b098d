// What the SDK must know of the programs' accounts and cannot take from their IDLs. A unit test compares each figure
// with one that is written from the Rust types.

/** Every account has its format's version behind its discriminator. */
export const VERSION_OFFSET = 8;

/** Where accounts hold the addresses by which a node is asked to find them. */
export const OFFSETS = {
  market: { creator: 24n },
  provider: { owner: 48n },
  sale: { organiser: 42n },
  entrance: { organiser: 41n, tokenMint: 73n },
  pass: { entrance: 9n, holder: 41n },
  door: { entrance: 9n },
};

export const ENTRANCE_SIZE = 305n;

/** A book has this many bytes for each order's place in the queue, behind its rows. */
export const RANK_BYTES = 4;

/** The orders that one clearing of lapsed orders looks at. */
export const CLEARING_WINDOW = 4_000;
