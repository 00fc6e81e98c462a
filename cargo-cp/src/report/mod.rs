//! The HTML report: one file that loads nothing else.
//!
//! The page is whole without its script, which adds the case filter and draws the pair matrix.

mod case_table;
mod chart;
mod html;
mod pairs;
mod subject;
mod tree;

use cp_engine::analysis::GENERATORS;

use self::html::{Content, Element, Markup, sentence, tag};
use self::subject::Generated;
pub use self::subject::Subject;
use crate::cases;
use crate::comparison::{self, CriterionCost};
use crate::console::counted;
use crate::diagnostic::Diagnostic;
use crate::locate::{Located, TestStatus};
use crate::specification::Specification;

const HEAD: &str = concat!(
    "<meta charset=\"utf-8\">",
    "<meta name=\"viewport\" content=\"width=device-width, initial-scale=1\">",
    "<meta http-equiv=\"Content-Security-Policy\" content=\"default-src 'none'; ",
    "style-src 'unsafe-inline'; script-src 'unsafe-inline'\">",
    "<style>",
    include_str!("report.css"),
    "</style>",
);

/// `unread` are the findings that belong to no specification.
pub fn page(subjects: &[Subject], unread: &[Diagnostic]) -> String {
    let (title, index) = match subjects {
        [only] => (only.specification.name(), None),
        _ => (
            counted(subjects.len(), "specification"),
            Some(index(subjects)),
        ),
    };
    let unread = (!unread.is_empty()).then(|| {
        tag("section")
            .with(tag("h2").with("Reading the sources"))
            .with(findings(unread))
    });
    let main = tag("main")
        .with(tag("h1").with("Category-partition report"))
        .with(index)
        .with(unread)
        .each(subjects.iter().enumerate().map(article));
    let head = tag("head")
        .with(Markup(HEAD))
        .with(tag("title").with(format!("{title}: category-partition report")));
    let script = tag("script").with(Markup(include_str!("report.js")));
    let mut page = "<!DOCTYPE html>\n".to_owned();
    tag("html")
        .set("lang", "en")
        .with(head)
        .with(tag("body").with(main).with(script))
        .write_to(&mut page);
    page + "\n"
}

fn anchor(position: usize) -> String {
    format!("spec-{}", position + 1)
}

fn index(subjects: &[Subject]) -> Element {
    let row = |(position, subject): (usize, &Subject)| {
        let link = tag("a")
            .set("href", format!("#{}", anchor(position)))
            .with(subject.specification.name());
        let cells = [
            subject.specification.place().to_string(),
            suite_summary(subject),
            subject.findings.len().to_string(),
        ];
        html::row(link, cells)
    };
    let header = ["specification", "location", "suite", "findings"];
    let rows = subjects.iter().enumerate().map(row);
    html::table("Specifications", header, rows)
}

fn suite_summary(subject: &Subject) -> String {
    match &subject.generated {
        Some(generated) => {
            let failed = (generated.located.as_ref())
                .filter(|located| located.has_results())
                .map(|located| format!(", {} failed", located.count(TestStatus::Failed)));
            cases::summary(&generated.spec, &generated.suite) + &failed.unwrap_or_default()
        }
        None => "no suite, because of an error".to_owned(),
    }
}

fn article((position, subject): (usize, &Subject)) -> Element {
    let specification = &subject.specification;
    let mut sections = vec![
        ("Specification", tree::tree(specification)),
        ("Findings", findings(&subject.findings)),
    ];
    if let Some(generated) = &subject.generated {
        sections.extend(suite_sections(specification, generated));
    }
    let id = |title: &str| format!("{}-{}", anchor(position), title.to_lowercase());
    let link =
        |&(title, _): &(&str, Element)| tag("a").set("href", format!("#{}", id(title))).with(title);
    let navigation = tag("nav")
        .set(
            "aria-label",
            format!("{}. {}", position + 1, specification.name()),
        )
        .each(sections.iter().map(link));
    let section = |(title, content): (&str, Element)| {
        tag("section")
            .set("id", id(title))
            .with(tag("h3").with(title))
            .with(content)
    };
    let size = (subject.generated.as_ref())
        .map(|generated| format!(" · {}", comparison::summary(&generated.spec)));
    let place = specification.place().to_string();
    tag("article")
        .set("id", anchor(position))
        .with(tag("h2").with(specification.name()))
        .with(tag("p").class("lead").with(suite_summary(subject)))
        .with(tag("p").class("muted").with(place).with(size))
        .with(navigation)
        .each(sections.into_iter().map(section))
}

fn suite_sections(
    specification: &Specification,
    generated: &Generated,
) -> Vec<(&'static str, Element)> {
    let Generated { spec, suite, .. } = generated;
    let located = generated.located.iter();
    let mut sections: Vec<_> = located.map(|it| ("Results", results(it))).collect();
    sections.push(("Cases", case_table::cases(specification, generated)));
    match &generated.analysis {
        Ok(analysis) => sections.extend([
            ("Pairs", pairs::matrix(specification, spec, suite, analysis)),
            ("Coverage", chart::coverage(&analysis.curves)),
            (
                "Criteria",
                criteria(
                    specification,
                    &comparison::costs(spec, &analysis.criteria, &GENERATORS),
                ),
            ),
        ]),
        Err(cause) => {
            let text = format!("Pairs, coverage and criteria could not be counted: {cause}");
            sections.push(("Coverage", sentence(&text)));
        }
    }
    sections
}

fn findings(findings: &[Diagnostic]) -> Element {
    if findings.is_empty() {
        return tag("p").with("None.");
    }
    let finding = |finding: &Diagnostic| {
        let rendered = finding.render_unstyled();
        let (title, excerpt) = rendered.split_once('\n').unwrap_or((&rendered, ""));
        let level = title.split(['[', ':']).next().unwrap_or_default();
        let excerpt = html::scrolling("Source").with(tag("pre").with(excerpt));
        html::details(html::message(title), findings.len() <= 2)
            .class(&format!("finding {level}"))
            .with(excerpt)
    };
    tag("div").each(findings.iter().map(finding))
}

fn results(located: &Located) -> Element {
    html::scrolling("Results").with(tag("pre").with(located.text(Some(100))))
}

fn criteria(specification: &Specification, criteria: &[CriterionCost]) -> Element {
    let table = comparison::table(criteria, &GENERATORS);
    let rows = table.body().iter().map(|row| html::row(&row[0], &row[1..]));
    let remarks = comparison::remarks(specification, criteria);
    tag("div")
        .class("figures")
        .with(tag("p").with("Cases that each criterion needs, by generator."))
        .with(html::table("Criteria", table.header(), rows))
        .with(sentence(comparison::LEGEND).class("muted"))
        .each(remarks.iter().map(|remark| sentence(remark).class("muted")))
}
