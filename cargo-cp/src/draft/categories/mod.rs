//! Sorts the branches of a function into categories: one for each quantity that they test.

mod origin;
mod samples;
mod text;
mod thresholds;

use cp_formats::{Namer, identifier};

pub use self::origin::{origin, shown};
pub use self::samples::samples;
use super::code::{Reach, Ty};
use super::inputs::Inputs;
use super::spec::{Category, Choice, Mark, Values};
use super::trace::{BinderKind, Branch, Test, Value, comparison_name, usable};

/// With more, pairs alone take more cases than anyone reads.
const MAX_CATEGORIES: usize = 6;

/// The most choices of one category that come from branches.
const MAX_CHOICES: usize = 14;

/// A longer condition is of no use to a reader.
const LONGEST: usize = 200;

/// The branches that test one quantity.
struct Group<'a> {
    key: String,
    name: String,
    branches: Vec<&'a Branch>,
}

pub struct Sorted {
    pub categories: Vec<Category>,
    /// The origins of the branches that there was no room for.
    pub left_out: Vec<String>,
    /// Whether some choices come from the code's literals.
    pub has_guesses: bool,
}

/// What stands in for the branches that cannot be traced.
pub struct Clues<'a> {
    pub reach: &'a Reach,
    /// Texts from the documentation.
    pub samples: Vec<String>,
    /// A bit for each parameter that such a branch may depend on.
    pub unseen: u64,
}

pub fn sort(branches: &[Branch], inputs: &Inputs, clues: &Clues) -> Sorted {
    let reach = clues.reach;
    let solved = inputs
        .parameters
        .iter()
        .zip(&inputs.values)
        .filter(|it| it.0.values == Values::Solved);
    let is_text = |it: &&Value| it.ty.is_text() || it.ty.is_bytes();
    let texts: Vec<&Value> = solved
        .clone()
        .filter(|it| !it.0.is_mutable)
        .map(|it| it.1)
        .filter(is_text)
        .collect();
    let mut groups = grouped(branches, &texts);
    groups.retain(|group| {
        !solved
            .clone()
            .any(|(_, value)| is_left_to_auto(group, value))
    });
    let fails = |group: &Group| group.branches.iter().any(|it| it.fails_if.is_some());
    groups.sort_by_key(|group| {
        (
            group.branches.iter().map(|it| it.depth).min() > Some(1),
            !fails(group),
        )
    });

    let mut sorted = Sorted {
        categories: Vec::new(),
        left_out: Vec::new(),
        has_guesses: false,
    };
    let mut has_samples = false;
    for text in &texts {
        let found = groups
            .iter()
            .position(|it| it.key == text.name)
            .map(|it| groups.remove(it));
        let left_out = sorted.left_out.len();
        let traced = found
            .map(|it| sorted.cases(&it.branches))
            .unwrap_or_default();
        let is_unseen = clues.unseen & text.origins != 0 || sorted.left_out.len() > left_out;
        // Even a parser that is traced in full is better off with a text that is known to be good.
        let is_parsed = is_unseen || traced.iter().any(|it| it.mark == Some(Mark::Error));
        let samples = if is_parsed && !has_samples {
            &clues.samples[..]
        } else {
            &[]
        };
        has_samples |= is_parsed;
        let (choices, has_guesses) =
            text::choices(text, traced, is_unseen.then_some(reach), samples);
        sorted.has_guesses |= has_guesses;
        sorted.add(&text.name, choices);
    }
    // Code that takes two texts mostly compares them, and two drawn apart are never alike.
    if let [first, .., last] = texts[..]
        && first.ty == last.ty
        && clues.unseen & first.origins != 0
        && clues.unseen & last.origins != 0
    {
        let equal = Choice::new("equal", format!("{} == {}", first.name, last.name));
        sorted.has_guesses = true;
        sorted.add(
            &format!("{}_vs_{}", first.name, last.name),
            vec![equal, Choice::otherwise("different").marked(Mark::Base)],
        );
    }
    for group in groups {
        if sorted.categories.len() >= MAX_CATEGORIES {
            sorted
                .left_out
                .extend(group.branches.iter().map(|it| origin(&it.place, "")));
            continue;
        }
        let choices =
            thresholds::choices(&group.branches).unwrap_or_else(|| sorted.cases(&group.branches));
        sorted.add(&group.name, choices);
    }
    for (_, list) in solved.clone().filter(|it| {
        it.1.ty
            .element()
            .is_some_and(|it| it.is_text() || it.is_bytes())
    }) {
        if clues.unseen & list.origins != 0
            && sorted
                .categories
                .iter()
                .all(|it| !it.name.starts_with(&list.name))
        {
            let choices = text::list_choices(list, reach);
            sorted.has_guesses |= !choices.is_empty();
            sorted.add(&list.name, choices);
        }
    }
    let is_free = |it: &&Value| {
        clues.unseen & it.origins != 0
            && !branches
                .iter()
                .any(|branch| branch.subject.origins & it.origins != 0)
    };
    for number in solved.clone().map(|it| it.1).filter(is_free).take(1) {
        let choices = thresholds::guesses(number, &reach.mentions.limits);
        sorted.has_guesses |= !choices.is_empty();
        sorted.add(&number.name, choices);
    }
    for (_, array) in solved.filter(|it| matches!(it.1.ty, Ty::Array(..))) {
        let name = &array.name;
        let equal = Choice::new("equal", format!("{name}[0] == {name}[{name}.len() - 1]"));
        sorted.add(
            &format!("{name}_ends"),
            vec![equal, Choice::otherwise("different").marked(Mark::Base)],
        );
    }
    sorted
}

