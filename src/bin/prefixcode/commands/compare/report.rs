//! The measurements as a table of under 100 columns, and as JSON.

use std::path::Path;

use serde_json::json;

use super::compress::Compression;
use super::data::Data;
use super::measure::Measurement;
use crate::chart::{Coder, draw};
use crate::text::{counted, grouped, printable, rounded, size};

/// Below this many symbols, the cost of a call outweighs that of its symbols.
const TOO_FEW_TO_TIME: u64 = 10_000;

/// One line that says what was measured.
fn headline(data: &Data, name: impl Fn(&str) -> String) -> String {
    let source = match &data.source {
        Some((file, kind)) => format!("{} as {kind}", name(file)),
        None => "Built-in sample (Zipf's law)".to_owned(),
    };
    format!("{source}: {}, {} distinct", counted(data.total, "symbol"), grouped(data.distinct()))
}

pub fn table(data: &Data, results: &[Measurement]) -> String {
    let mut lines = vec![
        format!(
            "{}, entropy {:.3} bits",
            headline(data, |name| printable(name.as_bytes())),
            data.entropy
        ),
        String::new(),
        format!(
            "{:19}  {:-^19}  {:-^18}  {:>7}  {:-^24}",
            "", " model ", " encoded ", "build", " ns a symbol "
        ),
    ];
    let mut row =
        |[scheme, model, model_bits, bits, excess, build, encode, decode, frames]: [&str; 9]| {
            lines.push(format!(
                "{scheme:19}  {model:>9} {model_bits:>9}  {bits:>8} {excess:>9}  {build:>7}  \
             {encode:>7} {decode:>7} {frames:>8}"
            ));
        };
    row(["scheme", "size", "bits/sym", "bits/sym", "entropy", "ms", "encode", "decode", "frames"]);
    for result in results {
        let bits = result.encoded_bits as f64 / data.total as f64;
        row([
            result.scheme.name(),
            &size(result.model_bytes),
            &rounded(result.model_bits),
            &format!("{bits:.3}"),
            &format!("+{:.3}", (bits - data.entropy).max(0.0)),
            &rounded(result.build_seconds * 1e3),
            &rounded(result.encode_ns),
            &rounded(result.decode_ns),
            &rounded(result.frame_decode_ns),
        ]);
    }
    if let Some(arrays) = &data.compression {
        // Runs, and a code for each block, can beat the entropy of the whole input.
        let bits = 8.0 * arrays.bytes as f64 / data.total as f64;
        let (size, excess) = (format!("{bits:.3}"), format!("{:+.3}", bits - data.entropy));
        let (encode, decode) = (rounded(arrays.encode_ns()), rounded(arrays.decode_ns()));
        row(["compress", "-", "-", &size, &excess, "-", &encode, &decode, "-"]);
    }

    lines.push(String::new());
    lines.push("model: the code in memory, and its bits for each distinct symbol.".into());
    lines.push("encoded: the whole input's codewords, and their excess over the entropy.".into());
    if data.compression.is_some() {
        lines.push(
            "compress: as `encode --array`; its size and times include its codes and checksums."
                .into(),
        );
    }
    let timed = counted(data.sample.len() as u64, "symbol");
    lines.push(match data.is_sampled() {
        true => format!("Timed and verified on a sample of {timed}, spread evenly over the input."),
        false => format!("Timed and verified on all {timed}."),
    });
    let kernel = prefixcode::kernel();
    lines
        .push(format!("One thread, {kernel} kernel. frames: decoding frames, not a plain stream."));
    if data.total < TOO_FEW_TO_TIME {
        lines.push("With so few symbols, fixed costs make up most of each size and time.".into());
    }
    if cfg!(debug_assertions) {
        lines.push("This is a debug build: use --release for times that mean something.".into());
    }
    if data.source.is_none() {
        lines.push("No FILE was given; `prefixcode compare FILE` measures your own data.".into());
    }
    lines.join("\n") + "\n"
}

pub fn json(data: &Data, results: &[Measurement]) -> String {
    let scheme = |result: &Measurement| {
        json!({
            "scheme": result.scheme.name(),
            "model_bytes": result.model_bytes,
            "model_bits_per_symbol": result.model_bits,
            "encoded_bits": result.encoded_bits,
            "bits_per_symbol": result.encoded_bits as f64 / data.total as f64,
            "longest": result.longest,
            "build_seconds": result.build_seconds,
            "encode_ns": result.encode_ns,
            "decode_ns": result.decode_ns,
            "frame_decode_ns": result.frame_decode_ns,
        })
    };
    let compress = |arrays: &Compression| {
        json!({
            "encoded_bits": 8 * arrays.bytes,
            "bits_per_symbol": 8.0 * arrays.bytes as f64 / data.total as f64,
            "timed_symbols": arrays.timed_values,
            "encode_ns": arrays.encode_ns(),
            "decode_ns": arrays.decode_ns(),
        })
    };
    let report = json!({
        "version": 1,
        "library": prefixcode::VERSION,
        "kernel": prefixcode::kernel(),
        "file": data.source.as_ref().map(|(name, _)| name),
        "kind": data.source.as_ref().map(|(_, kind)| kind),
        "built_in_sample": data.source.is_none(),
        "symbols": data.total,
        "distinct": data.distinct(),
        "entropy": data.entropy,
        "timed_symbols": data.sample.len(),
        "schemes": results.iter().map(scheme).collect::<Vec<_>>(),
        "compress": data.compression.as_ref().map(compress),
    });
    format!("{report:#}\n")
}

pub fn chart(data: &Data, results: &[Measurement]) -> String {
    let coder = |&Measurement { scheme, model_bits, encode_ns, decode_ns, .. }| Coder {
        name: scheme.name(),
        model_bits,
        encode_ns,
        decode_ns,
    };
    draw(&headline(data, short_name), &results.iter().map(coder).collect::<Vec<_>>())
}

/// A file's name without its folders, short enough for the subtitle.
fn short_name(path: &str) -> String {
    const LONGEST_NAME: usize = 40;
    let name = Path::new(path).file_name().unwrap_or_default();
    let name = printable(name.as_encoded_bytes());
    match name.char_indices().nth(LONGEST_NAME) {
        Some((end, _)) => format!("{}...", &name[..end]),
        None => name,
    }
}
