//! Finds a row that is the total of the others. If it were kept as a symbol, it would get a
//! codeword of one bit, and make every other codeword a bit longer.

use super::names;
use super::number::Decimal;
use super::table::Table;

/// Leaves out a row that is both named as a total and equal to the sum of the others. A row that is
/// only so named, or only equals the sum, stays with a warning.
pub fn leave_out(table: &mut Table, values: &mut Vec<Decimal>) {
    let mut ranked: Vec<(f64, usize)> = values.iter().map(|it| it.approximate()).zip(0..).collect();
    ranked.sort_by(|one, other| one.0.total_cmp(&other.0));
    let [.., _, (second, _), (largest, at)] = ranked[..] else { return };
    let others: f64 = ranked[..ranked.len() - 1].iter().map(|(value, _)| value).sum();
    if !others.is_normal() {
        return;
    }
    let is_sum = |slack: f64| (others - largest).abs() <= slack * others;
    let (line, symbol) = (table.entries[at].line, table.entries[at].symbol.as_deref());

    if symbol.is_some_and(names::is_total) {
        // Shares are saved rounded, so they need not add up exactly.
        if is_sum(if values.iter().all(|value| value.whole().is_some()) { 1e-12 } else { 0.02 }) {
            table.warnings.push(format!("line {line} is the total of the others, and is left out"));
            table.entries.remove(at);
            values.remove(at);
        } else {
            table.warnings.push(format!(
                "line {line} is named as a total, but is not the sum of the others; it is kept"
            ));
        }
    } else if at + 1 == values.len() && values.len() > 3 && is_sum(1e-12) {
        // In a textbook's weights, such as 1, 1, 2, 4, the last is the sum without being a total.
        if largest != 2.0 * second {
            table.warnings.push(format!(
                "line {line} is the sum of the others, and is kept; remove it if it is a total"
            ));
        }
    }
}
