//! Turns JSON as people type and paste it into the strict JSON that the library reads.

/// Whether `line` opens or closes a block of code in Markdown.
pub fn is_fence(line: &str) -> bool {
    line.trim().strip_prefix("```").is_some_and(|rest| rest.chars().all(char::is_alphabetic))
}

/// `text` without code fences, comments and trailing commas. Every line keeps its number.
pub fn strict_json(text: &str) -> String {
    let mut strict = String::with_capacity(text.len());
    for line in text.split('\n') {
        let (mut in_string, mut escaped) = (false, false);
        for (at, letter) in if is_fence(line) { "" } else { line }.char_indices() {
            match letter {
                _ if in_string => {
                    in_string = escaped || letter != '"';
                    escaped = !escaped && letter == '\\';
                }
                '"' => in_string = true,
                '#' => break,
                '/' if line[at..].starts_with("//") => break,
                ']' | '}' => {
                    if let Some(before) = strict.trim_end().strip_suffix(',') {
                        strict.replace_range(before.len()..=before.len(), " ");
                    }
                }
                _ => {}
            }
            strict.push(letter);
        }
        strict.push('\n');
    }
    strict
}
