use cp_examples::version::Version;
use cp_runtime::cp_test;

use crate::oracle;

#[cp_test(pairwise)]
#[category(start {
    #[base] digit: text.starts_with(|c: char| c.is_ascii_digit()),
    prefix: text.starts_with('v') && !text.starts_with("v."),
    #[error] other: _,
})]
#[category(rest {
    #[base] numeric: text.chars().skip(1).all(|c| c.is_ascii_digit() || c == '.'),
    #[error] not_ascii: text.chars().skip(1).any(|c| !c.is_ascii()),
    #[error] other: _,
})]
#[category(parts {
    #[error] too_few: text.split('.').count() < 3,
    #[base] three: _,
    #[error] too_many: text.split('.').count() > 3,
})]
#[category(empty_part {
    #[base] none: _,
    #[error] inner: text.contains(".."),
    #[error] last: text.ends_with('.') && !text.contains(".."),
})]
#[category(patch {
    #[base] zero: text.ends_with(".0"),
    largest: text.ends_with(".4294967295"),
    #[error] too_large: text.ends_with(".4294967296"),
    other: _,
})]
fn parses_version(text: &str, #[frame] frame: _) {
    oracle::version::check(text);
    if frame.is_error() {
        assert!(text.parse::<Version>().is_err());
    }
}
