//! Chooses among impls that differ only by references, such as `Add for T` and `Add for &T`.
//!
//! Conditions do not follow references, so each of them fits. That does no harm if they all do the
//! same, which is the custom: one does the work, and the others hand over to it or repeat it.

use proc_macro2::{Delimiter, Spacing, TokenStream, TokenTree};
use quote::ToTokens;
use syn::FnArg;

const OPERATORS: [(&str, &str); 18] = [
    ("add", "+"),
    ("sub", "-"),
    ("mul", "*"),
    ("div", "/"),
    ("rem", "%"),
    ("bitand", "&"),
    ("bitor", "|"),
    ("bitxor", "^"),
    ("shl", "<<"),
    ("shr", ">>"),
    ("neg", "-"),
    ("not", "!"),
    ("eq", "=="),
    ("ne", "!="),
    ("lt", "<"),
    ("le", "<="),
    ("gt", ">"),
    ("ge", ">="),
];

/// The position of a function that does the work, unless two do it differently.
/// `type_name` is what `Self` stands for.
pub(super) fn worker(functions: &[&syn::ItemFn], type_name: &str) -> Option<usize> {
    let mut workers = (functions.iter().enumerate())
        .map(|(position, function)| (position, function, words(function, type_name)))
        .filter(|(_, function, words)| !hands_over(&function.sig, words));
    let (position, _, first) = workers.next()?;
    workers.all(|other| other.2 == first).then_some(position)
}

/// A body without its borrows, dereferences and clones. Parameters are `$0`, `$1` and so on.
fn words(function: &syn::ItemFn, type_name: &str) -> Vec<String> {
    let name = |input: &FnArg| match input {
        FnArg::Receiver(_) => "self".to_owned(),
        FnArg::Typed(typed) => (typed.pat.to_token_stream().into_iter().last())
            .map_or_else(String::new, |last| last.to_string()),
    };
    let parameters: Vec<String> = function.sig.inputs.iter().map(name).collect();
    let mut words = Vec::new();
    flatten(function.block.to_token_stream(), &mut words);
    for index in 0..words.len() {
        let is_member = index > 0 && words[index - 1] == ".";
        match parameters.iter().position(|name| *name == words[index]) {
            Some(position) if !is_member => words[index] = format!("${position}"),
            _ if words[index] == "Self" => words[index] = type_name.to_owned(),
            _ => {}
        }
    }
    words
}

fn flatten(tokens: TokenStream, words: &mut Vec<String>) {
    // After an operand, `*` and `&` are binary, and so is the second half of `&&`.
    let mut is_binary = false;
    for token in tokens {
        match &token {
            TokenTree::Group(group) => {
                let (open, close) = match group.delimiter() {
                    Delimiter::Brace => ("{", "}"),
                    Delimiter::Bracket => ("[", "]"),
                    Delimiter::Parenthesis | Delimiter::None => ("(", ")"),
                };
                words.push(open.to_owned());
                flatten(group.stream(), words);
                words.push(close.to_owned());
                if words.ends_with(&[".", "clone", "(", ")"].map(str::to_owned)) {
                    words.truncate(words.len() - 4);
                }
            }
            TokenTree::Punct(sign) if !is_binary && matches!(sign.as_char(), '*' | '&') => continue,
            other => words.push(other.to_string()),
        }
        is_binary = match &token {
            TokenTree::Punct(sign) => {
                sign.as_char() == '?' || sign.as_char() == '&' && sign.spacing() == Spacing::Joint
            }
            _ => true,
        };
    }
}

/// Whether a body only does the same operation on the same operands, as `*self + *other`,
/// `self.add(other)` and `Add::add(self, other)` do.
fn hands_over(signature: &syn::Signature, words: &[String]) -> bool {
    let is_filler = |word: &&str| matches!(*word, "(" | ")" | "{" | "}" | "," | ";" | "return");
    let body: String = (words.iter().map(String::as_str))
        .filter(|word| !is_filler(word))
        .collect();
    let name = signature.ident.to_string();
    let operands = |from: usize| -> String {
        (from..signature.inputs.len())
            .map(|position| format!("${position}"))
            .collect()
    };
    let (stem, assigns) = match name.strip_suffix("_assign") {
        Some(stem) => (stem, "="),
        None => (name.as_str(), ""),
    };
    let by_operator = OPERATORS.iter().any(|&(method, sign)| {
        method == stem
            && match signature.inputs.len() {
                1 => body == format!("{sign}$0"),
                _ => body == format!("$0{sign}{assigns}$1"),
            }
    });
    let by_path = (body.strip_suffix(&format!("::{name}{}", operands(0))))
        .is_some_and(|path| !path.contains(['$', '.']));
    by_operator
        || by_path
        || body == format!("$0.{name}{}", operands(1))
        || name == "from" && body == "$0.into"
}
