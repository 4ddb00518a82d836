//! No input ends in an abort, and a limit is checked before memory is taken.

use prefixcode::{Code, Options, Scheme};

use crate::sandbox::{Random, Sandbox};

#[test]
fn max_alphabet_bounds_every_command() {
    let sandbox = Sandbox::with("in", "a b c d e");
    sandbox.write("weights.csv", "a,1\nb,1\nc,1\nd,1\ne,1\n");
    sandbox.write("lengths.json", "[2, 2, 2, 3, 3]");
    sandbox.write(
        "in.u32",
        [1, 70_000, 1, 9, 4_000_000_000, 70_000, 5].map(u32::to_le_bytes).concat(),
    );
    sandbox.ok("encode in -o words.pfx");
    sandbox.ok("encode in.u32 -o numbers.pfx");
    sandbox.ok("import --from json lengths.json -o code");
    let commands = [
        "encode in -o -",
        "encode in.u32 -o -",
        "encode in --code words.pfx -o -",
        "build weights.csv -o -",
        "compare in --scheme tree",
        "decode words.pfx -o -",
        "decode numbers.pfx -o -",
        "inspect code",
        "inspect words.pfx",
        "export code --to json",
        "import --from json lengths.json -o -",
    ];
    for command in commands {
        sandbox.fails(&format!("{command} --max-alphabet 4"), "--max-alphabet");
        assert!(sandbox.run(&format!("{command} --max-alphabet 5"), b"").status.success());
    }
}

#[test]
fn cache_bytes_changes_the_memory_of_a_code_and_no_output() {
    let sandbox = Sandbox::with("in", Random(4).prose(100_000));
    let encode = "encode in --scheme canonical-compact -o";
    sandbox.ok(&format!("{encode} encoded"));
    let memory = |room: &str| {
        assert!(sandbox.ok(&format!("{encode} - --cache-bytes {room}")) == sandbox.read("encoded"));
        assert!(
            sandbox.ok(&format!("decode encoded -o - --cache-bytes {room}")) == sandbox.read("in")
        );
        let loaded = sandbox.json(&format!("inspect encoded --json --cache-bytes {room}"));
        let built = sandbox
            .json(&format!("compare in --scheme canonical-compact --json --cache-bytes {room}"));
        assert_eq!(loaded["memory_bytes"], built["schemes"][0]["model_bytes"]);
        loaded["memory_bytes"].as_u64().unwrap()
    };
    let (least, more) = (memory("0"), memory("4K"));
    assert!(least + 1024 < more && more <= least + 4096, "{least} {more}");
    assert_eq!(sandbox.run("inspect encoded --cache-bytes 4G", b"").status.code(), Some(2));
}

#[test]
fn a_large_code_is_listed_in_order_without_a_list_of_it() {
    let mut random = Random(1);
    let weights: Vec<u64> = (0..70_000).map(|_| 1 << random.below(12)).collect();
    let code = Code::build(&weights, Scheme::MatrixTable, &Options::new()).unwrap();
    let sandbox = Sandbox::with("code", code.serialize().unwrap());
    let mut expected: Vec<(String, u32)> =
        code.codewords().map(|(symbol, codeword)| (codeword.to_string(), symbol)).collect();

    expected.sort();
    let dot = sandbox.text("inspect code --dot");
    let leaves = dot.lines().filter_map(|line| line.split_once(" [shape=box"));
    assert!(leaves.map(|(node, _)| &node[3..]).eq(expected.iter().map(|(bits, _)| bits)));

    expected.sort_by_key(|(bits, symbol)| (bits.len(), *symbol));
    let text = sandbox.text("inspect code");
    let rows = text.lines().skip_while(|line| !line.contains("symbol  length")).skip(1).take(30);
    let symbols = rows.map(|row| row.split_whitespace().next().unwrap().parse::<u32>().unwrap());
    assert!(symbols.eq(expected[..30].iter().map(|&(_, symbol)| symbol)));
}

#[cfg(target_os = "linux")]
mod under_a_cap {
    use super::*;
    use crate::sandbox::one_line_error;

    /// Runs the binary with at most `kilobytes` of addresses.
    fn capped(sandbox: &Sandbox, kilobytes: usize, line: &str) -> std::process::Output {
        sandbox.shell(&format!("ulimit -v {kilobytes}; exec \"$P\" {line}"))
    }

    /// The least cap, to a megabyte, under which the binary starts at all.
    fn least_cap(sandbox: &Sandbox) -> usize {
        let starts = |&cap: &usize| capped(sandbox, cap, "--version").status.success();
        (1..200).map(|megabytes| megabytes << 10).find(starts).unwrap()
    }

    #[test]
    fn every_command_succeeds_or_gives_one_line() {
        let sandbox = Sandbox::with("in.u32", Random(1).bytes(200_000));
        sandbox.write("text", Random(2).prose(200_000));
        let rows: String = (0..30_000).map(|row| format!("w{row},{}\n", row % 50 + 1)).collect();
        sandbox.write("weights.csv", rows);
        sandbox.ok("encode in.u32 -o numbers.pfx");
        sandbox.ok("build weights.csv -o code");
        sandbox.ok("export code --to json -o table.json");
        let commands = [
            "encode in.u32 -o out",
            "encode text --threads 8 -o out",
            "encode in.u32 --as i16 -o out",
            "encode text --adaptive -o out",
            "build weights.csv --letters 3 -o out",
            "decode numbers.pfx -o out",
            "build weights.csv -o out",
            "inspect numbers.pfx --dot",
            "export code --to json -o out",
            "import --from json table.json -o out",
            "compare text --scheme matrix-compact",
        ];
        let (floor, before) = (least_cap(&sandbox), sandbox.names());
        let mut failures = 0;
        for command in commands {
            // The cap rises until the command fits, so memory runs out at many different places.
            let fits = |step: usize| {
                let output = capped(&sandbox, floor + 100 * step * step, command);
                if !output.status.success() {
                    assert!(one_line_error(&output).contains("out of memory"), "{command}");
                    assert_eq!(sandbox.names(), before, "{command}");
                    failures += 1;
                }
                output.status.success()
            };
            assert!((0..30).any(fits), "{command}");
            let _ = std::fs::remove_file(sandbox.path("out"));
        }
        assert!(failures >= commands.len());
    }

    #[test]
    fn threads_that_do_not_fit_are_done_without() {
        let text = Random(3).prose(4_000_000);
        let sandbox = Sandbox::with("in", &text);
        let line = "encode in --as bytes --threads 100 -o -";
        let expected = sandbox.ok(line);
        for spare in [20_000, 60_000] {
            assert!(capped(&sandbox, least_cap(&sandbox) + spare, line).stdout == expected);
        }
    }

    #[test]
    fn inspect_needs_little_beyond_the_code() {
        let code =
            Code::from_lengths(&vec![21; 1 << 21], Scheme::CanonicalCompact, &Options::new());
        let sandbox = Sandbox::with("code", code.unwrap().serialize().unwrap());
        // A list of the codewords would take 48 MiB.
        let output = capped(&sandbox, least_cap(&sandbox) + 20_000, "inspect code");
        assert!(String::from_utf8(output.stdout).unwrap().contains("2,097,152, complete"));
    }
}
