//! Blocks, `if`, `match` and loops.

use syn::{Block, Expr, Stmt};

use super::branches::{Exit, negated};
use super::expressions::text;
use super::source::Binding;
use super::{BinderKind, Source, Tracer, Value, Variable};
use crate::draft::code::Ty;

/// A local variable with a longer expression gets a `#[define]`.
const LONGEST_INLINED: usize = 18;

/// One way through an `if` or a `match` that reaches its end.
struct Way {
    /// That it is taken, if no earlier one is.
    truth: Value,
    value: Value,
    variables: Vec<Variable>,
}

impl Tracer<'_> {
    pub(super) fn control(&mut self, expression: &Expr) -> Value {
        match expression {
            Expr::Block(it) => self.block(&it.block),
            Expr::Unsafe(it) => self.block(&it.block),
            Expr::If(it) => self.conditional(it),
            Expr::Match(it) => self.selection(it),
            Expr::Let(it) => {
                let subject = self.handling(true, |tracer| tracer.value(&it.expr));
                self.matches(&subject, &it.pat)
            }
            Expr::Return(it) => {
                let value = it
                    .expr
                    .as_ref()
                    .map(|it| self.value(it))
                    .unwrap_or_default();
                if !self.exit_of(expression).is_failure() {
                    let value = Value::from(self.path.iter().chain([&value]));
                    self.call_mut().returned.push(value);
                }
                Value::default()
            }
            Expr::Break(it) => it
                .expr
                .as_ref()
                .map(|it| self.value(it).forgotten())
                .unwrap_or_default(),
            Expr::ForLoop(it) => self.for_loop(it),
            Expr::While(it) => self.repeated(expression, |tracer| {
                let truth = tracer.value(&it.cond);
                tracer.bound_rounds(&truth, &it.cond, &it.body);
                let truth = tracer.decided_by(truth, &it.cond);
                tracer.path.push(truth.forgotten());
                tracer.loop_body(&it.body)
            }),
            Expr::Loop(it) => self.repeated(expression, |tracer| {
                let start = tracer.found.untraced.len();
                tracer.path.push(Value::default());
                let value = tracer.loop_body(&it.body);
                tracer.bound_endless(start, &it.body);
                value
            }),
            _ => Value::default(),
        }
    }

    pub(super) fn block(&mut self, block: &Block) -> Value {
        self.scoped(|tracer| {
            let mut last = Value::default();
            for statement in &block.stmts {
                last = match statement {
                    Stmt::Local(local) => tracer.local(local),
                    Stmt::Expr(expression, _) => tracer.value(expression),
                    Stmt::Macro(it) => tracer.macro_call(&it.mac),
                    Stmt::Item(_) => last,
                };
            }
            last
        })
    }

    fn local(&mut self, local: &syn::Local) -> Value {
        let Some(init) = &local.init else {
            self.bind(&local.pat, Value::default());
            return Value::default();
        };
        let (pattern, stated) = match &local.pat {
            syn::Pat::Type(it) => (&*it.pat, Some(self.ty(&it.ty))),
            other => (other, None),
        };
        let outer = std::mem::replace(&mut self.stated, stated);
        let mut value = self.value(&init.expr);
        self.stated = outer;
        if let Some((_, otherwise)) = &init.diverge {
            let before = self.call().variables.clone();
            self.scoped(|tracer| tracer.value(otherwise));
            self.call_mut().variables = before;
            let truth = self.matches(&value, &local.pat);
            self.exits_if(&truth, false, self.exit_of(otherwise), &local.pat);
            return Value::default();
        }
        if self.bind_unwrapped(pattern, &value) {
            return Value::default();
        }
        let name = &text(pattern);
        let is_closed = value.binders.iter().all(|it| it.kind == BinderKind::Guard);
        let is_long = value.source.as_ref().is_some_and(|it| {
            it.text.len() > LONGEST_INLINED && !it.is_name() && !it.text.contains(".len()")
        }) && !value.ty.is_reference()
            && !matches!(value.ty, Ty::Iterator(_));
        if is_closed
            && is_long
            && value.origins != 0
            && Source::atom(name).is_name()
            && name != "_"
            && value.logic.is_none()
        {
            value = self.defined(name, value).named(name);
        }
        self.bind(&local.pat, value);
        Value::default()
    }

    fn conditional(&mut self, it: &syn::ExprIf) -> Value {
        let otherwise = it.else_branch.as_ref().map(|it| &*it.1);
        let exits = [
            self.exit_of_block(&it.then_branch),
            otherwise.map_or(Exit::Stays, |it| self.exit_of(it)),
        ];
        let mut ways = Vec::new();
        let truth = self.scoped(|tracer| {
            let truth = tracer.value(&it.cond);
            let truth = tracer.decided_by(truth, &it.cond);
            tracer.exits_if(&truth, true, exits[0], &it.cond);
            tracer.exits_if(&truth, false, exits[1], &it.cond);
            let step = (!exits[1].is_failure()).then(|| truth.clone());
            ways.extend(tracer.way(&truth, step, exits[0], |tracer| {
                tracer.block(&it.then_branch)
            }));
            truth
        });
        let step = (!exits[0].is_failure()).then(|| negated(&truth));
        let walk = |tracer: &mut Self| otherwise.map(|it| tracer.value(it)).unwrap_or_default();
        ways.extend(self.way(&truth, step, exits[1], walk));
        self.merged(ways)
    }

    fn selection(&mut self, it: &syn::ExprMatch) -> Value {
        let subject = self.handling(true, |tracer| tracer.value(&it.expr));
        let exits: Vec<Exit> = it.arms.iter().map(|arm| self.exit_of(&arm.body)).collect();
        let is_fork = exits.iter().filter(|it| !it.is_failure()).count() > 1;
        let (mut ways, mut earlier) = (Vec::new(), Vec::new());
        for (arm, &exit) in it.arms.iter().zip(&exits) {
            self.scoped(|tracer| {
                let mut truth = tracer.matches(&subject, &arm.pat);
                if truth.is_constant() {
                    truth = tracer.remainder(&subject, &earlier, exit, &arm.pat);
                } else {
                    earlier.push(truth.clone());
                }
                tracer.exits_if(&truth, true, exit, &arm.pat);
                let step = is_fork.then(|| truth.clone());
                ways.extend(tracer.way(&truth, step, exit, |tracer| tracer.value(&arm.body)));
            });
        }
        self.merged(ways)
    }

    /// The truth of an arm that takes all that is left. It is a branch only if it fails.
    fn remainder(
        &mut self,
        subject: &Value,
        earlier: &[Value],
        exit: Exit,
        at: &syn::Pat,
    ) -> Value {
        let patterns: Option<Vec<String>> = earlier
            .iter()
            .map(|it| match &it.binds {
                Some(binder) => Some(binder.pattern_for("")),
                None => Some(it.source.as_ref()?.text.split_once(" == ")?.1.to_owned())
                    .filter(|it| syn::parse_str::<syn::Lit>(it).is_ok()),
            })
            .collect();
        let source = match (&subject.source, patterns) {
            (Some(subject), Some(patterns)) if !patterns.is_empty() => Some(
                Source::atom(format!("matches!({subject}, {})", patterns.join(" | "))).negated(),
            ),
            _ => None,
        };
        let truth = Value::from([subject]).with(source, Ty::BOOL);
        match exit.is_failure() {
            true if subject.ty.number().is_some_and(|it| it != "u8") => {
                self.case(truth, subject, ["out_of_range", "in_range"], at)
            }
            true => self.case(truth, subject, ["unknown", "known"], at),
            false => truth,
        }
    }

    /// Walks one side of a branch, and then undoes what it did to variables.
    fn way(
        &mut self,
        truth: &Value,
        step: Option<Value>,
        exit: Exit,
        walk: impl FnOnce(&mut Self) -> Value,
    ) -> Option<Way> {
        let before = self.call().variables.clone();
        let value = self.scoped(|tracer| {
            tracer.path.extend(step);
            walk(tracer)
        });
        let variables = std::mem::replace(&mut self.call_mut().variables, before);
        (exit == Exit::Stays).then(|| Way {
            truth: truth.clone(),
            value,
            variables,
        })
    }

    /// The value of a branching expression, and its variables afterwards.
    fn merged(&mut self, ways: Vec<Way>) -> Value {
        let merge = |pick: &dyn Fn(&Way) -> &Value| {
            let mut ways = ways.iter().rev();
            let last = pick(ways.next()?).clone();
            Some(ways.fold(last, |otherwise, way| {
                either(&way.truth, pick(way), &otherwise)
            }))
        };
        for (position, variable) in self.call_mut().variables.iter_mut().enumerate() {
            if let Some(value) = merge(&|way| &way.variables[position].value) {
                variable.value = value;
            }
        }
        merge(&|way| &way.value).unwrap_or_default()
    }

    fn for_loop(&mut self, it: &syn::ExprForLoop) -> Value {
        let collection = self.value(&it.expr);
        let items = self.iterated(&collection);
        self.bound_items(&items);
        self.repeated_over(&items, &Expr::ForLoop(it.clone()), |tracer| {
            let item = tracer.view.code.item_of(&items.ty).unwrap_or_default();
            let (binds, _) = tracer.binder(BinderKind::Any, &items, &it.pat, &item);
            let source = binds.as_ref().and_then(|it| it.around(None));
            tracer.path.push(Value {
                binds,
                ..Value::from([&items]).with(source, Ty::BOOL)
            });
            tracer.loop_body(&it.body)
        })
    }

    fn loop_body(&mut self, body: &Block) -> Value {
        self.loops += 1;
        let value = self.block(body);
        self.loops -= 1;
        value
    }
}

