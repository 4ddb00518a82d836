//! Bit cursors: symbols of several codes, with raw bits between them.

use prefixcode::{BitOrder, BitReader, BitWriter, Code, Codeword, ErrorKind, Options, Padding};

use crate::fixtures::*;
use crate::naive;
use crate::random::Random;

enum Field<'a> {
    Symbol(&'a Code, u32),
    Raw(u64, u32),
    Padding(Padding),
}

impl Field<'_> {
    fn append_to(&self, bits: &mut Vec<bool>, order: BitOrder) {
        match *self {
            Self::Symbol(code, symbol) => {
                bits.extend(naive::bits_of(code.codeword(symbol).unwrap()))
            }
            Self::Raw(value, count) => {
                // A number starts with its high bit in one order and its low bit in the other.
                let high_first = naive::bits_of(Codeword { bits: value, length: count as u8 });
                match order {
                    BitOrder::MsbFirst => bits.extend(high_first),
                    BitOrder::LsbFirst => bits.extend(high_first.rev()),
                }
            }
            Self::Padding(fill) => {
                bits.resize(bits.len().next_multiple_of(8), fill == Padding::Ones)
            }
        }
    }
}

fn random_field<'a>(random: &mut Random, fixtures: &[&'a Fixture]) -> Field<'a> {
    let Fixture { sample, code, .. } = fixtures[random.below(fixtures.len())];
    let count = random.below(65) as u32;
    match random.below(12) {
        0 => Field::Padding([Padding::Zeros, Padding::Ones][random.below(2)]),
        1..4 => Field::Raw(random.next().unbounded_shr(64 - count), count),
        _ => Field::Symbol(code, sample.text[random.below(sample.text.len())]),
    }
}

#[test]
fn mixed_fields_give_the_naive_bits_from_any_offset() {
    let random = &mut Random(14);
    for order in ORDERS {
        let fixtures: Vec<_> =
            fixtures().iter().filter(|it| it.code.bit_order() == order).collect();
        for start in 0..400 {
            let count = random.magnitude(8);
            let fields: Vec<_> = (0..count).map(|_| random_field(random, &fixtures)).collect();
            let mut bits: Vec<bool> = (0..start).map(|_| random.below(2) == 1).collect();
            let mut buffer = naive::pack(&[&bits[..], &[true; 7]].concat(), order);
            let mut ends = Vec::new();
            for field in &fields {
                field.append_to(&mut bits, order);
                ends.push(bits.len() as u64);
            }
            buffer.resize(bits.len().div_ceil(8), 0xff);

            let mut writer = BitWriter::at(&mut buffer, order, start).unwrap();
            for (field, &end) in fields.iter().zip(&ends) {
                match *field {
                    Field::Symbol(code, symbol) => writer.symbol(code, symbol).unwrap(),
                    Field::Raw(value, count) => writer.bits(value, count).unwrap(),
                    Field::Padding(fill) => writer.pad(fill),
                }
                assert_eq!(writer.position(), end);
            }
            writer.pad(Padding::Zeros);
            assert_eq!(buffer, naive::pack(&bits, order), "{order:?} from bit {start}");

            let mut reader = BitReader::at(&buffer, order, start).unwrap();
            for (field, &end) in fields.iter().zip(&ends) {
                match *field {
                    Field::Symbol(code, symbol) => assert_eq!(reader.symbol(code), Ok(symbol)),
                    Field::Raw(value, count) => assert_eq!(reader.bits(count), Ok(value)),
                    Field::Padding(_) => reader.align(),
                }
                assert_eq!(reader.position(), end);
            }
        }
    }
}

#[test]
fn a_failed_step_leaves_the_cursor_where_it_was() {
    for (scheme, order) in schemes().flat_map(|scheme| ORDERS.map(|order| (scheme, order))) {
        let code = Code::build(&[1; 8], scheme, &Options::new().bit_order(order)).unwrap();
        let mut byte = [0];
        let mut writer = BitWriter::at(&mut byte, order, 6).unwrap();
        assert_eq!(failure(writer.symbol(&code, 8)), Some(ErrorKind::Symbol));
        assert_eq!(failure(writer.symbol(&code, 7)), Some(ErrorKind::Capacity));
        assert_eq!(failure(writer.bits(0, 3)), Some(ErrorKind::Capacity));
        assert_eq!(failure(writer.bits(0, 65)), Some(ErrorKind::Argument));
        assert_eq!(writer.position(), 6);

        let mut reader = BitReader::at(&[0xff], order, 6).unwrap();
        assert_eq!(failure(reader.symbol(&code)), Some(ErrorKind::Truncated));
        assert_eq!(failure(reader.bits(3)), Some(ErrorKind::Truncated));
        assert_eq!(failure(reader.bits(65)), Some(ErrorKind::Argument));
        let lone = Code::build(&[1], scheme, &Options::new().bit_order(order)).unwrap();
        assert_eq!(failure(reader.symbol(&lone)), Some(ErrorKind::Corrupt));
        assert_eq!(reader.position(), 6);

        assert!(BitReader::at(&byte, order, 9).is_err());
        assert!(BitWriter::at(&mut byte, order, 9).is_err());
    }
}
