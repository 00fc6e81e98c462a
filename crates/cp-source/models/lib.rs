// Models of the standard library, which the reader mounts in place of `std`'s own source.
//
// They are read like a user's code, and never compiled. So references, `Clone` bounds and
// lifetimes are left out where they bear on no result, and fields need not be those of `std`.
// The differential test runs every public function against the real one.

pub mod collections;
pub mod methods;
pub mod net;
pub mod num;
pub mod ops;
pub mod path;
pub mod sets;
pub mod time;
