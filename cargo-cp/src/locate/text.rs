//! The located failures, for reading.

use itertools::Itertools;

use super::{Candidate, Located, Reason, Suspect, TestStatus};
use crate::console::counted;
use crate::table::paragraph;

/// The lines of one list. JSON has them all.
const SHOWN: usize = 8;

struct Page {
    text: String,
    width: Option<usize>,
}

impl Located {
    /// Plain text, with sentences wrapped to `width`.
    pub fn text(&self, width: Option<usize>) -> String {
        let counts = [
            TestStatus::Failed,
            TestStatus::Passed,
            TestStatus::Ignored,
            TestStatus::NotRun,
        ]
        .into_iter()
        .filter(|&status| self.count(status) > 0)
        .map(|status| format!("{} {}", self.count(status), status.word()))
        .join(", ");
        let mut page = Page {
            text: format!("{}: {counts}\n", self.name),
            width,
        };
        for (rank, suspect) in (1..).zip(&self.suspects) {
            page.suspect(rank, suspect);
        }
        for reason in [
            Reason::NothingPassed,
            Reason::SameChoicesPassed,
            Reason::SearchLimit,
        ] {
            let all = self.unexplained.iter();
            let cases = all.filter(|failure| failure.reason == reason);
            page.section(
                explanation(reason),
                cases.map(|failure| failure.case.clone()).collect(),
            );
        }
        page.section(
            "Also only in failing cases, but not needed to explain them:",
            self.weaker.iter().map(weighed).collect(),
        );
        if let Some(size) = self.complete_to {
            page.note(&format!(
                "Combinations of more than {} are too many to try them all.",
                counted(size, "choice")
            ));
        }
        if !self.has_simplest_inputs && !self.suspects.is_empty() {
            page.note("The inputs vary within a choice, so a value may be the cause instead.");
        }
        page.text
    }
}

impl Page {
    fn suspect(&mut self, rank: usize, suspect: &Suspect) {
        match &suspect.candidates[..] {
            [only] => {
                self.text += &format!("\n{rank}. {}\n", weighed(only));
                if !suspect.also_held.is_empty() {
                    self.sentence(&format!(
                        "The results cannot tell whether it also takes {}.",
                        suspect.also_held.iter().join(", ")
                    ));
                }
            }
            several => {
                let count = several.len();
                self.text += &format!("\n{rank}. one of {count} combinations\n");
                self.list(several.iter().map(weighed).collect());
                self.sentence(
                    "The results cannot separate them. A higher strength, or `#[combine(..)]` on \
                     their categories, adds cases that may.",
                );
            }
        }
        self.sentence("It explains:");
        self.list(suspect.cases.clone());
    }

    fn section(&mut self, heading: &str, lines: Vec<String>) {
        if !lines.is_empty() {
            self.note(heading);
            self.list(lines);
        }
    }

    fn note(&mut self, text: &str) {
        self.text += &format!("\n{}\n", paragraph(text, self.width).trim_end());
    }

    fn sentence(&mut self, text: &str) {
        let width = self.width.map(|width| width.saturating_sub(3).max(20));
        for line in paragraph(text, width).lines() {
            self.text += &format!("   {line}\n");
        }
    }

    fn list(&mut self, lines: Vec<String>) {
        for line in lines.iter().take(SHOWN) {
            self.text += &format!("     {line}\n");
        }
        if lines.len() > SHOWN {
            self.text += &format!("     and {} more\n", lines.len() - SHOWN);
        }
    }
}

/// Spelt as a selector, so that it can be pasted into `#[exclude(..)]`.
fn weighed(candidate: &Candidate) -> String {
    let masked = match candidate.masked {
        0 => String::new(),
        count => format!(", perhaps masked in {count} passing"),
    };
    format!(
        "{} (in {}{masked})",
        candidate.choices.join(" && "),
        counted(candidate.failed, "failing case")
    )
}

fn explanation(reason: Reason) -> &'static str {
    match reason {
        Reason::NothingPassed => {
            "No comparable case passed, so the results cannot single out any choice of:"
        }
        Reason::SameChoicesPassed => {
            "A case with the same choices passed, so look at the inputs, not the choices, of:"
        }
        Reason::SearchLimit => "No combination that was tried explains:",
    }
}
