//! What makes the variables of a parameter stand for a value: constructors accept their arguments,
//! keys differ, a `NonZero` is not zero, and a recursive type stays within its depth.

use cp_ir::condition::{ConditionId, Conditions};
use cp_ir::form::FormId;
use cp_ir::layout::{Layout, Scalar};
use cp_ir::standard::Standard;
use cp_ir::term::{Number, Term, Unwritten};
use cp_ir::types::{Type, Types};
use cp_ir::value::RecordKind;

use super::constructors::{UNSTATED, call, can_refuse, is_constructor, unread};
use super::context::Context;
use super::environment::Names;
use super::sequences::items;
use super::symbol::{Symbol, Tokens};
use super::{models, parameters, run, typing};
use crate::error::{Error, Result};

/// One place in a parameter at which a constructor is called.
struct Use<'a> {
    form: FormId,
    arguments: &'a [Layout],
    is_in_sequence: bool,
}

/// The condition that a parameter is valid, with the names of its constructors and other rules.
/// `None` if it always holds. Call this before any condition mentions the parameter.
pub(crate) fn validity(
    names: &mut Names,
    all: &mut Conditions,
    parameter: usize,
    tokens: Tokens<'_>,
) -> Result<Option<(ConditionId, Vec<String>)>> {
    let Some(layout) = all.layouts[parameter].clone() else {
        return Ok(None);
    };
    let (mut uses, mut callees) = (Vec::new(), Vec::new());
    for_each_part(&layout, false, &mut |part, is_in_sequence| match part {
        Layout::Record(RecordKind::Struct(form), arguments)
            if is_constructor(*form, &all.types) =>
        {
            uses.push(Use {
                form: *form,
                arguments,
                is_in_sequence,
            });
        }
        _ => {
            let rule = rule_of(part, &all.types).filter(|rule| !callees.contains(rule));
            callees.extend(rule);
        }
    });
    for Use {
        form,
        arguments,
        is_in_sequence,
    } in uses
    {
        let trial = run(Context::new(names, all), tokens, |cx| {
            Ok(call(cx, form, arguments, is_in_sequence.then_some(Term::ZERO))?.1)
        });
        let callee = &all.types.forms(form)[0].path;
        let shapes = names.definitions.shapes();
        if let (Err(why), Some(own)) = (&trial, shapes.instance(all.types.origin(form))) {
            let reason = format!("`{callee}` cannot be read: {}", why.message);
            let mut blocked = shapes.blocked.borrow_mut();
            if blocked.iter().all(|(known, _)| *known != own.shape.item) {
                blocked.push((own.shape.item.clone(), reason));
            }
        }
        match trial {
            Ok(accepts) if accepts.value != Term::TRUE && !callees.contains(callee) => {
                callees.push(callee.clone())
            }
            Ok(_) => {}
            Err(why) if can_refuse(form, &all.types) => {
                return Err(Error::new(
                    tokens,
                    format!(
                        "it cannot be told which arguments `{callee}` accepts: {}",
                        why.message
                    ),
                    "write a closure that never fails, whatever its arguments, as in `#[make(Type = |n: u8| Type::new(n % 24).unwrap())]`",
                ));
            }
            Err(why) if why.message == UNSTATED => {
                return Err(Error::new(
                    tokens,
                    format!("`{callee}` {UNSTATED}"),
                    "state it, as in `|n: u8| -> Option<Month> { .. }`",
                ));
            }
            Err(why) => names.unread.push((
                form,
                format!("`{callee}` cannot be read: {}", why.message).into(),
            )),
        }
    }
    if callees.is_empty() {
        return Ok(None);
    }
    let accepts = run(Context::new(names, all), tokens, |cx| {
        cx.mentioned.push(parameter);
        let is_valid = holds_throughout(cx, &layout, None, &|cx, part, index| {
            is_valid(cx, part, index, tokens)
        })?;
        if cx.ignores_panics {
            cx.require_of_part(is_valid);
        }
        Ok(is_valid)
    })?;
    let condition = all.add(accepts.defined, accepts.value, vec![parameter]);
    Ok(Some((all.bound(condition, accepts.beyond, None), callees)))
}

