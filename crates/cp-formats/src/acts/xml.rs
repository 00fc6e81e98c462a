//! The XML that the GUI of ACTS saves.

use cp_lang::declaration::Role;
use itertools::Itertools;
use roxmltree::{Document, Error, Node};

use super::parameter::{self, Type};
use super::{column_named, constraint};
use crate::reader::{Fault, Parsed, Reader};
use crate::table::{Column, Table, Value, check_size};

const PARAMETER: &str = "a parameter looks like `<Parameter name=\"Size\" type=\"0\"><values><value>1</value></values></Parameter>`";

pub fn is_xml(text: &str) -> bool {
    let mut start = text.trim_start().chars();
    let opens = start.next() == Some('<')
        && start
            .next()
            .is_some_and(|c| c.is_alphabetic() || "?!".contains(c));
    // A PICT parameter may be called `<Size>`.
    opens && (text.contains("</") || text.contains("/>") || text.contains("<?xml"))
}

/// A DTD is refused, so no entity can name a file or a host, or grow without bound.
pub fn parse(text: &str) -> Parsed<'_, Document<'_>> {
    let text = text.trim_start();
    Document::parse(text).map_err(|error| {
        let position = error.pos();
        let line = text.split('\n').nth(position.row as usize - 1);
        let line = line.unwrap_or(&text[..0]);
        let column = line.char_indices().nth(position.col as usize - 1);
        let at = &line[column.map_or(line.len(), |(at, _)| at)..][..0];
        let cause = error.to_string().replace(&format!(" at {position}"), "");
        match error {
            Error::DtdDetected => Fault::new(
                &text[text.find("<!DOCTYPE").unwrap_or(0)..][..0],
                "a DTD is not read, as its entities could name other files",
                "remove the `<!DOCTYPE ..>`, and write out its entities",
            ),
            _ => Fault::new(
                at,
                format!("this is not well-formed XML: {cause}"),
                "close every element, and in text write `&amp;`, `&lt;` and `&quot;`",
            ),
        }
    })
}

pub fn read<'a>(
    reader: &mut Reader<'a>,
    document: &'a Document<'a>,
    strength: Option<usize>,
) -> Table<'a> {
    let (system, mut table, mut types) = (document.root_element(), Table::default(), Vec::new());
    table.strength = strength;
    for node in listed(system, "Parameters") {
        let parsed = column(reader, node);
        if let Some((column, ty)) = reader.recover(parsed) {
            table.add_column(reader, column);
            types.push(ty);
        }
        if table.is_overfull() {
            break;
        }
    }
    // What follows would only complain of the parameters that were lost.
    if reader.has_errors() {
        return table;
    }
    // The others are measured against the strength of the default relation.
    for node in listed(system, "Relations").sorted_by_key(|&node| !is_default(node)) {
        let parsed = relation(reader, &mut table, node);
        reader.recover(parsed);
    }
    let mut constraints = Vec::new();
    for node in listed(system, "Constraints") {
        let help = "a constraint looks like `<Constraint text=\"Size &gt; 1\"/>`";
        let parsed = required(reader, node, "text", help);
        constraints.extend(reader.recover(parsed));
    }
    constraint::read_all(reader, &mut table, &types, &constraints);
    if let Some(first) = listed(system, "OutputParameters").next() {
        let message = "output parameters are no inputs, and get no column";
        reader.warn(
            "ignored-section",
            tag(first),
            message,
            "check them in the test",
        );
    }
    if let Some(first) = listed(system, "Testset").next() {
        let message = "the tests that ACTS has saved here are not kept";
        let help = "to keep them, export them as CSV, and give that to `cargo cp audit --inputs`";
        reader.warn("ignored-section", tag(first), message, help);
    }
    table
}

/// The elements inside those children of `node` that have this name, in any letter case.
pub fn listed<'a>(node: Node<'a, 'a>, list: &str) -> impl Iterator<Item = Node<'a, 'a>> {
    let lists =
        (node.children()).filter(|child| child.tag_name().name().eq_ignore_ascii_case(list));
    lists.flat_map(|list| list.children().filter(Node::is_element))
}

