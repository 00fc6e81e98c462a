//! From the types that a function takes to the test's parameters, and the code between them.
//!
//! A type that the engine solves is a parameter as it is. Any other is built in the test's body
//! from parameters that the engine does solve.

mod constructors;
mod recipe;
mod steps;

use std::rc::Rc;

pub use self::recipe::Planner;
use self::recipe::Recipe;
use super::code::{Borrow, Callable, Function, Reason, Ty, View};
use super::spec::{Assumption, Parameter, Values};
use super::trace::{Source, Tracer, Value, usable};

/// With more, a draft is no longer read.
const MAX_PARAMETERS: usize = 16;

#[derive(Default)]
pub struct Inputs {
    pub parameters: Vec<Parameter>,
    /// What the tracer knows of each parameter.
    pub values: Vec<Value>,
    /// The statements that build the arguments.
    pub setup: Vec<String>,
    /// What keeps the constructors from refusing.
    pub assumptions: Vec<Assumption>,
    /// The functions that build the arguments.
    pub constructors: Vec<Function>,
    /// The variables that the function may change.
    pub changed: Vec<(String, Ty)>,
    /// As the call has them.
    pub arguments: Vec<String>,
}

struct Builder<'a, 'b> {
    view: &'a View<'a>,
    tracer: &'b mut Tracer<'a>,
    inputs: Inputs,
}

/// What a recipe is to give its result and its parts for names.
#[derive(Clone, Copy)]
struct Naming<'a> {
    /// Already unique.
    name: &'a str,
    /// Whether the parts can do without `name` in front.
    is_receiver: bool,
    is_mutable: bool,
}

impl Inputs {
    /// Also gives what the tracer knows of each argument.
    pub fn of<'a>(
        callable: &Callable,
        planner: &Planner<'a>,
        tracer: &mut Tracer<'a>,
    ) -> Result<(Self, Vec<Value>), Reason> {
        let recipes = planner.arguments(&callable.parameters)?;
        let mut name = |(name, ty): &(String, Ty)| {
            let wanted = if name == "self" || name.is_empty() {
                ty.word()
            } else {
                name.clone()
            };
            let is_type = ["str", "char", "bool"].contains(&wanted.as_str())
                || name == "self" && ty.number().is_some();
            tracer.namer.unique(usable(if is_type {
                if ty.is_text() { "text" } else { "value" }
            } else {
                &wanted
            }))
        };
        let names: Vec<String> = callable.parameters.iter().map(&mut name).collect();
        let mut builder = Builder {
            view: planner.view,
            tracer,
            inputs: Self::default(),
        };
        let mut values = Vec::new();
        for (((written, ty), recipe), name) in callable.parameters.iter().zip(&recipes).zip(&names)
        {
            let naming = Naming {
                name,
                is_receiver: written == "self",
                is_mutable: false,
            };
            let (argument, value) = builder.build(recipe, naming);
            if let Ty::Reference(Borrow::Mutable, to) = ty {
                let to = match &**to {
                    Ty::Slice(item) => item.clone().in_vec(),
                    other => other.clone(),
                };
                builder.inputs.changed.push((name.clone(), to));
            }
            builder.inputs.arguments.push(argument);
            values.push(value);
        }
        match builder.inputs.parameters.len() > MAX_PARAMETERS {
            true => Err(format!(
                "its arguments take more than {MAX_PARAMETERS} values to build"
            )),
            false => Ok((builder.inputs, values)),
        }
    }
}

impl Builder<'_, '_> {
    /// The argument as a call has it, and what the tracer knows of it.
    fn build(&mut self, recipe: &Recipe, naming: Naming) -> (String, Value) {
        let (expression, value) = match recipe {
            Recipe::Solved(ty) => return self.parameter(ty, Values::Solved, naming),
            Recipe::Listed(ty, values) => {
                return self.parameter(ty, Values::Listed(values.clone()), naming);
            }
            Recipe::Borrowed(ty, inner) => {
                let is_mutable = matches!(ty, Ty::Reference(Borrow::Mutable, _));
                let (mut argument, value) = self.build(
                    inner,
                    Naming {
                        is_mutable,
                        ..naming
                    },
                );
                // A result may borrow the inner reference, which must then outlive the call.
                if argument.starts_with('&') {
                    let name = self.tracer.namer.unique(format!("{}_ref", naming.name));
                    self.declare(&name, is_mutable, &argument);
                    argument = name;
                }
                let is_sliced = matches!(ty.referent(), Ty::Slice(_)) && !value.ty.is_reference();
                let source = value.source.as_ref().map(|it| {
                    if is_sliced {
                        it.then("[..]")
                    } else {
                        it.clone()
                    }
                });
                let argument = format!("&{}{argument}", if is_mutable { "mut " } else { "" });
                let value = Value { source, ..value }.borrowed();
                return (
                    argument,
                    Value {
                        ty: ty.clone(),
                        ..value
                    },
                );
            }
            Recipe::Converted(ty, template, inner) => {
                let (argument, value) = self.build(
                    inner,
                    Naming {
                        is_mutable: false,
                        ..naming
                    },
                );
                // Only a call can stand anywhere without brackets.
                let is_call = template.starts_with("::") && !template.contains(' ');
                let source = value
                    .source
                    .as_ref()
                    .filter(|_| is_call)
                    .map(|it| Source::atom(template.replace('$', &it.text)));
                (
                    template.replace('$', &argument),
                    value.forgotten().with(source, ty.clone()),
                )
            }
            Recipe::Literal { ty, path, fields } => self.literal(ty, path, fields, naming),
            Recipe::OneOf(ty, variants) => self.one_of(ty, variants, naming),
            Recipe::Constructed(steps) => return self.constructed(steps, naming),
        };
        self.declare(naming.name, naming.is_mutable, &expression);
        (naming.name.to_owned(), value)
    }