/// `if truth { yes } else { no }`
fn either(truth: &Value, yes: &Value, no: &Value) -> Value {
    if yes.source == no.source
        && yes.origins == no.origins
        && yes.parts.is_empty()
        && no.parts.is_empty()
    {
        return Value {
            scale: Value::from([yes, no]).scale,
            ..yes.clone()
        };
    }
    let ty = if yes.ty == Ty::Unknown {
        &no.ty
    } else {
        &yes.ty
    };
    let mut merged = Value::from([yes, no]);
    let is_open = merged.binders.is_empty() && truth.binders.is_empty();
    let source = match (&truth.source, &yes.source, &no.source) {
        (Some(truth), Some(yes), Some(no)) if is_open && !truth.text.contains('{') => {
            let no = if no.text.starts_with("if ") {
                no.text.clone()
            } else {
                format!("{{ {no} }}")
            };
            Some(Source::new(
                format!("if {truth} {{ {yes} }} else {no}"),
                Binding::Block,
            ))
        }
        _ => None,
    };
    merged.origins |= truth.origins;
    let shared =
        |(name, part): &(String, Value)| Some((name.clone(), either(truth, part, no.part(name)?)));
    merged.parts = yes.parts.iter().filter_map(shared).collect();
    merged.with(source, ty.clone()).named(&yes.name)
}
