use cp_runtime::cp_test;

#[cp_test]
#[assume((1..=8).contains(&columns))]
#[define(cells = row.split('|').count())]
#[category(cells { few: cells < columns, exact: cells == columns, extra: _ })]
#[category(border { both: row.starts_with('|') && row.ends_with('|'), other: _ })]
#[category(empty_cell { yes: row.split('|').any(|c| c.trim().is_empty()), no: _ })]
#[category(wide_cell { yes: row.split('|').any(|c| c.chars().count() > 20), no: _ })]
#[category(columns { one: columns == 1, more: _ })]
fn splitting_stops_at_the_last_column(row: &str, columns: usize) {
    assert!(row.splitn(columns, '|').count() <= columns);
}
