//! A temporary folder to run the binary in, and seeded inputs.

use std::fs;
use std::io::Write;
use std::path::PathBuf;
use std::process::{Command, Output, Stdio};

use serde_json::Value;

pub const BINARY: &str = env!("CARGO_BIN_EXE_prefixcode");

pub struct Sandbox(tempfile::TempDir);

impl Sandbox {
    pub fn new() -> Self {
        Self(tempfile::tempdir().unwrap())
    }

    pub fn with(name: &str, bytes: impl AsRef<[u8]>) -> Self {
        let sandbox = Self::new();
        sandbox.write(name, bytes);
        sandbox
    }

    pub fn path(&self, name: &str) -> PathBuf {
        self.0.path().join(name)
    }

    pub fn write(&self, name: &str, bytes: impl AsRef<[u8]>) {
        fs::write(self.path(name), bytes).unwrap();
    }

    pub fn read(&self, name: &str) -> Vec<u8> {
        fs::read(self.path(name)).unwrap()
    }

    /// Every name in the folder, hidden ones too.
    pub fn names(&self) -> Vec<String> {
        let entries = fs::read_dir(self.0.path()).unwrap();
        let mut names: Vec<_> =
            entries.map(|it| it.unwrap().file_name().into_string().unwrap()).collect();
        names.sort();
        names
    }

    /// The binary with the arguments of `line`, which are split at spaces.
    pub fn command(&self, line: &str) -> Command {
        let mut command = Command::new(BINARY);
        command.args(line.split(' ')).current_dir(self.0.path());
        command.stdin(Stdio::piped()).stdout(Stdio::piped()).stderr(Stdio::piped());
        command
    }

    /// Runs `script` in a shell, where `$P` is the binary.
    #[cfg(unix)]
    pub fn shell(&self, script: &str) -> Output {
        let mut shell = Command::new("sh");
        shell.args(["-c", script]).env("P", BINARY).current_dir(self.0.path()).output().unwrap()
    }

    pub fn run(&self, line: &str, input: &[u8]) -> Output {
        let mut child = self.command(line).spawn().unwrap();
        let mut stdin = child.stdin.take().unwrap();
        std::thread::scope(|scope| {
            // A command that fails need not read all of its input.
            scope.spawn(move || stdin.write_all(input).ok());
            child.wait_with_output().unwrap()
        })
    }

    /// The standard output of a command that must succeed in silence.
    #[track_caller]
    pub fn pipe(&self, line: &str, input: &[u8]) -> Vec<u8> {
        let output = self.run(line, input);
        let errors = String::from_utf8_lossy(&output.stderr);
        assert!(output.status.success() && errors.is_empty(), "{line}: {errors}");
        output.stdout
    }

    #[track_caller]
    pub fn ok(&self, line: &str) -> Vec<u8> {
        self.pipe(line, b"")
    }

    #[track_caller]
    pub fn text(&self, line: &str) -> String {
        String::from_utf8(self.ok(line)).unwrap()
    }

    #[track_caller]
    pub fn json(&self, line: &str) -> Value {
        serde_json::from_slice(&self.ok(line)).unwrap()
    }

    /// The codewords of the code in `file`, by ascending id.
    #[track_caller]
    pub fn codewords(&self, file: &str) -> Vec<(u64, String)> {
        let code = self.json(&format!("inspect {file} --json"));
        let pair =
            |it: &Value| (it["symbol"].as_u64().unwrap(), it["codeword"].as_str().unwrap().into());
        code["codewords"].as_array().unwrap().iter().map(pair).collect()
    }

    /// A command must fail with one line that holds `cause`, and leave no file behind.
    #[track_caller]
    pub fn fails(&self, line: &str, cause: &str) {
        let before = self.names();
        let message = one_line_error(&self.run(line, b""));
        assert!(message.contains(cause), "{line}: expected {cause:?} in {message:?}");
        assert_eq!(self.names(), before, "{line}");
    }
}

/// Encodes `bytes` from a file called `name`, checks that they come back, and gives what `encode`
/// wrote.
#[track_caller]
pub fn round_trip(name: &str, options: &str, bytes: &[u8]) -> Vec<u8> {
    let sandbox = Sandbox::with(name, bytes);
    let encoded = sandbox.ok(format!("encode {name} -o - {options}").trim_end());
    assert!(sandbox.pipe("decode - -o -", &encoded) == bytes, "{name} {options}");
    encoded
}

/// The message of a command that must have failed with status 1 and one line.
#[track_caller]
pub fn one_line_error(output: &Output) -> String {
    let message = String::from_utf8(output.stderr.clone()).unwrap();
    assert_eq!(output.status.code(), Some(1), "{message}");
    assert!(message.starts_with("prefixcode: ") && message.lines().count() == 1, "{message}");
    message
}

/// A NumPy file of `count` elements, whose type is the Python expression `descr`.
pub fn npy(descr: &str, count: usize, data: &[u8]) -> Vec<u8> {
    let dict = format!("{{'descr': {descr}, 'fortran_order': False, 'shape': ({count},), }}");
    [b"\x93NUMPY\x01\x00\x76\x00", format!("{dict:117}\n").as_bytes(), data].concat()
}

/// Words and a run of spaces that are as long as one symbol may be, or longer.
pub fn long_runs() -> String {
    ["x".repeat(255), "y".repeat(256), "語".repeat(300), " ".repeat(600)].join(" ")
}

/// A seeded linear congruential generator.
pub struct Random(pub u64);

impl Random {
    pub fn below(&mut self, bound: usize) -> usize {
        self.0 = self.0.wrapping_mul(6364136223846793005).wrapping_add(1442695040888963407);
        (self.0 >> 32) as usize % bound
    }

    pub fn bytes(&mut self, size: usize) -> Vec<u8> {
        (0..size).map(|_| self.below(256) as u8).collect()
    }

    /// At least `size` bytes of words with skewed frequencies, some of them not ASCII.
    pub fn prose(&mut self, size: usize) -> Vec<u8> {
        let mut text = Vec::new();
        while text.len() < size {
            let bound = 1 << self.below(12);
            let word = self.below(bound);
            let stem = ["word", "größe", "語"][word % 3];
            let after = [" ", " ", " ", " ", ", ", ".\n", "  "][self.below(7)];
            write!(text, "{stem}{word}{after}").unwrap();
        }
        text
    }

    /// Changes, inserts or removes a few bytes.
    pub fn mutate(&mut self, bytes: &mut Vec<u8>, choices: &[u8]) {
        for _ in 0..=self.below(3) {
            let (at, byte) = (self.below(bytes.len() + 1), choices[self.below(choices.len())]);
            match self.below(4) {
                0 if at < bytes.len() => drop(bytes.remove(at)),
                1 | 2 if at < bytes.len() => bytes[at] = byte,
                _ => bytes.insert(at, byte),
            }
        }
    }
}
