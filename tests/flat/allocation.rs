//! What is promised to allocate nothing does not, and the rest survives a failed allocation.

use prefixcode::flat::{DecodingTable, EncodingTable, TableSpec};
use prefixcode::formats::deflate;
use prefixcode::{BitOrder, Code, ErrorKind, Options, Result, Scheme};

use crate::allocator::{Rule, watch};

const SPEC: TableSpec<'static> = TableSpec::new(BitOrder::LsbFirst);

fn counts(count: u64) -> Vec<u64> {
    (1..=count).map(|rank| 1 + 1_000_000 / (rank * rank)).collect()
}

#[test]
fn a_block_takes_no_allocation() {
    let (counts, mut lengths) = (counts(1024), [0; 1024]);
    let (mut first, mut second) = (vec![0; 5000], vec![0; 5000]);
    let (result, account) = watch(Rule::FailFrom(0), || -> Result<()> {
        DecodingTable::from_counts(&counts, 24, &mut lengths, &SPEC, &mut first)?;
        EncodingTable::from_counts(&counts[..286], 15, &mut lengths, &SPEC, &mut first)?;
        let mut header = [0; deflate::HEADER_BOUND];
        deflate::write_lengths(&lengths[..286], &[1, 1], &mut header, 0)?;
        deflate::read_tables(&header, 0, [&SPEC; 2], [&mut first, &mut second]).map(drop)
    });
    assert_eq!((result, account.requests), (Ok(()), 0));
}

#[test]
fn a_table_from_any_code_takes_no_allocation() {
    let mut room = vec![0; 200_000];
    for scheme in Scheme::all() {
        let code = Code::build(&counts(5000), scheme, &Options::new()).unwrap();
        let (result, account) = watch(Rule::FailFrom(0), || {
            EncodingTable::from_code(&code, &SPEC, &mut room)?;
            DecodingTable::from_code(&code, &SPEC, &mut room).map(drop)
        });
        assert_eq!((result, account.requests), (Ok(()), 0));
    }
}

#[test]
fn many_counts_report_each_failed_allocation() {
    let (counts, mut lengths, mut room) = (counts(2000), [0; 2000], vec![0; 5000]);
    for request in 0.. {
        let (result, account) = watch(Rule::FailOnly(request), || {
            EncodingTable::from_counts(&counts, 15, &mut lengths, &SPEC, &mut room).map(drop)
        });
        assert_eq!(account.held, 0);
        match result {
            Ok(()) => return assert!(request > 0 && account.refusals == 0),
            Err(error) => assert_eq!(error.kind(), ErrorKind::Memory),
        }
    }
}
