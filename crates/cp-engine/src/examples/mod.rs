//! Makes a case of each example: finds its frame, and solves the parameters that it leaves out.
//!
//! Conditions on the given parameters alone are evaluated, so an example that gives them all costs
//! the solver next to nothing.

mod misfit;

use cp_ir::condition::ConditionId;
use cp_ir::value::Value;
use cp_lang::conditions::Pin;
use cp_lang::finding::Finding;

use crate::conflict::contradicting_assumptions;
use crate::frames::nominal_preferences;
use crate::inputs::pinned_inputs;
use crate::session::{Halt, Session};
use crate::space::{Fact, Validity, not};
use crate::spec::{Assumption, Cell, Example, Formula, Frame, Given, Spec, cells_of};
use crate::suite::{Case, Input};

/// An example, with what conditions see of the parameters that it gives.
struct Evaluated<'a> {
    spec: &'a Spec,
    example: &'a Example,
    values: Vec<Option<Value>>,
}

/// A case for each example that fits, and an error for each other one. Given parameters that
/// conditions see have their values, so that the cases can count toward edges.
pub(crate) fn cases(
    session: &mut Session<'_>,
    findings: &mut Vec<Finding>,
) -> Result<Vec<Case>, Halt> {
    let mut cases = Vec::new();
    for index in 0..session.spec.examples.len() {
        match case(session, index)? {
            Ok(case) => cases.push(case),
            Err(misfit) => findings.push(*misfit),
        }
    }
    Ok(cases)
}

/// Puts the examples' own expressions in the place of those values, which lack unread fields.
pub(crate) fn restore_expressions(spec: &Spec, cases: &mut [Case]) {
    for case in cases {
        let Some(index) = spec.example(&case.name) else {
            continue;
        };
        for (input, given) in case.inputs.iter_mut().zip(&spec.examples[index].inputs) {
            if given.as_ref().is_some_and(|given| given.listed.is_none()) {
                *input = Input::Given(index);
            }
        }
    }
}

fn case(session: &mut Session<'_>, index: usize) -> Result<Result<Case, Box<Finding>>, Halt> {
    let (spec, example) = (session.spec, &session.spec.examples[index]);
    let evaluated = match Evaluated::new(session, example)? {
        Ok(evaluated) => evaluated,
        Err(misfit) => return Ok(Err(misfit)),
    };
    let Some(frame) = evaluated.frame(session)? else {
        return Ok(Err(misfit::no_frame(session, &evaluated)?.into()));
    };
    let pins = evaluated.pins_beside_open_parameters();
    let solved = if evaluated.is_whole() {
        Vec::new()
    } else if spec.is_table {
        let values = session.simplest(&pins)?.into_iter();
        values
            .map(|value| value.map_or(Input::Given(index), Input::Solved))
            .collect()
    } else {
        pinned_inputs(session, &frame, pins)?
    };
    let input = |parameter: usize| match (&example.inputs[parameter], &evaluated.values[parameter])
    {
        (None, _) => solved[parameter].clone(),
        (Some(given), value) => match (given.listed, value) {
            (Some(position), _) => Input::Listed(position),
            (None, Some(value)) => Input::Solved(value.clone()),
            (None, None) => Input::Given(index),
        },
    };
    Ok(Ok(Case {
        name: example.name.text.clone(),
        kind: spec.kind_of(&frame),
        inputs: (0..spec.parameters.len()).map(input).collect(),
        frame,
    }))
}

/// `None` if no value of the parameter satisfies the pin.
fn value_of(session: &mut Session<'_>, parameter: usize, pin: &Pin) -> Result<Option<Value>, Halt> {
    if pin.value.is_some() {
        return Ok(pin.value.clone());
    }
    // A constructor may give one value for several arguments, of which it accepts only some.
    for conditions in [
        session.with_assumptions(&[pin.condition]),
        vec![pin.condition],
    ] {
        // A verdict that is only bounded ends in an error here, so it needs no warning.
        if session.exploring(|session| session.is_satisfiable_alone(&conditions))? {
            let mut values = session.ask_solver(|solver| solver.simplest(&conditions))?;
            return Ok(values.swap_remove(parameter));
        }
    }
    Ok(None)
}

