//! PICT: parameters, then sub-models, then constraints.

mod constraint;
mod pattern;

use cp_lang::declaration::Role;
use itertools::Itertools;

use super::reader::{Fault, Parsed, Reader, after_word, between, lines, span};
use super::table::{Column, Table, Value, check_size};
use super::{Format, ReadOptions, seeds};

const SUB_MODEL: &str = "a sub-model looks like `{ OS, Browser } @ 2`";
/// How many groups of parameters those with an order of their own may call for.
const MAX_GROUPS: usize = 10_000;

struct Punctuation {
    values: char,
    aliases: char,
    negative: char,
}

pub fn read<'a>(
    reader: &mut Reader<'a>,
    text: &'a str,
    seed_rows: Option<&'a str>,
    options: &ReadOptions,
) -> Table<'a> {
    let punctuation = Punctuation {
        values: options.value_separator.unwrap_or(','),
        aliases: options.alias_separator.unwrap_or('|'),
        negative: options.negative_prefix.unwrap_or('~'),
    };
    let mut table = Table::default();
    table.ignores_case = !options.case_sensitive;
    table.strength = options.strength;
    let mut lines = lines(text).peekable();
    let mut orders = Vec::new();
    while let Some(line) = lines.next_if(|line| !is_sub_model(line) && !is_constraint(line)) {
        let parsed = parameter(reader, &table, line, &punctuation);
        if let Some((column, order)) = reader.recover(parsed) {
            if let Some(order) = order {
                table.warn_if_weaker(reader, column.at, order);
                orders.push((table.columns.len(), order));
            }
            table.add_column(reader, column);
        }
        if table.is_overfull() {
            return table;
        }
    }
    if let Some(line) = lines
        .peek()
        .filter(|_| table.columns.is_empty() && !reader.has_errors())
    {
        reader.error(
            line,
            "a model starts with its parameters",
            Format::Pict.outline(),
        );
    }
    // What follows would only complain of the parameters that were lost.
    if reader.has_errors() {
        return table;
    }
    let parsed = apply_orders(&mut table, &orders);
    reader.recover(parsed);
    while let Some(line) = lines.next_if(|line| !is_constraint(line)) {
        let parsed = sub_model(reader, &mut table, line, punctuation.values);
        reader.recover(parsed);
    }
    if let Some(first) = lines.next() {
        constraint::read_all(reader, &mut table, span(text, first, &text[text.len()..]));
    }
    if let Some(text) = seed_rows {
        let rows: Vec<&str> = text.lines().filter(|row| !row.trim().is_empty()).collect();
        if rows.is_empty() {
            reader.warn(
                "seed",
                text,
                "the seed file is empty",
                "start it with the parameters' names",
            );
        }
        seeds::read(reader, &mut table, &rows, false);
    }
    table
}

fn is_sub_model(line: &str) -> bool {
    line.starts_with('{')
}

/// A parameter may be called `If` or `(x)`, but then a colon follows before any square bracket.
fn is_constraint(line: &str) -> bool {
    let before_bracket = line.split('[').next().unwrap_or(line);
    let keywords = ["if", "not", "IsNegative", "IsPositive"];
    let opens =
        line.starts_with(['[', '(']) || keywords.iter().any(|k| after_word(line, k).is_some());
    opens && !before_bracket.contains([':', ','])
}

/// A parameter, and the order that `Name @ 3` gives it.
fn parameter<'a>(
    reader: &mut Reader<'a>,
    table: &Table<'a>,
    line: &'a str,
    punctuation: &Punctuation,
) -> Parsed<'a, (Column<'a>, Option<usize>)> {
    let Some((head, list)) = line
        .split_once(':')
        .or_else(|| line.split_once(punctuation.values))
    else {
        let help = match line.contains('\t') {
            true => "if tabs separate the values, pass `--value-separator tab`".to_owned(),
            false => Format::Pict.outline(),
        };
        return Err(Fault::new(line, "this parameter has no values", help));
    };
    let ordered = head
        .split_once('@')
        .and_then(|(name, order)| Some((name, order.trim().parse().ok()?)));
    let (name, order) = ordered.map_or((head, None), |(name, order)| (name, Some(order)));
    let name = name.trim();
    let mut values = Vec::new();
    for item in list.trim().split(punctuation.values).map(str::trim) {
        let reused = between(item, '<', '>');
        match reused.and_then(|other| table.position(other)) {
            Some(other) => values.extend(table.columns[other].values.iter().cloned()),
            None => values.push(value(item, punctuation)),
        }
        check_size(name, values.len())?;
        if let Some(other) = reused.filter(|other| table.position(other).is_none()) {
            let message =
                format!("no earlier parameter is named `{other}`, so `{item}` is a plain value");
            reader.warn("unknown-name", item, message, table.suggest_column(other));
        } else if item.is_empty() {
            let message = format!("`{name}` has an empty value");
            reader.warn(
                "empty-value",
                item,
                message,
                "if that is a slip, remove the extra separator",
            );
        }
    }
    let other = [';', '\t']
        .into_iter()
        .find(|&c| values.len() == 1 && list.trim().contains(c));
    if let Some(separator) = other {
        let flag = if separator == ';' { "';'" } else { "tab" };
        let help = format!("if these are several values, pass `--value-separator {flag}`");
        reader.warn(
            "one-value",
            list.trim(),
            format!("`{name}` has this one value"),
            help,
        );
    }
    Ok((
        Column {
            at: name,
            name: name.to_owned(),
            values,
        },
        order,
    ))
}

