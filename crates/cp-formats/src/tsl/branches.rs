//! What a choice's marks make of it.

use cp_lang::declaration::Role;

use super::lines::Item;
use crate::expression::Expression;
use crate::reader::Reader;
use crate::selector::Mark;

/// One way to select a choice: a choice with `[else]` has two.
#[derive(Default)]
pub struct Branch<'a, 'g> {
    pub name: &'a str,
    pub when: Option<When<'a, 'g>>,
    pub role: Role,
    pub properties: Vec<&'a str>,
}

#[derive(Clone, Copy)]
pub struct When<'a, 'g> {
    pub selector: &'g Expression<'a>,
    /// The `[if]` and the `[else]`, where the selector has to fail.
    pub otherwise: Option<(&'a str, &'a str)>,
}

pub fn of<'a, 'g>(item: &'g Item<'a>, reader: &mut Reader<'a>) -> Vec<Branch<'a, 'g>> {
    let [mut first, mut then, mut otherwise] = [(); 3].map(|()| Branch {
        name: item.name,
        ..Branch::default()
    });
    let (mut test, mut else_mark) = (None, None);
    for (at, mark) in &item.marks {
        let current = match (test, else_mark) {
            (_, Some(_)) => &mut otherwise,
            (Some(_), None) => &mut then,
            (None, None) => &mut first,
        };
        match mark {
            Mark::Role(role) => {
                if ![Role::Ordinary, *role].contains(&current.role) {
                    let help = "keep either `[single]` or `[error]`";
                    warn(reader, at, "this replaces the mark before it", help);
                }
                current.role = *role;
            }
            Mark::Properties(names) => current.properties.extend(names),
            Mark::If(selector) => {
                if let Some((earlier, _)) = test.replace((*at, selector)) {
                    let message = "this `[if]` is ignored, as the choice has a later one";
                    warn(reader, earlier, message, "join the selectors with `&&`");
                }
            }
            Mark::Else => {
                if let Some(earlier) = else_mark.replace(*at) {
                    warn(
                        reader,
                        earlier,
                        "the choice has another `[else]`",
                        "keep one",
                    );
                }
            }
        }
    }
    let mut branches = match (test, else_mark) {
        (None, None) => vec![first],
        (None, Some(at)) => {
            let message = "this `[else]` has no `[if]`, so the choice is always selectable";
            warn(reader, at, message, "add an `[if]`, or remove it");
            first.properties.append(&mut otherwise.properties);
            let adds_a_frame = first.role == Role::Ordinary && otherwise.role != Role::Ordinary;
            Vec::from_iter([first].into_iter().chain(adds_a_frame.then_some(otherwise)))
        }
        (Some((at, _)), _) if first.role != Role::Ordinary => {
            let message =
                "this `[if]` and what follows it are ignored, after `[single]` or `[error]`";
            warn(reader, at, message, "to heed it, put the `[if]` first");
            vec![first]
        }
        (Some((at, selector)), _) => {
            let help = "move it after the `[if]`";
            drop_properties(reader, &mut first, "comes before `[if]`", help);
            let when = |otherwise| {
                Some(When {
                    selector,
                    otherwise,
                })
            };
            (then.when, otherwise.when) = (when(None), when(else_mark.map(|last| (at, last))));
            Vec::from_iter([then].into_iter().chain(else_mark.map(|_| otherwise)))
        }
    };
    for branch in branches.iter_mut().filter(|it| it.role != Role::Ordinary) {
        let help = "such a choice is combined with nothing, so remove the property or the mark";
        drop_properties(reader, branch, "is on a single or error choice", help);
    }
    if let [then, otherwise] = &branches[..]
        && (then.role, otherwise.role) == (Role::Ordinary, Role::Ordinary)
        && then.properties == otherwise.properties
    {
        branches.truncate(1);
        branches[0].when = None;
    }
    branches
}

fn warn<'a>(reader: &mut Reader<'a>, at: &'a str, message: &str, help: &str) {
    reader.warn("ignored-mark", at, message, help);
}

fn drop_properties<'a>(
    reader: &mut Reader<'a>,
    branch: &mut Branch<'a, '_>,
    because: &str,
    help: &str,
) {
    for name in branch.properties.drain(..) {
        let message = format!("the property `{name}` is ignored, as it {because}");
        warn(reader, name, &message, help);
    }
}