impl<'a> Evaluated<'a> {
    /// Fails if the example breaks an assumption.
    fn new(
        session: &mut Session<'a>,
        example: &'a Example,
    ) -> Result<Result<Self, Box<Finding>>, Halt> {
        let spec = session.spec;
        let mut values = vec![None; spec.parameters.len()];
        for (index, given) in example.inputs.iter().enumerate() {
            if let Some(given @ Given { pin: Some(pin), .. }) = given {
                values[index] = value_of(session, index, pin)?;
                if values[index].is_none() {
                    return Ok(Err(misfit::unreachable(spec, example, index, given).into()));
                }
            }
        }
        let evaluated = Self {
            spec,
            example,
            values,
        };
        let is_broken =
            |assumption: &Assumption| evaluated.verdict(assumption.condition) == Some(false);
        let mut broken = Vec::from_iter(
            spec.assumptions
                .iter()
                .position(is_broken)
                .map(Fact::Assumption),
        );
        if broken.is_empty() && !evaluated.is_whole() {
            let pins = evaluated.pins_beside_open_parameters();
            if !session.is_satisfiable(&pins)? {
                broken = contradicting_assumptions(session, &pins)?;
            }
        }
        Ok(match broken[..] {
            [] => Ok(evaluated),
            _ => Err(misfit::broken_assumptions(spec, example, &broken).into()),
        })
    }

    fn is_whole(&self) -> bool {
        self.example.inputs.iter().all(Option::is_some)
    }

    /// `None` if the condition mentions a parameter that is left out.
    fn verdict(&self, condition: ConditionId) -> Option<bool> {
        (!self.is_open(condition)).then(|| self.spec.conditions.holds(condition, &self.values))
    }

    fn is_open(&self, condition: ConditionId) -> bool {
        let mut mentioned = self.spec.conditions.parameters(condition).iter();
        mentioned.any(|&index| self.values[index].is_none())
    }

    /// Whether the example satisfies a choice, if the values that it gives decide that.
    fn satisfies(&self, cell: Cell) -> Option<bool> {
        match self.spec.categories[cell.column].lists {
            Some(index) => Some(self.example.inputs[index].as_ref()?.listed? == cell.value),
            None => self.verdict(self.spec.choice(cell).condition?),
        }
    }

    /// The pins that solving needs: those of parameters that share a condition with one left out.
    fn pins_beside_open_parameters(&self) -> Vec<ConditionId> {
        let spec = self.spec;
        let mut open = spec.conditions_of(spec.cells());
        open.extend(
            spec.assumptions
                .iter()
                .map(|assumption| assumption.condition),
        );
        open.retain(|&condition| self.is_open(condition));
        let pin = |index: usize| Some(self.example.inputs[index].as_ref()?.pin.as_ref()?.condition);
        spec.parameters_of(&open)
            .into_iter()
            .filter_map(pin)
            .collect()
    }

    /// The facts of `validity` that the example's values leave open.
    fn open_facts(&self, validity: Validity) -> Vec<Fact> {
        let mut facts = self.spec.facts(validity);
        facts.retain(|&fact| match fact {
            Fact::Condition(cell) => self.satisfies(cell).is_none(),
            Fact::Assumption(index) => self.is_open(self.spec.assumptions[index].condition),
            _ => true,
        });
        facts
    }

    /// The frame that obeys `facts` and holds most of the choices that the example satisfies.
    /// Where it leaves freedom, the frame is the most usual.
    fn best_frame(
        &self,
        session: &mut Session<'_>,
        validity: Validity,
        facts: &[Fact],
    ) -> Result<Option<Frame>, Halt> {
        let spec = self.spec;
        let cells_that = |verdict: bool| {
            let cells = spec
                .cells()
                .filter(move |&cell| self.satisfies(cell) == Some(verdict));
            cells.map(Formula::Is)
        };
        let rules = cells_that(false).map(not).collect();
        let mut region = spec.region(facts, rules, self.pins_beside_open_parameters());
        let mut tiers = vec![cells_that(true).collect()];
        tiers.extend(nominal_preferences(session, validity)?);
        session.best_in(&mut region, &[], &tiers)
    }

    fn frame(&self, session: &mut Session<'_>) -> Result<Option<Frame>, Halt> {
        if self.spec.categories.is_empty() {
            return Ok(Some(Frame::new()));
        }
        let valid = self.best_frame(session, Validity::Valid, &self.open_facts(Validity::Valid))?;
        if valid.is_some() {
            return Ok(valid);
        }
        let facts = self.open_facts(Validity::Partial);
        let Some(frame) = self.best_frame(session, Validity::Partial, &facts)? else {
            return Ok(None);
        };
        // A choice that the example satisfies cannot be left out to get round an exclusion.
        let is_evaded = |cell: Cell| {
            frame[cell.column].is_none()
                && self.satisfies(cell) == Some(true)
                && self.spec.offers(cell, &frame)
        };
        if self.spec.cells().any(is_evaded) {
            return Ok(None);
        }
        // As in generated cases, only an error or a choice without a valid frame excuses a gap.
        for cell in cells_of(&frame).collect::<Vec<_>>() {
            if self.spec.choice(cell).role.is_error()
                || !session.allows(Validity::Valid, &[cell])?
            {
                return Ok(Some(frame));
            }
        }
        Ok(None)
    }
}