fn value<'a>(item: &'a str, punctuation: &Punctuation) -> Value<'a> {
    let weighted = item
        .strip_suffix(')')
        .and_then(|item| item.rsplit_once('('))
        .and_then(|(names, weight)| {
            let weight = number(weight.trim()).filter(|&weight| weight >= 1.0)?;
            Some((names, weight as u32))
        });
    let names = weighted.map_or(item, |(names, _)| names);
    let mut names: Vec<&str> = names.split(punctuation.aliases).map(str::trim).collect();
    let negated = names[0].strip_prefix(punctuation.negative).map(str::trim);
    names[0] = negated.unwrap_or(names[0]);
    let mut value = Value::new(item, names[0]);
    let prefix = negated
        .map(|_| punctuation.negative.to_string())
        .unwrap_or_default();
    value.spellings = names.iter().map(|name| format!("{prefix}{name}")).collect();
    value.marks.weight = weighted
        .map(|(_, weight)| weight)
        .filter(|&weight| weight > 1);
    if negated.is_some() {
        value.marks.role = Role::CombinedError;
    }
    if names.len() > 1 {
        value.marks.description = format!("Also: {}", names[1..].join(", "));
    }
    value
}

/// Decimal or hexadecimal. Words such as `inf` and `NaN` stay text.
fn number(text: &str) -> Option<f64> {
    let (sign, digits) = text
        .strip_prefix('-')
        .map_or((1.0, text), |digits| (-1.0, digits));
    match super::reader::after(digits, "0x") {
        Some(digits) => Some(sign * u128::from_str_radix(digits, 16).ok()? as f64),
        None => text.parse().ok().filter(|number: &f64| number.is_finite()),
    }
}

/// Checks the model's order, and covers each parameter that has a higher one with all the others.
fn apply_orders<'a>(table: &mut Table<'a>, orders: &[(usize, usize)]) -> Parsed<'a, ()> {
    let count = table.columns.len();
    let too_high = |at, order| {
        let message = format!("order {order} exceeds the number of parameters, which is {count}");
        Fault::new(at, message, format!("ask for {count} at most"))
    };
    if let Some((order, first)) = table
        .strength
        .filter(|&order| order > count)
        .zip(table.columns.first())
    {
        return Err(too_high(first.at, order));
    }
    for &(column, order) in orders
        .iter()
        .filter(|(_, order)| *order > table.strength.unwrap_or(2))
    {
        let at = table.columns[column].at;
        if order > count {
            return Err(too_high(at, order));
        }
        for mut group in (0..count)
            .filter(|&other| other != column)
            .combinations(order - 1)
        {
            if table.groups.len() == MAX_GROUPS {
                let message =
                    format!("this order calls for over {MAX_GROUPS} groups of parameters");
                return Err(Fault::new(
                    at,
                    message,
                    "name the groups that matter as sub-models",
                ));
            }
            group.push(column);
            table.groups.push((group, order));
        }
    }
    Ok(())
}

fn sub_model<'a>(
    reader: &mut Reader<'a>,
    table: &mut Table<'a>,
    line: &'a str,
    separator: char,
) -> Parsed<'a, ()> {
    let Some(inner) = line.strip_prefix('{') else {
        let help = "parameters come first, then sub-models, then constraints";
        return Err(Fault::new(
            line,
            "expected a sub-model or a constraint",
            help,
        ));
    };
    let unclosed = || Fault::new(&line[..1], "this `{` is never closed", SUB_MODEL);
    let (list, rest) = inner.split_once('}').ok_or_else(unclosed)?;
    if list.trim().is_empty() {
        return Err(Fault::new(line, "this sub-model is empty", SUB_MODEL));
    }
    let rest = rest.trim();
    let order = rest
        .strip_prefix('@')
        .and_then(|order| order.trim().parse::<usize>().ok());
    if !rest.is_empty() && order.is_none_or(|order| order == 0) {
        return Err(Fault::new(
            rest,
            "expected `@` and an order of 1 or more",
            SUB_MODEL,
        ));
    }
    let resolve = |separator: char| -> Result<Vec<usize>, &'a str> {
        let names = list.trim().split(separator).map(str::trim);
        names.map(|name| table.position(name).ok_or(name)).collect()
    };
    let columns: Vec<usize> = match resolve(',').or_else(|_| resolve(separator)) {
        Ok(columns) => columns.into_iter().unique().collect(),
        Err(name) => {
            let message = format!("there is no parameter `{name}`, so this sub-model is ignored");
            reader.warn("unknown-name", name, message, table.suggest_column(name));
            return Ok(());
        }
    };
    match order {
        Some(order) if order > columns.len() => {
            let message = format!(
                "order {order} exceeds the {} parameters of this sub-model",
                columns.len()
            );
            return Err(Fault::new(
                rest,
                message,
                "lower it, or name more parameters",
            ));
        }
        Some(order) => table.add_group(reader, rest, columns, order),
        // It has the model's order, at which everything is covered anyway.
        None => {}
    }
    Ok(())
}
