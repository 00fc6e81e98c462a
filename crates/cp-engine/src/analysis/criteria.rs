//! The criteria side by side.

use cp_lang::options::{Criterion, Generator, Options};

use super::compare::{Size, compare};
use crate::session::{Halt, Session};

pub const GENERATORS: [Generator; 2] = [Generator::Search, Generator::Ipog];

/// A criterion with more combinations can take minutes, so it runs only on request.
pub const MOST_TUPLES_UNASKED: u128 = 500_000;

pub struct Compared {
    pub criterion: Criterion,
    /// Or why the criterion was skipped.
    pub size: Result<Size, String>,
}

/// Compares the named criteria and the specification's own, or only its own if `only_own`.
pub fn compare_criteria(
    session: &mut Session<'_>,
    only_own: bool,
    generators: &[Generator],
    on_stage: &dyn Fn(&str),
) -> Result<Vec<Compared>, Halt> {
    let spec = session.spec;
    let own = spec.options.criterion;
    let mut criteria = if only_own {
        Vec::new()
    } else {
        Criterion::NAMED.map(|(_, criterion)| criterion).to_vec()
    };
    if !criteria.contains(&own) {
        let place = criteria
            .iter()
            .position(|&it| it == Criterion::AllCombinations);
        criteria.insert(place.unwrap_or(0), own);
    }
    let (mut compared, mut weaker_bound) = (Vec::new(), 0);
    for criterion in criteria {
        on_stage(&criterion.to_string());
        let mut options = Options {
            criterion,
            budget: None,
            ..spec.options.clone()
        };
        if criterion != own {
            options.max_cases = options.max_cases.min(Options::default().max_cases);
        }
        let strength = match criterion {
            Criterion::Strength(strength) => Some(strength),
            Criterion::Thorough => Some(2),
            Criterion::BaseChoice | Criterion::AllCombinations => None,
        };
        let mut size = match criterion {
            _ if criterion != own
                && strength.is_some_and(|it| spec.tuple_count(it) > MOST_TUPLES_UNASKED) =>
            {
                Err(format!(
                    "`{criterion}` is slow here; run `cargo cp compare --criterion {criterion}` for it"
                ))
            }
            _ => compare(session, &options, generators)?,
        };
        if let (Ok(size), Criterion::Strength(_)) = (&mut size, criterion) {
            // A suite of one strength also has each weaker one.
            size.lower_bound = size.lower_bound.max(weaker_bound);
            weaker_bound = size.lower_bound;
        }
        compared.push(Compared { criterion, size });
    }
    Ok(compared)
}
