//! Writes a pattern as the test can, and declares its variables.

use super::expressions::text;
use super::paths::{Named, typed};
use super::value::Binder;
use super::{BinderKind, PAYLOAD, Source, Tracer, Value, Variable};
use crate::draft::code::Ty;
use cp_formats::identifier;
use cp_lang::tokens::unraw;
use cp_source::{Kind, Namespace};
use std::rc::Rc;
use syn::Pat;

/// A pattern as the test writes it.
#[derive(Default)]
struct Spelling {
    /// Whether it names something that the test cannot.
    is_hidden: bool,
    /// Each variable with its name in the test, and what is known of it without a binder.
    variables: Vec<(Variable, Source)>,
    /// What it tests for, outermost first.
    words: Vec<String>,
    is_refutable: bool,
}

impl Tracer<'_> {
    /// Declares the variables of a pattern for a value of the type `ty`, which is `subject` or one of
    /// its items. There is a binder if the test can write both. The flag tells if it can fail to match.
    pub(super) fn binder(
        &mut self,
        kind: BinderKind,
        subject: &Value,
        pattern: &Pat,
        ty: &Ty,
    ) -> (Option<Rc<Binder>>, bool) {
        let mut spelling = Spelling::default();
        let whole = if kind == BinderKind::Match {
            subject.clone()
        } else {
            subject.forgotten()
        };
        let written = self.spell(
            pattern,
            &Value {
                ty: ty.clone(),
                ..whole
            },
            false,
            &mut spelling,
        );
        if spelling.words.len() > 1 {
            spelling.words.retain(|it| it != "some" && it != "ok");
        }
        let is_traced = !spelling.is_hidden && subject.source.is_some();
        let binder = is_traced.then(|| {
            Rc::new(Binder {
                kind,
                subject: subject.clone(),
                pattern: written,
                name: spelling.words[..spelling.words.len().min(3)].join("_"),
            })
        });
        for (mut variable, source) in spelling.variables {
            let is_known = variable.value.source.is_some() || !variable.value.parts.is_empty();
            if let (Some(binder), false) = (&binder, is_known) {
                variable.value.source = Some(source);
                variable.value.binders.push(Rc::clone(binder));
                if kind == BinderKind::Match || subject.parts.is_empty() {
                    variable.value = variable.value.scaled_by_itself();
                }
            }
            self.call_mut().variables.push(variable);
        }
        (binder, spelling.is_refutable)
    }

    /// `is_borrowed` tells whether a reference has been matched through, so that variables are references.
    fn spell(
        &mut self,
        pattern: &Pat,
        value: &Value,
        is_borrowed: bool,
        out: &mut Spelling,
    ) -> String {
        let is_through = is_borrowed || value.ty.is_reference();
        let part = |name: &str, ty: Option<&Ty>| {
            let unknown = || Value::from([value]).with(None, ty.cloned().unwrap_or_default());
            value
                .part(name)
                .filter(|_| value.source.is_none())
                .cloned()
                .unwrap_or_else(unknown)
        };
        match pattern {
            Pat::Wild(_) | Pat::Rest(_) => text(pattern),
            Pat::Paren(it) => format!("({})", self.spell(&it.pat, value, is_borrowed, out)),
            Pat::Type(it) => self.spell(
                &it.pat,
                &typed(value.clone(), self.ty(&it.ty)),
                is_borrowed,
                out,
            ),
            Pat::Reference(it) => {
                let ty = self.view.code.dereferenced(&value.ty);
                format!(
                    "&{}",
                    self.spell(&it.pat, &part("*", ty.as_ref()), false, out)
                )
            }
            Pat::Ident(it) if unraw(&it.ident).starts_with(char::is_uppercase) => {
                self.spell_path(&it.ident.clone().into(), Namespace::Value, out)
                    .0
            }
            Pat::Ident(it) => self.spell_variable(it, value, is_borrowed, out),
            Pat::Path(it) => self.spell_path(&it.path, Namespace::Value, out).0,
            Pat::Lit(it) => self.spell_end(&syn::Expr::Lit(it.clone()), out),
            Pat::Range(range) => {
                let mut inner = Spelling::default();
                let [start, end] = [&range.start, &range.end].map(|it| {
                    it.as_ref()
                        .map_or(String::new(), |it| self.spell_end(it, &mut inner))
                });
                let word = if start.is_empty() { "up_to" } else { "from" };
                out.words
                    .push(format!("{word}_{}", inner.words.join("_to_")));
                (out.is_hidden, out.is_refutable) = (out.is_hidden || inner.is_hidden, true);
                format!("{start}{}{end}", text(&range.limits).replace("...", "..="))
            }
            Pat::Or(it) => {
                let (words, variables) = (out.words.len(), out.variables.len());
                let cases: Vec<_> = it
                    .cases
                    .iter()
                    .map(|it| self.spell(it, value, is_borrowed, out))
                    .collect();
                // Each alternative has got its own names for the variables that they share.
                out.is_hidden |= out.variables.len() > variables;
                let mut alternatives = out.words.split_off(words);
                alternatives.dedup();
                out.words.push(match &alternatives[..] {
                    [first, _, _, _, _, ..] => format!("{first}_or_like"),
                    numbers @ [first, _, _, ..] if first.starts_with(char::is_numeric) => {
                        format!("one_of_{}", numbers.join("_"))
                    }
                    few => few.join("_or_"),
                });
                cases.join(" | ")
            }
            Pat::Tuple(it) => {
                let types = value.ty.referent().parts();
                let spell = |(position, it): (usize, &Pat)| {
                    self.spell(
                        it,
                        &part(&position.to_string(), types.get(position)),
                        is_through,
                        out,
                    )
                };
                let parts: Vec<_> = it.elems.iter().enumerate().map(spell).collect();
                format!(
                    "({}{})",
                    parts.join(", "),
                    if it.elems.trailing_punct() && parts.len() == 1 {
                        ","
                    } else {
                        ""
                    }
                )
            }
            Pat::Slice(it) => {
                out.is_refutable |= !matches!(value.ty.referent(), Ty::Array(..));
                let is_rest = |it: &Pat| text(it).ends_with("..");
                out.words
                    .push(match (it.elems.len(), it.elems.iter().any(is_rest)) {
                        (0, _) => "empty".to_owned(),
                        (count, true) => format!("at_least_{}", count - 1),
                        (count, false) => format!("exactly_{count}"),
                    });
                let spell = |it: &Pat| {
                    let ty = if is_rest(it) {
                        Some(value.ty.referent())
                    } else {
                        value.ty.element()
                    };
                    self.spell(it, &part("[]", ty), is_through, out)
                };
                format!(
                    "[{}]",
                    Vec::from_iter(it.elems.iter().map(spell)).join(", ")
                )
            }
            Pat::TupleStruct(it) => {
                let (path, variant) = self.spell_path(&it.path, Namespace::Value, out);
                let fields = self.view.code.fields(value.ty.referent(), &variant);
                let spell = |(position, it): (usize, &Pat)| {
                    let part = match variant.as_str() {
                        "Some" | "Ok" => part(PAYLOAD, value.ty.referent().payload()),
                        "Err" => part("!", value.ty.referent().parts().get(1)),
                        _ => part(
                            &format!("{variant}.{position}"),
                            fields.get(position).map(|it| &it.ty),
                        ),
                    };
                    self.spell(it, &part, is_through, out)
                };
                format!(
                    "{path}({})",
                    Vec::from_iter(it.elems.iter().enumerate().map(spell)).join(", ")
                )
            }
            Pat::Struct(it) => {
                let (path, variant) = self.spell_path(&it.path, Namespace::Type, out);
                let fields = self.view.code.fields(value.ty.referent(), &variant);
                let spell = |it: &syn::FieldPat| {
                    let name = text(&it.member);
                    let part = part(
                        &name,
                        fields.iter().find(|it| it.name == name).map(|it| &it.ty),
                    );
                    format!("{name}: {}, ", self.spell(&it.pat, &part, is_through, out))
                };
                format!(
                    "{path} {{ {}.. }}",
                    String::from_iter(it.fields.iter().map(spell))
                )
            }
            _ => {
                out.is_hidden = true;
                String::new()
            }
        }
    }

    fn spell_variable(
        &mut self,
        pattern: &syn::PatIdent,
        value: &Value,
        is_borrowed: bool,
        out: &mut Spelling,
    ) -> String {
        let name = unraw(&pattern.ident);
        let fresh = self.fresh(&name);
        let is_reference = is_borrowed || pattern.by_ref.is_some();
        // A guard may not move out of a variable, so one that would be moved is borrowed.
        let is_lent = !is_reference && self.view.code.is_moved(&value.ty);
        let source = if is_lent {
            Source::atom(&fresh).prefixed('*')
        } else {
            Source::atom(&fresh)
        };
        let mut known = if is_reference {
            value.borrowed()
        } else {
            value.clone()
        };
        if pattern.subpat.is_some() {
            known.source = None;
        }
        if known.source.is_none() {
            known.name = name.trim_matches('_').to_owned();
        }
        let is_mutable = pattern.mutability.is_some();
        out.variables.push((
            Variable {
                name,
                value: known,
                is_mutable,
            },
            source,
        ));
        let keyword = if is_lent || pattern.by_ref.is_some() && !is_borrowed {
            "ref "
        } else {
            ""
        };
        match &pattern.subpat {
            Some((_, inner)) => format!(
                "«{keyword}{fresh} @ »{}",
                self.spell(inner, value, is_borrowed, out)
            ),
            None => format!("«{keyword}{fresh}»"),
        }
    }

    /// A literal, or a constant at the end of a range.
    fn spell_end(&mut self, end: &syn::Expr, out: &mut Spelling) -> String {
        if let syn::Expr::Path(it) = end {
            return self.spell_path(&it.path, Namespace::Value, out).0;
        }
        let value = self.value(end);
        out.words.push(value.name);
        out.is_refutable = true;
        out.is_hidden |= value.source.is_none();
        value.source.map(|it| it.text).unwrap_or_default()
    }

    /// The path as the test writes it, and the name of what it leads to.
    fn spell_path(
        &mut self,
        path: &syn::Path,
        namespace: Namespace,
        out: &mut Spelling,
    ) -> (String, String) {
        let (written, name, is_test) = match self.named(path, namespace) {
            Named::Own(found, ty) => {
                let (item, kind) = (&found.item, found.item.kind());
                let mut written = self.path_to(item, ty.as_ref());
                if written.is_none() && kind == Kind::Const {
                    let source = self.constant(&found, ty.as_ref()).source.map(|it| it.text);
                    written = source.filter(|it| syn::parse_str::<syn::Lit>(it).is_ok());
                }
                let is_closed = kind == Kind::Struct && crate::draft::code::guards_invariant(item);
                (
                    written.filter(|_| !is_closed),
                    item.name().to_owned(),
                    kind != Kind::Struct,
                )
            }
            Named::Standard(path, _) => {
                let name = path.rsplit("::").next().unwrap_or_default().to_owned();
                (Some(path), name, true)
            }
            Named::Unknown => (None, String::new(), true),
        };
        out.is_hidden |= written.is_none();
        out.is_refutable |= is_test;
        out.words.extend(is_test.then(|| identifier(&name, "it")));
        (written.unwrap_or_default(), name)
    }
}
