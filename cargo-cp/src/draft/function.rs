//! Drafts one function.

use itertools::Itertools;

use super::categories::{self, Clues, origin, shown};
use super::code::{Callable, Function, Reach, Reason, Ty};
use super::inputs::{Inputs, Planner};
use super::package::Home;
use super::record::Recorder;
use super::spec::{Assumption, Spec};
use super::trace::{BinderKind, Tracer};
use super::trial::{self, Verified};

/// The most lines that the comment on untraced branches names.
const MAX_NAMED: usize = 4;

pub struct Draft {
    pub spec: Spec,
    /// The cases that its pairs take.
    pub frames: usize,
    /// The branches and operators that it reaches.
    pub weight: usize,
    /// The lines with a branch that no choice stands for.
    pub untraced: Vec<String>,
}

impl Draft {
    /// The most cases that its suite has.
    pub fn cases(&self) -> usize {
        self.spec.budget.unwrap_or(self.frames)
    }
}

/// `name` is that of the test.
pub fn draft(
    function: &Function,
    name: &str,
    planner: &Planner,
    home: &Home,
) -> Result<Draft, Reason> {
    let (view, code) = (planner.view, planner.view.code);
    let own_reach = Reach::of(code, std::slice::from_ref(function), &[])?;
    let callable = Callable::new(view, function, None)?;
    let mut tracer = Tracer::new(view);
    for taken in [name, "parsed_back"]
        .into_iter()
        .chain(super::helpers::NAMES)
    {
        tracer.namer.unique(taken.to_owned());
    }
    let (inputs, arguments) = Inputs::of(&callable, planner, &mut tracer)?;
    let result = tracer.namer.unique("result".to_owned());
    let mut recorder = Recorder::new(view);
    let pads = own_reach
        .methods
        .iter()
        .any(|it| ["pad", "precision", "width", "alternate"].contains(&it.as_str()));
    let statements = recorder.statements(&callable, &inputs, &result, pads)?;

    let types: Vec<Ty> = inputs.values.iter().map(|it| it.ty.clone()).collect();
    let called = [
        std::slice::from_ref(function),
        &inputs.constructors,
        &recorder.functions,
    ]
    .concat();
    let reach = Reach::of(code, &called, &types)?;
    tracer.walk(&callable, &arguments);
    let is_order_free = matches!(callable.output, Ty::Primitive(_)) && !callable.output.is_float()
        || callable.output.is_hashed();
    if !tracer.is_complete() {
        return Err("it is too large to find the sizes that drive its loops".to_owned());
    } else if tracer.found.has_hash_order && !reach.sorts && !is_order_free {
        return Err("it reaches randomness, through the order of a hash table".to_owned());
    }

    let documented = (inputs.constructors.iter().chain([function]))
        .flat_map(|it| [Some(&it.item), it.parent()])
        .flatten()
        .cloned()
        .collect_vec();
    let unwalked = reach
        .readers
        .iter()
        .filter(|it| !tracer.found.walked.contains(it));
    let unwalked = unwalked
        .filter(|_| {
            types
                .iter()
                .any(|it| it.is_text() || it.element().is_some())
        })
        .collect_vec();
    // Of a search through items only the outcome is traced, and the engine may not take even that.
    let searches = tracer.found.branches.iter().filter(|it| {
        it.subject
            .binders
            .iter()
            .any(|it| matches!(it.kind, BinderKind::Any | BinderKind::Find))
    });
    let origins = tracer
        .found
        .untraced
        .iter()
        .map(|it| it.1)
        .chain(searches.map(|it| it.subject.origins));
    let untraced_origins = origins.fold(0, |all, it| all | it);
    let clues = Clues {
        reach: &reach,
        samples: categories::samples(&documented, &reach.mentions.characters),
        unseen: if unwalked.is_empty() {
            untraced_origins
        } else {
            u64::MAX
        },
    };
    let sorted = categories::sort(&tracer.found.branches, &inputs, &clues);
    let bound = |it: &super::trace::Source| Assumption {
        condition: it.text.clone(),
        is_needed: true,
    };
    let assumptions = inputs
        .assumptions
        .iter()
        .cloned()
        .chain(tracer.found.bounds.iter().map(bound));
    let weight = own_reach.weight + reach.weight.saturating_sub(own_reach.weight).min(8);
    let spec = Spec {
        name: name.to_owned(),

        assumptions: assumptions.unique_by(|it| it.condition.clone()).collect(),
        defines: tracer.found.defines,
        categories: sorted.categories,
        parameters: inputs.parameters,
        body: [inputs.setup, statements].concat(),
        ..Spec::default()
    };
    let Verified {
        mut spec,
        frames,
        lost,
    } = trial::verified(spec, home, super::budget::wanted(weight))?;

    let unwalked = unwalked.iter().map(|it| shown(&it.location()));
    let untraced = tracer
        .found
        .untraced
        .iter()
        .map(|it| origin(&it.0, ""))
        .chain(sorted.left_out)
        .chain(lost)
        .chain(unwalked);
    let untraced = untraced
        .map(|it| it.split(": `").next().unwrap_or_default().to_owned())
        .unique()
        .collect_vec();
    spec.description = description(function, &untraced, sorted.has_guesses);
    spec.is_deprecated =
        called.iter().any(|it| it.item.has_deprecation()) || view.names_deprecated(&spec.text());

    Ok(Draft {
        spec,
        frames,
        weight,
        untraced,
    })
}

fn description(function: &Function, untraced: &[String], has_guesses: bool) -> Vec<String> {
    let mut lines = vec![format!(
        "Pins `{}` ({}).",
        function.title(),
        shown(&function.item.location())
    )];
    let mut remarks = Vec::new();
    if !untraced.is_empty() {
        let more = untraced.len().saturating_sub(MAX_NAMED);
        let more = if more > 0 {
            format!(" and {more} more")
        } else {
            String::new()
        };
        remarks.push(format!(
            "Not traced: {}{more}.",
            untraced.iter().take(MAX_NAMED).join(", ")
        ));
    }
    if has_guesses {
        remarks.push(
            "Choices without a source line are guesses from the literals in the code and its docs."
                .to_owned(),
        );
    } else if !untraced.is_empty() {
        remarks.push("Only varied inputs reach those branches.".to_owned());
    }
    if !remarks.is_empty() {
        lines.push(String::new());
        lines.extend(
            crate::table::paragraph(&remarks.join(" "), Some(96))
                .lines()
                .map(str::to_owned),
        );
    }
    lines
}
