//! Reads the header as C does, and writes the comparisons that src/lib.rs runs.
//!
//! bindgen gives each declaration as a Rust one, which must have the very type of the library's.
//! The C compiler, through `cc`, gives each struct's size, alignment and offsets.

use std::error::Error;
use std::fmt::Write;
use std::path::PathBuf;
use std::{env, fs};

use quote::{format_ident, quote};
use syn::{ForeignItem, Item};

const HEADER: &str = "../../include/prefixcode.h";

fn main() -> Result<(), Box<dyn Error>> {
    println!("cargo::rerun-if-changed={HEADER}");
    let bindings = bindgen::builder()
        .header(HEADER)
        .allowlist_item("(code|CODE)(_.*)?")
        .blocklist_item("CODE_VERSION.*")
        .ctypes_prefix("libc")
        .generate_comments(false)
        .layout_tests(false)
        .formatter(bindgen::Formatter::None)
        .generate()?;

    let (mut declarations, mut signatures, mut constants) = (vec![], vec![], vec![]);
    // Each size, alignment and offset, as an expression in C and as one in Rust.
    let (mut in_c, mut in_rust) = (vec![], vec![]);
    for item in syn::parse_file(&bindings.to_string())?.items {
        match &item {
            Item::Struct(record) => {
                // An alias replaces bindgen's struct, so that signatures name the library's own.
                let (tag, name) = (&record.ident, format_ident!("{}_t", record.ident));
                declarations.push(quote!(type #tag = ffi::#name;));
                let fields = record.fields.iter().filter_map(|f| Some((f.ident.as_ref()?, &f.ty)));
                let fields: Vec<_> = fields.filter(|(field, _)| *field != "_unused").collect();
                if !fields.is_empty() {
                    in_c.extend([format!("sizeof({name})"), format!("_Alignof({name})")]);
                    in_rust.extend([quote!(size_of::<#tag>()), quote!(align_of::<#tag>())]);
                }
                for (field, kind) in fields {
                    in_c.push(format!("offsetof({name}, {field})"));
                    in_rust.push(quote!(std::mem::offset_of!(#tag, #field)));
                    declarations.push(quote!(const _: fn(#tag) -> #kind = |record| record.#field;));
                }
                continue;
            }
            Item::Const(constant) => {
                let name = &constant.ident;
                constants.push(quote!((stringify!(#name), #name as u64, ffi::#name as u64)));
            }
            Item::ForeignMod(block) => {
                for item in &block.items {
                    let ForeignItem::Fn(function) = item else { continue };
                    let (name, result) = (&function.sig.ident, &function.sig.output);
                    let arguments = &function.sig.inputs;
                    signatures.push(quote!({
                        type Signature = unsafe extern "C" fn(#arguments) #result;
                        let both: [Signature; 2] = [#name, ffi::#name];
                        (stringify!(#name), both[0] as usize, both[1] as usize)
                    }));
                }
            }
            _ => {}
        }
        declarations.push(quote!(#item));
    }

    let out = PathBuf::from(env::var("OUT_DIR")?);
    let mut layouts = String::from("#include <prefixcode.h>\nconst size_t layouts_in_c[] = {\n");
    for expression in &in_c {
        writeln!(layouts, "  {expression},")?;
    }
    fs::write(out.join("layouts.c"), layouts + "};\n")?;
    cc::Build::new().file(out.join("layouts.c")).include("../../include").compile("layouts");

    let (count, places) = (in_c.len(), 0..in_c.len());
    let comparisons = quote! {
        #(#declarations)*
        unsafe extern "C" { safe static layouts_in_c: [libc::size_t; #count]; }
        pub fn functions() -> Vec<(&'static str, usize, usize)> { vec![#(#signatures),*] }
        pub fn constants() -> Vec<(&'static str, u64, u64)> { vec![#(#constants),*] }
        pub fn layouts() -> Vec<(&'static str, usize, usize)> {
            vec![#((#in_c, layouts_in_c[#places], #in_rust)),*]
        }
    };
    Ok(fs::write(out.join("comparisons.rs"), comparisons.to_string())?)
}
