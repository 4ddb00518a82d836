//! What the library remembers of a thread's last failure.

use std::ffi::c_char;
use std::io::Write;

use crate::error::Error;

const MESSAGE_SIZE: usize = 256;

/// What `code_error_message` has to say.
pub(super) enum Failure {
    /// No call has failed on this thread.
    None,
    /// A string that names the cause.
    Message(*const c_char),
    /// Only the status is known.
    Status(i32),
}

/// One thread's last failure. It needs no destructor.
pub(super) struct Record {
    /// 0 until the first failure.
    status: i32,
    /// A panic has none.
    error: Option<Error>,
    /// The text that C was last given. It is written only when C asks, so failing stays cheap.
    message: [u8; MESSAGE_SIZE],
}

impl Record {
    pub(super) const EMPTY: Self = Self { status: 0, error: None, message: [0; MESSAGE_SIZE] };

    pub(super) fn set(&mut self, status: i32, error: Option<Error>) {
        (self.status, self.error) = (status, error);
    }

    /// The failure, whose message stays valid until this is called again.
    pub(super) fn failure(&mut self) -> Failure {
        match &self.error {
            None if self.status == 0 => Failure::None,
            None => Failure::Status(self.status),
            Some(error) => {
                self.message.fill(0);
                // A longer message is cut short, and the last byte stays NUL.
                let _ = write!(&mut self.message[..MESSAGE_SIZE - 1], "{error}");
                Failure::Message(self.message.as_ptr().cast())
            }
        }
    }
}