/// Calls `visit` with each part of a layout, inner ones first, and whether it is in a sequence.
fn for_each_part<'a>(
    layout: &'a Layout,
    is_in_sequence: bool,
    visit: &mut dyn FnMut(&'a Layout, bool),
) {
    let is_sequence = matches!(layout, Layout::Sequence(..));
    for part in layout.parts() {
        for_each_part(part, is_in_sequence || is_sequence, visit);
    }
    visit(layout, is_in_sequence);
}

/// What a part of a layout is made by, if it has a rule that is not a constructor's.
fn rule_of(layout: &Layout, types: &Types) -> Option<String> {
    match layout {
        Layout::Record(RecordKind::Struct(form), fields) => {
            let form = &types.forms(*form)[0];
            let has_rule = match form.standard? {
                Standard::NonZero => matches!(fields[0], Layout::Scalar(_, Scalar::Int(_))),
                standard => matches!(standard, Standard::Keyed { .. }),
            };
            has_rule.then(|| form.path.clone())
        }
        Layout::Opaque(ty) => match &types[*ty] {
            ty @ Type::Unread(unread) if types.is_too_deep(ty) => Some(unread.reason.clone()),
            _ => None,
        },
        _ => None,
    }
}

/// Whether a parameter that has been read reaches past the depth to which its type is unfolded.
pub(super) fn is_too_deep(cx: &mut Context<'_>) -> Term {
    let (layouts, mut each) = (cx.layouts, Vec::new());
    for layout in cx.mentioned.clone().into_iter().flat_map(|it| &layouts[it]) {
        let is_within = holds_throughout(cx, layout, None, &|cx, part, _| {
            Ok(is_within_depth(cx, part))
        });
        each.push(is_within.expect("nothing here is refused"));
    }
    let are_within = cx.terms.all(each);
    cx.terms.not(are_within)
}

fn is_within_depth(cx: &Context<'_>, layout: &Layout) -> Term {
    Term::truth(!matches!(layout, Layout::Opaque(ty) if cx.types.is_too_deep(&cx.types[*ty])))
}

/// The rule of one part, apart from those of its own parts.
fn is_valid(
    cx: &mut Context<'_>,
    layout: &Layout,
    index: Option<Term>,
    tokens: Tokens<'_>,
) -> Result<Term> {
    let Layout::Record(kind @ RecordKind::Struct(form), fields) = layout else {
        let is_within = is_within_depth(cx, layout);
        cx.has_met_depth |= is_within == Term::FALSE;
        return Ok(is_within);
    };
    if is_constructor(*form, cx.types) && unread(cx, *form).is_none() {
        return Ok(call(cx, *form, fields, index)?.1);
    }
    let rule = match cx.types.standard(*kind) {
        Some(Standard::NonZero) => {
            let Symbol::Int(number, _) = parameters::symbol_at(cx, &fields[0], index) else {
                return Ok(Term::TRUE);
            };
            return Ok(cx.terms.differs(number, Term::ZERO));
        }
        Some(Standard::Keyed { is_map }) => {
            let entries = parameters::symbol_at(cx, &fields[0], index);
            let is_ordered = cx.types.forms(*form)[0].name.starts_with("BTree");
            keys_differ(cx, &entries, is_map, is_ordered, tokens)?
        }
        _ => return Ok(Term::TRUE),
    };
    Ok(cx.terms.mark(rule, Unwritten::Workings))
}

