//! Closures, whose parameter stands for an item or for the content of an `Option`.

use super::expressions::text;
use super::{BinderKind, Source, Tracer, Value};
use crate::draft::code::Ty;
use syn::Expr;

impl Tracer<'_> {
    /// Walks a closure. Given what it is applied to, the value is the closure as the test writes it,
    /// with the type of its result.
    pub(super) fn closure(
        &mut self,
        closure: &syn::ExprClosure,
        applied: Option<(BinderKind, &Value, &Ty)>,
    ) -> Value {
        let whole = Expr::Closure(closure.clone());
        let cause = applied.map(|it| it.1.forgotten()).unwrap_or_default();
        let returned = self.call().returned.len();
        let mut result = Value::default();
        self.repeated_over(&cause, &whole, |tracer| {
            let mut binder = None;
            for pattern in &closure.inputs {
                match applied.filter(|_| closure.inputs.len() == 1) {
                    Some((BinderKind::Match, subject, _)) => {
                        let variant = if subject.ty.is_option() { "Some" } else { "Ok" };
                        let inner = match pattern {
                            syn::Pat::Type(it) => text(&it.pat),
                            other => text(other),
                        };
                        if let Ok(arm) =
                            syn::parse_str::<syn::Arm>(&format!("{variant}({inner}) => ()"))
                        {
                            binder = tracer
                                .binder(BinderKind::Match, subject, &arm.pat, &subject.ty)
                                .0;
                        }
                    }
                    Some((kind, subject, ty)) => {
                        binder = tracer.binder(kind, subject, pattern, ty).0
                    }
                    None => {
                        let captured =
                            Value::from(tracer.call().variables.iter().map(|it| &it.value));
                        let origins = if applied.is_some() {
                            cause.origins
                        } else {
                            captured.origins
                        };
                        tracer.bind(
                            pattern,
                            Value {
                                origins,
                                scale: cause.scale.clone(),
                                ..Value::default()
                            },
                        );
                    }
                }
            }
            tracer.path.push(Value {
                binds: binder.clone(),
                ..Value::default()
            });
            let body = tracer.handling(true, |tracer| tracer.value(&closure.body));
            result = Value::from([&body]).with(None, body.ty.clone());
            if let (Some(binder), Some(source)) = (binder, &body.source) {
                result
                    .binders
                    .retain(|it| !std::rc::Rc::ptr_eq(it, &binder));
                let mut pattern = binder.pattern_for(&source.text);
                if binder.kind == BinderKind::Match {
                    pattern = pattern[pattern.find('(').map_or(0, |it| it + 1)..pattern.len() - 1]
                        .to_owned();
                }
                let is_closed = result.binders.len() <= binder.subject.binders.len();
                result.source = is_closed.then(|| Source::atom(format!("|{pattern}| {source}")));
            }
            body
        });
        self.call_mut().returned.truncate(returned);
        result
    }
}
