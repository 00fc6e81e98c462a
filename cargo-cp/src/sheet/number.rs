//! Numbers as spreadsheets in any locale write them.

use unicode_normalization::UnicodeNormalization;

/// What a file's numbers tell about its decimal mark.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Notation {
    Point,
    Comma,
    Unknown,
}

/// Group marks that no locale uses before decimals.
const SPACERS: [char; 4] = [' ', '\'', '\u{2019}', '_'];

impl Notation {
    /// Where commas separate the fields, a point is the decimal mark unless a number says otherwise.
    pub fn of<'a>(numbers: impl Iterator<Item = &'a str>, is_comma_separated: bool) -> Self {
        let (mut needs_point, mut needs_comma) = (false, false);
        for text in numbers {
            let (with_point, with_comma) = (normalised(text, '.'), normalised(text, ','));
            needs_point |= with_point.is_some() && with_comma.is_none();
            needs_comma |= with_comma.is_some() && with_point.is_none();
        }
        match (needs_point, needs_comma) {
            (false, true) => Notation::Comma,
            (true, false) => Notation::Point,
            (false, false) if is_comma_separated => Notation::Point,
            _ => Notation::Unknown,
        }
    }

    /// A number as Rust parses it. `Ok(None)` for text that is no decimal number or fraction.
    pub fn read(self, text: &str) -> Result<Option<String>, String> {
        if let Some(number) = fraction(text) {
            return Ok(Some(number));
        }
        match (normalised(text, '.'), normalised(text, ','), self) {
            (Some(point), Some(comma), Notation::Unknown) if point != comma => Err(format!(
                "{} may mean {point} or {comma}: write it without a thousands separator, or with another decimal",
                text.trim()
            )),
            (_, Some(comma), Notation::Comma) => Ok(Some(comma)),
            (point, comma, _) => Ok(point.or(comma)),
        }
    }
}

/// The value of `3/4`, `-1 1/2` or `1½`.
fn fraction(text: &str) -> Option<String> {
    // `½` decomposes into digits, which must not join those before it.
    let apart = |c: char| match String::from_iter(c.nfkc()) {
        digits if digits.len() > 3 && digits.contains('\u{2044}') => format!(" {digits}"),
        other => other.replace('\u{2212}', "-"),
    };
    let text = String::from_iter(text.trim().chars().map(apart));
    let (above, below) = text.split_once(['/', '\u{2044}'])?;
    let (sign, above) = above
        .strip_prefix('-')
        .map_or((1.0, above), |rest| (-1.0, rest));
    let (whole, above) = above.trim().rsplit_once(' ').unwrap_or(("0", above));
    let [whole, above, below] =
        [whole, above, below].map(|part| part.trim().parse::<u32>().ok().map(f64::from));
    let value = sign * (whole? * below? + above?) / below?;
    value.is_finite().then(|| value.to_string())
}

/// `text` without group marks and with a decimal point, if it is a number whose decimal mark is `mark`.
fn normalised(text: &str, mark: char) -> Option<String> {
    let text = String::from_iter(text.trim().nfkc()).replace('\u{2212}', "-");
    // Accounts write a negative number in brackets, or with its sign behind.
    let bracketed = text
        .strip_prefix('(')
        .and_then(|rest| rest.strip_suffix(')'));
    let (sign, text) = match text
        .strip_prefix('-')
        .or(text.strip_suffix('-'))
        .or(bracketed)
    {
        Some(rest) => ("-", rest),
        None => ("", text.strip_prefix('+').unwrap_or(&text)),
    };
    let (digits, exponent) = text.split_at(text.find(['e', 'E']).unwrap_or(text.len()));
    let (whole, decimals) = digits.split_once(mark).unwrap_or((digits, ""));
    let is_digits = |part: &str| part.bytes().all(|byte| byte.is_ascii_digit());
    let groups: Vec<&str> = whole
        .split(|c| c == '.' || c == ',' || SPACERS.contains(&c))
        .collect();
    let is_grouped = match &groups[..] {
        // India groups the higher digits in twos.
        [first, middle @ .., last] => {
            (1..=3).contains(&first.len())
                && !first.starts_with('0')
                && middle.iter().all(|group| matches!(group.len(), 2 | 3))
                && last.len() == 3
                && exponent.is_empty()
        }
        _ => true,
    };
    let point = if decimals.is_empty() { "" } else { "." };
    let number = format!("{sign}{}{point}{decimals}{exponent}", groups.concat());
    let is_number =
        is_grouped && groups.iter().all(|group| is_digits(group)) && is_digits(decimals);
    (is_number && number.parse::<f64>().is_ok()).then_some(number)
}

