//! Nested lists and maps, as JSON writes them and as programming languages print them.
//!
//! One lenient grammar covers JSON, JSON Lines, Python's `repr` (`Counter({'a': np.int64(5)})`),
//! NumPy's `[45 13 12]`, and the maps of JavaScript, Java and Ruby. Unlike a JSON library, it keeps
//! each value's line for messages, each number's digits, and both members if a name is repeated.

use std::borrow::Cow;

use anyhow::{Context, Result, bail, ensure};

use super::show::excerpt;

/// The parser recurses, so it limits how deeply brackets nest.
const DEEPEST_NESTING: usize = 64;
/// The characters that end a word without quotes, besides white space.
const PUNCTUATION: [char; 11] = [',', ';', ':', '=', '[', ']', '{', '}', '(', ')', '"'];

pub struct Value<'a> {
    /// The line on which the value starts, from 1.
    pub line: usize,
    pub form: Form<'a>,
}

pub enum Form<'a> {
    /// A string, with its escapes resolved.
    Quoted(Cow<'a, str>),
    /// A number or a word without quotes, as it was written.
    Bare(&'a str),
    List(Vec<Value<'a>>),
    Map(Vec<(Value<'a>, Value<'a>)>),
}

impl Value<'_> {
    /// The text of a string, a number or a word. A list or a map has none.
    pub fn text(&self) -> Option<&str> {
        match &self.form {
            Form::Quoted(text) => Some(text),
            Form::Bare(text) => Some(text),
            Form::List(_) | Form::Map(_) => None,
        }
    }
}

/// The values that follow one another in `text`, which starts on `line`. If `is_cut`, the text is
/// only the start of a file, and the result is whatever could be read before the cut.
pub fn parse(text: &str, line: usize, is_cut: bool) -> Result<Vec<Value<'_>>> {
    let mut parser = Parser { rest: text, line, is_cut };
    let mut values = Vec::new();
    while parser.peek().is_some() {
        values.extend(parser.value_before_cut(0)?);
        let _ = parser.accept(",") || parser.accept(";");
    }
    Ok(values)
}

struct Parser<'a> {
    rest: &'a str,
    line: usize,
    is_cut: bool,
}

/// What stands between two brackets.
#[derive(Default)]
struct Contents<'a> {
    unnamed: Vec<Value<'a>>,
    named: Vec<(Value<'a>, Value<'a>)>,
}

