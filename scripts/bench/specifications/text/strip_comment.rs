use cp_runtime::cp_test;

#[cp_test]
#[define(hash = line.find('#'))]
#[define(quote = line.find('"'))]
#[category(comment { none: hash.is_none(), whole: hash == Some(0), trailing: _ })]
#[category(quoted { before: quote.is_some() && hash.is_some() && quote < hash, no_quote: quote.is_none(), other: _ })]
#[category(quotes { paired: line.chars().filter(|&c| c == '"').count() % 2 == 0, open: _ })]
#[category(escape { yes: line.contains("\\#"), no: _ })]
#[category(blank { yes: line.trim().is_empty(), no: _ })]
fn code_holds_no_hash(line: &str) {
    assert!(!line.split('#').next().unwrap().contains('#'));
}
