//! Every stated limit on sizes and output. `docs/limits.md` lists them for users.
