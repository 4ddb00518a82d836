//! A slow reader that follows "Compressed arrays" in docs/formats.md, and shares no code with the
//! library.

use std::collections::{BTreeSet, HashMap};

/// What a compressed array holds. Each value is given by its bits, with zeros above them.
pub struct Array {
    pub type_number: u8,
    pub values: Vec<u64>,
    /// The names of the methods that it uses, so that a test can tell that it has seen them all.
    pub methods: BTreeSet<String>,
}

/// Where the pieces of a compressed array lie.
pub struct Layout {
    pub flags: u8,
    pub count: usize,
    /// The CRC-32 of the magic, the flags and the count.
    pub seed: u32,
    /// Each part with its checksum.
    pub parts: Vec<std::ops::Range<usize>>,
}

pub fn crc(start: u32, bytes: &[u8]) -> u32 {
    let mut state = !start;
    for &byte in bytes {
        state ^= u32::from(byte);
        for _ in 0..8 {
            state = state >> 1 ^ if state & 1 == 1 { 0xEDB8_8320 } else { 0 };
        }
    }
    !state
}

pub fn layout(bytes: &[u8]) -> Option<Layout> {
    let mut input = Input::new(bytes);
    require(input.number(2)? == 0x41C5)?;
    let (flags, count) = (input.byte()?, input.varint()? as usize);
    require(flags >> 4 == 1)?;
    let seed = crc(0, &bytes[..input.position / 8]);
    let width = (1..=8).find(|width| 9 * count as u128 + 64 < 1 << (8 * width))?;
    require(input.number(width)? == bytes.len() as u64)?;
    let check = crc(0, &bytes[..input.position / 8]) % 65536;
    require(input.number(2)? == u64::from(check))?;

    let blocks = count.div_ceil(65536);
    let parts = blocks + if flags & 8 != 0 { blocks.div_ceil(128) } else { 0 };
    let mut edges =
        (1..parts).map(|_| Some(input.number(width)? as usize)).collect::<Option<Vec<_>>>()?;
    edges.insert(0, input.position / 8);
    edges.push(bytes.len());
    Some(Layout {
        flags,
        count,
        seed,
        parts: edges.windows(2).take(parts).map(|two| two[0]..two[1]).collect(),
    })
}

pub fn read(bytes: &[u8]) -> Option<Array> {
    let Layout { flags, count, seed, parts } = layout(bytes)?;
    let type_size = 1 << (flags & 3);
    let mut array = Array { type_number: flags & 7, values: Vec::new(), methods: BTreeSet::new() };
    let mut dictionary = Vec::new();
    for (number, part) in parts.into_iter().enumerate() {
        let is_dictionary = flags & 8 != 0 && number % 129 == 0;
        if is_dictionary && part.is_empty() {
            dictionary.clear();
            continue;
        }
        let (body, checksum) = bytes.get(part)?.split_last_chunk()?;
        require(crc(seed ^ number as u32, body) == u32::from_le_bytes(*checksum))?;
        let mut input = Input::new(body);
        let left = count - array.values.len();
        if is_dictionary {
            let entries = input.varint()? as usize;
            require((1..=left.min(1 << 23).min(8 * bytes.len())).contains(&entries))?;
            dictionary = input.dictionary(entries, type_size)?;
        } else {
            array.values.extend(input.block(left.min(65536), type_size, &dictionary)?);
        }
        require(input.position == 8 * body.len())?;
        array.methods.append(&mut input.methods);
    }
    Some(array)
}

fn require(holds: bool) -> Option<()> {
    holds.then_some(())
}

/// `value` modulo 2^(8 * `size`).
fn modulo(value: i128, size: usize) -> u64 {
    value.rem_euclid(1 << (8 * size)) as u64
}

fn unfold(value: u64) -> i128 {
    if value.is_multiple_of(2) { i128::from(value / 2) } else { -i128::from(value / 2) - 1 }
}

struct Input<'a> {
    bytes: &'a [u8],
    /// In bits.
    position: usize,
    methods: BTreeSet<String>,
}

impl<'a> Input<'a> {
    fn new(bytes: &'a [u8]) -> Self {
        Self { bytes, position: 0, methods: BTreeSet::new() }
    }

    fn saw(&mut self, method: &str) {
        self.methods.insert(method.to_owned());
    }

    fn low_first(&mut self, width: usize) -> Option<u64> {
        (0..width).try_fold(0, |value, bit| {
            let found = self.bytes.get(self.position / 8)? >> (self.position % 8) & 1;
            self.position += 1;
            Some(value | u64::from(found) << bit)
        })
    }

