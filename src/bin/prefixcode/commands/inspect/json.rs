//! A code as JSON, one codeword a line, written as it goes.

use std::io::{self, Write};

use serde_json::Value;

use super::View;

pub fn write(view: &View, out: &mut impl Write) -> io::Result<()> {
    let code = view.code;
    writeln!(out, "{{\n  \"version\": 1,\n  \"scheme\": \"{}\",", code.scheme())?;
    writeln!(out, "  \"bit_order\": \"{}\",", view.bit_order())?;
    writeln!(out, "  \"alphabet\": {},\n  \"used\": {},", code.alphabet(), code.used())?;
    writeln!(out, "  \"longest\": {},\n  \"complete\": {},", code.longest(), view.is_complete())?;
    writeln!(out, "  \"memory_bytes\": {},", code.memory())?;
    let lengths = view.lengths.iter().map(|(length, count)| format!("\"{length}\": {count}"));
    writeln!(out, "  \"length_counts\": {{{}}},", lengths.collect::<Vec<_>>().join(", "))?;

    write!(out, "  \"codewords\": [")?;
    for (at, (symbol, codeword)) in code.codewords().enumerate() {
        write!(out, "{}\n    {{\"symbol\": {symbol}, ", if at == 0 { "" } else { "," })?;
        if let Some(label) = view.label(symbol) {
            write!(out, "\"label\": {}, ", Value::from(String::from_utf8_lossy(&label)))?;
            if str::from_utf8(&label).is_err() {
                write!(out, "\"label_bytes\": {:?}, ", &label[..])?;
            }
        }
        write!(out, "\"length\": {}, \"codeword\": \"{codeword}\"}}", codeword.length)?;
    }
    writeln!(out, "\n  ]\n}}")
}
