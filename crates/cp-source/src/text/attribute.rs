//! Attributes, and the `cfg` and `cfg_attr` predicates in them.

use super::scan::{MAX_NESTING, Token, separated};

/// What stands between the square brackets.
pub type Meta<'a> = Vec<Token<'a>>;

/// Whether `name` or `name = "value"` is set. `None` if that is not known.
pub type Options<'o> = &'o dyn Fn(&str, Option<&str>) -> Option<bool>;

/// A predicate that cannot be settled, as it was written.
pub struct Unsettled(pub String);

/// The square brackets of the outer attributes that `tokens` start with, and the rest.
pub fn leading<'t, 'a>(mut tokens: &'t [Token<'a>]) -> (Vec<Token<'a>>, &'t [Token<'a>]) {
    let mut groups = Vec::new();
    while let [pound, group, rest @ ..] = tokens
        && pound.is("#")
        && group.is_group(b'[')
    {
        groups.push(*group);
        tokens = rest;
    }
    (groups, tokens)
}

pub fn name<'a>(meta: &[Token<'a>]) -> &'a str {
    meta.first().map_or("", |token| token.text)
}

/// The attributes that are left once `cfg_attr` is expanded. `None` if a `cfg` removes their item.
///
/// An unsettled `cfg_attr` is an error only if it holds an attribute that `matters`.
pub fn expand<'a>(
    groups: &[Token<'a>],
    options: Options,
    matters: &[&str],
) -> Result<Option<Vec<Meta<'a>>>, Unsettled> {
    let (mut kept, mut doubt) = (Vec::new(), None);
    let certain = |group: &Token<'a>| (group.contents(), None);
    let mut pending: Vec<(Meta, Option<String>)> = groups.iter().rev().map(certain).collect();
    for _ in 0..groups.len() * MAX_NESTING {
        let Some((meta, unsettled)) = pending.pop() else {
            break;
        };
        let arguments = || meta.last().map(Token::contents).unwrap_or_default();
        match (name(&meta), unsettled) {
            ("cfg_attr", unsettled) => {
                if let [predicate, metas @ ..] = &separated(&arguments())[..] {
                    let unsettled = match holds(predicate, options) {
                        Some(false) => continue,
                        Some(true) => unsettled,
                        None => Some(written(predicate)),
                    };
                    pending.extend(
                        metas
                            .iter()
                            .rev()
                            .map(|meta| (meta.to_vec(), unsettled.clone())),
                    );
                }
            }
            ("cfg", unsettled) => match (holds(&arguments(), options), unsettled) {
                (Some(true), _) => {}
                (Some(false), None) => return Ok(None),
                (_, unsettled) => doubt = unsettled.or_else(|| Some(written(&arguments()))),
            },
            (name, Some(unsettled)) if matters.contains(&name) => doubt = Some(unsettled),
            (_, Some(_)) => {}
            (_, None) => kept.push(meta),
        }
    }
    match doubt.or_else(|| Some(written(&pending.pop()?.0))) {
        Some(predicate) => Err(Unsettled(predicate)),
        None => Ok(Some(kept)),
    }
}

/// Three-valued: `any(unix, unknown)` holds on Unix, and is unsettled elsewhere.
pub fn holds(predicate: &[Token], options: Options) -> Option<bool> {
    holds_within(predicate, options, MAX_NESTING)
}

fn holds_within(predicate: &[Token], options: Options, depth: usize) -> Option<bool> {
    match separated(predicate).first()? {
        [name] if name.is("true") || name.is("false") => Some(name.is("true")),
        [name] => options(name.word()?, None),
        [name, _, value] => options(name.word()?, Some(&value.string()?)),
        [operator, group] if matches!(operator.text, "all" | "any" | "not") => {
            // One operand of this value decides the result.
            let decisive = !operator.is("all");
            let mut result = Some(!decisive);
            for operand in separated(&group.contents()) {
                match holds_within(operand, options, depth.checked_sub(1)?) {
                    Some(value) if value == decisive => {
                        return Some(decisive != operator.is("not"));
                    }
                    Some(_) => {}
                    None => result = None,
                }
            }
            result.map(|value| value != operator.is("not"))
        }
        _ => None,
    }
}

/// The file or folder of a `#[path = ".."]`.
pub fn stated_path(meta: &[Token]) -> Option<String> {
    meta.last().filter(|_| name(meta) == "path")?.string()
}

fn written(tokens: &[Token]) -> String {
    tokens.iter().map(|token| token.text).collect()
}
