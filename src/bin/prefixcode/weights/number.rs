//! Reads weights as people write them, as decimals and not as binary floating point.
//!
//! `0.25`, `25%`, `2.5e-1` and `1/4` are the same decimal. A column of decimals is scaled by one
//! power of ten to whole numbers, so probabilities tie exactly where the counts behind them do. A
//! fraction that has no end, such as `1/3`, is cut after 18 decimals.

/// The decimal mark. The other of the two may mark thousands.
#[derive(Clone, Copy, PartialEq)]
pub enum DecimalMark {
    Point,
    Comma,
}

/// How many significant digits are kept. Later ones are dropped.
const SIGNIFICANT_DIGITS: u32 = 30;

/// `digits * 10^exponent`, with no zero at the end of `digits`.
#[derive(Clone, Copy, Default, PartialEq)]
pub struct Decimal {
    digits: u128,
    exponent: i64,
}

impl Decimal {
    fn new(digits: u128, exponent: i64) -> Self {
        match digits {
            0 => Self::default(),
            _ if digits.is_multiple_of(10) => Self::new(digits / 10, exponent + 1),
            _ => Self { digits, exponent },
        }
    }

    /// `None` unless `text` is a number of at least 0.
    pub fn parse(text: &str, mark: DecimalMark) -> Option<Self> {
        if let Some((above, below)) = text.split_once('/') {
            let (above, below): (u64, u64) = (above.parse().ok()?, below.parse().ok()?);
            let digits = (u128::from(above) * 10u128.pow(18)).checked_div(below.into())?;
            return Some(Self::new(digits.max((above > 0).into()), -18));
        }
        let text = text.strip_prefix('+').unwrap_or(text);
        let (text, percent) = text.strip_suffix('%').map_or((text, 0), |rest| (rest.trim_end(), 2));
        let has_exponent = text.contains(['e', 'E']);
        let (text, power) = match text.split_once(['e', 'E']) {
            Some((text, power)) => (text, power.parse::<i16>().ok()?),
            None => (text, 0),
        };
        let (point, thousands) = match mark {
            DecimalMark::Point => ('.', ','),
            DecimalMark::Comma => (',', '.'),
        };
        let (whole, fraction) = text.split_once(point).unwrap_or((text, ""));
        let groups =
            whole.split([thousands, ' ', '\u{a0}', '\u{202f}', '\u{2009}', '\'', '\u{2019}', '_']);
        let first = groups.clone().next()?;
        // Nobody marks thousands in scientific notation, so `4.005e2` has one reading.
        let well_grouped = !has_exponent
            && (1..=3).contains(&first.len())
            && !first.starts_with('0')
            && groups.clone().skip(1).all(|group| group.len() == 3);
        if (first != whole && !well_grouped) || whole.len() + fraction.len() == 0 {
            return None;
        }

        let (mut digits, mut exponent) = (0, i64::from(power) - percent - fraction.len() as i64);
        for letter in groups.flat_map(str::chars).chain(fraction.chars()) {
            let digit = u128::from(letter.to_digit(10)?);
            if digits < 10u128.pow(SIGNIFICANT_DIGITS - 1) {
                digits = 10 * digits + digit;
            } else {
                exponent += 1;
            }
        }
        Some(Self::new(digits, exponent))
    }

    pub fn is_zero(self) -> bool {
        self.digits == 0
    }

    /// The value if it is a whole number. A larger one than `u128::MAX` gives that.
    pub fn whole(self) -> Option<u128> {
        (self.exponent >= 0).then(|| self.in_units(0))
    }

    pub fn approximate(self) -> f64 {
        self.digits as f64 * 10f64.powf(self.exponent as f64)
    }

    /// The value in units of `10^unit`, rounded down and capped at `u128::MAX`. A value above 0
    /// gives at least 1, so that its symbol keeps a codeword.
    fn in_units(self, unit: i64) -> u128 {
        let places = self.exponent.abs_diff(unit).min(100) as u32;
        let factor = 10u128.saturating_pow(places);
        if self.exponent >= unit {
            self.digits.saturating_mul(factor)
        } else {
            (self.digits / factor).max((self.digits > 0).into())
        }
    }
}

/// Whether `text` is a weight under either decimal mark.
pub fn is_weight(text: &str) -> bool {
    Decimal::parse(text, DecimalMark::Point)
        .or_else(|| Decimal::parse(text, DecimalMark::Comma))
        .is_some()
}

/// Whether `text` would be a weight but for its minus sign.
pub fn is_negative(text: &str) -> bool {
    text.strip_prefix(['-', '\u{2212}']).is_some_and(is_weight)
}

/// The id that a symbol stands for, if it is a whole number: `65`, `1,065`, `65.0`, `0x41` or
/// `U+0041`.
pub fn id(symbol: &str) -> Option<u128> {
    let symbol = symbol.trim();
    if let Some(hex) = ["0x", "0X", "U+"].iter().find_map(|prefix| symbol.strip_prefix(prefix)) {
        return u128::from_str_radix(hex, 16).ok();
    }
    let plain = symbol.starts_with(|first: char| first.is_ascii_digit())
        && !symbol.contains(['%', '/', '-', '_']);
    Decimal::parse(symbol, DecimalMark::Point).filter(|_| plain)?.whole()
}

/// Whole numbers in the proportions of `values`: exactly so where 64 bits allow, and else to 19
/// digits of the largest, with no weight rounded down to 0.
pub fn scale(values: &[Decimal]) -> Vec<u64> {
    let in_units = |unit| -> Option<Vec<u64>> {
        values.iter().map(|value| value.in_units(unit).try_into().ok()).collect()
    };
    let finest = values.iter().map(|value| value.exponent).fold(0, i64::min);
    let top =
        |value: &Decimal| Some(i64::from(value.digits.checked_ilog10()?) + 1 + value.exponent);
    let rounded = || in_units(values.iter().filter_map(top).max()? - 19);
    in_units(finest).or_else(rounded).expect("19 digits fit in 64 bits")
}
