//! Writes include/prefixcode.h: `cargo run --manifest-path tools/header/Cargo.toml`.
//!
//! cbindgen alone would list all constants, then all types, then all functions. A manual keeps a
//! topic together, so it runs here once for each file that src/ffi/mod.rs re-exports, in that
//! order. A file's `//!` comment opens its section, a comment in the list of re-exports opens a
//! part of several sections, and src/ffi/manual.txt opens the header.

use std::error::Error;
use std::fs;
use std::path::{Path, PathBuf};

type Result<T> = std::result::Result<T, Box<dyn Error>>;

const HEADER: &str = "include/prefixcode.h";
const WIDTH: usize = 100;

/// code_compress takes options but needs none. Naming their type ahead lets it come before them.
const OPTIONS_TYPEDEF: &str = "\n// Its fields are under \"Options\" below.\n\
                               typedef struct code_options code_options_t;\n";

/// Takes the root of a checkout as its argument; by default the one that it was built from.
fn main() -> Result<()> {
    let root = std::env::args_os().nth(1).map_or_else(own_root, PathBuf::from);
    Ok(fs::write(root.join(HEADER), generate(&root)?)?)
}

fn own_root() -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join("../..")
}

fn generate(root: &Path) -> Result<String> {
    let ffi = root.join("src/ffi");
    let config = cbindgen::Config::from_file(root.join("tools/header/cbindgen.toml"))?;

    let preface = fs::read_to_string(ffi.join("manual.txt"))?;
    let mut header = comment(preface.lines());
    header += "\n#ifndef PREFIXCODE_H\n#define PREFIXCODE_H\n\n";
    header += "#include <stddef.h>\n#include <stdint.h>\n\n";
    header += &version_macros(&fs::read_to_string(root.join("Cargo.toml"))?)?;
    header += "\n#ifdef __cplusplus\nextern \"C\" {\n#endif\n";
    header += OPTIONS_TYPEDEF;

    let modules = fs::read_to_string(ffi.join("mod.rs"))?;
    let (_, list) = modules.split_once("pub use self::{\n").ok_or("mod.rs has no re-exports")?;
    for (number, part) in (1..).zip(list.split("\n\n")) {
        header += &part_heading(number, part, &preface)?;
        for module in part.lines().filter_map(|line| line.trim().strip_suffix("::*,")) {
            header += &section(&ffi.join(module).with_extension("rs"), &config)?;
        }
    }
    Ok(header + "\n#ifdef __cplusplus\n}\n#endif\n#endif\n")
}

fn version_macros(manifest: &str) -> Result<String> {
    let version = manifest.lines().find_map(|line| line.strip_prefix("version = "));
    let version = version.ok_or("Cargo.toml has no version")?.trim_matches('"');
    let mut number = 0;
    for part in version.split(['.', '-']).take(3) {
        number = number * 1000 + part.parse::<u32>()?;
    }
    Ok(format!(
        "// The version of this header. code_version gives that of the library.\n\
         #define CODE_VERSION \"{version}\"\n#define CODE_VERSION_NUMBER {number}\n"
    ))
}

/// The heading and the introduction of a part, from the comment that opens `part`. The contents in
/// the `preface` are written by hand, so this checks that they list the part.
fn part_heading(number: usize, part: &str, preface: &str) -> Result<String> {
    let mut lines = part.lines().map_while(|line| line.trim().strip_prefix("//"));
    let title = format!("{number}.{}", lines.next().ok_or("a part in mod.rs has no title")?);
    if !preface.contains(&title) {
        return Err(format!("manual.txt does not list the part \"{title}\"").into());
    }
    let introduction: String = lines.map(|line| format!("//{line}\n")).collect();
    let rule = format!("// {}\n", "=".repeat(WIDTH - 3));
    Ok(format!("\n{rule}// {title}\n{introduction}{rule}"))
}

/// The heading, the introduction and the declarations of one file.
fn section(file: &Path, config: &cbindgen::Config) -> Result<String> {
    let source =
        fs::read_to_string(file).map_err(|cause| format!("{}: {cause}", file.display()))?;
    let introduction = source.lines().map_while(|line| line.strip_prefix("//!"));
    let rule = format!("// {}\n", "-".repeat(WIDTH - 3));
    let introduction = comment(introduction.map(|line| line.strip_prefix(' ').unwrap_or(line)));

    // cbindgen drops a type that no function of the same file mentions.
    let mut config = config.clone();
    config.export.include = source.lines().filter_map(declared_type).collect();
    let mut declarations = Vec::new();
    cbindgen::Builder::new()
        .with_config(config)
        .with_src(file)
        .generate()?
        .write(&mut declarations);

    let mut text = format!("\n{rule}{introduction}{rule}\n");
    let mut after_macro = false;
    let mut lines = std::str::from_utf8(&declarations)?.trim().lines().peekable();
    while let Some(line) = lines.next() {
        // Constants stand in one block, without the blank line that cbindgen puts after each.
        let before_macro =
            || lines.clone().find(|next| !next.starts_with("//")).is_some_and(is_macro);
        if !(line.is_empty() && after_macro && before_macro()) {
            text += &if line.trim_start().starts_with("//") { line.into() } else { tidy(line) };
            text.push('\n');
        }
        after_macro = is_macro(line);
    }
    // C99 allows a typedef only once, and `OPTIONS_TYPEDEF` is that of the options.
    let text = text.replace("typedef struct code_options {", "struct code_options {");
    Ok(text.replace("} code_options_t;", "};"))
}

fn is_macro(line: &str) -> bool {
    line.starts_with("#define")
}

fn declared_type(line: &str) -> Option<String> {
    let rest = line.strip_prefix("pub type ").or(line.strip_prefix("pub struct "))?;
    rest.split([' ', '(']).next().map(String::from)
}

fn comment<'a>(lines: impl Iterator<Item = &'a str>) -> String {
    lines.map(|line| format!("// {line}").trim_end().to_owned() + "\n").collect()
}

/// One line of C as a person would write it: `struct code` is the tag of `code_t`, arguments use
/// the short name, and an argument that Rust must call `in_` is `in`.
fn tidy(line: &str) -> String {
    if line.starts_with("typedef struct ") {
        return line.replacen("_t ", " ", 1);
    }
    wrap(&line.replace("struct ", "").replace("*in_,", "*in,"))
}

/// Breaks a long declaration between arguments, and lines them up after the parenthesis.
fn wrap(line: &str) -> String {
    let indent = line.find('(').map_or(0, |at| at + 1);
    let mut lines = vec![String::new()];
    for piece in line.split_inclusive(", ") {
        let last = lines.len() - 1;
        if lines[last].is_empty() || lines[last].len() + piece.trim_end().len() <= WIDTH {
            lines[last] += piece;
        } else {
            lines.push(" ".repeat(indent) + piece);
        }
    }
    lines.iter().map(|line| line.trim_end()).collect::<Vec<_>>().join("\n")
}

#[test]
fn the_committed_header_is_current() -> Result<()> {
    let root = own_root();
    assert!(
        fs::read_to_string(root.join(HEADER))? == generate(&root)?,
        "{HEADER} is stale: run `cargo run --manifest-path tools/header/Cargo.toml`"
    );
    Ok(())
}