    fn declare(&mut self, name: &str, is_mutable: bool, expression: &str) {
        let keyword = if is_mutable { "mut " } else { "" };
        self.inputs
            .setup
            .push(format!("let {keyword}{name} = {expression};"));
    }

    fn parameter(&mut self, ty: &Ty, values: Values, naming: Naming) -> (String, Value) {
        let source = (values == Values::Solved).then(|| Source::atom(naming.name));
        let origins = 1 << self.inputs.parameters.len().min(63);
        let value = Value {
            origins,
            ..Value::default()
        }
        .with(source, ty.clone())
        .named(naming.name);
        let value = self.tracer.with_scale(value);
        self.inputs.values.push(value.clone());
        self.inputs.parameters.push(Parameter {
            name: naming.name.to_owned(),
            ty: self.view.written(ty).unwrap_or_default(),
            is_mutable: naming.is_mutable,
            values,
        });
        (naming.name.to_owned(), value)
    }

    /// Builds the parts of the thing that `naming` is for.
    fn parts<'r>(
        &mut self,
        parts: impl Iterator<Item = (&'r str, &'r Rc<Recipe>)>,
        naming: Naming,
        may_share: bool,
    ) -> (Vec<String>, Vec<Value>) {
        let build = |(part, recipe): (&str, &Rc<Recipe>)| {
            let part = part.trim_start_matches("r#");
            let is_telling =
                part.len() > 1 && !part.starts_with(char::is_numeric) && part != "self";
            let name = match () {
                () if may_share && (part == naming.name || !is_telling) => naming.name.to_owned(),
                () if naming.is_receiver && is_telling => self.tracer.namer.unique(usable(part)),
                () => self.tracer.namer.unique(format!("{}_{part}", naming.name)),
            };
            self.build(
                recipe,
                Naming {
                    name: &name,
                    is_mutable: false,
                    ..naming
                },
            )
        };
        parts.map(build).unzip()
    }

    fn literal(
        &mut self,
        ty: &Ty,
        path: &str,
        fields: &[(String, Rc<Recipe>)],
        naming: Naming,
    ) -> (String, Value) {
        let (arguments, values) = self.parts(
            fields.iter().map(|(name, it)| (name.as_str(), it)),
            naming,
            false,
        );
        let field = |((name, _), argument): (&(String, _), &String)| match name == argument {
            true => name.clone(),
            false => format!("{name}: {argument}"),
        };
        let expression = match fields.first() {
            None if path.is_empty() => "()".to_owned(),
            None => format!("{path} {{}}"),
            Some((name, _)) if name == "0" => format!("{path}({},)", arguments.join(", ")),
            Some(_) => format!(
                "{path} {{ {} }}",
                Vec::from_iter(fields.iter().zip(&arguments).map(field)).join(", ")
            ),
        };
        let whole = Value::from(&values).with(None, ty.clone());
        let parts = fields.iter().map(|it| it.0.clone()).zip(values).collect();
        (expression, Value { parts, ..whole })
    }

    /// Builds every variant, and lets a parameter pick one.
    fn one_of(
        &mut self,
        ty: &Ty,
        variants: &[(String, Rc<Recipe>)],
        naming: Naming,
    ) -> (String, Value) {
        let labels = variants.iter().map(|it| format!("{:?}", it.0)).collect();
        let name = self.tracer.namer.unique(format!("{}_variant", naming.name));
        let (selector, pick) = self.parameter(
            &Ty::STR.shared(),
            Values::Listed(labels),
            Naming {
                name: &name,
                is_mutable: false,
                ..naming
            },
        );
        let (built, values) = self.parts(
            variants.iter().map(|(name, it)| (name.as_str(), it)),
            // rustc refuses a variable with the name of a variant of its type.
            Naming {
                is_receiver: false,
                ..naming
            },
            false,
        );
        let arm = |(position, built): (usize, &String)| match position + 1 == variants.len() {
            true => format!("_ => {built}"),
            false => format!("{:?} => {built}", variants[position].0),
        };
        let arms: Vec<String> = built.iter().enumerate().map(arm).collect();
        let value = Value::from(values.iter().chain([&pick])).with(None, ty.clone());
        (format!("match {selector} {{ {} }}", arms.join(", ")), value)
    }
}
