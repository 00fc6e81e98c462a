//! Decides whether two pieces of Rust differ in more than their spelling.
//!
//! Both sides are reduced by the running release, so it is free to learn more equivalences.

use proc_macro2::{Delimiter, Group, TokenStream, TokenTree};
use quote::ToTokens;
use syn::{Expr, Lit};

use cp_ir::limits;
use cp_lang::tokens;

/// Equal for texts that differ only in layout, comments, trailing commas, the notation of a
/// literal, and brackets that change nothing.
pub(crate) fn canonical(text: &str) -> String {
    let code = (text
        .strip_prefix("#[")
        .and_then(|rest| rest.strip_suffix(']')))
    .unwrap_or(text);
    let Some(mut stream) = lex(code) else {
        return text.to_owned();
    };
    if let Ok(mut expression) = syn::parse2(stream.clone()) {
        // Printing puts back the brackets that precedence needs.
        remove_brackets(&mut expression);
        stream = expression.into_token_stream();
    }
    let mut words = vec![(code.len() < text.len()).to_string()];
    add_words(stream, &mut words);
    words.join(" ")
}

/// The text comes from a file, and lexers and parsers recurse on brackets.
fn lex(code: &str) -> Option<TokenStream> {
    let mut depth = 0_usize;
    for byte in code.bytes() {
        match byte {
            b'(' | b'[' | b'{' if depth > 4 * limits::NESTING => return None,
            b'(' | b'[' | b'{' => depth += 1,
            b')' | b']' | b'}' => depth = depth.saturating_sub(1),
            _ => {}
        }
    }
    let stream = code.parse().ok()?;
    tokens::check_depth(&stream).ok().map(|()| stream)
}

fn remove_brackets(root: &mut Expr) {
    let mut pending = vec![root];
    while let Some(expression) = pending.pop() {
        while let Some(inner) = bracketed(expression) {
            *expression = std::mem::replace(inner, Expr::Verbatim(TokenStream::new()));
        }
        match expression {
            Expr::Binary(binary) => pending.extend([&mut *binary.left, &mut *binary.right]),
            Expr::Unary(unary) => pending.push(&mut unary.expr),
            Expr::Cast(cast) => pending.push(&mut cast.expr),
            Expr::Closure(closure) => pending.push(&mut closure.body),
            Expr::Call(call) => pending.extend(&mut call.args),
            Expr::MethodCall(call) => {
                pending.push(&mut call.receiver);
                pending.extend(&mut call.args);
            }
            Expr::Match(choice) => {
                for arm in &mut choice.arms {
                    arm.comma = Some(Default::default());
                    pending.push(&mut arm.body);
                }
            }
            _ => {}
        }
    }
}

fn bracketed(expression: &mut Expr) -> Option<&mut Expr> {
    match expression {
        Expr::Paren(paren) => Some(&mut paren.expr),
        Expr::Block(block) if block.label.is_none() => match &mut block.block.stmts[..] {
            [syn::Stmt::Expr(inner, None)] => Some(inner),
            _ => None,
        },
        _ => None,
    }
}

fn add_words(stream: TokenStream, words: &mut Vec<String>) {
    let mut follows_name = false;
    for token in stream {
        match &token {
            TokenTree::Group(group) => add_group(group, follows_name, words),
            TokenTree::Ident(ident) => words.push(tokens::unraw(ident)),
            TokenTree::Literal(literal) => words.push(literal_value(&Lit::new(literal.clone()))),
            TokenTree::Punct(punct) => {
                if punct.as_char() == '>' {
                    words.pop_if(|last| last == ",");
                }
                words.push(punct.as_char().into());
            }
        }
        follows_name = match token {
            TokenTree::Punct(punct) => follows_name && punct.as_char() == '!',
            _ => true,
        };
    }
}

fn add_group(group: &Group, follows_name: bool, words: &mut Vec<String>) {
    let is_comma = |token: &TokenTree| matches!(token, TokenTree::Punct(p) if p.as_char() == ',');
    let is_one_tuple = group.delimiter() == Delimiter::Parenthesis
        && !follows_name
        && group.stream().into_iter().filter(is_comma).count() == 1;
    words.push(format!("<{:?}", group.delimiter()));
    add_words(group.stream(), words);
    if !is_one_tuple {
        words.pop_if(|last| last == ",");
    }
    words.push(format!("{:?}>", group.delimiter()));
}

fn literal_value(literal: &Lit) -> String {
    let suffix = literal.suffix();
    match literal {
        Lit::Int(number) => format!("{}{suffix}", number.base10_digits()),
        Lit::Float(number) => match number.base10_digits().parse::<f64>() {
            Ok(value) => format!("{value:?}{suffix}"),
            Err(_) => number.to_string(),
        },
        Lit::Str(text) => format!("{:?}", text.value()),
        Lit::Char(character) => format!("{:?}", character.value()),
        other => other.to_token_stream().to_string(),
    }
}
