//! The value of `--letters`: names with their costs, such as `.=1,-=2`.

use crate::text::excerpt;

/// The name and the cost of each letter.
#[derive(Clone)]
pub struct Letters(pub Vec<(String, u32)>);

const FEWEST_LETTERS: usize = 2;
const MOST_LETTERS: usize = 256;

/// Reads `NAME=COST` items between commas, where a name alone costs 1 and `\,` is a comma in a
/// name. A lone number stands for that many letters of cost 1, which are named 0, 1, 2, ...
pub fn parse(text: &str) -> Result<Letters, String> {
    let wrong_count = |count: usize| {
        format!("a code has {FEWEST_LETTERS} to {MOST_LETTERS} letters, not {count}")
    };
    if let Ok(count) = text.trim().parse::<usize>() {
        let letters = (0..count).map(|letter| (letter.to_string(), 1));
        return match count {
            FEWEST_LETTERS..=MOST_LETTERS => Ok(Letters(letters.collect())),
            _ => Err(wrong_count(count)),
        };
    }
    let items = split_at_commas(text);
    if items.iter().all(|item| item.trim().parse::<u64>().is_ok()) {
        return Err("bare numbers could be names or costs; write NAME=COST, as in 0=1,1=2".into());
    }
    let mut letters: Vec<(String, u32)> = Vec::new();
    for item in &items {
        let (name, cost) = letter(item)?;
        if letters.iter().any(|(earlier, _)| *earlier == name) {
            return Err(format!("the letter {} is given twice", excerpt(&name)));
        }
        letters.push((name, cost));
    }
    match letters.len() {
        FEWEST_LETTERS..=MOST_LETTERS => Ok(Letters(letters)),
        count => Err(wrong_count(count)),
    }
}

fn split_at_commas(text: &str) -> Vec<String> {
    let (mut items, mut item) = (Vec::new(), String::new());
    let mut characters = text.chars().peekable();
    while let Some(character) = characters.next() {
        match character {
            '\\' => {
                item.push(characters.next_if(|next| matches!(next, ',' | '\\')).unwrap_or('\\'))
            }
            ',' => items.push(std::mem::take(&mut item)),
            _ => item.push(character),
        }
    }
    items.push(item);
    items
}

/// The name and the cost in one `item`. It is split at its last `=`, so a name may hold one too.
fn letter(item: &str) -> Result<(String, u32), String> {
    let (name, cost) = item.rsplit_once('=').filter(|_| item.trim() != "=").unwrap_or((item, "1"));
    // Spaces around a name are dropped. A name of only spaces is kept, as Morse code has that
    // letter.
    let name = if name.trim().is_empty() { name } else { name.trim() };
    if name.is_empty() {
        return Err("a letter has no name; write NAME=COST, as in .=1,-=2".into());
    }
    match cost.trim().parse::<u32>() {
        Ok(cost @ 1..) => Ok((name.to_owned(), cost)),
        _ => Err(format!(
            "the cost of {} must be a whole number from 1, not {}",
            excerpt(name),
            excerpt(cost)
        )),
    }
}
