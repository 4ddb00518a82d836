//! A code as JSON. Each codeword is written as soon as it is found, on a line of its own.

use std::io::{self, Write};

use serde_json::Value;

use super::view::{Leaf, View, bit_order};
use crate::container::AnyCode;

pub fn write(view: &View, out: &mut impl Write) -> io::Result<()> {
    writeln!(out, "{{\n  \"version\": 1,")?;
    facts(view, out)?;
    let counts = view.cost_counts.iter().map(|(cost, count)| format!("\"{cost}\": {count}"));
    let counts = counts.collect::<Vec<_>>().join(", ");
    writeln!(out, "  \"{}_counts\": {{{counts}}},", view.cost_name())?;

    write!(out, "  \"codewords\": [")?;
    for (at, Leaf { symbol, cost, path }) in view.by_id().enumerate() {
        write!(out, "{}\n    {{\"symbol\": {}, ", if at == 0 { "" } else { "," }, view.id(symbol))?;
        if let Some(label) = view.label(symbol) {
            write!(out, "\"label\": {}, ", Value::from(String::from_utf8_lossy(&label)))?;
            if str::from_utf8(&label).is_err() {
                write!(out, "\"label_bytes\": {:?}, ", &label[..])?;
            }
        }
        if let AnyCode::Letters(_) = view.code {
            write!(out, "\"cost\": {cost}, \"letters\": {path:?}, ")?;
        }
        write!(
            out,
            "\"length\": {}, \"codeword\": {}}}",
            path.len(),
            Value::from(view.spell(&path))
        )?;
    }
    writeln!(out, "\n  ]\n}}")
}

fn facts(view: &View, out: &mut impl Write) -> io::Result<()> {
    let sizes = format!("  \"alphabet\": {},\n  \"used\": {},", view.alphabet(), view.used);
    match view.code {
        AnyCode::Binary(book) => {
            writeln!(out, "  \"scheme\": \"{}\",", book.code.scheme())?;
            writeln!(out, "  \"bit_order\": \"{}\",\n{sizes}", bit_order(&book.code))?;
            writeln!(out, "  \"longest\": {},", book.code.longest())?;
            writeln!(out, "  \"complete\": {},", view.is_complete())?;
        }
        AnyCode::Letters(book) => {
            let letter = |(name, cost): (&String, &u32)| {
                format!("{{\"name\": {}, \"cost\": {cost}}}", Value::from(&name[..]))
            };
            let letters: Vec<String> =
                book.names.iter().zip(book.code.costs()).map(letter).collect();
            writeln!(out, "  \"letters\": [{}],\n{sizes}", letters.join(", "))?;
        }
    }
    writeln!(out, "  \"memory_bytes\": {},", view.memory())
}