fn written<'a>(node: Node<'a, 'a>) -> &'a str {
    &node.document().input_text()[node.range()]
}

/// The start tag of an element.
fn tag<'a>(node: Node<'a, 'a>) -> &'a str {
    let element = written(node);
    element.split_inclusive('>').next().unwrap_or(element)
}

fn attribute<'a>(node: Node<'a, 'a>, name: &str) -> Option<roxmltree::Attribute<'a, 'a>> {
    (node.attributes()).find(|attribute| attribute.name().eq_ignore_ascii_case(name))
}

fn required<'a>(
    reader: &mut Reader<'a>,
    node: Node<'a, 'a>,
    name: &str,
    help: &str,
) -> Parsed<'a, &'a str> {
    let found = attribute(node, name).filter(|found| !found.value().trim().is_empty());
    let found =
        found.ok_or_else(|| Fault::new(tag(node), format!("this has no `{name}`"), help))?;
    let source = node.document().input_text();
    Ok(reader.decoded(found.value(), &source[found.range()]).trim())
}

/// The values in one of a parameter's lists. The GUI saves an empty element for "none".
fn values<'a>(parameter: Node<'a, 'a>, list: &str) -> Vec<Value<'a>> {
    let value = |node: Node<'a, 'a>| {
        let texts = node.children().filter(Node::is_text);
        let text: String = texts.filter_map(|part| part.text()).collect();
        Value::new(written(node), text.trim())
    };
    let all = listed(parameter, list).map(value);
    all.filter(|value| !value.text.is_empty()).collect()
}

fn column<'a>(reader: &mut Reader<'a>, node: Node<'a, 'a>) -> Parsed<'a, (Column<'a>, Type)> {
    let name = required(reader, node, "name", PARAMETER)?;
    let (mut all, invalid) = (values(node, "values"), values(node, "invalidValues"));
    let bases = values(node, "basechoices");
    check_size(name, (all.len() + invalid.len()).max(bases.len()))?;
    for mut value in invalid {
        value.marks.role = Role::CombinedError;
        all.retain(|valid| valid.text != value.text);
        all.push(value);
    }
    if all.is_empty() {
        return Err(Fault::new(
            name,
            format!("`{name}` has no values"),
            PARAMETER,
        ));
    }
    for base in bases {
        match all.iter_mut().find(|value| value.text == base.text) {
            Some(value) => value.marks.base = true,
            None => {
                let message = format!("`{name}` has no value `{}` to be its base", base.text);
                reader.warn("ignored-mark", base.at, message, "add it to `<values>`");
            }
        }
    }
    // 0 is a number or a range, 1 an enum and 2 a boolean, and the values tell all but an enum.
    let is_enum = attribute(node, "type").is_some_and(|ty| ty.value().trim() == "1");
    Ok(parameter::column(
        reader,
        name,
        all,
        is_enum.then_some(Type::Enum),
    ))
}

fn is_default(relation: Node<'_, '_>) -> bool {
    attribute(relation, "Default").is_some_and(|it| it.value().eq_ignore_ascii_case("true"))
}

fn relation<'a>(
    reader: &mut Reader<'a>,
    table: &mut Table<'a>,
    node: Node<'a, 'a>,
) -> Parsed<'a, ()> {
    let help = "a relation looks like `<Relation Strength=\"2\">`, around a `<Parameter name=\"..\"/>` for each of its parameters";
    let mut columns = Vec::new();
    for member in node.children().filter(Node::is_element) {
        columns.push(column_named(
            table,
            required(reader, member, "name", help)?,
        )?);
    }
    let columns: Vec<usize> = columns.into_iter().unique().collect();
    let written = required(reader, node, "Strength", help)?;
    let most = if is_default(node) {
        table.columns.len()
    } else {
        columns.len()
    };
    let strength = (written.parse().ok()).filter(|strength| (1..=most).contains(strength));
    let strength = strength.ok_or_else(|| {
        Fault::new(
            written,
            format!("expected a strength from 1 to {most}"),
            help,
        )
    })?;
    if is_default(node) {
        table.strength.get_or_insert(strength);
    } else {
        table.add_group(reader, written, columns, strength);
    }
    Ok(())
}
