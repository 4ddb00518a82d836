//! The check that a call survives the failure of each of its allocations.

use prefixcode::{ErrorKind, Result};

use crate::allocator::{Rule, watch};

/// Fails each allocation of `work` in turn, alone and with all after it. Every failure must be
/// reported and leak nothing.
pub fn check_failures<T>(context: &str, work: impl Fn() -> Result<T>) {
    let outcome = || work().map(drop).map_err(|error| error.kind());
    let (result, whole) = watch(Rule::Anything, outcome);
    assert_eq!((result, whole.held), (Ok(()), 0), "{context}");
    for request in 0..whole.requests {
        for rule in [Rule::FailOnly(request), Rule::FailFrom(request)] {
            let (result, account) = watch(rule, outcome);
            assert!(account.refusals > 0, "{context}");
            assert_eq!((result, account.held), (Err(ErrorKind::Memory), 0), "{context}: {request}");
        }
    }
}
