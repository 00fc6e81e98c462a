use cp_runtime::cp_test;

#[cp_test]
#[define(port = address.rsplit_once(':').map(|(_, p)| p))]
#[category(port { missing: port.is_none(), valid: port.is_some_and(|p| p.parse::<u16>().is_ok()), empty: port == Some(""), invalid: _ })]
#[category(colons { few: address.matches(':').count() <= 1, many: _ })]
#[category(brackets { yes: address.starts_with('[') && address.contains(']'), no: _ })]
#[category(host { empty: address.is_empty() || address.starts_with(':'), local: address.starts_with("localhost"), other: _ })]
fn a_port_holds_no_colon(address: &str) {
    assert!(address.rsplit_once(':').is_none_or(|(_, port)| !port.contains(':')));
}
