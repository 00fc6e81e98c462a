//! Fields, items and ranges, and the structs that hold them.

use super::branches::Exit;
use super::expressions::{guarded, text};
use super::source::Binding;
use super::{Source, Tracer, Value};
use crate::draft::code::Ty;
use cp_lang::tokens::unraw;
use syn::Expr;

impl Tracer<'_> {
    pub(super) fn field(&mut self, base: &Value, name: &str) -> Value {
        if let Some(known) = base.part(name) {
            return known.clone();
        }
        let mut ty = base.ty.referent().clone();
        if let Some(inner) = self
            .view
            .code
            .dereferenced(&ty)
            .filter(|_| ty.std().is_some())
        {
            ty = inner;
        }
        let fields = self.view.code.fields(&ty, "");
        let position = fields.iter().position(|it| it.name == name);
        let (is_seen, field) = match (&ty, position, name.parse::<usize>()) {
            (Ty::Own(item, _), Some(position), _) => (
                self.view.sees_field(item, position),
                fields[position].ty.clone(),
            ),
            (Ty::Tuple(parts), _, Ok(position)) => {
                (true, parts.get(position).cloned().unwrap_or_default())
            }
            _ => (ty.std().is_some(), Ty::Unknown),
        };
        let source = base
            .source
            .as_ref()
            .filter(|_| is_seen)
            .map(|it| it.then(&format!(".{name}")));
        let name = match name.parse::<usize>() {
            Ok(_) if fields.len() == 1 => base.name.clone(),
            Ok(_) => format!("{}_{name}", base.name),
            Err(_) => name.trim_start_matches("r#").to_owned(),
        };
        Value::from([base])
            .with(source, field)
            .named(name)
            .scaled_by_itself()
    }

    pub(super) fn index(&mut self, index: &syn::ExprIndex) -> Value {
        let (base, position) = (self.value(&index.expr), self.value(&index.index));
        let source = (base.source.as_ref().zip(position.source.as_ref()))
            .map(|(base, it)| base.then(&format!("[{it}]")));
        let element = base.ty.element().cloned().unwrap_or_default();
        let (last, operator, ty) = match &*index.index {
            Expr::Range(_) if base.ty.is_text() => {
                (position.parts.last().map(|it| &it.1), ">=", Ty::STR)
            }
            Expr::Range(_) => (
                position.parts.last().map(|it| &it.1),
                ">=",
                Ty::Slice(element.into()),
            ),
            _ => (Some(&position), ">", element),
        };
        let name = match position.number {
            Some(0.0) => format!("first_of_{}", base.name),
            _ => format!("{}_at_{}", base.name, last.map_or("start", |it| &it.name)),
        };
        let mut item = Value::from([&base, &position]).with(source, ty).named(name);
        item.scale.clone_from(&base.scale);
        let is_sized = matches!(base.ty.referent(), Ty::Array(..)) && position.origins == 0;
        let is_sequence = base.ty.is_text() || base.ty.element().is_some();
        match (last.filter(|_| is_sequence && !is_sized), &base.source) {
            (
                Some(
                    last @ Value {
                        source: Some(end), ..
                    },
                ),
                Some(source),
            ) => {
                let fits = source.then(".len()").binary(operator, end);
                let fits = Value::from([&base, last]).with(Some(fits), Ty::BOOL);
                if last.origins & !base.origins != 0 && last.binders.is_empty() {
                    let fits = self.case(fits.clone(), last, ["in_range", "out_of_range"], index);
                    self.exits_if(&fits, false, Exit::Panics, index);
                }
                guarded(item, fits)
            }
            _ => item,
        }
    }

    pub(super) fn range(&mut self, range: &syn::ExprRange) -> Value {
        let [start, end] =
            [&range.start, &range.end].map(|it| it.as_ref().map(|it| self.value(it)));
        let side = |it: &Option<Value>| match it {
            Some(value) => Some(value.source.as_ref()?.within(Binding::Sum)),
            None => Some(String::new()),
        };
        let source = side(&start).zip(side(&end));
        let source = source
            .map(|(a, b)| Source::new(format!("{a}{}{b}", text(&range.limits)), Binding::Block));
        let ends: Vec<(String, Value)> = ([("start", start), ("end", end)].into_iter())
            .filter_map(|(name, it)| Some((name.to_owned(), it?)))
            .collect();
        let item = ends
            .iter()
            .map(|it| &it.1.ty)
            .find(|it| **it != Ty::Unknown)
            .cloned();
        let names: Vec<&str> = ends.iter().map(|it| it.1.name.as_str()).collect();
        let whole = Value::from(ends.iter().map(|it| &it.1)).named(names.join("_to_"));
        Value {
            parts: ends,
            ..whole.with(source, item.unwrap_or_default().iterated())
        }
    }

    pub(super) fn structure(&mut self, literal: &syn::ExprStruct) -> Value {
        let name = |member: &syn::Member| match member {
            syn::Member::Named(name) => unraw(name),
            unnamed => text(unnamed),
        };
        let mut parts: Vec<_> = (literal.fields.iter())
            .map(|it| (name(&it.member), self.value(&it.expr)))
            .collect();
        let ty = self.view.code.named_type(&literal.path, &self.call().names);
        if let Some(rest) = &literal.rest {
            let rest = self.value(rest);
            for field in self.view.code.fields(&ty, "") {
                parts.push((field.name.clone(), self.field(&rest, &field.name)));
            }
        }
        let whole = Value::from(parts.iter().map(|it| &it.1)).with(None, ty);
        Value { parts, ..whole }
    }
}
