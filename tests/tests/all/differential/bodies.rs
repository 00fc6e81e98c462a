//! The user's functions and constants, random and written out, against compiled Rust.

mod parameters;

use super::grammar::{Parameter, Sample};
use super::{INPUTS, assert_agrees, compiled, programs};
use crate::random::{Random, seeds};

const PROGRAMS: usize = 16;
/// Each `pub fn` in it takes plain parameters, and gives what [`compiled`] can state.
const IDIOMS: &str = include_str!("idioms.rs");

/// A call of `function` on new parameters of these types.
fn call(function: &str, types: &[String], random: &mut Random) -> Sample {
    let stem = function.replace("::", "_");
    let parameters: Vec<Parameter> = (types.iter().enumerate())
        .map(|(index, ty)| Parameter::random(format!("{stem}_{index}"), ty, random))
        .collect();
    let names = Vec::from_iter(parameters.iter().map(|parameter| parameter.name.as_str()));
    Sample {
        expression: format!("{function}({})", names.join(", ")),
        parameters,
        // The solver takes seconds over a loop on a sequence or on a wide number.
        is_solved: types.iter().all(|ty| ty == "u8"),
    }
}

#[test]
fn random_programs_agree_with_compiled_rust() {
    for seed in seeds(1) {
        let (mut random, mut items, mut samples) = (Random::new(seed), String::new(), Vec::new());
        for index in 0..PROGRAMS {
            let program = programs::program(&format!("p{index}"), &mut random);
            let types = ["N", "N", "[N; 3]", "&[N]"].map(|ty| ty.replace('N', program.integer));
            items += &program.source;
            samples.push(Sample {
                is_solved: index == 0,
                ..call(&format!("p{index}::run"), &types, &mut random)
            });
        }
        let claims = compiled::claims_beside(&items, "programs", &samples);
        let results = claims
            .iter()
            .flatten()
            .flatten()
            .filter(|claim| claim.contains("is_some"));
        assert!(
            results.count() * 5 > PROGRAMS * INPUTS,
            "too few inputs give a number"
        );
        assert_agrees(seed, &items, &samples, &claims);
    }
}

#[test]
fn everyday_functions_agree_with_compiled_rust() {
    let file = syn::parse_file(IDIOMS).unwrap();
    for seed in seeds(1) {
        let (mut random, mut samples) = (Random::new(seed), Vec::new());
        for item in &file.items {
            let syn::Item::Fn(
                function @ syn::ItemFn {
                    vis: syn::Visibility::Public(_),
                    ..
                },
            ) = item
            else {
                continue;
            };
            let types = function.sig.inputs.iter().map(|input| match input {
                syn::FnArg::Typed(typed) => quote::ToTokens::to_token_stream(&typed.ty).to_string(),
                syn::FnArg::Receiver(_) => unreachable!("these are free functions"),
            });
            samples.push(call(
                &function.sig.ident.to_string(),
                &Vec::from_iter(types),
                &mut random,
            ));
        }
        let claims = compiled::claims_beside(IDIOMS, "idioms", &samples);
        assert_agrees(seed, IDIOMS, &samples, &claims);
    }
}
