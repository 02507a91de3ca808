-- A source's history, held while it is read. Its outcome then goes into the catalogue.
CREATE TABLE events (
    id        INTEGER PRIMARY KEY, -- in the order listed
    activity  TEXT,
    at        INTEGER,             -- Unix milliseconds; an undated event takes its neighbour's
    revises   INTEGER NOT NULL,
    effect    TEXT NOT NULL CHECK (effect IN ('sets', 'clears', 'removes')),
    kind      TEXT,
    source_id TEXT NOT NULL,       -- for 'removes', an object's or an activity's id
    parsed    TEXT,
    raw       TEXT
) STRICT;

-- The destination's id for the account that a follow or a follower stands for.
CREATE TABLE counterparts (
    item INTEGER PRIMARY KEY REFERENCES items,
    id   TEXT NOT NULL
) STRICT;
