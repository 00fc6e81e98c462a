//! The engine's findings speak of attributes. The author of a model has written none.

use cp_lang::finding::{Finding, Location, Site};
use itertools::Itertools;

use super::{Format, Model};

const CONSTRAINT: &str = "this constraint";

impl Model {
    /// `finding` in the terms of this model's own format.
    pub fn reword(&self, finding: &Finding) -> Finding {
        let mut finding = finding.clone();
        self.cite_lines(&mut finding);
        self.quote_selectors(&mut finding);
        if !matches!(self.format, Format::Melba | Format::Tsl) {
            finding.message = finding.message.replace("valid frame", "valid row");
        }
        finding.help = finding.help.map(|help| match finding.code.as_str() {
            "gap" => "add a choice for such inputs, unless they are left out on purpose".to_owned(),
            "undecided" => "simplify the condition, or bound the parameters in it".to_owned(),
            _ => {
                let remedies = [
                    ", or mark `",
                    ", or raise the limit",
                    ", or accept this with `#[",
                    ", and use `#[",
                    ", with `#[",
                    ", mark choices `#[",
                    "; if not, bound the length with `#[",
                ];
                let cut = remedies.iter().filter_map(|remedy| help.find(remedy)).min();
                help[..cut.unwrap_or(help.len())].replace("`#[base]`", self.base_mark())
            }
        });
        finding
    }

    /// Exclusions can be long, and are not what the author wrote.
    fn cite_lines(&self, finding: &mut Finding) {
        let mut lines = Vec::new();
        for (site, clause) in &mut finding.related {
            if let Some(line) = self.line_of_constraint(*site) {
                let reworded = format!("the constraint on line {line} holds");
                finding.message = finding.message.replacen(clause.as_str(), &reworded, 1);
                *clause = CONSTRAINT.to_owned();
                lines.push(line);
            }
        }
        // That each parameter has a value goes without saying in a table.
        let is_obvious = |clause: &str| clause.ends_with("` needs a choice");
        let mut clauses = finding.related.iter().map(|(_, clause)| clause);
        if !clauses.all(|clause| clause == CONSTRAINT || is_obvious(clause)) {
            return;
        }
        let cause = match &lines.into_iter().sorted().dedup().collect_vec()[..] {
            [] => return,
            [only] => format!("the constraint on line {only}"),
            [most @ .., last] => {
                format!(
                    "the constraints on lines {} and {last}",
                    most.iter().join(", ")
                )
            }
        };
        if let Some((effect, _)) = finding.message.rsplit_once(", because ") {
            finding.message = format!("{effect}, because of {cause}");
            finding.related.retain(|(_, clause)| !is_obvious(clause));
        }
    }

    /// The engine quotes a selector as it has been simplified, and in Rust's names.
    fn quote_selectors(&self, finding: &mut Finding) {
        for (site, clause) in &mut finding.related {
            let (Some((choice, _)), Some(Location::Text { file, bytes })) = (
                clause.rsplit_once(" is only for "),
                self.declaration.sites.get(*site),
            ) else {
                continue;
            };
            let selector = self.files[*file].text[bytes.clone()]
                .split_whitespace()
                .join(" ");
            let quoted = format!("{choice} is only for `{selector}`");
            finding.message = finding.message.replacen(clause.as_str(), &quoted, 1);
            *clause = quoted;
        }
    }

    fn line_of_constraint(&self, site: Site) -> Option<usize> {
        let declaration = &self.declaration;
        declaration
            .exclusions
            .iter()
            .find(|guard| guard.site == site)?;
        match declaration.sites.get(site)? {
            Location::Text { file, bytes } => {
                Some(self.files[*file].line_and_column(bytes.start).0)
            }
            Location::Tokens(..) => None,
        }
    }

    fn base_mark(&self) -> &'static str {
        if self.format == Format::Melba {
            "the `*`"
        } else {
            "the base value"
        }
    }
}