impl<'a> Parser<'a> {
    fn take(&mut self, size: usize) -> &'a str {
        let (taken, rest) = self.rest.split_at(size);
        self.line += taken.bytes().filter(|&byte| byte == b'\n').count();
        self.rest = rest;
        taken
    }

    /// Skips white space, comments and Markdown fences, and gives the next character.
    fn peek(&mut self) -> Option<char> {
        loop {
            self.take(self.rest.len() - self.rest.trim_start().len());
            if self.rest.starts_with("/*") {
                self.take(self.rest.find("*/").map_or(self.rest.len(), |end| end + 2));
            } else if ["#", "//", "```"].iter().any(|mark| self.rest.starts_with(mark)) {
                self.take(self.rest.find('\n').unwrap_or(self.rest.len()));
            } else {
                return self.rest.chars().next();
            }
        }
    }

    fn accept(&mut self, token: &str) -> bool {
        self.peek();
        self.rest.starts_with(token) && !self.take(token.len()).is_empty()
    }

    /// The next value, or `None` if the text was cut short inside it.
    fn value_before_cut(&mut self, depth: usize) -> Result<Option<Value<'a>>> {
        match self.value(depth) {
            Err(_) if self.is_cut && self.rest.is_empty() => Ok(None),
            value => value.map(Some),
        }
    }

    fn value(&mut self, depth: usize) -> Result<Value<'a>> {
        let first = self.peek();
        let line = self.line;
        ensure!(depth < DEEPEST_NESTING, "line {line}: the brackets are nested too deeply");
        let is_prefixed = ["b'", "b\"", "u'", "u\""].iter().any(|it| self.rest.starts_with(it));
        let form = match first.with_context(|| format!("line {line}: a value is missing"))? {
            '"' | '\'' => Form::Quoted(self.string(false)?),
            prefix if is_prefixed => {
                self.take(1);
                Form::Quoted(self.string(prefix == 'b')?)
            }
            '[' | '{' | '(' => {
                let Contents { unnamed, named } = self.contents(depth)?;
                match (unnamed.first(), named.is_empty()) {
                    (_, true) => Form::List(unnamed),
                    (None, false) => Form::Map(named),
                    (Some(stray), false) => bail!("line {}: a member has no name", stray.line),
                }
            }
            // Python shows a type or a function so: `defaultdict(<class 'int'>, {...})`.
            '<' => Form::Bare(self.take(self.rest.find(">,").map_or(1, |end| end + 1))),
            _ => {
                let ends = |it: char| it.is_whitespace() || PUNCTUATION.contains(&it);
                let word = self.take(self.rest.find(ends).unwrap_or(self.rest.len()));
                ensure!(!word.is_empty(), "line {line}: expected a value at {}", self.upcoming());
                if self.rest.starts_with('(') { self.call(depth)? } else { Form::Bare(word) }
            }
        };
        Ok(Value { line, form })
    }

    /// A call such as `array([1, 2], dtype=uint8)` or `dict(a=1)` stands for the data in it.
    fn call(&mut self, depth: usize) -> Result<Form<'a>> {
        let Contents { mut unnamed, named } = self.contents(depth)?;
        let nested: Vec<usize> =
            (0..unnamed.len()).filter(|&at| unnamed[at].text().is_none()).collect();
        Ok(match (unnamed.len(), &nested[..]) {
            (0, _) => Form::Map(named),
            (1, _) => unnamed.swap_remove(0).form,
            (_, &[only]) => unnamed.swap_remove(only).form,
            _ => Form::List(unnamed),
        })
    }

    /// Reads from an opening bracket to its partner. Commas stand between all items or none, so
    /// that `[1 200, 3 400]` is not taken for four numbers.
    fn contents(&mut self, depth: usize) -> Result<Contents<'a>> {
        let opened = self.line;
        let close = match self.take(1) {
            "[" => "]",
            "{" => "}",
            _ => ")",
        };
        let (mut contents, mut uses_commas) = (Contents::default(), None);
        while !self.accept(close) {
            if self.rest.is_empty() {
                ensure!(self.is_cut, "the bracket on line {opened} is never closed by {close}");
                break;
            }
            let Some(first) = self.value_before_cut(depth + 1)? else { break };
            let is_named = self.accept("=>") || self.accept(":") || self.accept("=");
            if is_named {
                let value = self.value_before_cut(depth + 1)?;
                contents.named.extend(value.map(|value| (first, value)));
            } else if !(self.is_cut && self.rest.is_empty()) {
                // The last word before a cut may be a name whose colon was cut off.
                contents.unnamed.push(first);
            }
            let has_comma = self.accept(",");
            let is_last = self.peek().is_none() || self.rest.starts_with(close);
            ensure!(
                is_last || *uses_commas.get_or_insert(has_comma) == has_comma,
                "line {}: commas separate some items but not others, before {}",
                self.line,
                self.upcoming()
            );
        }
        Ok(contents)
    }

    /// Reads a string in either kind of quotes. In Python's `b'...'`, `\xe9` is a byte of UTF-8.
    fn string(&mut self, is_bytes: bool) -> Result<Cow<'a, str>> {
        let line = self.line;
        let quote = self.take(1).as_bytes()[0];
        let mut escaped = false;
        let end = self.rest.bytes().position(|byte| {
            let ends = byte == b'\n' || byte == quote && !escaped;
            escaped = byte == b'\\' && !escaped;
            ends
        });
        let inside = self.take(end.unwrap_or(self.rest.len()));
        let is_closed = self.rest.as_bytes().first() == Some(&quote);
        ensure!(is_closed, "line {line}: a string has no closing quote");
        self.take(1);
        if !inside.contains('\\') {
            return Ok(inside.into());
        }
        let text = unescape(inside, is_bytes).map(Cow::from);
        text.with_context(|| {
            format!("line {line}: the escapes in {} give no text", excerpt(inside))
        })
    }

    fn upcoming(&self) -> String {
        excerpt(self.rest.lines().next().unwrap_or_default())
    }
}

/// Resolves the escapes of JSON and Python. `None` if one is malformed or the result is not UTF-8.
fn unescape(mut rest: &str, is_bytes: bool) -> Option<String> {
    let hex = |rest: &mut &str, digits: usize| {
        let (number, after) = rest.split_at_checked(digits)?;
        *rest = after;
        u32::from_str_radix(number, 16).ok()
    };
    let mut bytes = Vec::with_capacity(rest.len());
    while let Some((plain, after)) = rest.split_once('\\') {
        bytes.extend(plain.bytes());
        let letter = after.chars().next()?;
        rest = &after[letter.len_utf8()..];
        let point = match letter {
            'x' if is_bytes => {
                bytes.push(hex(&mut rest, 2)? as u8);
                continue;
            }
            'x' => hex(&mut rest, 2)?,
            'U' => hex(&mut rest, 8)?,
            'u' => match hex(&mut rest, 4)? {
                high @ 0xd800..0xdc00 => {
                    rest = rest.strip_prefix("\\u")?;
                    let pair = [high as u16, hex(&mut rest, 4)? as u16];
                    char::decode_utf16(pair).next()?.ok()?.into()
                }
                point => point,
            },
            'b' => 8,
            't' => 9,
            'n' => 10,
            'f' => 12,
            'r' => 13,
            '"' | '\'' | '\\' | '/' => letter.into(),
            _ => return None,
        };
        bytes.extend(char::from_u32(point)?.encode_utf8(&mut [0; 4]).bytes());
    }
    bytes.extend(rest.bytes());
    String::from_utf8(bytes).ok()
}