/// The digits of a number from [`Notation::read`], if it is whole and none of them was rounded away.
pub fn whole(number: &str) -> Result<String, String> {
    /// No integer type has more digits.
    const LONGEST: usize = 40;
    let (digits, exponent) = number.split_once(['e', 'E']).unwrap_or((number, "0"));
    let (whole, decimals) = digits.split_once('.').unwrap_or((digits, ""));
    let decimals = decimals.trim_end_matches('0');
    let zeros = exponent
        .parse::<usize>()
        .ok()
        .and_then(|exponent| exponent.checked_sub(decimals.len()));
    match zeros.filter(|&zeros| zeros <= LONGEST) {
        Some(1..) if !decimals.is_empty() => Err(format!(
            "{number} may have been rounded: format the column as whole numbers, and save it again"
        )),
        Some(zeros) => Ok(format!("{whole}{decimals}{}", "0".repeat(zeros))),
        None => Ok(number.to_owned()),
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn read(column: &[&str], is_comma_separated: bool) -> Result<Option<String>, String> {
        Notation::of(column.iter().copied(), is_comma_separated).read(column[0])
    }

    #[test]
    fn other_numbers_settle_the_decimal_mark() {
        for (column, is_comma_separated, expected) in [
            (&["1,234"][..], true, "1234"),
            (&["1.234"], true, "1.234"),
            (&["1,234", "0,5"], false, "1.234"),
            (&["1.234", "0,5"], false, "1234"),
            (&["1.234", "0.5"], false, "1.234"),
            (&["1.234.567"], false, "1234567"),
            (&["\u{2212}1\u{A0}234,5"], false, "-1234.5"),
            (&["12,34,567.5"], true, "1234567.5"),
            (&["(1,234.5)"], true, "-1234.5"),
            (&["\u{FF11}\u{FF12}-"], true, "-12"),
            (&["0,125"], false, "0.125"),
            (&["1,5E+3"], false, "1.5E+3"),
        ] {
            assert_eq!(
                read(column, is_comma_separated),
                Ok(Some(expected.to_owned()))
            );
        }
        assert!(
            read(&["1,234"], false)
                .unwrap_err()
                .contains("1234 or 1.234")
        );
        assert_eq!(read(&["1.2.3"], false), Ok(None));
        assert_eq!(read(&["4 2"], false), Ok(None));
    }

    #[test]
    fn fractions_are_numbers() {
        for (text, expected) in [
            ("3/4", "0.75"),
            ("-1 1/2", "-1.5"),
            ("2¼", "2.25"),
            ("-½", "-0.5"),
            ("6 / 3", "2"),
        ] {
            assert_eq!(read(&[text], true), Ok(Some(expected.to_owned())));
        }
        for text in ["1/0", "0/0", "3/4/2020", "/4", "a/b"] {
            assert_eq!(read(&[text], true), Ok(None));
        }
    }

    #[test]
    fn a_rounded_integer_is_refused() {
        assert_eq!(whole("12.00").unwrap(), "12");
        assert_eq!(whole("-1E+3").unwrap(), "-1000");
        assert_eq!(whole("1.25E+2").unwrap(), "125");
        assert_eq!(whole("1.5").unwrap(), "1.5");
        assert!(whole("1.23457E+11").unwrap_err().contains("rounded"));
    }
}