fn grouped<'a>(branches: &'a [Branch], texts: &[&Value]) -> Vec<Group<'a>> {
    let mut groups: Vec<Group> = Vec::new();
    for branch in branches {
        let Some((key, name)) = subject_of(branch, texts) else {
            continue;
        };
        match groups.iter_mut().find(|it| it.key == key) {
            Some(group) => group.branches.push(branch),
            None => groups.push(Group {
                key,
                name,
                branches: vec![branch],
            }),
        }
    }
    groups
}

/// What a branch is about: something to tell it by, and a name.
fn subject_of(branch: &Branch, texts: &[&Value]) -> Option<(String, String)> {
    let subject = &branch.subject;
    let outermost = subject
        .binders
        .iter()
        .find(|it| it.kind != BinderKind::Guard);
    let quantity = outermost.map_or(subject, |it| &it.subject);
    let key = quantity.source.as_ref()?.receiver();
    let tests_emptiness = matches!(&branch.test, Test::Compare("==" | "!=", it) if it.number == Some(0.0))
        && key.ends_with(".len()");
    let is_length = key.contains(".len()") && !tests_emptiness;
    // That a length fits a number is no case to test, and an item of a range has no place in the input.
    if is_length && (key.contains(".checked_") || key.matches(".len()").count() > 1)
        || outermost.is_some_and(|it| it.kind != BinderKind::Match && key.starts_with('('))
    {
        return None;
    }
    // Conditions on one text are slow to solve in combination, so they exclude each other.
    if let Some(text) = texts
        .iter()
        .find(|it| it.origins == subject.origins && !(is_length && subject.binders.is_empty()))
    {
        return Some((text.name.clone(), text.name.clone()));
    }
    match &branch.test {
        Test::Covered => None,
        Test::Compare(_, other) if !other.is_constant() && outermost.is_none() => {
            let mut sides = [key, other.source.as_ref()?.receiver()];
            sides.sort();
            Some((
                sides.join(" ? "),
                format!("{}_vs_{}", subject.name, other.name),
            ))
        }
        _ => Some((key, quantity.name.clone())),
    }
}

/// Whether `#[auto]` says all that the branches do, as for a flag or the variants of an enum.
fn is_left_to_auto(group: &Group, parameter: &Value) -> bool {
    let is_plain = |it: &&Branch| {
        let is_variant = match &it.test {
            Test::Case(condition, names) => {
                !condition.text.contains(".is_") && !names[0].contains("from_")
            }
            _ => true,
        };
        it.fails_if.is_none() && it.subject.binders.is_empty() && is_variant
    };
    let is_enum = matches!(&parameter.ty, Ty::Own(item, _) if item.kind() == cp_source::Kind::Enum);
    group.key == parameter.name
        && (parameter.ty == Ty::BOOL || is_enum)
        && group.branches.iter().all(is_plain)
}

