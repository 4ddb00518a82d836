//! Flat tables from any lengths and from any DEFLATE header: they must give the verdicts, symbols
//! and bits of a `Code` and its cursors.
#![no_main]

use prefixcode::flat::{DecodingTable, EncodingTable, Reader, TableSpec, Writer};
use prefixcode::formats::deflate;
use prefixcode::{BitOrder, BitReader, Code, Options, Scheme};

/// Reads `input` to its first fault through both the table and the code, and gives the symbols and
/// the position after them.
fn read_both(
    table: &DecodingTable<'_>,
    code: &Code,
    order: BitOrder,
    input: &[u8],
) -> (Vec<u32>, u64) {
    let (mut reader, mut cursor) = (Reader::new(input, order), BitReader::new(input, order));
    let mut symbols = Vec::new();
    loop {
        let result = reader.value(table);
        assert_eq!((&result, reader.position()), (&cursor.symbol(code), cursor.position()));
        match result {
            Ok(symbol) => symbols.push(symbol),
            Err(_) => return (symbols, reader.position()),
        }
    }
}

fn check_lengths(lengths: &[u8], order: BitOrder, input: &[u8]) {
    let spec = TableSpec::new(order);
    let code = Code::from_lengths(lengths, Scheme::CanonicalTable, &Options::new());
    let longest = lengths.iter().copied().max().unwrap_or(0);
    let mut room = vec![u64::MAX; DecodingTable::room(lengths.len(), longest.into())];
    let table = DecodingTable::from_lengths(lengths, &spec, &mut room);
    assert_eq!(table.as_ref().err(), code.as_ref().err());
    let (Ok(table), Ok(code)) = (table, code) else { return };
    let (symbols, end) = read_both(&table, &code, order, input);

    let table = EncodingTable::from_lengths(lengths, &spec, &mut room).unwrap();
    let mut out = vec![0; end.div_ceil(8) as usize];
    let mut writer = Writer::new(&mut out, order);
    symbols.iter().for_each(|&symbol| writer.symbol(&table, symbol).unwrap());
    assert_eq!(writer.position(), end);
    assert_eq!(out[..end as usize / 8], input[..end as usize / 8]);
}

fn check_header(input: &[u8], bit: u64) {
    let spec = TableSpec::new(BitOrder::LsbFirst);
    let [first, second] = &mut [[u64::MAX; deflate::TABLE_ROOM]; 2];
    let tables = deflate::read_tables(input, bit, [&spec; 2], [first, second]);
    let codes = deflate::import(input, bit);
    assert_eq!(tables.as_ref().map(|read| read.2), codes.as_ref().map(|read| read.1));
    if let (Ok((literals, distances, _)), Ok((codes, _))) = (tables, codes) {
        read_both(&literals, &codes.literals, BitOrder::LsbFirst, input);
        read_both(&distances, &codes.distances, BitOrder::LsbFirst, input);
    }
}

libfuzzer_sys::fuzz_target!(|data: &[u8]| {
    let [choice, count, rest @ ..] = data else { return };
    let order = if choice & 1 == 0 { BitOrder::MsbFirst } else { BitOrder::LsbFirst };
    let (lengths, input) = rest.split_at(rest.len().min((*count).into()));
    // Most bytes are no length at all, so fold them into the range of one or the other builder.
    let modulus = if choice & 2 == 0 { 19 } else { 66 };
    let lengths: Vec<u8> = lengths.iter().map(|length| length % modulus).collect();
    check_lengths(&lengths, order, input);
    check_header(rest, (choice >> 5).into());
});
