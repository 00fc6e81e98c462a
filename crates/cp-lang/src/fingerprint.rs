//! The content of a declaration that its suite and findings depend on.

use std::fmt::{Debug, Write};

use crate::declaration::{Category, Code, Declaration, Guard, Meaning, Name};

impl Declaration {
    /// Equal texts mean equal suites and findings, given equal definitions. Layout, spans,
    /// descriptions, outcomes and the body play no part.
    pub fn fingerprint(&self) -> String {
        let mut text = Fingerprint::default();
        text.add(&self.options);
        text.name(&self.name);
        for parameter in &self.parameters {
            text.name(&parameter.name);
            text.code("parameter", &parameter.ty);
            text.add(&parameter.is_environment);
        }
        self.categories
            .iter()
            .for_each(|category| text.category(category));
        self.assumptions
            .iter()
            .for_each(|code| text.code("assume", code));
        self.exclusions
            .iter()
            .for_each(|guard| text.guard("exclude", Some(guard)));
        for (name, expression) in &self.defines {
            text.name(name);
            text.code("define", expression);
        }
        for (path, value) in &self.givens {
            text.code("given", path);
            text.code("is", value);
        }
        for make in self.definitions.makes() {
            text.code("make", &make.ty);
            text.code("with", &make.constructor);
        }
        for example in &self.examples {
            text.name(&example.name);
            text.add(&example.is_dependable());
            for input in &example.inputs {
                text.add(&input.as_ref().map(|code| (&code.text, code.site)));
            }
        }
        text.add(&(&self.combinations, &self.seeds));
        text.0
    }
}

#[derive(Default)]
struct Fingerprint(String);

impl Fingerprint {
    fn add(&mut self, part: &dyn Debug) {
        // Writing to a string cannot fail.
        let _ = write!(self.0, "{part:?} ");
    }

    fn name(&mut self, name: &Name) {
        self.add(&(&name.text, name.shown(), name.site));
    }

    fn code(&mut self, kind: &str, code: &Code) {
        self.add(&(kind, &code.text, code.site));
    }

    fn guard(&mut self, kind: &str, guard: Option<&Guard>) {
        if let Some(guard) = guard {
            self.add(&(kind, guard.selector.to_string(), guard.site));
        }
    }

    fn category(&mut self, category: &Category) {
        self.add(&(
            "category",
            category.partial,
            category.ordered,
            category.automatic,
            category.lists,
        ));
        self.name(&category.name);
        self.guard("applies", category.when.as_ref());
        for choice in &category.choices {
            self.name(&choice.name);
            match &choice.meaning {
                Meaning::Condition(code) | Meaning::Value(code) => self.code("choice", code),
                Meaning::Otherwise(site) => self.add(site),
            }
            let marks = &choice.marks;
            self.add(&(marks.role, marks.base, marks.weight, &marks.properties));
            self.guard("when", marks.when.as_ref());
            if let Some(platforms) = marks.platforms() {
                self.add(&platforms);
            }
        }
    }
}
