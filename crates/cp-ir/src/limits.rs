//! Fixed limits, each far above real use, past which a specification is refused at once.

/// Brackets, prefix operators, closures and generic arguments around one token. Parsers recurse on
/// them, on the compiler's stack.
pub const NESTING: usize = 64;

/// Binary operators in one expression, whose tree can be as deep as it is long.
pub const OPERATORS: usize = 5_000;

/// Calls, fields, indices and casts in a row.
pub const CHAIN: usize = 256;

/// Rounds of a loop whose end depends on the inputs. What lies past them gets a bounded verdict.
pub const ROUNDS: usize = 32;

/// Likewise for the calls of a function within itself.
pub const RECURSION: usize = 16;

/// That depth for a function that calls itself in several places, whose calls multiply.
pub const BRANCHING_RECURSION: usize = 6;

/// The levels to which a recursive type is unfolded: the first of these at which it has no more
/// than that many nodes. So a list has 6 levels, a binary tree 4, and a large grammar 3 or 2.
pub const LEVELS: [(usize, usize); 4] = [(6, 12), (4, 100), (3, 100), (2, usize::MAX)];

pub const CATEGORIES: usize = 1_000;

/// Choices with conditions in one category. Every two are checked for overlap.
pub const CHOICES: usize = 500;

/// Values in one list.
pub const VALUES: usize = 10_000;

/// The highest `max_cases`.
pub const CASES: usize = 1_000_000;

/// The longest string that is made as an input. Each is held in memory while a suite is made.
pub const TEXT_BYTES: usize = 1 << 24;

/// Likewise for a sequence, whose items take more room.
pub const SEQUENCE_ITEMS: usize = 1 << 21;
