//! Tells from its last expression how a branch ends.

use super::Tracer;
use super::branches::Exit;
use crate::draft::code::macro_name;
use syn::{Block, Expr, Stmt};

fn exit_of_macro(call: &syn::Macro) -> Exit {
    match macro_name(call).as_str() {
        "panic" | "unreachable" | "todo" | "unimplemented" => Exit::Panics,
        "bail" => Exit::Fails,
        _ => Exit::Stays,
    }
}

impl Tracer<'_> {
    pub(super) fn exit_of(&self, expression: &Expr) -> Exit {
        let is = |path: &Expr, name: &str| matches!(path, Expr::Path(it) if it.path.is_ident(name));
        match expression {
            Expr::Block(it) => self.exit_of_block(&it.block),
            Expr::Macro(it) => exit_of_macro(&it.mac),
            Expr::Call(it) if is(&it.func, "Err") => Exit::Fails,
            Expr::Try(it) => self.exit_of(&it.expr),
            _ if is(expression, "None") && self.call().output.is_option() => Exit::Fails,
            Expr::Return(it) => match it.expr.as_ref().map(|it| self.exit_of(it)) {
                Some(exit) if exit.is_failure() => exit,
                _ => Exit::Leaves,
            },
            Expr::Break(_) | Expr::Continue(_) => Exit::Leaves,
            _ => Exit::Stays,
        }
    }

    pub(super) fn exit_of_block(&self, block: &Block) -> Exit {
        match block.stmts.last() {
            Some(Stmt::Expr(last, _)) => self.exit_of(last),
            Some(Stmt::Macro(it)) => exit_of_macro(&it.mac),
            _ => Exit::Stays,
        }
    }
}
