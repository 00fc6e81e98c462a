//! The statements that call a function and turn what happened into text.

use super::code::{Callable, Function, Reach, Reason, Ty, View};
use super::helpers::SORTED;
use super::inputs::Inputs;

/// An iterator may have no end.
const MAX_ITEMS: usize = 40;

/// The most getters that stand in for a missing `Debug`.
const MAX_GETTERS: usize = 6;

pub struct Recorder<'a> {
    view: &'a View<'a>,
    /// What showing the results calls.
    pub functions: Vec<Function>,
}

impl<'a> Recorder<'a> {
    pub fn new(view: &'a View<'a>) -> Self {
        let functions = Vec::new();
        Self { view, functions }
    }

    /// `result` is a name that no parameter has. `pads` tells that a `fmt` looks at its options.
    pub fn statements(
        &mut self,
        callable: &Callable,
        inputs: &Inputs,
        result: &str,
        pads: bool,
    ) -> Result<Vec<String>, Reason> {
        let call = callable.call(&inputs.arguments);
        let (mut statements, mut lines) = (Vec::new(), Vec::new());
        match self.shown(&callable.output, result, 0) {
            Some(shown) => {
                statements.push(format!("let {result} = {call};"));
                let is_displayed = shown == displayed(result);
                if shown != result && !is_displayed {
                    statements.push(format!("let {result} = {shown};"));
                }
                lines.push(format!("{{{result}:?}}"));
                lines.extend(is_displayed.then(|| format!("displayed: {{{result}}}")));
            }
            None if callable.output == Ty::Tuple(Vec::new()) => statements.push(format!("{call};")),
            None => statements.push(format!("let _ = {call};")),
        }
        if let Some(format) = callable.format() {
            let value = inputs.arguments[0].trim_start_matches('&');
            lines.extend(pads.then(|| {
                format!("with options: [{{{value}:#>14.3{format}}}] [{{{value}:#{format}}}]")
            }));
            self.parse_back(callable, result, &mut statements, &mut lines);
        }
        if !inputs.changed.is_empty() && !lines.is_empty() {
            // The result may borrow what is shown next.
            statements.push(format!(
                "let {result} = format!(\"{}\");",
                lines.join("\\n")
            ));
            lines = vec![format!("{{{result}}}")];
        }
        for (name, ty) in &inputs.changed {
            if let Some(shown) = self.shown(ty, name, 0) {
                statements.extend((shown != *name).then(|| format!("let {name} = {shown};")));
                lines.push(format!("{name} afterwards: {{{name}:?}}"));
            }
        }
        statements.push(match &lines[..] {
            [] if callable.output == Ty::Tuple(Vec::new()) => {
                return Err("it returns nothing, and changes nothing that can be shown".to_owned());
            }
            [] => {
                return Err(
                    "its result has no `Debug`, `Display` or getter to record it by".to_owned(),
                );
            }
            [only] if *only == format!("{{{result}}}") => result.to_owned(),
            _ => format!("format!(\"{}\")", lines.join("\\n")),
        });
        Ok(statements)
    }

    /// What a type prints is the best input for its parser.
    fn parse_back(
        &mut self,
        callable: &Callable,
        text: &str,
        statements: &mut Vec<String>,
        lines: &mut Vec<String>,
    ) -> Option<()> {
        let ty @ Ty::Own(item, _) = callable
            .of_type()
            .filter(|_| callable.format() == Some(""))?
        else {
            return None;
        };
        let parser = self.view.code.std_method(item, "FromStr", "from_str")?;
        Reach::of(self.view.code, std::slice::from_ref(&parser), &[]).ok()?;
        let output = Callable::new(self.view, &parser, Some(ty)).ok()?.output;
        self.view.code.has_steady_debug(&output).then_some(())?;
        statements.push(format!(
            "let parsed_back = {text}.parse::<{}>();",
            self.view.written(ty)?
        ));
        lines.push("parsed back: {parsed_back:?}".to_owned());
        Some(())
    }

