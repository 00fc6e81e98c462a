use cp_runtime::cp_test;

#[cp_test]
#[define(level = line.split_whitespace().next())]
#[category(level { error: level == Some("ERROR"), warning: level == Some("WARN"), #[error] none: level.is_none(), other: _ })]
#[category(fields { few: line.split_whitespace().count() < 3, enough: _ })]
#[category(pairs { some: line.split_whitespace().skip(1).any(|f| f.contains('=')), none: _ })]
#[category(size { clipped: line.len() > limit, whole: _ })]
#[category(limit { tiny: limit < 5, usual: _ })]
#[assume(limit <= 120)]
fn clipping_keeps_a_prefix(line: &str, limit: usize) {
    assert!(line.starts_with(&line.chars().take(limit).collect::<String>()));
}