    fn high_first(&mut self, width: usize) -> Option<u64> {
        (0..width).try_fold(0, |value, _| {
            let found = self.bytes.get(self.position / 8)? >> (7 - self.position % 8) & 1;
            self.position += 1;
            Some(value << 1 | u64::from(found))
        })
    }

    fn number(&mut self, size: usize) -> Option<u64> {
        self.low_first(8 * size)
    }

    fn byte(&mut self) -> Option<u8> {
        Some(self.number(1)? as u8)
    }

    fn varint(&mut self) -> Option<u64> {
        let mut value = 0u128;
        for group in 0..10 {
            let byte = self.byte()?;
            value |= u128::from(byte & 127) << (7 * group);
            if byte < 128 {
                require(byte > 0 || group == 0)?;
                return value.try_into().ok();
            }
        }
        None
    }

    /// The number of zeros before the next one, which is taken too.
    fn unary(&mut self) -> Option<usize> {
        (0..30).find(|_| self.high_first(1) == Some(1))
    }

    fn gamma(&mut self) -> Option<usize> {
        let zeros = self.unary()?;
        Some((1 << zeros) + self.high_first(zeros)? as usize)
    }

    fn dictionary(&mut self, entries: usize, type_size: usize) -> Option<Vec<u64>> {
        let pieces = || (0..entries).step_by(65536).map(|start| (entries - start).min(65536));
        let tiers = pieces().map(|count| self.stream(count, 0)).collect::<Option<Vec<_>>>()?;
        let values =
            pieces().map(|count| self.block(count, type_size, &[])).collect::<Option<Vec<_>>>()?;
        let mut entries: Vec<_> = tiers.concat().into_iter().zip(values.concat()).collect();
        entries.sort_by_key(|&(tier, _)| 255 - tier);
        Some(entries.into_iter().map(|(_, value)| value).collect())
    }

    fn block(&mut self, count: usize, type_size: usize, dictionary: &[u64]) -> Option<Vec<u64>> {
        let first = self.byte()?;
        if first == 4 {
            self.saw("ranks");
            return self
                .bins(count, 4)?
                .iter()
                .map(|&rank| dictionary.get(rank as usize).copied())
                .collect();
        }
        let size = 1 << (first >> 3 & 3);
        require(first < 128 && size <= type_size)?;
        self.saw(&format!("base {}", first >> 5));
        let base = match first >> 5 {
            0 => 0,
            1 => -(1 << (8 * size - 1)),
            2 => i128::from(self.varint()?),
            _ => -i128::from(self.varint()?),
        };
        self.saw(&format!("method {}", first & 7));
        let words = match first & 7 {
            0 => vec![modulo(base, size); count],
            1 => (0..count).map(|_| self.number(size)).collect::<Option<_>>()?,
            2 => self.planes(count, size)?,
            3 => self.bins(count, size)?,
            _ => return None,
        };
        let value = |word: u64| base + i128::from(modulo(i128::from(word) - base, size));
        Some(words.into_iter().map(|word| modulo(value(word), type_size)).collect())
    }

    fn planes(&mut self, count: usize, size: usize) -> Option<Vec<u64>> {
        let rotation = if size == 1 { 0 } else { usize::from(self.byte()?) };
        require(rotation < 8)?;
        self.saw(if rotation > 0 { "rotated" } else { "not rotated" });
        let mut words = vec![0i128; count];
        for plane in 0..size {
            for (word, byte) in words.iter_mut().zip(self.stream(count, 0)?) {
                *word += i128::from(byte) << (8 * plane);
            }
        }
        let turn =
            |word: i128| word >> rotation | (word % (1 << rotation)) << (8 * size - rotation);
        Some(words.into_iter().map(|word| turn(word) as u64).collect())
    }

    fn bins(&mut self, count: usize, size: usize) -> Option<Vec<u64>> {
        let settings = self.byte()?;
        let (mantissa, mapping) = (usize::from(settings & 7), settings >> 3);
        let origin = unfold(modulo(self.varint()?.into(), size));
        self.saw(&format!("mapping {mapping}"));
        let (mut words, mut previous) = (Vec::new(), origin);
        for token in self.stream(count, 0)? {
            let width = (usize::from(token) >> mantissa).max(1) - 1;
            require(width + mantissa < 8 * size)?;
            let magnitude = ((u64::from(token) - ((width as u64) << mantissa)) << width)
                + self.low_first(width)?;
            previous = match mapping {
                0 => origin + i128::from(magnitude),
                1 => origin + unfold(magnitude),
                2 => previous + i128::from(magnitude),
                3 => previous + unfold(magnitude),
                _ => return None,
            };
            words.push(modulo(previous, size));
        }
        self.position = self.position.next_multiple_of(8);
        Some(words)
    }

