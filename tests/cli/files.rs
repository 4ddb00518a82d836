//! Output is whole or absent, nothing is overwritten unasked, and pipes behave.

use crate::sandbox::Sandbox;

const TEXT: &[u8] = b"to be or not to be\n";

#[test]
fn nothing_is_overwritten_without_force() {
    let sandbox = Sandbox::with("in", TEXT);
    sandbox.ok("encode in -o in.pfx");
    let commands = [
        "encode in -o out",
        "decode in.pfx -o out",
        "build in -o out",
        "import --from hpack -o out",
        "export in.pfx --to json -o out",
        "compare in --scheme tree --plot out",
    ];
    for command in commands {
        sandbox.write("out", "precious");
        sandbox.fails(command, "out already exists; use --force");
        assert_eq!(sandbox.read("out"), b"precious");
        sandbox.ok(&format!("{command} --force"));
        assert_ne!(sandbox.read("out"), b"precious");
    }
}

#[test]
fn a_failure_keeps_the_old_output() {
    let sandbox = Sandbox::with("out", "precious");
    let encoded = sandbox.pipe("encode - -o -", TEXT);
    sandbox.write("cut", &encoded[..encoded.len() - 1]);
    sandbox.fails("decode cut -o out --force", "truncated");
    assert_eq!(sandbox.read("out"), b"precious");
}

#[test]
fn bad_paths_are_named() {
    let sandbox = Sandbox::with("in", TEXT);
    sandbox.fails("encode missing -o out", "cannot read missing");
    sandbox.fails("encode two\nlines -o out", "cannot read two\\nlines");
    sandbox.fails("encode . -o out", "cannot read .");
    sandbox.fails("encode in -o no/such/out", "cannot write no/such/out");
    sandbox.fails("encode in -o . --force", "is a folder");
    sandbox.fails("encode - --code - -o out", "cannot both be standard input");
}

#[test]
fn help_gives_examples_and_shells_get_completions() {
    let sandbox = Sandbox::new();
    for command in ["compare", "encode", "decode", "build", "inspect", "import", "export"] {
        let help = sandbox.text(&format!("{command} --help"));
        assert!(help.split_once("Examples:").unwrap().1.contains(&format!("prefixcode {command}")));
    }
    for shell in ["bash", "zsh", "fish"] {
        assert!(sandbox.text(&format!("completions {shell}")).contains("matrix-compact"));
    }
}

#[cfg(unix)]
mod unix {
    use std::fs;
    use std::os::unix::fs::{FileTypeExt, PermissionsExt, symlink};

    use super::*;

    #[test]
    fn the_input_is_never_the_output() {
        let sandbox = Sandbox::with("in", TEXT);
        symlink("in", sandbox.path("link")).unwrap();
        for output in ["in", "./in", "link"] {
            sandbox.fails(&format!("build in -o {output} --force"), "is the input");
        }
        assert_eq!(sandbox.read("in"), TEXT);
    }

    #[test]
    fn links_stay_links() {
        let sandbox = Sandbox::with("in", TEXT);
        symlink("target", sandbox.path("link")).unwrap();
        for kind in ["words", "bytes"] {
            sandbox.fails("encode in -o link", "already exists");
            sandbox.ok(&format!("encode in --as {kind} -o link --force"));
            assert!(sandbox.path("link").is_symlink());
            assert_eq!(sandbox.read("target"), sandbox.ok(&format!("encode in --as {kind} -o -")));
        }
    }

    #[test]
    fn devices_and_fifos_are_written_in_place() {
        let sandbox = Sandbox::with("in", TEXT);
        sandbox.ok("encode in -o /dev/null");
        let script =
            "mkfifo fifo; \"$P\" encode in -o fifo & \"$P\" decode fifo -o /dev/stdout > out";
        assert!(sandbox.shell(script).status.success());
        assert_eq!(sandbox.read("out"), TEXT);
        assert!(fs::metadata(sandbox.path("fifo")).unwrap().file_type().is_fifo());
    }

    #[test]
    fn standard_input_is_read_from_where_it_stands() {
        let sandbox = Sandbox::with("in", [b"skipped\n", &TEXT.repeat(5000)[..]].concat());
        let output =
            sandbox.shell("{ read line; \"$P\" encode - -o -; } < in | \"$P\" decode - -o -");
        assert!(output.stdout == TEXT.repeat(5000));
    }

    #[test]
    fn private_data_stays_private() {
        let sandbox = Sandbox::with("in", TEXT);
        let script = "umask 022; chmod 644 in; \"$P\" encode in -o open; \
                      chmod 600 in; \"$P\" encode in -o private";
        assert!(sandbox.shell(script).status.success());
        let mode = |name| fs::metadata(sandbox.path(name)).unwrap().permissions().mode() & 0o077;
        assert_eq!((mode("open"), mode("private")), (0o044, 0));
    }

    #[test]
    fn a_closed_pipe_ends_quietly() {
        let sandbox = Sandbox::with("in", TEXT);
        sandbox.ok("encode in -o in.pfx");
        for line in ["decode in.pfx -o -", "encode in -o -", "inspect in.pfx", "completions bash"] {
            let (reader, writer) = std::io::pipe().unwrap();
            drop(reader);
            let output = sandbox.command(line).stdout(writer).output().unwrap();
            assert!(output.status.success() && output.stderr.is_empty(), "{line}");
        }
    }
}

#[cfg(target_os = "linux")]
mod linux {
    use std::io::Write;

    use super::*;
    use crate::sandbox::{Random, one_line_error};

    #[test]
    fn a_full_disk_is_named() {
        let sandbox = Sandbox::with("in", Random(1).bytes(100_000));
        sandbox.fails("encode in -o /dev/full", "cannot write /dev/full: No space left");
        let output = sandbox.shell("ulimit -f 8; exec \"$P\" encode in -o out");
        assert!(one_line_error(&output).contains("cannot write out: File too large"));
        assert_eq!(sandbox.names(), ["in"]);
    }

    #[test]
    fn an_interruption_leaves_no_output() {
        let sandbox = Sandbox::new();
        let mut child = sandbox.command("encode - -o out").spawn().unwrap();
        // More than a pipe holds, so the output has been opened by the time that this returns.
        child.stdin.as_mut().unwrap().write_all(&TEXT.repeat(100_000)).unwrap();
        child.kill().unwrap();
        child.wait().unwrap();
        assert!(!sandbox.path("out").exists());
    }

    #[test]
    fn a_file_that_appears_meanwhile_is_kept() {
        let sandbox = Sandbox::new();
        let mut child = sandbox.command("encode - --as bytes -o out").spawn().unwrap();
        child.stdin.as_mut().unwrap().write_all(&TEXT.repeat(100_000)).unwrap();
        sandbox.write("out", "precious");
        assert!(one_line_error(&child.wait_with_output().unwrap()).contains("already exists"));
        assert_eq!(
            (sandbox.names(), sandbox.read("out")),
            (vec!["out".into()], b"precious".into())
        );
    }
}
