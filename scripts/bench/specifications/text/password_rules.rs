use cp_runtime::cp_test;

#[cp_test]
#[category(length { short: password.chars().count() < 8, long: password.chars().count() > 64, usual: _ })]
#[category(digit { yes: password.chars().any(|c| c.is_ascii_digit()), no: _ })]
#[category(case { both: password.chars().any(char::is_uppercase) && password.chars().any(char::is_lowercase), one: _ })]
#[category(symbol { yes: !password.chars().all(char::is_alphanumeric), no: _ })]
#[category(name { same: password == user, inside: password != user && password.contains(user), absent: _ })]
#[assume(user.len() >= 3)]
fn masking_hides_the_name(password: &str, user: &str) {
    assert!(password.split(user).all(|rest| !rest.contains(user)));
}