    /// An expression with a `Debug`, for the variable `name` of the type `ty`.
    fn shown(&mut self, ty: &Ty, name: &str, depth: usize) -> Option<String> {
        let code = self.view.code;
        if depth > 3 || depth == 0 && *ty == Ty::Tuple(Vec::new()) {
            return None;
        }
        if let Ty::Own(item, _) = ty.referent() {
            let methods = [("Iterator", "next"), ("Display", "fmt"), ("Debug", "fmt")];
            self.functions.extend(
                methods
                    .iter()
                    .filter_map(|(of, name)| code.std_method(item, of, name)),
            );
        }
        let is_steady = code.has_steady_debug(ty);
        if let Some(item) = code.item_of(ty) {
            let each = self.mapped("map", &item, depth, true);
            return Some(format!(
                "{name}.take({MAX_ITEMS}){each}.collect::<Vec<_>>()"
            ));
        }
        Some(match (ty.std(), ty) {
            (Some(("Option", [inner])), _) => {
                format!("{name}{}", self.mapped("map", inner, depth, false))
            }
            (Some(("Result", [inner, error])), _) => {
                let (ok, error) = (
                    self.mapped("map", inner, depth, false),
                    self.mapped("map_err", error, depth, false),
                );
                format!("{name}{ok}{error}")
            }
            _ if code.has_own_display(ty) && is_steady => displayed(name),
            _ if is_steady => name.to_owned(),
            _ if code.has_sortable_debug(ty) => format!("{SORTED}(&{name})"),
            _ if code.has_own_display(ty) => format!("{name}.to_string()"),
            (Some(("Vec", [item])), _) => {
                format!(
                    "{name}.into_iter(){}.collect::<Vec<_>>()",
                    self.mapped("map", item, depth, true)
                )
            }
            (_, Ty::Tuple(parts)) => {
                let part = |(position, ty)| {
                    self.shown(ty, &format!("{name}.{position}"), depth + 1)
                        .unwrap_or("\"_\"".to_owned())
                };
                format!(
                    "({},)",
                    Vec::from_iter(parts.iter().enumerate().map(part)).join(", ")
                )
            }
            _ => return self.getters(ty.referent(), name),
        })
    }

    /// A call of `method` that shows what is inside, or nothing if that shows itself.
    fn mapped(&mut self, method: &str, inner: &Ty, depth: usize, is_item: bool) -> String {
        match self.shown(inner, "it", depth + 1) {
            Some(shown) if shown == "it" || is_item && shown == displayed("it") => String::new(),
            Some(shown) => format!(".{method}(|it| {shown})"),
            None => format!(".{method}(|_| \"_\")"),
        }
    }

    /// The public fields and the methods that take nothing, each under its name.
    fn getters(&mut self, ty: &Ty, name: &str) -> Option<String> {
        let (view, code) = (self.view, self.view.code);
        let Ty::Own(item, _) = ty else { return None };
        let fields = code.fields(ty, "").into_iter().enumerate();
        let steadied = |ty: &Ty, value: String| match code.has_steady_debug(ty) {
            true => Some(value),
            false => (code.has_sortable_debug(ty)).then(|| format!("{SORTED}(&{value})")),
        };
        let mut shown: Vec<_> = fields
            .filter(|(position, _)| view.sees_field(item, *position))
            .filter_map(|(_, it)| {
                let value = steadied(&it.ty, format!("{name}.{}", it.name))?;
                Some((it.name, value))
            })
            .collect();
        let index = code.index(&item.scope());
        let methods = index
            .functions
            .iter()
            .filter(|it| it.is_of(item) && it.of_trait.is_none() && view.sees(it));
        for getter in methods.filter_map(|it| Callable::new(view, it, Some(ty)).ok()) {
            if getter.parameters == [("self".to_owned(), ty.clone().shared())]
                && getter.output != Ty::Tuple(Vec::new())
                && shown.len() < MAX_GETTERS
                && Reach::of(code, std::slice::from_ref(&getter.function), &[]).is_ok()
                && let Some(value) = steadied(&getter.output, getter.call(&[format!("&{name}")]))
            {
                shown.push((getter.function.item.name().to_owned(), value));
            }
        }
        let (labels, values): (Vec<_>, Vec<_>) = shown
            .into_iter()
            .map(|(label, it)| (format!("{label}: {{:?}}"), it))
            .unzip();
        (!values.is_empty())
            .then(|| format!("format!(\"{}\", {})", labels.join(", "), values.join(", ")))
    }
}

fn displayed(name: &str) -> String {
    format!("({name}.to_string(), {name})")
}
