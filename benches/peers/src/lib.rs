//! What the benchmarks share: the corpora, a clock of CPU time, and a meter of allocated bytes.

use std::alloc::{GlobalAlloc, Layout, System};
use std::path::PathBuf;
use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};

use cpu_time::ThreadTime;

/// How often each contender runs. Its median counts.
const ROUNDS: usize = 5;

/// The command line: the folder of corpora, then optionally the names of those to run.
pub struct Corpora {
    folder: PathBuf,
    chosen: Vec<String>,
}

impl Corpora {
    pub fn from_arguments() -> Self {
        let mut arguments = std::env::args().skip(1);
        let Some(folder) = arguments.next() else {
            fail("give the folder that benches/corpora/make filled, then optionally corpus names")
        };
        Self { folder: folder.into(), chosen: arguments.collect() }
    }

    /// The corpora named on the command line, or else `defaults`.
    pub fn names<'a>(&'a self, defaults: &[&'a str]) -> Vec<&'a str> {
        if self.chosen.is_empty() {
            return defaults.to_vec();
        }
        self.chosen.iter().map(String::as_str).collect()
    }

    pub fn bytes(&self, file: &str) -> Vec<u8> {
        let path = self.folder.join(file);
        std::fs::read(&path).unwrap_or_else(|error| fail(&format!("{}: {error}", path.display())))
    }

    /// The symbols of `NAME.u32`, or the bytes of a file whose name ends in `.txt`.
    pub fn symbols(&self, name: &str) -> Vec<u32> {
        if name.ends_with(".txt") {
            return self.bytes(name).into_iter().map(u32::from).collect();
        }
        let bytes = self.bytes(&format!("{name}.u32"));
        bytes.as_chunks().0.iter().map(|&word| u32::from_le_bytes(word)).collect()
    }

    /// The counts and the sample of [`Self::symbols`], chosen as in benches/yardstick/corpus.h.
    pub fn corpus(&self, name: &str) -> Corpus {
        let all = self.symbols(name);
        let mut counts = vec![0; all.iter().max().map_or(0, |&id| id as usize + 1)];
        all.iter().for_each(|&id| counts[id as usize] += 1);
        let (mut weights, mut dense) = (Vec::new(), vec![0; counts.len()]);
        for (id, count) in counts.into_iter().enumerate().filter(|&(_, count)| count > 0) {
            dense[id] = weights.len() as u32;
            weights.push(count);
        }
        let stride = all.len() / 16;
        let slices = all.chunks_exact(stride).take(16).flat_map(|part| part.iter().take(1 << 18));
        Corpus { weights, sample: slices.map(|&id| dense[id as usize]).collect() }
    }

    pub fn write(&self, name: &str, symbols: impl Iterator<Item = u32>) {
        let path = self.folder.join(format!("{name}.u32"));
        let written = std::fs::write(&path, symbols.flat_map(u32::to_le_bytes).collect::<Vec<_>>());
        written.unwrap_or_else(|error| fail(&format!("{}: {error}", path.display())));
    }
}

/// A whole file's histogram without its unused ids, and 16 evenly spaced slices to time.
pub struct Corpus {
    pub weights: Vec<u64>,
    pub sample: Vec<u32>,
}

/// The corpora that most figures are given for.
pub const THREE_CORPORA: [&str; 3] = ["gcide-words", "linux-words", "linux-gaps"];

fn fail(message: &str) -> ! {
    eprintln!("{message}");
    std::process::exit(2)
}

/// What `work` gives, and the CPU seconds it took.
pub fn timed<T>(work: impl FnOnce() -> T) -> (T, f64) {
    let start = ThreadTime::now();
    let result = work();
    (result, start.elapsed().as_secs_f64())
}

/// The median CPU time of each contender, in nanoseconds for each of its `items`. They take turns,
/// so that a change in the machine's load meets them all.
pub fn race<const N: usize>(items: usize, mut contenders: [&mut dyn FnMut(); N]) -> [f64; N] {
    let rounds: [[f64; N]; ROUNDS] =
        std::array::from_fn(|_| contenders.each_mut().map(|contender| timed(contender).1));
    std::array::from_fn(|contender| {
        let mut times = rounds.map(|round| round[contender]);
        times.sort_by(f64::total_cmp);
        times[ROUNDS / 2] * 1e9 / items as f64
    })
}

/// The system's allocator, with a count of the bytes that are held. A benchmark installs it as its
/// `#[global_allocator]`. The count is right only while there is one thread.
pub struct Meter;

static HELD: AtomicUsize = AtomicUsize::new(0);
static PEAK: AtomicUsize = AtomicUsize::new(0);

/// The bytes that some work allocated, over those held before it.
pub struct Usage {
    pub kept: usize,
    pub peak: usize,
}

impl Meter {
    pub fn measure<T>(work: impl FnOnce() -> T) -> (T, Usage) {
        let before = HELD.load(Relaxed);
        PEAK.store(before, Relaxed);
        let result = work();
        let kept = HELD.load(Relaxed).saturating_sub(before);
        (result, Usage { kept, peak: PEAK.load(Relaxed) - before })
    }
}

// SAFETY: every call goes to `System` unchanged.
unsafe impl GlobalAlloc for Meter {
    unsafe fn alloc(&self, layout: Layout) -> *mut u8 {
        // An atomic addition would slow a peer that allocates in its queries, so none is used.
        let held = HELD.load(Relaxed).wrapping_add(layout.size());
        HELD.store(held, Relaxed);
        PEAK.store(PEAK.load(Relaxed).max(held), Relaxed);
        // SAFETY: the caller keeps the contract of `alloc`.
        unsafe { System.alloc(layout) }
    }

    unsafe fn dealloc(&self, pointer: *mut u8, layout: Layout) {
        HELD.store(HELD.load(Relaxed).wrapping_sub(layout.size()), Relaxed);
        // SAFETY: the caller keeps the contract of `dealloc`.
        unsafe { System.dealloc(pointer, layout) }
    }
}
