//! What one definition names: functions, methods, types and literals.

use std::collections::BTreeSet;
use std::rc::Rc;

use cp_lang::tokens::unraw;
use cp_source::{Item, Kind, Namespace, Resolution, Scope, Target};
use proc_macro2::{TokenStream, TokenTree};
use syn::parse::ParseStream;
use syn::punctuated::Punctuated;
use syn::visit::{self, Visit};
use syn::{BinOp, Expr, Pat, Token};

use super::{Codebase, Mentions};

#[derive(Default)]
pub(super) struct Uses {
    /// Functions, constants and types.
    pub items: Vec<Item>,
    /// Paths into `std`, and those that lead nowhere known.
    pub paths: Vec<String>,
    /// The names of the methods and associated functions that it calls, also without saying so.
    pub methods: BTreeSet<String>,
    pub mentions: Mentions,
    /// Its branches and operators, as a measure of how many cases it takes to pin it.
    pub weight: usize,
}

pub fn macro_name(call: &syn::Macro) -> String {
    let last = call.path.segments.last();
    last.map(|it| unraw(&it.ident)).unwrap_or_default()
}

/// The arguments of a macro that is called like a function, or like `vec![item; count]`.
pub fn arguments_of(call: &syn::Macro) -> Vec<Expr> {
    let with_commas = call.parse_body_with(Punctuated::<Expr, Token![,]>::parse_terminated);
    let list = with_commas.map(Vec::from_iter).or_else(|_| {
        (call.parse_body_with(Punctuated::<Expr, Token![;]>::parse_terminated)).map(Vec::from_iter)
    });
    list.unwrap_or_default()
}

/// The value and the pattern of a `matches!`.
pub fn matched_by(call: &syn::Macro) -> Option<(Expr, Pat)> {
    let parse = |input: ParseStream| {
        let value: Expr = input.parse()?;
        input.parse::<Token![,]>()?;
        let rest: TokenStream = input.parse()?;
        let rest = rest.to_string();
        let arm: syn::Arm = syn::parse_str(&format!("{} => ()", rest.trim_end_matches(',')))?;
        Ok((value, arm.pat))
    };
    (call.path.is_ident("matches")).then(|| call.parse_body_with(parse).ok())?
}

impl Codebase {
    pub(super) fn uses(&self, item: &Item) -> Rc<Uses> {
        if let Some(known) = self.uses.borrow().get(item) {
            return Rc::clone(known);
        }
        let mut uses = Uses::default();
        let syntax = self.syntax(item).ok();
        let mut visitor = Visitor {
            code: self,
            scope: &syntax
                .as_ref()
                .map_or_else(|| item.scope(), |it| it.scope.clone()),
            uses: &mut uses,

            is_message: false,
            expanded: Vec::new(),
        };
        match &syntax {
            Some(syntax) => visitor.visit_item(&syntax.item),
            None => visitor.scan(item.text().parse().unwrap_or_default()),
        }
        let uses = Rc::new(uses);
        self.uses
            .borrow_mut()
            .insert(item.clone(), Rc::clone(&uses));
        uses
    }
}

struct Visitor<'a> {
    code: &'a Codebase,
    scope: &'a Scope,
    uses: &'a mut Uses,

    /// Whether literals here are output, and so say nothing about inputs.
    is_message: bool,
    /// The macros whose definitions have been looked through.
    expanded: Vec<Item>,
}

impl Visitor<'_> {
    fn note(&mut self, path: &syn::Path, namespace: Namespace) {
        let words: Vec<String> = path.segments.iter().map(|it| unraw(&it.ident)).collect();
        if let [_, .., last] = &words[..] {
            self.uses.methods.insert(last.clone());
        }
        let Some(Resolution { target, rest }) = self.code.resolve(self.scope, path, namespace)
        else {
            self.uses
                .paths
                .extend((words.len() > 1).then(|| words.join("::")));
            return;
        };
        match target {
            Target::Std(path) => self.uses.paths.push([vec![path], rest].concat().join("::")),
            Target::Item(item) if item.kind() == Kind::Variant => {
                self.uses.items.extend(item.owner().cloned())
            }
            Target::Item(item) => {
                let of_type = Target::Item(item.clone());
                let members = (rest.first())
                    .and_then(|name| self.code.reader.associated(self.scope, &of_type, name).ok());
                self.uses.items.push(item);
                self.uses
                    .items
                    .extend(members.into_iter().flatten().map(|it| it.item));
            }
            Target::Module(_) | Target::Primitive(_) => {}
        }
    }

    /// Looks through tokens that cannot be parsed for what may be paths, methods and macros.
    fn scan(&mut self, tokens: TokenStream) {
        let (mut path, mut is_method) = (String::new(), false);
        for token in tokens.into_iter().map(Some).chain([None]) {
            let symbol = match &token {
                Some(TokenTree::Ident(word)) if !path.ends_with(char::is_alphanumeric) => {
                    path += &word.to_string();
                    continue;
                }
                Some(TokenTree::Punct(punct)) if punct.as_char() == ':' => {
                    path.push(':');
                    continue;
                }
                Some(TokenTree::Punct(punct)) => punct.as_char(),
                _ => ' ',
            };
            let name = path.trim_matches(':');
            match syn::parse_str(name) {
                Ok(_) if is_method => self.implies(name),
                Ok(_) if symbol == '!' => self.expand(name.rsplit(':').next().unwrap_or_default()),
                Ok(path) => {
                    for namespace in [Namespace::Value, Namespace::Type] {
                        self.note(&path, namespace);
                    }
                }
                Err(_) => {}
            }
            (path, is_method) = (String::new(), symbol == '.');
            match token {
                Some(TokenTree::Ident(word)) => path = word.to_string(),
                Some(TokenTree::Group(group)) => self.scan(group.stream()),
                _ => {}
            }
        }
    }

    /// Looks through the crate's macros of this name.
    fn expand(&mut self, name: &str) {
        for definition in &self.code.index(self.scope).macros {
            if definition.name() == name && !self.expanded.contains(definition) {
                self.expanded.push(definition.clone());
                self.scan(definition.text().parse().unwrap_or_default());
            }
        }
    }

    fn as_message(&mut self, is_message: bool, visit: impl FnOnce(&mut Self)) {
        let outer = self.is_message;
        self.is_message |= is_message;
        visit(self);
        self.is_message = outer;
    }

    fn implies(&mut self, method: &str) {
        self.uses.methods.insert(method.to_owned());
    }
}

