//! A text held as a compressed sequence of word ids, and searched in place.
//!
//!     cargo run --release --example sequence -- README.md code

use std::error::Error;

use prefixcode::Sequence;

fn main() -> Result<(), Box<dyn Error>> {
    let arguments: Vec<String> = std::env::args().skip(1).collect();
    let [path, wanted] = &arguments[..] else { return Err("give a file and a word".into()) };
    let bytes = std::fs::read(path)?;
    let text = String::from_utf8_lossy(&bytes);
    let words = || text.split(|c: char| !c.is_alphanumeric()).filter(|word| !word.is_empty());

    let mut vocabulary: Vec<&str> = words().collect();
    vocabulary.sort_unstable();
    vocabulary.dedup();
    let id_of = |word: &str| vocabulary.binary_search(&word).ok().map(|id| id as u32);
    let sequence = Sequence::build(&words().filter_map(id_of).collect::<Vec<_>>())?;
    let len = sequence.len();
    println!("{len} words, {} distinct, in {} bytes", sequence.distinct(), sequence.memory());

    for (id, count) in sequence.most_frequent(len / 2..len, 3)? {
        println!("the second half has {:?} {count} times", vocabulary[id as usize]);
    }

    let id = id_of(wanted).ok_or("the word does not occur")?;
    let occurrences = sequence.rank(id, len)?;
    println!("{wanted:?} occurs {occurrences} times");
    for rank in 0..occurrences.min(5) {
        let position = sequence.select(id, rank)?;
        let start = position.saturating_sub(3);
        let mut around = vec![0; (len.min(position + 4) - start) as usize];
        sequence.extract(start, &mut around)?;
        let around: Vec<&str> = around.iter().map(|&id| vocabulary[id as usize]).collect();
        println!("{position:9}: {}", around.join(" "));
    }
    Ok(())
}
