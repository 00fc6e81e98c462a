use cp_runtime::cp_test;

#[cp_test]
#[category(form { minutes: cp_runtime::is_match(s, "^[0-9]{2}:[0-9]{2}$"), seconds: cp_runtime::is_match(s, "^[0-9]{2}:[0-9]{2}:[0-9]{2}$"), other: _ })]
#[category(hour {
    morning: s.get(..2).is_some_and(|h| h.parse::<u8>().is_ok_and(|h| h < 12)),
    evening: s.get(..2).is_some_and(|h| h.parse::<u8>().is_ok_and(|h| (12..24).contains(&h))),
    invalid: _,
})]
#[category(sharp { yes: s.ends_with(":00"), no: _ })]
#[category(colons { none: !s.contains(':'), one: s.matches(':').count() == 1, more: _ })]
fn fields_outnumber_colons(s: &str) {
    assert_eq!(s.split(':').count(), s.matches(':').count() + 1);
}
