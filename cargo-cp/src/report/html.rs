//! Builds HTML in which text stays text: only a literal of this program can be markup.

use std::fmt::Display;

pub struct Element {
    name: &'static str,
    attributes: String,
    inner: String,
}

pub trait Content {
    fn write_to(self, html: &mut String);
}

/// Written as it is.
pub struct Markup(pub &'static str);

pub fn tag(name: &'static str) -> Element {
    Element {
        name,
        attributes: String::new(),
        inner: String::new(),
    }
}

impl Element {
    pub fn set(mut self, attribute: &'static str, value: impl Display) -> Self {
        self.attributes += &format!(" {attribute}=\"");
        value.to_string().write_to(&mut self.attributes);
        self.attributes.push('"');
        self
    }

    pub fn class(self, names: &str) -> Self {
        self.set("class", names)
    }

    pub fn with(mut self, content: impl Content) -> Self {
        content.write_to(&mut self.inner);
        self
    }

    pub fn each(self, contents: impl IntoIterator<Item: Content>) -> Self {
        contents.into_iter().fold(self, Self::with)
    }
}

impl Content for Element {
    fn write_to(self, html: &mut String) {
        html.extend(["<", self.name, &self.attributes, ">", &self.inner]);
        html.extend(["</", self.name, ">"]);
    }
}

impl Content for Markup {
    fn write_to(self, html: &mut String) {
        html.push_str(self.0);
    }
}

impl Content for &str {
    fn write_to(self, html: &mut String) {
        for c in self.chars() {
            match c {
                '&' => html.push_str("&amp;"),
                '<' => html.push_str("&lt;"),
                '>' => html.push_str("&gt;"),
                '"' => html.push_str("&quot;"),
                // A browser would drop or hide these.
                _ if c.is_control() && !matches!(c, '\n' | '\t') => html.extend(c.escape_default()),
                _ => html.push(c),
            }
        }
    }
}

impl Content for &String {
    fn write_to(self, html: &mut String) {
        self.as_str().write_to(html);
    }
}

impl Content for String {
    fn write_to(self, html: &mut String) {
        self.as_str().write_to(html);
    }
}

impl<T: Content> Content for Option<T> {
    fn write_to(self, html: &mut String) {
        if let Some(content) = self {
            content.write_to(html);
        }
    }
}

pub fn code(text: impl Content) -> Element {
    tag("code").with(text)
}

/// One of our messages, which put code between backticks. If the code has backticks of its own,
/// all are left as they are.
pub fn message(text: &str) -> Element {
    let parts: Vec<&str> = text.split('`').collect();
    let follows_code = |part: &&str| part.is_empty() || part.starts_with([' ', ',', ';', ':', '.']);
    if parts.len().is_multiple_of(2) || !parts.iter().step_by(2).skip(1).all(follows_code) {
        return tag("span").with(text);
    }
    let parts = parts.into_iter().enumerate();
    parts.fold(tag("span"), |span, (index, part)| match index % 2 {
        0 => span.with(part),
        _ => span.with(code(part)),
    })
}

pub fn sentence(text: &str) -> Element {
    tag("p").with(message(text))
}

/// A table in a box that scrolls, also by keyboard.
pub fn table(
    label: &str,
    header: impl IntoIterator<Item: Content>,
    rows: impl IntoIterator<Item = Element>,
) -> Element {
    let heading = |text| tag("th").set("scope", "col").with(text);
    let table = tag("table")
        .with(tag("thead").with(tag("tr").each(header.into_iter().map(heading))))
        .with(tag("tbody").each(rows));
    scrolling(label).with(table)
}

pub fn scrolling(label: &str) -> Element {
    tag("div")
        .class("scroll")
        .set("tabindex", 0)
        .set("role", "group")
        .set("aria-label", label)
}

/// A table's row, which `heading` names.
pub fn row(heading: impl Content, cells: impl IntoIterator<Item: Content>) -> Element {
    tag("tr")
        .with(tag("th").set("scope", "row").with(heading))
        .each(cells.into_iter().map(|cell| tag("td").with(cell)))
}

pub fn details(summary: impl Content, is_open: bool) -> Element {
    let details = tag("details").with(tag("summary").with(summary));
    if is_open {
        details.set("open", "")
    } else {
        details
    }
}
