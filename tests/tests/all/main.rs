//! One binary, as each would be linked apart.

mod at_home;
mod brute_force;
mod cache;
mod differential;
mod edges;
mod float_and_set_inputs;
mod forms;
mod hidden_errors;
mod inputs;
mod meaning;
mod own_code;
mod priorities;
mod random;
mod row_inputs;
mod standard_types;
mod studies;
mod thorough;
mod ui;
mod version_1;
mod worker;
