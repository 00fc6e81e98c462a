//! What the expansion must know of the user's body, from one pass over its tokens.

use cp_lang::Error;
use cp_lang::syntax::cases_share_snapshots;
use cp_lang::tokens::unraw;
use proc_macro2::{Ident, TokenStream, TokenTree};

use super::{Renderer, paths};

#[derive(Default)]
struct Survey {
    /// The start of the first path `function::..`.
    own_path: Option<Ident>,
    /// Whether the body may declare a module or an import of the function's name.
    has_items: bool,
    mentions_snapshots: bool,
}

impl Renderer<'_> {
    /// Whether insta's macros in the body would give all cases one file. Fails if the tests' module
    /// hides a crate or a glob-imported module of the function's name.
    pub(super) fn check_body(&self) -> Result<bool, Error> {
        let (name, body) = (&self.function.signature.ident, &self.function.body);
        let (text, survey) = (unraw(name), Survey::of(name, body.stream()));
        // A path that starts with a primitive type's name falls back on that type.
        let is_primitive = cp_ir::value::IntType::from_name(&text).is_some()
            || ["bool", "char", "str", "f32", "f64"].contains(&text.as_str());
        if let Some(start) = survey
            .own_path
            .filter(|_| !is_primitive && !survey.has_items)
        {
            return Err(Error::at(
                start.span(),
                format!("`{text}` here is the module of this function's tests"),
                "rename the function, or start this path with `::`, `crate::` or `super::`",
            ));
        }
        Ok(survey.mentions_snapshots
            && cases_share_snapshots(body.stream(), name.span().unwrap().local_file().as_deref()))
    }
}

impl Survey {
    fn of(function: &Ident, body: TokenStream) -> Self {
        let (mut survey, mut pending) = (Self::default(), vec![body]);
        let function = function.to_string();
        while let Some(tokens) = pending.pop() {
            let tokens: Vec<TokenTree> = tokens.into_iter().collect();
            for (index, token) in tokens.iter().enumerate() {
                match token {
                    TokenTree::Group(group) => pending.push(group.stream()),
                    TokenTree::Ident(word) => match word.to_string().as_str() {
                        "use" | "mod" | "extern" => survey.has_items = true,
                        text if text == function && paths::starts_path(&tokens, index) => {
                            survey.own_path.get_or_insert_with(|| word.clone());
                        }
                        text => survey.mentions_snapshots |= text.ends_with("_snapshot"),
                    },
                    TokenTree::Punct(_) | TokenTree::Literal(_) => {}
                }
            }
        }
        survey
    }
}