impl Sorted {
    /// A choice for each branch: failures, then the narrower ones, then the rest.
    fn cases(&mut self, branches: &[&Branch]) -> Vec<Choice> {
        let mut branches = branches.to_vec();
        branches.sort_by_key(|it| {
            (
                it.fails_if.is_none(),
                std::cmp::Reverse(it.subject.binders.len() * usize::from(it.fails_if.is_none())),
            )
        });
        let (mut choices, mut rest) = (Vec::<Choice>::new(), Vec::new());
        for branch in branches {
            let is_unequal = matches!(branch.test, Test::Compare("!=", _));
            let outcome = branch.fails_if.unwrap_or(!is_unequal);
            let (Some(choice), Some(opposite)) =
                (choice_for(branch, outcome), branch.condition(!outcome))
            else {
                continue;
            };
            let is_known = |it: &Choice| {
                it.condition == choice.condition || it.condition.as_ref() == Some(&opposite.text)
            };
            if choices.iter().any(is_known) {
                continue;
            } else if choices.len() >= MAX_CHOICES
                || is_slow(branch)
                || choice
                    .condition
                    .as_ref()
                    .is_some_and(|it| it.len() > LONGEST)
            {
                self.left_out.extend(choice.origin);
            } else {
                rest.push(name_of(branch, !outcome));
                choices.push(choice);
            }
        }
        let all_fail = choices.iter().all(|it| it.mark == Some(Mark::Error));
        let rest = match &rest[..] {
            [only] => only,
            _ if all_fail => "valid",
            _ => "other",
        };
        choices.push(Choice::otherwise(rest));
        choices
    }

    /// Makes the names usable and unique.
    fn add(&mut self, name: &str, mut choices: Vec<Choice>) {
        let mut namer = Namer::default();
        for choice in &mut choices {
            choice.name = namer.unique(usable(&identifier(&choice.name, "is")));
        }
        let mut name = usable(&identifier(
            if name.is_empty() { "input" } else { name },
            "of",
        ));
        if let Some(first) = choices
            .first()
            .filter(|_| self.categories.iter().any(|it| it.name == name))
        {
            name = format!("{name}_{}", first.name);
        }
        while self.categories.iter().any(|it| it.name == name) {
            name += "_again";
        }
        if choices.len() > 1 {
            self.categories.push(Category { name, choices });
        }
    }
}

/// Whether it looks into pieces of a sequence, which takes the solver seconds for each question.
fn is_slow(branch: &Branch) -> bool {
    let guards = branch
        .subject
        .binders
        .iter()
        .filter(|it| it.kind == BinderKind::Guard);
    if guards.count() > 1 {
        return true;
    }
    let searches = branch
        .subject
        .binders
        .iter()
        .filter(|it| matches!(it.kind, BinderKind::Any | BinderKind::Find));
    let mut sources = searches.filter_map(|it| it.subject.source.as_ref());
    sources.any(|it| {
        ["chunks", "split", "lines", "zip", "["]
            .iter()
            .any(|word| it.text.contains(word))
    })
}

/// The choice that takes the inputs on which the branch has this outcome.
fn choice_for(branch: &Branch, outcome: bool) -> Option<Choice> {
    let condition = branch.condition(outcome)?;
    Some(Choice {
        mark: (branch.fails_if == Some(outcome)).then_some(Mark::Error),
        origin: Some(origin(&branch.place, &condition.text)),
        rank: Some(branch.rank),
        ..Choice::new(name_of(branch, outcome), condition)
    })
}

fn name_of(branch: &Branch, outcome: bool) -> String {
    let subject = &branch.subject;
    let own = match &branch.test {
        Test::Compare(operator, other) => comparison_name(subject, operator, other, outcome),
        Test::Case(_, names) => names[usize::from(!outcome)].clone(),
        Test::Covered => String::new(),
    };
    let Some(innermost) = subject.binders.last() else {
        return own;
    };
    let is_plain = ["", "some", "ok"].contains(&innermost.name.as_str());
    match innermost.kind {
        BinderKind::Any | BinderKind::Find if own.starts_with("with_") => own,
        BinderKind::Any | BinderKind::Find => {
            format!("with_{}", own.trim_start_matches("exactly_"))
        }
        _ if is_plain => format!("{}_{own}", subject.name),
        _ => format!("{}_{own}", innermost.name),
    }
}