impl Visit<'_> for Visitor<'_> {
    fn visit_attribute(&mut self, _: &syn::Attribute) {}

    fn visit_expr(&mut self, expression: &Expr) {
        match expression {
            Expr::If(_) | Expr::While(_) | Expr::Try(_) => self.uses.weight += 2,
            Expr::Match(it) => self.uses.weight += it.arms.len(),
            Expr::Binary(_) | Expr::Index(_) => self.uses.weight += 1,
            _ => {}
        }
        match expression {
            Expr::Path(it) => self.note(&it.path, Namespace::Value),
            Expr::Struct(it) => self.note(&it.path, Namespace::Type),
            Expr::Try(_) => self.implies("from"),
            Expr::Binary(it)
                if matches!(
                    it.op,
                    BinOp::Lt(_)
                        | BinOp::Le(_)
                        | BinOp::Gt(_)
                        | BinOp::Ge(_)
                        | BinOp::Eq(_)
                        | BinOp::Ne(_)
                ) =>
            {
                self.uses.mentions.add_limit(&it.right);
            }

            Expr::Call(call) => {
                if let Expr::Path(callee) = &*call.func {
                    let is_error = callee.path.is_ident("Err");
                    return self.as_message(is_error, |it| visit::visit_expr(it, expression));
                }
            }
            Expr::MethodCall(call) => {
                let name = unraw(&call.method);
                match name.as_str() {
                    "parse" => self.implies("from_str"),
                    "to_string" => self.implies("fmt"),
                    "into" => self.implies("from"),
                    "try_into" => self.implies("try_from"),
                    "collect" => self.implies("from_iter"),
                    _ => {}
                }
                self.visit_expr(&call.receiver);
                call.turbofish
                    .iter()
                    .for_each(|it| self.visit_angle_bracketed_generic_arguments(it));
                let is_output = [
                    "expect", "ok_or", "map_err", "push", "write", "extend", "field", "debug_",
                ]
                .iter()
                .any(|start| name.starts_with(start));
                self.implies(&name);
                return self.as_message(is_output, |it| {
                    call.args
                        .iter()
                        .for_each(|argument| it.visit_expr(argument))
                });
            }
            _ => {}
        }
        visit::visit_expr(self, expression);
    }

    fn visit_pat(&mut self, pattern: &Pat) {
        match pattern {
            Pat::Range(range) => return self.uses.mentions.add_range(range),
            Pat::Path(it) => self.note(&it.path, Namespace::Value),
            Pat::Ident(it) if unraw(&it.ident).starts_with(char::is_uppercase) => {
                self.note(&it.ident.clone().into(), Namespace::Value);
            }
            _ => {}
        }
        visit::visit_pat(self, pattern);
    }

    fn visit_expr_range(&mut self, range: &syn::ExprRange) {
        self.uses.mentions.add_range(range);
        visit::visit_expr_range(self, range);
    }

    fn visit_type_path(&mut self, ty: &syn::TypePath) {
        self.note(&ty.path, Namespace::Type);
        visit::visit_type_path(self, ty);
    }

    fn visit_lit(&mut self, literal: &syn::Lit) {
        if !self.is_message {
            self.uses.mentions.add_literal(literal);
        }
    }

    fn visit_macro(&mut self, call: &syn::Macro) {
        if let Some((value, pattern)) = matched_by(call) {
            self.uses.weight += 2;
            self.visit_expr(&value);
            return self.visit_pat(&pattern);
        }
        let name = macro_name(call);
        if name.starts_with("write") || name == "format" {
            self.implies("fmt");
        }
        self.expand(&name);
        let arguments = arguments_of(call);
        if arguments.is_empty() {
            self.scan(call.tokens.clone());
        }
        self.as_message(name != "vec", |it| {
            arguments
                .iter()
                .for_each(|argument| it.visit_expr(argument))
        });
    }
}
