//! Every stated limit on sizes and output. `docs/limits.md` lists them for users.

/// The most bits in a prime factor of a period for which every discrete logarithm is taken.
pub const LOGARITHM_PRIME_BITS: u64 = 50;
/// Past elements of this many bits, `LOGARITHM_PRIME_BITS` falls by 2 with each doubling. A coefficient
/// counts as 1 bit modulo 2, and as 32 otherwise.
pub const LOGARITHM_ELEMENT_BITS: usize = 1024;
/// Cells of a 1-D lattice or a register, and so the degree of a polynomial.
pub const MAX_CELLS: usize = 1 << 24;
/// Rows or columns of a grid.
pub const MAX_GRID_SIDE: usize = 100_000;
/// Cells of a grid whose states are held or stepped.
pub const MAX_STATE_CELLS: usize = 1 << 26;
/// Rows of a matrix, and bits in the state of a program.
pub const MAX_MATRIX_SIZE: usize = 1 << 15;
/// The number of states of a cell.
pub const MAX_MODULUS: u32 = 1 << 31;
/// The radius of 1-D weights.
pub const MAX_RADIUS: usize = 10_000;
/// The radius of 2-D weights along either axis.
pub const MAX_GRID_RADIUS: usize = 100;
/// Decimal digits of a number of steps, and of any other number that is read.
pub const MAX_DIGITS: usize = 100_000;
/// Brackets and operators inside one another, in a number or a program.
pub const MAX_NESTING: usize = 200;
/// Products of terms in expanding the brackets of a polynomial.
pub const MAX_TERM_PRODUCTS: usize = 1 << 22;
/// Bits in all of the words of a file of responses.
pub const MAX_RESPONSE_BITS: u64 = 1 << 32;
/// Bytes of a program's text.
pub const MAX_PROGRAM_BYTES: usize = 1 << 20;
/// Operations on 64-bit words in one step of a program.
pub const MAX_PROGRAM_OPERATIONS: usize = 1 << 20;
/// Those operations times the bits of the program's state.
pub const MAX_PROGRAM_WORK: u64 = 1 << 31;
