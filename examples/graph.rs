//! A graph's adjacency lists held as short records, and fetched in random order.
//!
//!     cargo run --release --example graph -- edges.txt
//!
//! Each line of the file is an edge: the numbers of its source and its target, with white space or
//! a comma between them. Further columns are ignored, and so are lines that start with `#` or `%`.

use std::error::Error;
use std::io::{BufRead, BufReader};
use std::process::ExitCode;
use std::time::Instant;

use prefixcode::{Code, Options, Scheme};

type Result<T> = std::result::Result<T, Box<dyn Error>>;

/// How many lists are fetched in one call, as a search would fetch its frontier.
const FRONTIER: usize = 1000;

/// List `i` holds the targets of the `i`-th node that has any. A node that many edges point to gets
/// a short codeword.
struct Graph {
    code: Code,
    bytes: Vec<u8>,
    /// The bit at which each list starts.
    positions: Vec<u64>,
    /// The number of edges before each list, and then that of all edges.
    offsets: Vec<usize>,
}

impl Graph {
    fn new(targets: &[u32], offsets: Vec<usize>) -> Result<Self> {
        let mut sorted = targets.to_vec();
        sorted.sort_unstable();
        let (nodes, in_degrees): (Vec<u32>, Vec<u64>) =
            sorted.chunk_by(u32::eq).map(|same| (same[0], same.len() as u64)).unzip();
        let code =
            Code::build_sparse(&nodes, &in_degrees, Scheme::CanonicalCompact, &Options::new())?;

        let mut bytes = vec![0; code.encode_bound(targets.len())];
        let mut positions = vec![0; offsets.len()];
        code.encode_records(targets, &offsets, &mut bytes, &mut positions)?;
        bytes.truncate(positions[offsets.len() - 1].div_ceil(8) as usize);
        Ok(Self { code, bytes, positions, offsets })
    }

    /// The targets of `lists`, one list after another.
    fn fetch(&self, lists: &[usize]) -> Result<Vec<u32>> {
        let mut positions: Vec<u64> = lists.iter().map(|&list| self.positions[list]).collect();
        let mut offsets = vec![0];
        for (place, &list) in lists.iter().enumerate() {
            offsets.push(offsets[place] + self.offsets[list + 1] - self.offsets[list]);
        }
        let mut targets = vec![0; offsets[lists.len()]];
        self.code.decode_records(&self.bytes, &mut positions, &offsets, &mut targets)?;
        Ok(targets)
    }
}

fn read_edges(path: &str) -> Result<Vec<(u32, u32)>> {
    let file = std::fs::File::open(path).map_err(|error| format!("{path}: {error}"))?;
    let mut edges = Vec::new();
    for (number, line) in (1..).zip(BufReader::new(file).lines()) {
        let line = line.map_err(|error| format!("{path}, line {number}: {error}"))?;
        if line.trim().is_empty() || line.trim_start().starts_with(['#', '%']) {
            continue;
        }
        let fields = line.split(|c: char| c.is_whitespace() || c == ',');
        let mut nodes = fields.filter(|field| !field.is_empty()).map(str::parse);
        let (Some(Ok(source)), Some(Ok(target))) = (nodes.next(), nodes.next()) else {
            return Err(format!("{path}, line {number}: an edge is two numbers below 2^32").into());
        };
        edges.push((source, target));
    }
    Ok(edges)
}

fn run() -> Result<()> {
    let arguments: Vec<String> = std::env::args().skip(1).collect();
    let [path] = &arguments[..] else { return Err("give a file with an edge on each line".into()) };
    let mut edges = read_edges(path)?;
    if edges.is_empty() {
        return Err(format!("{path} has no edges").into());
    }
    edges.sort_unstable();
    let targets: Vec<u32> = edges.iter().map(|&(_, target)| target).collect();
    let mut offsets = vec![0];
    for (list, same_source) in edges.chunk_by(|a, b| a.0 == b.0).enumerate() {
        offsets.push(offsets[list] + same_source.len());
    }
    let graph = Graph::new(&targets, offsets)?;

    let mut order: Vec<usize> = (0..graph.offsets.len() - 1).collect();
    fastrand::Rng::with_seed(1).shuffle(&mut order);
    let mut seconds = 0.0;
    for lists in order.chunks(FRONTIER) {
        let start = Instant::now();
        let fetched = graph.fetch(lists)?;
        seconds += start.elapsed().as_secs_f64();
        let list = |&list: &usize| &targets[graph.offsets[list]..graph.offsets[list + 1]];
        if !fetched.iter().eq(lists.iter().flat_map(list)) {
            return Err("a list came back changed".into());
        }
    }

    let bits_an_edge = |bytes: usize| 8.0 * bytes as f64 / edges.len() as f64;
    println!("{} edges in {} lists", edges.len(), order.len());
    println!(
        "{:.2} bits an edge, with {:.2} more for the code and {:.2} for the lists' bounds",
        bits_an_edge(graph.bytes.len()),
        bits_an_edge(graph.code.memory()),
        bits_an_edge(size_of_val(&graph.positions[..]) + size_of_val(&graph.offsets[..])),
    );
    let nanoseconds = 1e9 * seconds / order.len() as f64;
    println!("{nanoseconds:.0} ns a list, fetched in random order, {FRONTIER} to a call");
    Ok(())
}

fn main() -> ExitCode {
    run()
        .inspect_err(|error| eprintln!("graph: {error}"))
        .map_or(ExitCode::FAILURE, |()| ExitCode::SUCCESS)
}