fn keys_differ(
    cx: &mut Context<'_>,
    entries: &Symbol,
    is_map: bool,
    is_ordered: bool,
    tokens: Tokens<'_>,
) -> Result<Term> {
    let Symbol::Items(entries) = entries else {
        return Ok(Term::TRUE);
    };
    let key = match &entries.item {
        Symbol::Record(_, pair) if is_map => &pair[0],
        member => member,
    };
    // Numbers that rise take one comparison each, and not one for each pair.
    let function = match is_ordered || matches!(key, Symbol::Int(..) | Symbol::Char(_)) {
        true => "sets::are_rising",
        false => "sets::are_distinct",
    };
    let keys = vec![entries.with_item(key.clone()).symbol()];
    let (differ, defined) = cx.isolated(|cx| models::call(cx, function, keys, tokens))?;
    let mut rules = vec![typing::truth(cx, &differ, tokens)?, defined];
    // No lemma counts the keys that a small type has.
    if let Some(most) = count_values(cx, key) {
        let most = cx.terms.constant(most);
        rules.push(cx.terms.at_most(entries.end, most));
    }
    Ok(cx.terms.all(rules))
}

fn count_values(cx: &Context<'_>, key: &Symbol) -> Option<Number> {
    match key {
        Symbol::Bool(_) => Some(2.into()),
        Symbol::Int(term, _) => {
            let range = cx.terms[*term].range;
            Some(range.high - range.low + Number::ONE).filter(|&count| count <= u32::MAX.into())
        }
        Symbol::Own(own, _) if own.shape.variants.iter().all(|it| it.fields.is_empty()) => {
            Some(own.shape.variants.len().into())
        }
        _ => None,
    }
}

type Rule<'r> = &'r dyn Fn(&mut Context<'_>, &Layout, Option<Term>) -> Result<Term>;

/// Whether `rule` holds for each part that a value has: the fields of its active variants, and the
/// items of its sequences.
fn holds_throughout(
    cx: &mut Context<'_>,
    layout: &Layout,
    index: Option<Term>,
    rule: Rule<'_>,
) -> Result<Term> {
    let all = |cx: &mut Context<'_>, parts: &[Layout]| -> Result<Term> {
        let each = parts
            .iter()
            .map(|part| holds_throughout(cx, part, index, rule));
        let each = each.collect::<Result<Vec<Term>>>()?;
        Ok(cx.terms.all(each))
    };
    let inner = match layout {
        Layout::Record(_, parts) | Layout::Array(parts) => all(cx, parts)?,
        Layout::Sum(_, tag, variants) => {
            let (tag, mut each) = (parameters::code_at(cx.terms, *tag, index), Vec::new());
            for (position, fields) in variants.iter().enumerate() {
                let (is_active, fields) = (cx.terms.is(tag, position), all(cx, fields)?);
                each.push(cx.terms.implies(is_active, fields));
            }
            cx.terms.all(each)
        }
        Layout::Sequence(length, item) => {
            let end = cx.terms.variable(*length);
            holds_for_items(cx, item, (Term::ZERO, end), rule)?
        }
        Layout::Pooled(pooled) => match &*pooled.pool {
            Layout::Sequence(_, item) => {
                let [start, length] = [pooled.start, pooled.length]
                    .map(|row| parameters::code_at(cx.terms, row, index));
                holds_for_items(cx, item, (start, length), rule)?
            }
            _ => Term::TRUE,
        },
        Layout::Scalar(..) | Layout::Text(..) | Layout::Set(..) | Layout::Opaque(_) => Term::TRUE,
    };
    let own = rule(cx, layout, index)?;
    Ok(cx.terms.and(inner, own))
}

fn holds_for_items(
    cx: &mut Context<'_>,
    item: &Layout,
    (first, count): (Term, Term),
    rule: Rule<'_>,
) -> Result<Term> {
    let mut holds = Term::TRUE;
    let items = items::tabulate(cx, Term::ZERO, count, |cx, at| {
        let place = cx.terms.add(first, at);
        holds = holds_throughout(cx, item, Some(place), rule)?;
        Ok(Symbol::Opaque)
    })?;
    let fails = cx.terms.not(holds);
    let some_fails = items::exists(cx.terms, &items, fails);
    Ok(cx.terms.not(some_fails))
}
