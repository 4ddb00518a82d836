//! Keeps each thread's last failure in thread-local storage, on systems without glibc.

use std::cell::RefCell;

use super::record::{Failure, Record};
use crate::error::Error;

thread_local! {
    // It has no destructor, so it also works while a thread ends.
    static RECORD: RefCell<Record> = const { RefCell::new(Record::EMPTY) };
}

pub(super) fn set(status: i32, error: Option<Error>) {
    RECORD.with_borrow_mut(|record| record.set(status, error));
}

pub(super) fn get() -> Failure {
    RECORD.with_borrow_mut(Record::failure)
}
