//! Building and loading codes: how the time grows with the alphabet and with the weights' order.

use prefixcode::{Code, Options, Result, Scheme};
use prefixcode_peers::{Corpora, Meter, race, timed};

#[global_allocator]
static METER: Meter = Meter;

/// Zipf's law, in random order.
fn weights(count: u64) -> Vec<u64> {
    let mut weights: Vec<u64> = (1..=count).map(|rank| count / rank).collect();
    fastrand::Rng::with_seed(1).shuffle(&mut weights);
    weights
}

fn main() -> Result<()> {
    let (corpora, options) = (Corpora::from_arguments(), Options::new());
    println!("\n| matrix-compact | stored bits a symbol | build, ms | load, ms |");
    println!("|----------------|---------------------:|----------:|---------:|");
    for name in corpora.names(&["gcide-words", "linux-words"]) {
        let weights = corpora.corpus(name).weights;
        let build = || Code::build(&weights, Scheme::MatrixCompact, &options);
        let stored = build()?.serialize()?;
        // Nanoseconds for each of a million items are milliseconds in all.
        let [building, loading] = race(
            1_000_000,
            [&mut || _ = build().unwrap(), &mut || {
                _ = Code::deserialize(&stored, &options).unwrap()
            }],
        );
        let bits = 8.0 * stored.len() as f64 / weights.len() as f64;
        println!("| {name:14} | {bits:20.3} | {building:9.1} | {loading:8.1} |");
    }

    let words = corpora.corpus("gcide-words").weights;
    let cost = |scheme| -> Result<u64> {
        let code = Code::build(&words, scheme, &options)?;
        Ok(code.codewords().map(|(id, word)| words[id as usize] * u64::from(word.length)).sum())
    };
    let (huffman, alphabetic) = (cost(Scheme::MatrixCompact)?, cost(Scheme::AlphabeticCompact)?);
    assert_eq!((huffman, alphabetic), (65_067_767, 66_071_301), "the optimal costs");
    println!(
        "\ngcide-words takes {huffman} bits, {alphabetic} in order, and {} balanced",
        cost(Scheme::Balanced)?
    );

    let mut counts = [0; 256];
    prefixcode::histogram(&corpora.bytes("gcide.txt"), &mut counts)?;
    let stored = Code::build(&counts, Scheme::CanonicalTable, &options)?.serialize()?;
    println!("\nThe code for the bytes of gcide.txt is stored in {} bytes", stored.len());

    let shuffled = weights(1_000_000);
    let mut rising = shuffled.clone();
    rising.sort_unstable();
    let falling: Vec<u64> = rising.iter().rev().copied().collect();
    let mut builds = [&shuffled, &rising, &falling, &vec![1; shuffled.len()]].map(|weights| {
        let (weights, options) = (weights.clone(), &options);
        move || _ = Code::build(&weights, Scheme::AlphabeticCompact, options).unwrap()
    });
    let [shuffled, rising, falling, equal] =
        race(1_000_000, builds.each_mut().map(|build| build as &mut dyn FnMut()));
    println!(
        "\nalphabetic-compact on a million weights, in ms: shuffled {shuffled:.0}, \
         rising {rising:.0}, falling {falling:.0}, equal {equal:.0}"
    );

    println!(
        "\n| Zipf weights       | 5 million, s | 50 million, s | ratio | peak, bytes a symbol |"
    );
    println!(
        "|--------------------|-------------:|--------------:|------:|---------------------:|"
    );
    let alphabets = [5_000_000, 50_000_000].map(weights);
    for scheme in [Scheme::MatrixCompact, Scheme::AlphabeticCompact] {
        let [(small, _), (large, peak)] = alphabets.each_ref().map(|weights| {
            let ((_, seconds), usage) =
                Meter::measure(|| timed(|| Code::build(weights, scheme, &options).unwrap()));
            (seconds, usage.peak as f64 / weights.len() as f64)
        });
        let ratio = large / small;
        println!("| {scheme:18} | {small:12.2} | {large:13.2} | {ratio:5.1} | {peak:20.1} |");
    }
    Ok(())
}
