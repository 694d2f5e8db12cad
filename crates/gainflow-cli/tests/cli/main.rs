//! The real binary, used as people and scripts use it.

mod answers;
mod failures;
mod faults;
mod harness;
mod layouts;
mod manual;
mod planning;
mod reports;
mod what_if;
