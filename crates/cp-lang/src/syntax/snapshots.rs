//! Finds calls of insta's macros in a body that would give every case the same file.

use std::fs;
use std::path::Path;

use proc_macro2::{TokenStream, TokenTree};
use syn::parse::{ParseStream, Parser};
use syn::{Expr, ExprLit, Lit, Token};

use crate::tokens::check_depth;

/// Whether the body in the file `source` has such a call. A name that is computed is taken to
/// differ between cases.
pub fn cases_share_snapshots(body: TokenStream, source: Option<&Path>) -> bool {
    let mut pending = vec![body];
    while let Some(tokens) = pending.pop() {
        let tokens: Vec<TokenTree> = tokens.into_iter().collect();
        for (index, token) in tokens.iter().enumerate() {
            let TokenTree::Group(group) = token else {
                continue;
            };
            if let [.., TokenTree::Ident(name), TokenTree::Punct(bang)] = &tokens[..index]
                && bang.as_char() == '!'
                && name.to_string().ends_with("_snapshot")
                && check_depth(&group.stream()).is_ok()
                && (|input: ParseStream<'_>| is_shared(input, source))
                    .parse2(group.stream())
                    .unwrap_or(false)
            {
                return true;
            }
            pending.push(group.stream());
        }
    }
    false
}

/// `arguments` are `value`, `name, value` or `value, @"inline"`, with redactions in braces.
fn is_shared(arguments: ParseStream<'_>, source: Option<&Path>) -> syn::Result<bool> {
    let first: Expr = arguments.parse()?;
    arguments.parse::<Option<Token![,]>>()?;
    let is_unnamed = arguments.is_empty() || arguments.peek(syn::token::Brace);
    let mut rest = arguments.parse::<TokenStream>()?.into_iter();
    let is_inline = rest.any(|token| matches!(token, TokenTree::Punct(p) if p.as_char() == '@'));
    Ok(match first {
        _ if is_inline => false,
        _ if is_unnamed => true,
        // Cases may agree on one file, or take different branches. Such a file stays in use.
        Expr::Lit(ExprLit {
            lit: Lit::Str(name),
            ..
        }) => !source.is_some_and(|source| is_recorded(&name.value(), source)),
        _ => false,
    })
}

fn is_recorded(name: &str, source: &Path) -> bool {
    let end = format!("__{}.snap", name.replace(['/', '\\'], "__"));
    let files = fs::read_dir(source.with_file_name("snapshots"));
    (files.into_iter().flatten().flatten())
        .any(|file| file.file_name().to_string_lossy().ends_with(&end))
}

#[cfg(test)]
mod tests {
    #[test]
    fn only_a_missing_or_literal_name_is_shared() {
        for (body, expected) in [
            ("if a { insta::assert_snapshot!(f::<A, B>(x),) }", true),
            ("assert_json_snapshot!(user, { \".id\" => \"[id]\" })", true),
            ("assert_debug_snapshot!(\"name\", x)", true),
            ("assert_snapshot!(frame.name(), x)", false),
            ("assert_snapshot!(\"text\", @\"text\")", false),
            ("take_snapshot(x)", false),
        ] {
            let is_shared = super::cases_share_snapshots(body.parse().unwrap(), None);
            assert_eq!(is_shared, expected, "{body}");
        }
    }
}
