//! Blocks, `if`, `match` and macros.

use crate::error::{Error, Result};
use syn::parse::ParseStream;
use syn::punctuated::Punctuated;
use syn::{Expr, Pat, Stmt, Token};

use super::Translator;
use super::expressions::unsupported;
use super::symbol::{Site, Symbol};
use cp_ir::term::Term;

/// One branch of an `if` or a `match`.
struct Branch<'a> {
    /// Whether it is taken if it is reached.
    taken: Term,
    value: Symbol,
    /// Its test does not panic, and neither does its body if it is taken.
    defined: Term,
    site: Site<'a>,
}

impl Translator<'_> {
    pub(super) fn block(&mut self, block: &syn::Block) -> Result<Symbol> {
        self.scoped(|this| {
            for (index, statement) in block.stmts.iter().enumerate() {
                let is_last = index + 1 == block.stmts.len();
                match statement {
                    Stmt::Local(local) => this.bind(local)?,
                    Stmt::Expr(result, None) if is_last => return this.expression(result),
                    Stmt::Macro(call) if is_last && call.semi_token.is_none() => return this.macro_call(&call.mac),
                    other => {
                        let help = "a block holds `let` statements and then its result, with no `;` after that";
                        return Err(Error::new(other, "this statement is not supported in a condition", help));
                    }
                }
            }
            Ok(Symbol::Tuple(Vec::new()))
        })
    }

    fn bind(&mut self, local: &syn::Local) -> Result<()> {
        let Some(syn::LocalInit {
            expr,
            diverge: None,
            ..
        }) = &local.init
        else {
            return Err(Error::new(
                local,
                "this `let` is not supported in a condition",
                "write `let name = value;`, or `if let`",
            ));
        };
        let value = self.expression(expr)?;
        self.pattern(&local.pat, &value).map(drop)
    }

    /// The `let` of an `if let`. Its names last until the end of the branch.
    pub(super) fn let_test(&mut self, binding: &syn::ExprLet) -> Result<Symbol> {
        let value = self.expression(&binding.expr)?;
        self.pattern(&binding.pat, &value).map(Symbol::Bool)
    }

    fn branch<'e>(
        &mut self,
        site: Site<'e>,
        test: impl FnOnce(&mut Self) -> Result<Term>,
        body: impl FnOnce(&mut Self) -> Result<Symbol>,
    ) -> Result<Branch<'e>> {
        let ((taken, value), defined) = self.scoped(|this| {
            this.isolated(|this| {
                let taken = test(this)?;
                Ok((taken, this.guarded(taken, body)?))
            })
        })?;
        Ok(Branch {
            taken,
            value,
            defined,
            site,
        })
    }

    /// The first branch that is taken. The last is taken if no other is.
    fn first_taken(&mut self, branches: Vec<Branch<'_>>) -> Result<Symbol> {
        let (mut value, mut defined) = (Symbol::Never, Term::TRUE);
        for branch in branches.into_iter().rev() {
            value = self.merge(branch.taken, &branch.value, &value, branch.site)?;
            let rest_defined = self.terms.or(branch.taken, defined);
            defined = self.terms.and(branch.defined, rest_defined);
        }
        self.require(defined);
        Ok(value)
    }

    pub(super) fn if_else(&mut self, mut link: &syn::ExprIf) -> Result<Symbol> {
        let mut branches = Vec::new();
        loop {
            let body = &link.then_branch;
            branches.push(self.branch(
                body,
                |this| this.test(&link.cond),
                |this| this.block(body),
            )?);
            match link.else_branch.as_ref().map(|(_, otherwise)| &**otherwise) {
                Some(Expr::If(next)) => link = next,
                Some(last) => {
                    branches.push(self.branch(
                        last,
                        |_| Ok(Term::TRUE),
                        |this| this.expression(last),
                    )?);
                    return self.first_taken(branches);
                }
                None => {
                    return Err(Error::new(
                        &link.if_token,
                        "this `if` has no `else`",
                        "add `else { true }` or `else { false }`",
                    ));
                }
            }
        }
    }

    pub(super) fn match_arms(&mut self, matching: &syn::ExprMatch) -> Result<Symbol> {
        let value = self.expression(&matching.expr)?;
        let mut branches = Vec::new();
        for arm in &matching.arms {
            let body = &*arm.body;
            branches.push(self.branch(
                body,
                |this| this.pattern(&arm.pat, &value),
                |this| this.expression(body),
            )?);
        }
        self.first_taken(branches)
    }

    pub(super) fn macro_call(&mut self, call: &syn::Macro) -> Result<Symbol> {
        let name = call
            .path
            .segments
            .last()
            .map(|last| last.ident.to_string())
            .unwrap_or_default();
        match name.as_str() {
            "matches" => {
                let (value, pattern, guard) = call.parse_body_with(parse_matches)?;
                let value = self.expression(&value)?;
                self.scoped(|this| this.guarded_pattern(&pattern, guard.as_ref(), &value))
                    .map(Symbol::Bool)
            }
            "vec" => match call.parse_body_with(parse_repeat) {
                Ok((item, length)) => self.repeat(&item, &length),
                Err(_) => self
                    .array(&call.parse_body_with(Punctuated::<Expr, Token![,]>::parse_terminated)?),
            },
            "format" => self.format(call),
            "panic" | "unreachable" => {
                self.require(Term::FALSE);
                Ok(Symbol::Never)
            }
            _ => Err(unsupported(&call.path, &format!("`{name}!`"))),
        }
    }
}

fn parse_matches(input: ParseStream<'_>) -> syn::Result<(Expr, Pat, Option<Expr>)> {
    let value = input.parse()?;
    input.parse::<Token![,]>()?;
    let pattern = Pat::parse_multi_with_leading_vert(input)?;
    let guard = input
        .parse::<Option<Token![if]>>()?
        .map(|_| input.parse())
        .transpose()?;
    input.parse::<Option<Token![,]>>()?;
    Ok((value, pattern, guard))
}

fn parse_repeat(input: ParseStream<'_>) -> syn::Result<(Expr, Expr)> {
    let item = input.parse()?;
    input.parse::<Token![;]>()?;
    Ok((item, input.parse()?))
}
