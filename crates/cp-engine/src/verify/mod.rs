//! The checks that need the solver.

use crate::conflict::minimal;
use crate::session::{Halt, Session};
use crate::space::{Fact, Validity};
use crate::spec::Cell;
use cp_lang::finding::Finding;
use cp_lang::suggest;

mod partition;

impl Session<'_> {
    pub(crate) fn verify(&mut self, findings: &mut Vec<Finding>) -> Result<(), Halt> {
        if let Some(finding) = self.impossible_assumptions()? {
            findings.push(finding);
            return Ok(());
        }
        let spec = self.spec;
        let mut all_possible = true;
        for cell in spec.cells() {
            if let Some(finding) = self.impossible_choice(cell)? {
                all_possible = false;
                findings.push(finding);
            }
        }
        for column in 0..spec.categories.len() {
            let is_faulty = |finding: &Finding| {
                spec.cells_in(column)
                    .any(|cell| spec.choice(cell).site == finding.site)
            };
            // A wrong condition also leaves a gap, and one mistake should give one message.
            let has_impossible_choice = !all_possible && findings.iter().any(is_faulty);
            let overlaps = self.overlaps(column)?;
            if overlaps.is_empty() && !has_impossible_choice {
                findings.extend(self.gap(column)?);
            }
            findings.extend(overlaps);
        }
        if all_possible {
            match self.no_valid_frame()? {
                Some(finding) => findings.push(finding),
                None => findings.extend(self.conflicting_bases()?),
            }
        }
        Ok(())
    }

    fn impossible_assumptions(&mut self) -> Result<Option<Finding>, Halt> {
        if self.is_satisfiable(&[])? {
            return Ok(None);
        }
        let facts = self.contradicting_assumptions(&[])?;
        let site = facts
            .last()
            .map_or(self.spec.name.site, |&fact| self.spec.describe(fact).0);
        let finding = Finding::error("impossible-assumption", site, "no input is left");
        Ok(Some(
            self.spec
                .because(finding, &facts)
                .help("weaken or remove an assumption"),
        ))
    }

    fn impossible_choice(&mut self, cell: Cell) -> Result<Option<Finding>, Halt> {
        let (spec, choice) = (self.spec, self.spec.choice(cell));
        let Some(condition) = choice.condition else {
            return Ok(None);
        };
        if spec.categories[cell.column].automatic || self.is_satisfiable(&[condition])? {
            return Ok(None);
        }
        let facts = self.contradicting_assumptions(&[condition])?;
        let mentioned = spec.parameters_of(&[condition]);
        let parameters = || mentioned.iter().map(|&index| &spec.parameters[index]);
        let has_enum = parameters().any(|parameter| {
            parameter
                .ty
                .as_ref()
                .is_some_and(|ty| !crate::generate::enums_in(ty).is_empty())
        });
        let help = if !facts.is_empty() {
            "remove the choice, or weaken the assumption"
        } else if parameters().any(|parameter| parameter.list.is_some()) {
            "add a value that satisfies it to `#[values(..)]`, or remove the choice"
        } else if has_enum {
            "an enum has only the variants that conditions mention, so name the others, as in `matches!(x, E::B | E::C)`"
        } else if choice.is_otherwise {
            "the other choices take every input, so remove this one"
        } else {
            "check it against the range of each type; an input on which it would panic does not satisfy it"
        };
        let message = format!("no input satisfies `{}`", spec.path(cell));
        Ok(Some(
            spec.because(
                Finding::error("impossible-choice", choice.site, message),
                &facts,
            )
            .help(help),
        ))
    }

    fn no_valid_frame(&mut self) -> Result<Option<Finding>, Halt> {
        if self.allows(Validity::Valid, &[])? {
            return Ok(None);
        }
        let facts = self.why_not(Validity::Valid, &[])?;
        let exclusion = facts.iter().find(|fact| matches!(fact, Fact::Exclusion(_)));
        let site = exclusion.map_or(self.spec.name.site, |&fact| self.spec.describe(fact).0);
        let finding = Finding::error("no-valid-frame", site, "there is no valid frame");
        Ok(Some(
            self.spec
                .because(finding, &facts)
                .help("loosen one of these"),
        ))
    }

    fn conflicting_bases(&mut self) -> Result<Option<Finding>, Halt> {
        let spec = self.spec;
        let declared: Vec<Cell> = spec
            .cells()
            .filter(|&cell| spec.choice(cell).base)
            .collect();
        if self.allows(Validity::Valid, &declared)? {
            return Ok(None);
        }
        let bases: Vec<Fact> = declared.iter().copied().map(Fact::Base).collect();
        let valid = spec.facts(Validity::Valid);
        if self.is_consistent(&[&valid[..], &bases].concat())? {
            return Ok(None);
        }
        let bases = minimal(&valid, &bases, &mut |facts| self.is_consistent(facts))?;
        let cells: Vec<Cell> = declared
            .into_iter()
            .filter(|&cell| bases.contains(&Fact::Base(cell)))
            .collect();
        let names = suggest::quoted_list(cells.iter().map(|&cell| spec.path(cell)));
        let message = match cells.len() {
            1 => format!("the base choice {names} fits no valid frame"),
            _ => format!("the base choices {names} cannot hold together"),
        };
        let site = cells
            .last()
            .map_or(spec.name.site, |&cell| spec.choice(cell).name.site);
        let finding = Finding::error("base-conflict", site, message)
            .help("move `#[base]` to a choice that fits the others");
        Ok(Some(spec.because(
            finding,
            &self.conflict(&bases, Validity::Valid)?,
        )))
    }
}