    fn stream(&mut self, count: usize, depth: usize) -> Option<Vec<u8>> {
        let kind = self.byte()?;
        self.saw(&format!("stream {kind}"));
        match kind {
            0 => (0..count).map(|_| self.byte()).collect(),
            1 => Some(vec![self.byte()?; count]),
            2 => self.huffman(count),
            3 if depth < 4 => {
                let common = self.byte()?;
                let marks = fields(&self.stream(count.div_ceil(8), depth + 1)?, 1);
                require(marks.contains(&1) && !marks[count..].contains(&1))?;
                let mut others = self
                    .stream(marks.iter().filter(|&&mark| mark == 1).count(), depth + 1)?
                    .into_iter();
                marks[..count]
                    .iter()
                    .map(|&mark| if mark == 1 { others.next() } else { Some(common) })
                    .collect()
            }
            4 if depth == 0 => self.groups(count),
            _ => None,
        }
    }

    fn groups(&mut self, count: usize) -> Option<Vec<u8>> {
        let groups = count.div_ceil(16);
        let classes = fields(&self.stream(groups.div_ceil(2), 1)?, 4);
        require(classes.iter().all(|&class| class < 8))?;
        let mut bytes = vec![0; 16 * groups];
        for (class, width) in (1..).zip([2, 4, 4, 8, 8, 8, 8]) {
            let members: Vec<usize> =
                (0..groups).filter(|&group| classes[group] == class).collect();
            if !members.is_empty() {
                let stored = fields(&self.stream(members.len() * 2 * width, 1)?, width);
                for (group, own) in members.into_iter().zip(stored.chunks(16)) {
                    bytes[16 * group..][..16].copy_from_slice(own);
                }
            }
        }
        bytes.truncate(count);
        Some(bytes)
    }

    fn huffman(&mut self, count: usize) -> Option<Vec<u8>> {
        let low_bits = self.high_first(2)? as usize;
        let (mut lengths, mut length, mut kraft_sum) = (Vec::new(), 6, 0);
        while kraft_sum < 4096 {
            let skipped = self.gamma()? - usize::from(lengths.is_empty());
            let run = self.gamma()?;
            require(lengths.len() + skipped + run <= 256)?;
            lengths.extend(vec![0; skipped]);
            for _ in 0..run {
                length += unfold(((self.unary()? as u64) << low_bits) + self.high_first(low_bits)?);
                require((1..=12).contains(&length))?;
                lengths.push(length as usize);
                kraft_sum += 4096 >> length;
            }
        }
        require(kraft_sum == 4096)?;
        let (mut symbols, mut before) = (HashMap::new(), 0);
        for length in 1..=12 {
            for symbol in (0..lengths.len()).filter(|&symbol| lengths[symbol] == length) {
                symbols.insert((length, before >> (12 - length)), symbol as u8);
                before += 4096 >> length;
            }
        }

        let lanes = if count < 256 { 1 } else { 6 };
        self.saw(&format!("{lanes} lanes"));
        let share = count.div_ceil(lanes);
        let width = (share * lengths.iter().max()?).ilog2() as usize + 1;
        let sizes = (0..lanes).map(|_| self.high_first(width)).collect::<Option<Vec<_>>>()?;
        let mut bytes = Vec::new();
        for size in sizes {
            let end = self.position + size as usize;
            for _ in 0..share.min(count - bytes.len()) {
                let (mut length, mut codeword) = (0, 0);
                while !symbols.contains_key(&(length, codeword)) {
                    (length, codeword) = (length + 1, codeword << 1 | self.high_first(1)?);
                }
                bytes.push(symbols[&(length, codeword)]);
            }
            require(self.position == end)?;
        }
        self.position = self.position.next_multiple_of(8);
        Some(bytes)
    }
}

/// Cuts each byte into fields of `width` bits, lowest first.
fn fields(bytes: &[u8], width: usize) -> Vec<u8> {
    let of_byte =
        |&byte: &u8| (0..8).step_by(width).map(move |shift| byte >> shift & 255 >> (8 - width));
    bytes.iter().flat_map(of_byte).collect()
}
