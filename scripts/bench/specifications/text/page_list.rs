use cp_runtime::cp_test;

#[cp_test]
#[category(items { one: !list.contains(','), two: list.split(',').count() == 2, more: _ })]
#[category(ranges { some: list.split(',').any(|i| i.contains('-')), none: _ })]
#[category(numbers { all: list.split(',').all(|i| i.trim().parse::<u16>().is_ok()), not_all: _ })]
#[category(spaces { some: list.contains(' '), none: _ })]
#[category(last { comma: list.ends_with(','), item: _ })]
fn items_outnumber_commas(list: &str) {
    assert!(list.split(',').count() > list.matches(',').count());
}
